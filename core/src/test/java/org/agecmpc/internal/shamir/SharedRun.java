package org.agecmpc.internal.shamir;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.agecmpc.Options;
import org.agecmpc.internal.code.Planner;
import org.agecmpc.internal.code.Points;
import org.agecmpc.internal.field.Block;
import org.agecmpc.internal.field.Field;
import org.agecmpc.internal.field.KeyStream;
import org.agecmpc.internal.local.MemoryCarrier;
import org.agecmpc.internal.local.Tap;
import org.agecmpc.internal.number.Declaration;
import org.agecmpc.internal.number.KeyDigest;
import org.agecmpc.internal.number.Secret;
import org.agecmpc.internal.party.Draws;
import org.agecmpc.internal.party.Entropy;
import org.agecmpc.internal.party.PartyId;

/**
 * Shares tables among workers and runs rounds in memory. There is one spare, and the rounds do
 * without worker 1, so that no protocol may take a worker's number for its place. All randomness
 * follows from the seed, and is new in each round.
 */
public final class SharedRun {
  private final Basis basis;
  private final long seed;
  private final AtomicLong uses = new AtomicLong();

  public SharedRun(int z, BigInteger range, long seed) {
    Options options = Options.defaults().withScheme("bgw").withZ(z).withSpares(1);
    this.basis = new Basis(z, Planner.choose(options).points(range));
    this.seed = seed;
  }

  /** In primes of the test's choice: small ones make rare events common. */
  public SharedRun(int z, long seed, int... primes) {
    int[] points = IntStream.rangeClosed(1, 2 * z + 2).toArray();
    this.basis =
        new Basis(
            z, Arrays.stream(primes).mapToObj(p -> Points.reducing(new Field(p), points)).toList());
    this.seed = seed;
  }

  /** Prepares and shares the owners' tables, and runs one round without a join. */
  public static <R> R run(SharedAnalysis<R> analysis, List<Secret> tables, int z, Tap tap) {
    SharedRun run = new SharedRun(z, analysis.range(), 1);
    return run.round(analysis, run.upload(analysis, tables), OptionalInt.empty(), tap);
  }

  /** An owner's table, from its rows. */
  public static Secret table(BigDecimal[][] rows) {
    return secret(
        (field, first, count, into) -> {
          int at = 0;
          for (int row = first; row < first + count; row++) {
            for (BigDecimal cell : rows[row]) {
              into[at++] = field.reduce(cell);
            }
          }
        });
  }

  public Basis basis() {
    return basis;
  }

  public int[] members() {
    return IntStream.rangeClosed(0, 2 * basis.z() + 1).filter(worker -> worker != 1).toArray();
  }

  /** Returns each worker's share of a table, by the worker's number. */
  public List<Secret> share(Secret table, int rows, int columns) {
    int[] workers = IntStream.range(0, basis.points().get(0).size()).toArray();
    Draws draws = entropy(uses.incrementAndGet(), PartyId.source(0)).ownDraws();
    List<List<Block>> dealt = new ArrayList<>();
    for (int prime = 0; prime < basis.primes(); prime++) {
      Block plain = new Block(rows, columns);
      table.residues(basis.field(prime), 0, rows, plain.cells());
      dealt.add(basis.deal(prime, plain, workers, draws));
    }
    List<Integer> primes = basis.fields().stream().map(Field::prime).toList();
    return Arrays.stream(workers)
        .mapToObj(
            worker ->
                secret(
                    (field, first, count, into) -> {
                      int[] cells = dealt.get(primes.indexOf(field.prime())).get(worker).cells();
                      System.arraycopy(cells, first * columns, into, 0, count * columns);
                    }))
        .toList();
  }

  /** Returns the shares of what each owner prepares, by input and then by worker. */
  public List<List<Secret>> upload(SharedAnalysis<?> analysis, List<Secret> tables) {
    List<List<Secret>> uploads = new ArrayList<>();
    for (int input = 0; input < tables.size(); input++) {
      Declaration upload = analysis.uploads().get(input);
      Secret prepared = analysis.prepare(input, tables.get(input));
      uploads.add(share(prepared, upload.rows(), upload.columns().size()));
    }
    return uploads;
  }

  /** Runs a round on uploads. With joinedRows, their first rows stand for the matched ones. */
  public <R> R round(
      SharedAnalysis<R> analysis, List<List<Secret>> uploads, OptionalInt joinedRows, Tap tap) {
    return round(
        shamir -> analysis.work(shamir, own(shamir, uploads), joinedRows),
        master -> analysis.lead(master, joinedRows),
        tap);
  }

  /** Runs a round of any protocol. */
  public <R> R round(Consumer<Shamir> worker, Function<ShamirMaster, R> master, Tap tap) {
    long round = uses.incrementAndGet();
    return new MemoryCarrier(members(), party -> entropy(round, party), tap)
        .run(
            context -> worker.accept(new Shamir(context, basis)),
            context -> master.apply(new ShamirMaster(context, basis)));
  }

  /** One worker's share of each upload. */
  public static List<Secret> own(Shamir shamir, List<List<Secret>> uploads) {
    return uploads.stream().map(shares -> shares.get(shamir.context().self().index())).toList();
  }

  private Entropy entropy(long use, PartyId party) {
    AtomicLong drawn = new AtomicLong();
    return new Entropy() {
      @Override
      public byte[] freshSeed() {
        return ByteBuffer.allocate(KeyStream.SEED_BYTES)
            .putLong(seed)
            .putLong(use)
            .putInt(party.role().name().charAt(0))
            .putInt(party.index())
            .putLong(drawn.incrementAndGet())
            .array();
      }

      @Override
      public KeyStream expand(byte[] key) {
        return KeyStream.of(key);
      }
    };
  }

  private interface Reader {
    void read(Field field, int firstRow, int rows, int[] into);
  }

  private static Secret secret(Reader reader) {
    return new Secret() {
      @Override
      public void residues(Field field, int firstRow, int rows, int[] into) {
        reader.read(field, firstRow, rows, into);
      }

      @Override
      public KeyDigest keys() {
        return new KeyDigest();
      }
    };
  }
}

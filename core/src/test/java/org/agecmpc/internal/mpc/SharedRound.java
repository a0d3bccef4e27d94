package org.agecmpc.internal.mpc;

import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.agecmpc.Options;
import org.agecmpc.internal.coded.code.Planner;
import org.agecmpc.internal.coded.code.Points;
import org.agecmpc.internal.field.Block;
import org.agecmpc.internal.field.Field;
import org.agecmpc.internal.field.KeyStream;
import org.agecmpc.internal.local.MemoryCarrier;
import org.agecmpc.internal.local.Tap;
import org.agecmpc.internal.party.Draws;
import org.agecmpc.internal.party.Entropy;
import org.agecmpc.internal.party.PartyId;
import org.agecmpc.internal.table.plain.Secret;

/**
 * Runs rounds on whole shares in memory. There is one spare, and the rounds do without worker 1, so
 * that no protocol may take a worker's number for its seat. All randomness follows from the seed.
 */
public final class SharedRound {
  /** Allows any number of values of every kind. */
  public static final Leakage ANYTHING =
      Arrays.stream(Fact.values())
          .reduce(
              Leakage.NONE,
              (all, fact) -> all.workers(fact, 1L << 50).master(fact, 1L << 50),
              (a, b) -> a);

  private final Basis basis;
  private final long seed;
  private final AtomicLong uses = new AtomicLong();

  /** In the fewest of the largest primes whose product exceeds a range. */
  public SharedRound(int z, BigInteger range, long seed) {
    Options options = Options.defaults().withScheme("bgw").withZ(z).withSpares(1);
    this.basis = new Basis(z, Planner.choose(options).points(range));
    this.seed = seed;
  }

  /** In primes of the test's choice: small ones make rare events common. */
  public SharedRound(int z, long seed, int... primes) {
    int[] points = IntStream.rangeClosed(1, 2 * z + 2).toArray();
    this.basis =
        new Basis(
            z, Arrays.stream(primes).mapToObj(p -> Points.reducing(new Field(p), points)).toList());
    this.seed = seed;
  }

  public Basis basis() {
    return basis;
  }

  public int[] members() {
    return IntStream.rangeClosed(0, 2 * basis.z() + 1).filter(worker -> worker != 1).toArray();
  }

  /** Each worker's share of a matrix, by the worker's number. */
  public List<StoredShares> share(int rows, int columns, BigInteger... values) {
    return share(Residues.of(basis, rows, columns, values));
  }

  /** The same for an owner's table. */
  public List<StoredShares> share(Secret table, int rows, int columns) {
    Residues plain = Residues.filled(basis, rows, columns, BigInteger.ZERO);
    for (int prime = 0; rows > 0 && prime < basis.primes(); prime++) {
      table.residues(basis.field(prime), 0, rows, plain.cells[prime]);
    }
    return share(plain);
  }

  private List<StoredShares> share(Residues plain) {
    int[] workers = IntStream.range(0, basis.points().get(0).size()).toArray();
    Draws draws = entropy(uses.incrementAndGet(), PartyId.source(0)).ownDraws();
    List<Map<Integer, Block>> held =
        Arrays.stream(workers).<Map<Integer, Block>>mapToObj(n -> new HashMap<>()).toList();
    for (int prime = 0; prime < basis.primes(); prime++) {
      List<Block> dealt = basis.deal(prime, plain.block(prime), workers, draws);
      for (int worker : workers) {
        held.get(worker).put(basis.field(prime).prime(), dealt.get(worker));
      }
    }
    return held.stream()
        .<StoredShares>map(blocks -> new Held(plain.rows(), plain.columns(), blocks))
        .toList();
  }

  private record Held(int rows, int columns, Map<Integer, Block> byPrime) implements StoredShares {
    @Override
    public void residues(Field field, int firstRow, int count, int[] into) {
      System.arraycopy(
          byPrime.get(field.prime()).cells(), firstRow * columns, into, 0, count * columns);
    }
  }

  /** The share of the worker that has this evaluator. */
  public static <T> T own(Evaluator evaluator, List<T> byWorker) {
    return byWorker.get(evaluator.committee.workers(new int[] {evaluator.committee.self()})[0]);
  }

  /** Shares a column within a bound, applies a function on shares, and returns its result. */
  public List<BigInteger> apply(
      List<BigInteger> column,
      BigInteger bound,
      BiFunction<Evaluator, Residues, Residues> function) {
    return apply(column, bound, function, Tap.NONE);
  }

  public List<BigInteger> apply(
      List<BigInteger> column,
      BigInteger bound,
      BiFunction<Evaluator, Residues, Residues> function,
      Tap tap) {
    List<StoredShares> shares = share(column.size(), 1, column.toArray(BigInteger[]::new));
    return reveal(
        evaluator ->
            function.apply(
                evaluator,
                evaluator.read(own(evaluator, shares), basis, 0, column.size()).within(bound)),
        tap);
  }

  /** Computes integers on shares, and returns them row by row. */
  public List<BigInteger> reveal(Function<Evaluator, Residues> function, Tap tap) {
    return run(
        evaluator -> {
          Residues result = function.apply(evaluator);
          evaluator.tell(result.basis().primes(), Fact.RESULT);
          evaluator.tell(result.size(), Fact.RESULT);
          evaluator.reveal(result, Fact.RESULT);
        },
        master ->
            List.of(master.in(basis.part(0, master.told())).revealed(master.told(), 1).integers()),
        tap);
  }

  /** Runs a round of any protocol. */
  public <R> R run(Consumer<Evaluator> worker, Function<MasterSide, R> master, Tap tap) {
    long round = uses.incrementAndGet();
    return new MemoryCarrier(members(), party -> entropy(round, party), tap)
        .run(
            context -> worker.accept(new Evaluator(context, basis, new Transcript(ANYTHING))),
            context -> master.apply(new MasterSide(context, basis)));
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
}

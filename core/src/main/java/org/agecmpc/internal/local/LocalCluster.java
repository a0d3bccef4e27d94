package org.agecmpc.internal.local;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.agecmpc.RefusedException;
import org.agecmpc.internal.coded.protocol.Plan;
import org.agecmpc.internal.coded.protocol.Prime;
import org.agecmpc.internal.coded.protocol.ProductCache;
import org.agecmpc.internal.coded.protocol.Sharing;
import org.agecmpc.internal.coded.protocol.Step;
import org.agecmpc.internal.coded.protocol.Uploads;
import org.agecmpc.internal.field.Block;
import org.agecmpc.internal.field.WarmUp;
import org.agecmpc.internal.job.Outcome;
import org.agecmpc.internal.job.Protocol;
import org.agecmpc.internal.job.WholeShareProtocol;
import org.agecmpc.internal.party.Context;
import org.agecmpc.internal.party.Entropy;
import org.agecmpc.internal.party.PartyId;
import org.agecmpc.internal.party.WrongAnswerException;
import org.agecmpc.internal.table.plain.Declaration;
import org.agecmpc.internal.table.plain.StoredTable;

/** Runs a job with every party in this process. Each worker still sees only its own messages. */
public final class LocalCluster {
  /** From this many bytes of shares on, waiting for compiled vector code pays. */
  private static final long LARGE_BYTES = 1 << 23;

  /** Below this many, handing a chunk to another thread would take longer than the work. */
  private static final long TINY_BYTES = 1 << 18;

  /** A finished run. */
  public record Run(Outcome outcome, Meter meter) {}

  private final Plan plan;
  private final Observer observer;
  private final Budget budget;
  private final Meter meter;
  private final MemorySpool spool;
  private final Cores cores;
  private final boolean tiny;

  private LocalCluster(
      Protocol protocol,
      List<StoredTable> inputs,
      Observer observer,
      Function<PartyId, Entropy> entropy,
      long heap) {
    this.plan = protocol.plan();
    this.observer = observer;
    long taken = new HashSet<>(inputs).stream().mapToLong(StoredTable::memory).sum();
    this.budget = new Budget(protocol, heap, taken);
    long uploaded = protocol.uploadBytes();
    this.tiny = uploaded < TINY_BYTES;
    if (uploaded >= LARGE_BYTES) {
      WarmUp.await();
    }
    this.meter = new Meter(observer, uploaded);
    this.spool = new MemorySpool(protocol, inputs, members(protocol), entropy);
    this.cores = new Cores(members(protocol).length, meter);
  }

  /** The shapes, decimals and bounds that the tables have, in the map's order. */
  public static List<Declaration> declare(Map<String, StoredTable> inputs) {
    List<Declaration> declarations = new ArrayList<>();
    inputs.forEach((name, table) -> declarations.add(table.declare(name)));
    return declarations;
  }

  /** Runs a job on its inputs, which are in the job's order. */
  public static Run run(Protocol protocol, List<StoredTable> inputs, Observer observer) {
    return run(
        protocol, inputs, observer, party -> Entropy.SECURE, Runtime.getRuntime().maxMemory());
  }

  /**
   * Runs with randomness that a test chooses, which makes nothing private, and in a smaller heap.
   */
  static Run run(
      Protocol protocol,
      List<StoredTable> inputs,
      Observer observer,
      Function<PartyId, Entropy> entropy,
      long heap) {
    protocol.checkAtSource();
    LocalCluster cluster = new LocalCluster(protocol, inputs, observer, entropy, heap);
    Protocol.Answers answers;
    try (cluster.cores;
        cluster.spool) {
      answers =
          new MemoryCarrier(members(protocol), entropy, cluster.meter)
              .run(
                  context -> protocol.work(context, cluster.holdings(context)),
                  context -> protocol.lead(context, true));
    } catch (WrongAnswerException e) {
      throw new RefusedException(String.valueOf(e.getMessage()), e);
    }
    long clock = System.nanoTime();
    Outcome outcome = answers.open();
    cluster.meter.finish(clock);
    return new Run(outcome, cluster.meter);
  }

  /** Spares take part in a coded round, where their answers check the others'. */
  private static int[] members(Protocol protocol) {
    Plan plan = protocol.plan();
    int count = plan.code().workers();
    if (protocol instanceof WholeShareProtocol) {
      count = plan.code().table().workers();
    } else if (!plan.hasExchange()) {
      count = plan.answering();
    }
    return IntStream.range(0, count).toArray();
  }

  private ProductCache holdings(Context context) {
    int worker = context.self().index();
    return new ProductCache(plan, new OwnUploads(worker, context), worker, false);
  }

  /** One worker's view of the spool. */
  private final class OwnUploads implements Uploads {
    private final int worker;
    private final Context context;
    private long chunks;

    OwnUploads(int worker, Context context) {
      this.worker = worker;
      this.context = context;
    }

    @Override
    public void read(int input, Prime prime, Sharing sharing, int firstRow, Block into) {
      long clock = System.nanoTime();
      spool.read(worker, input, prime, sharing, firstRow, into);
      meter.shared(sharing.isOutput() ? 0 : System.nanoTime() - clock);
      observer.uploaded(input, worker, sharing, prime, firstRow, into);
    }

    @Override
    public void readKeys(int input, int firstRow, int rows, byte[] into) {
      spool.readKeys(worker, input, 0, firstRow, rows, into);
    }

    @Override
    public long room() {
      return budget.room();
    }

    @Override
    public int chunkRows(Step step) {
      return budget.chunkRows(step);
    }

    @Override
    public void compute(Consumer<Workspace> chunk) {
      if (tiny) {
        meter.multiplying(() -> chunk.accept(new Workspace()));
      } else {
        cores.run(chunks++, chunk, context::check);
      }
    }

    @Override
    public void trace(Step step, Prime prime, int firstRow, Block left, Block right) {
      observer.operands(worker, step, prime, firstRow, left, right);
    }
  }
}

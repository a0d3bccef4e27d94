package org.agecmpc.internal.job;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.agecmpc.BadInputException;
import org.agecmpc.Split;
import org.agecmpc.internal.code.Code;
import org.agecmpc.internal.field.Block;
import org.agecmpc.internal.field.Field;
import org.agecmpc.internal.join.Join;
import org.agecmpc.internal.join.JoinCost;
import org.agecmpc.internal.join.JoinedRows;
import org.agecmpc.internal.join.KeyShares;
import org.agecmpc.internal.join.KeySharing;
import org.agecmpc.internal.join.RowOrder;
import org.agecmpc.internal.number.Column;
import org.agecmpc.internal.number.Declaration;
import org.agecmpc.internal.number.Extent;
import org.agecmpc.internal.number.KeyDigest;
import org.agecmpc.internal.number.Secret;
import org.agecmpc.internal.party.Context;
import org.agecmpc.internal.protocol.Footprint;
import org.agecmpc.internal.protocol.Plan;
import org.agecmpc.internal.protocol.ProductCache;
import org.agecmpc.internal.protocol.Sharing;
import org.agecmpc.internal.protocol.Uploads;
import org.agecmpc.internal.shamir.Basis;
import org.agecmpc.internal.shamir.Shamir;
import org.agecmpc.internal.shamir.ShamirMaster;
import org.agecmpc.internal.shamir.SharedAnalysis;
import org.agecmpc.internal.stats.Analysis;

/**
 * A job in which each of 2z + 1 workers holds a Shamir share of whole tables, and may join them.
 */
public final class WholeShareProtocol implements Protocol {
  /**
   * The revision of the messages between workers, which all members of a round must share. Raise it
   * with any change to their order, size or meaning, or to what is drawn from a shared seed.
   */
  public static final int REVISION = 1;

  private final JobSpec job;
  private final SharedAnalysis<?> analysis;
  private final Plan plan;
  private final Basis basis;

  WholeShareProtocol(JobSpec job, Code code, SharedAnalysis<?> analysis) {
    this.job = job;
    this.analysis = analysis;
    if (joins()) {
      Join.check(code.table().z(), job.inputs());
      if (code.workers() > KeySharing.MAX_WORKERS) {
        throw new BadInputException(
            "a join takes at most " + KeySharing.MAX_WORKERS + " workers; lower the spares");
      }
    }
    this.plan = new Plan(analysis.uploads(), code, analysis.range());
    this.basis = new Basis(code.table().z(), plan.points());
  }

  /** The most rows that the joint table can have. */
  static int mostRows(JobSpec job) {
    IntStream rows = job.inputs().stream().mapToInt(Declaration::rows);
    if (job.pairing() instanceof Pairing.Joined join) {
      return join.repeating().isPresent()
          ? job.inputs().get(join.repeating().getAsInt()).rows()
          : rows.min().orElseThrow();
    }
    return rows.max().orElseThrow();
  }

  @Override
  public JobSpec job() {
    return job;
  }

  @Override
  public Plan plan() {
    return plan;
  }

  /** The most that the join takes, if there is one. */
  public Optional<JoinCost> joinCost() {
    return job.pairing() instanceof Pairing.Joined join
        ? Optional.of(
            JoinCost.of(basis.z(), basis.primes(), plan.inputs(), join.repeating(), rowOrder()))
        : Optional.empty();
  }

  private RowOrder rowOrder() {
    return analysis instanceof JoinedExpression joined ? joined.rowOrder() : RowOrder.OF_TAGS;
  }

  @Override
  public long exchangedBytes() {
    return joinCost().map(JoinCost::bytesBetweenWorkers).orElse(0L);
  }

  /** The heap that a worker needs for the join and for an expression's products. */
  public long workerMemory() {
    long products =
        analysis instanceof JoinedExpression joined
            ? Footprint.of(joined.largest()).workerMemory()
            : 0;
    return products
        + analysis.workerMemory(basis.primes())
        + joinCost().map(JoinCost::heapBytes).orElse(0L);
  }

  @Override
  public BigDecimal maxError() {
    if (analysis instanceof JoinedExpression joined) {
      return joined.maxError();
    }
    List<Column> columns = new ArrayList<>(List.of(Declaration.INDICATOR));
    job.inputs().forEach(one -> columns.addAll(one.columns()));
    Extent table = Extent.of(columns);
    Analysis asked = ((Task.Stats) job.task()).analysis();
    Extent weighted = asked.weights().isEmpty() ? table : table.timesEntries(table);
    boolean stacked = asked.split() == Split.ROWS;
    BigDecimal owners = BigDecimal.valueOf(stacked ? job.inputs().size() : 1);
    return weighted.transposeTimes(table, mostRows(job)).error().multiply(owners);
  }

  @Override
  public Secret prepare(int input, Secret table) {
    return analysis.prepare(input, table);
  }

  @Override
  public OptionalInt yesNoColumn(int input) {
    return analysis.yesNoColumn(input);
  }

  @Override
  public void work(Context context, ProductCache holdings) {
    Uploads uploads = holdings.uploads();
    List<Secret> shares = new ArrayList<>();
    List<KeyShares> keys = new ArrayList<>();
    for (int k = 0; k < plan.inputs().size(); k++) {
      int input = k;
      shares.add(new UploadedTable(plan, uploads, input));
      keys.add((firstRow, rows, into) -> uploads.readKeys(input, firstRow, rows, into));
    }
    Shamir shamir = new Shamir(context, basis);
    if (!(job.pairing() instanceof Pairing.Joined join)) {
      analysis.work(shamir, shares, OptionalInt.empty());
      return;
    }
    try (JoinedRows joined =
        Join.work(
            shamir,
            plan.inputs(),
            shares,
            keys,
            join.repeating(),
            join.minCount(),
            rowOrder(),
            uploads.scratchDirectory())) {
      analysis.work(shamir, joined.tables(), OptionalInt.of(joined.rows()));
    }
  }

  @Override
  public Answers lead(Context context, boolean verify) {
    OptionalInt matched =
        job.pairing() instanceof Pairing.Joined join
            ? OptionalInt.of(Join.lead(context, join.minCount(), plan.inputs()))
            : OptionalInt.empty();
    Object found = Objects.requireNonNull(analysis.lead(new ShamirMaster(context, basis), matched));
    return () -> new Outcome(found, matched);
  }

  /** A worker's share of one input, as it was uploaded. */
  private record UploadedTable(Plan plan, Uploads uploads, int input) implements Secret {
    @Override
    public void residues(Field field, int firstRow, int rows, int[] into) {
      int index = 0;
      while (plan.points().get(index).field().prime() != field.prime()) {
        index++;
      }
      Sharing sharing = plan.sharings().get(input);
      Block block = Block.over(into, rows, sharing.coding().shareColumns());
      uploads.read(input, plan.prime(index), sharing, firstRow, block);
    }

    @Override
    public KeyDigest keys() {
      throw new IllegalStateException("a worker has no digest of keys");
    }
  }
}

package org.agecmpc.internal.job;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import org.agecmpc.BadInputException;
import org.agecmpc.LogisticRegression;
import org.agecmpc.RefusedException;
import org.agecmpc.internal.coded.code.Code;
import org.agecmpc.internal.coded.protocol.Plan;
import org.agecmpc.internal.coded.protocol.ProductCache;
import org.agecmpc.internal.coded.protocol.Sharing;
import org.agecmpc.internal.coded.protocol.Uploads;
import org.agecmpc.internal.field.Block;
import org.agecmpc.internal.field.Field;
import org.agecmpc.internal.matrix.StoredModel;
import org.agecmpc.internal.message.Setting;
import org.agecmpc.internal.mpc.Basis;
import org.agecmpc.internal.mpc.Evaluator;
import org.agecmpc.internal.mpc.KeyShares;
import org.agecmpc.internal.mpc.KeySharing;
import org.agecmpc.internal.mpc.MasterSide;
import org.agecmpc.internal.mpc.Shuffle;
import org.agecmpc.internal.mpc.StoredShares;
import org.agecmpc.internal.mpc.Transcript;
import org.agecmpc.internal.party.Context;
import org.agecmpc.internal.party.Narrowed;
import org.agecmpc.internal.query.Bounds;
import org.agecmpc.internal.query.Cost;
import org.agecmpc.internal.query.Heap;
import org.agecmpc.internal.query.MasterPart;
import org.agecmpc.internal.query.OwnerPart;
import org.agecmpc.internal.query.Ranges;
import org.agecmpc.internal.query.Relation;
import org.agecmpc.internal.query.Release;
import org.agecmpc.internal.query.Summary;
import org.agecmpc.internal.query.WorkerPart;
import org.agecmpc.internal.table.plain.Column;
import org.agecmpc.internal.table.plain.Declaration;
import org.agecmpc.internal.table.plain.Extent;
import org.agecmpc.internal.table.plain.Secret;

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
  private final Lowered lowered;
  private final Release query;
  private final Plan plan;
  private final Basis basis;

  WholeShareProtocol(JobSpec job, Lowered lowered, Code code) {
    this.job = job;
    this.lowered = lowered;
    this.query = lowered.query();
    int z = code.table().z();
    BigInteger range = Ranges.of(query, z);
    if (query.summary() instanceof Summary.ModelFit fit && !query.isOfStoredTables()) {
      range = fit.model().uploadRange(z);
    } else if (query.summary() instanceof Summary.MatrixProduct product) {
      // This refuses a result that is past the limits.
      Plan.ofHeldShares(product.circuit(), code);
    }
    if (joins()) {
      requireJoinable(code);
    }
    this.plan = new Plan(OwnerPart.uploads(query), code, range);
    this.basis = new Basis(z, plan.points());
  }

  private void requireJoinable(Code code) {
    if (code.table().z() > Shuffle.MAX_Z) {
      throw new BadInputException(
          "a join takes z up to %s, not %s; set z to %1$s or less"
              .formatted(Shuffle.MAX_Z, code.table().z()));
    }
    if (job.inputs().size() < 2) {
      throw new BadInputException(
          "a join needs two inputs or more; add one, or leave out " + Setting.JOIN);
    }
    for (Declaration input : job.inputs()) {
      if (input.rows() > Declaration.MAX_JOINED_ROWS) {
        throw new BadInputException(
            "%s declares %s rows, but a join takes at most %s from each input; leave out rows that cannot match, or declare fewer"
                .formatted(input.name(), input.rows(), Declaration.MAX_JOINED_ROWS));
      }
    }
    if (code.workers() > KeySharing.MAX_WORKERS) {
      throw new BadInputException(
          "a join takes at most " + KeySharing.MAX_WORKERS + " workers; lower the spares");
    }
  }

  @Override
  public JobSpec job() {
    return job;
  }

  @Override
  public Release query() {
    return query;
  }

  @Override
  public Plan plan() {
    return plan;
  }

  @Override
  public Cost cost() {
    return cost(query.summary().maxIterations());
  }

  /** The most that a round takes if it is of a fit with so many iterations. */
  public Cost cost(int iterations) {
    return Cost.of(query, plan.code(), basis, Bounds.mostRows(query.summary().input()), iterations);
  }

  @Override
  public long exchangedBytes(Outcome outcome) {
    long rows =
        outcome.matchedRows().isPresent()
            ? outcome.matchedRows().getAsInt()
            : Bounds.mostRows(query.summary().input());
    int iterations = outcome.value() instanceof LogisticRegression fit ? fit.iterations() : 0;
    return Cost.of(query, plan.code(), basis, rows, iterations).betweenWorkers();
  }

  /**
   * Refuses a party whose release would fit other terms, and so misread every answer.
   *
   * @param party what the message calls it
   */
  public void requireSameTerms(int revision, String party) {
    if (revision == 0
        && query.summary() instanceof Summary.ModelFit fit
        && fit.model().hasStandIn()) {
      throw new RefusedException(
          "an earlier release leaves out a level of a fit without an intercept; upgrade cmpc at "
              + party
              + " first, and then collect again; the workers keep the job");
    }
  }

  /** The heap that a worker takes if it may use so much. With no room, that is what it needs. */
  public long workerMemory(long room) {
    return Heap.of(query, plan.code(), basis, room);
  }

  @Override
  public BigDecimal maxError() {
    if (job.task() instanceof Task.OnTables) {
      // Such a task is of the numbers as they are stored.
      return BigDecimal.ZERO;
    }
    if (query.summary() instanceof Summary.Stepwise steps) {
      return steps.program().maxError();
    }
    if (query.summary() instanceof Summary.MatrixProduct product) {
      return product.circuit().result().extent().error();
    }
    List<Column> columns = new ArrayList<>(List.of(Declaration.INDICATOR));
    job.inputs().forEach(one -> columns.addAll(one.columns()));
    Extent table = Extent.of(columns);
    boolean scaled =
        query.summary() instanceof Summary.SumsOfProducts sums && sums.weight().isPresent();
    Relation input = query.summary().input();
    List<? extends Relation> parts =
        input.all(Relation.Union.class).isEmpty() ? List.of(input) : query.scans();
    int longest = (int) parts.stream().mapToLong(Bounds::mostRows).max().orElseThrow();
    Extent sums = (scaled ? table.timesEntries(table) : table).transposeTimes(table, longest);
    return sums.error().multiply(BigDecimal.valueOf(parts.size()));
  }

  @Override
  public Secret prepare(int input, Secret table) {
    return OwnerPart.upload(query, input, lowered.owners().prepare(input, table));
  }

  @Override
  public OptionalInt yesNoColumn(int input) {
    return lowered.owners().yesNoColumn(input);
  }

  @Override
  public void work(Context context, ProductCache holdings) {
    work(context, holdings.uploads(), new Transcript(leakage()));
  }

  /** A worker's side, which keeps a transcript of all that it opens. */
  public void work(Context context, Uploads uploads, Transcript transcript) {
    List<StoredShares> shares = new ArrayList<>();
    List<KeyShares> keys = new ArrayList<>();
    for (int k = 0; k < plan.inputs().size(); k++) {
      int input = k;
      shares.add(uploaded(uploads, input));
      keys.add((firstRow, rows, into) -> uploads.readKeys(input, firstRow, rows, into));
    }
    Evaluator evaluator = new Evaluator(context, basis, transcript);
    new WorkerPart(evaluator, plan.code(), shares, keys, uploads.scratchDirectory(), uploads.room())
        .run(query);
  }

  @Override
  public List<StoredModel> models() {
    return query.summary() instanceof Summary.Stepwise steps
        ? steps.operands().stream().flatMap(operand -> operand.model().stream()).toList()
        : List.of();
  }

  Basis basis() {
    return basis;
  }

  private StoredShares uploaded(Uploads uploads, int input) {
    Sharing sharing = plan.sharings().get(input);
    int columns = sharing.coding().shareColumns();
    List<Integer> primes = basis.fields().stream().map(Field::prime).toList();
    return StoredShares.of(
        plan.inputs().get(input).rows(),
        columns,
        (field, firstRow, rows, into) ->
            uploads.read(
                input,
                plan.prime(primes.indexOf(field.prime())),
                sharing,
                firstRow,
                Block.over(into, rows, columns)));
  }

  @Override
  public Answers lead(Context context, boolean verify) {

    MasterPart found =
        MasterPart.lead(
            new MasterSide(Narrowed.toCommittee(context, basis.z()), basis), query, plan.code());
    return () -> new Outcome(lowered.finish().apply(found.value()), found.matchedRows());
  }
}

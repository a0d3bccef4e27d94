package org.agecmpc.internal.query;

import java.math.BigInteger;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.agecmpc.internal.coded.code.Code;
import org.agecmpc.internal.coded.expression.Circuit;
import org.agecmpc.internal.coded.protocol.Plan;
import org.agecmpc.internal.fit.FitWorker;
import org.agecmpc.internal.matrix.Execution;
import org.agecmpc.internal.model.Logistic;
import org.agecmpc.internal.mpc.CodedProducts;
import org.agecmpc.internal.mpc.Evaluator;
import org.agecmpc.internal.mpc.Fact;
import org.agecmpc.internal.mpc.KeyShares;
import org.agecmpc.internal.mpc.MinimumCount;
import org.agecmpc.internal.mpc.Residues;
import org.agecmpc.internal.mpc.StoredShares;
import org.agecmpc.internal.mpc.Verdicts;
import org.agecmpc.internal.relation.AtRest;
import org.agecmpc.internal.relation.LevelCounts;
import org.agecmpc.internal.relation.SharedTable;
import org.agecmpc.internal.relation.Spills;
import org.agecmpc.internal.relation.TagBook;
import org.agecmpc.internal.relation.Tally;

/**
 * A worker's side of one round of a tree on whole shares.
 *
 * @param uploads its share of each of {@link OwnerPart#uploads}. Data sets come joined already.
 * @param keys its shares of each input's keys, which only a join reads
 * @param scratch where shares go that do not fit in memory
 * @param room the heap that it may use, if that is more than it needs
 */
public record WorkerPart(
    Evaluator evaluator,
    Code code,
    List<StoredShares> uploads,
    List<KeyShares> keys,
    Path scratch,
    long room,
    Notes notes) {
  /**
   * The {@linkplain TagBook#notes notes} of the tags.
   *
   * @param recalled those of an earlier round, if all members have them
   */
  public record Notes(Optional<byte[]> recalled, Consumer<byte[]> keep) {}

  /** For a tree that keeps no notes. */
  public WorkerPart(
      Evaluator evaluator,
      Code code,
      List<StoredShares> uploads,
      List<KeyShares> keys,
      Path scratch,
      long room) {
    this(evaluator, code, uploads, keys, scratch, room, new Notes(Optional.empty(), notes -> {}));
  }

  public void run(Release query) {
    if (query.checksKeys() && !KeyAgreement.holds(evaluator, uploads)) {
      return;
    }
    try (Spills spills = new Spills(evaluator.basis(), scratch)) {
      RoundTables tables = new RoundTables(this, query.summary(), spills);
      if (query.summary() instanceof Summary.Tabulation table) {
        release(evaluator, table, tabulate(table, tables, spills));
      } else if (query.summary() instanceof Summary.Survival curves) {
        curves.round().work(evaluator, tables.open(curves.input()));
      } else if (query.summary() instanceof Summary.MatrixProduct product) {
        multiply(product, tables);
      } else if (query.summary() instanceof Summary.Stepwise steps) {
        List<StoredShares> operands = operands(steps.input(), tables);
        new Execution(
                evaluator,
                steps.program(operands.get(0).rows()),
                operands,
                CodedProducts.NONE,
                spills,
                room - Heap.ofJoin(query, evaluator.basis()))
            .run();
      } else if (query.summary() instanceof Summary.CohortFit fit) {
        FitWorker.run(fit.plan(), evaluator, tables.open(fit.input()), spills);
      } else if (query.summary() instanceof Summary.ModelFit fit) {
        fit(query, fit, tables);
      } else if (Placement.of(query) == Placement.OWNERS) {
        addUp(query, (Summary.Sums) query.summary());
      } else {
        sum(query, (Summary.Sums) query.summary(), tables);
      }
    }
  }

  /** The first half of a tabulation's round, which gives the master no figure yet. */
  public Residues tabulate(Summary.Tabulation summary) {
    try (Spills spills = new Spills(evaluator.basis(), scratch)) {
      return tabulate(summary, new RoundTables(this, summary, spills), spills);
    }
  }

  /** Its second half. */
  public static void release(Evaluator evaluator, Summary.Tabulation summary, Residues quantities) {
    new FigureGate(summary).release(evaluator, quantities);
  }

  private Residues tabulate(Summary.Tabulation summary, RoundTables tables, Spills spills) {
    SharedTable rows = tables.open(summary.input());
    evaluator.begin("computing the rows");
    SharedTable table =
        summary.figures().all(Quantity.Distinct.class).isEmpty()
            ? rows
            : spills.kept(evaluator, rows);
    return new Tabulator(summary)
        .quantities(
            evaluator,
            table,
            key ->
                summary.reordered().stream()
                    .filter(node -> node.request().key() == key)
                    .findFirst()
                    .map(tables::open)
                    .orElse(table));
  }

  private List<StoredShares> operands(Relation input, RoundTables opened) {
    return input instanceof Relation.Join join
        ? opened.join(join).stream().map(AtRest::shares).toList()
        : uploads;
  }

  /** Once the number of matched rows is known, the expression is an ordinary coded plan. */
  private void multiply(Summary.MatrixProduct product, RoundTables opened) {
    List<StoredShares> tables = operands(product.input(), opened);
    Circuit circuit = product.circuit(tables.get(0).rows());
    evaluator.revealProduct(
        Plan.ofHeldShares(circuit, code), tables, Summary.MatrixProduct.cells(circuit));
  }

  private void sum(Release query, Summary.Sums sums, RoundTables tables) {
    SharedTable table = tables.open(sums.summed());
    Tally tally = sums.start(evaluator);
    evaluator.begin("summing");
    int batchRows = Tallies.batchRows(sums, evaluator.basis());
    release(
        query,
        Tallies.count(evaluator, table, batchRows, tally, query.minimum().orElseThrow()),
        tally.sums());
  }

  /** The minimum applies to the totals, and nobody sees one owner's part. */
  private void addUp(Release query, Summary.Sums sums) {
    evaluator.begin("checking counts");
    int minimum = query.minimum().orElseThrow();
    int counts = sums.counts();
    MinimumCount gate = new MinimumCount(evaluator, minimum);
    Residues total = Residues.filled(evaluator.basis(), counts + sums.sums(), 1, BigInteger.ZERO);
    for (StoredShares upload : uploads) {
      Residues sofar = total;
      gate.before(minimum, () -> sofar.slice(0, counts, 1));
      total = total.plus(evaluator.read(upload, evaluator.basis(), 0, total.rows()));
    }
    release(
        query,
        gate.verdicts(total.slice(0, counts, 1)),
        total.slice(counts, sums.sums(), 1).within(Bounds.ofSums(sums)));
  }

  private void release(Release query, Residues verdicts, Residues sums) {
    if (query.summary() instanceof Summary.Aggregate) {
      Verdicts.release(
          evaluator,
          verdicts,
          sums.shaped(verdicts.rows(), sums.size() / verdicts.rows()),
          Fact.GROUP_SUMS);
    } else {
      new LevelGate(query).release(evaluator, verdicts, sums, Fact.MOMENTS);
    }
  }

  /** A fit goes on in many steps, so the workers learn whether they may start, but not why. */
  private void fit(Release query, Summary.ModelFit fit, RoundTables tables) {
    SharedTable table = tables.open(fit.input());
    LevelGate gate = new LevelGate(query);
    Tally counts = new LevelCounts(evaluator, table.schema());
    evaluator.begin("checking counts");
    int batchRows = Tallies.batchRows(table.schema().width() + 1, evaluator.basis());
    Residues each = Tallies.count(evaluator, table, batchRows, counts, gate.minimum());
    Residues verdict = gate.release(evaluator, each, counts.sums(), Fact.USED_ROWS);
    if (Verdicts.open(evaluator, verdict, Fact.COUNTS_PASS).get(0)) {
      long joining = Heap.ofJoin(query, evaluator.basis());
      Logistic.work(evaluator, fit.model(), table, room - joining);
    }
  }
}

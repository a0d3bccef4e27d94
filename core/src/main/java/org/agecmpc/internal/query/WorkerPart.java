package org.agecmpc.internal.query;

import java.math.BigInteger;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.agecmpc.internal.coded.code.Code;
import org.agecmpc.internal.coded.expression.Circuit;
import org.agecmpc.internal.coded.protocol.Plan;
import org.agecmpc.internal.model.Logistic;
import org.agecmpc.internal.mpc.Evaluator;
import org.agecmpc.internal.mpc.Fact;
import org.agecmpc.internal.mpc.KeyShares;
import org.agecmpc.internal.mpc.MinimumCount;
import org.agecmpc.internal.mpc.Residues;
import org.agecmpc.internal.mpc.StoredShares;
import org.agecmpc.internal.mpc.Verdicts;
import org.agecmpc.internal.relation.AtRest;
import org.agecmpc.internal.relation.InnerJoin;
import org.agecmpc.internal.relation.LevelCounts;
import org.agecmpc.internal.relation.SharedTable;
import org.agecmpc.internal.relation.SideBySide;
import org.agecmpc.internal.relation.Spills;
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
    long room) {
  public void run(Release query) {
    if (query.checksKeys() && !KeyAgreement.holds(evaluator, uploads)) {
      return;
    }
    try (Spills spills = new Spills(evaluator.basis(), scratch)) {
      if (query.summary() instanceof Summary.MatrixProduct product) {
        multiply(product, spills);
      } else if (query.summary() instanceof Summary.ModelFit fit) {
        fit(query, fit, spills);
      } else if (Placement.of(query) == Placement.OWNERS) {
        addUp(query, (Summary.Sums) query.summary());
      } else {
        sum(query, (Summary.Sums) query.summary(), spills);
      }
    }
  }

  private SharedTable open(Relation root, Spills spills) {
    return NodeTables.open(
        evaluator,
        root,
        node -> {
          if (node instanceof Relation.Join join) {
            return Optional.of(new SideBySide(evaluator, join(join, spills)));
          }
          return node instanceof Relation.Scan scan ? Optional.of(scan(scan)) : Optional.empty();
        });
  }

  private AtRest scan(Relation.Scan scan) {
    return NodeTables.scan(evaluator, scan, uploads.get(scan.input()));
  }

  private List<AtRest> join(Relation.Join join, Spills spills) {
    if (join.inputs().get(0).stored()) {
      return join.inputs().stream()
          .map(
              scan -> {
                StoredShares matched = uploads.get(scan.input());
                return new AtRest(evaluator, scan.schema(), matched, matched.rows(), false);
              })
          .toList();
    }
    List<InnerJoin.Side> sides =
        join.inputs().stream()
            .map(
                scan ->
                    new InnerJoin.Side(scan.upload().name(), scan(scan), keys.get(scan.input())))
            .toList();
    return join.rules().run(evaluator, sides, spills);
  }

  /** Once the number of matched rows is known, the expression is an ordinary coded plan. */
  private void multiply(Summary.MatrixProduct product, Spills spills) {
    List<StoredShares> tables =
        product.input() instanceof Relation.Join join
            ? join(join, spills).stream().map(AtRest::shares).toList()
            : uploads;
    Circuit circuit = product.circuit(tables.get(0).rows());
    evaluator.revealProduct(
        Plan.ofHeldShares(circuit, code), tables, Summary.MatrixProduct.cells(circuit));
  }

  private void sum(Release query, Summary.Sums sums, Spills spills) {
    SharedTable table = open(sums.summed(), spills);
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
  private void fit(Release query, Summary.ModelFit fit, Spills spills) {
    SharedTable table = open(fit.input(), spills);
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

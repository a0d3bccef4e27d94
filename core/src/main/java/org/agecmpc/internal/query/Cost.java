package org.agecmpc.internal.query;

import java.util.function.BiConsumer;
import org.agecmpc.internal.coded.code.Code;
import org.agecmpc.internal.coded.protocol.Footprint;
import org.agecmpc.internal.coded.protocol.Plan;
import org.agecmpc.internal.fit.FitCost;
import org.agecmpc.internal.matrix.Expenses;
import org.agecmpc.internal.model.Logistic;
import org.agecmpc.internal.model.Model;
import org.agecmpc.internal.mpc.Basis;
import org.agecmpc.internal.mpc.Evaluator;
import org.agecmpc.internal.mpc.Spill;
import org.agecmpc.internal.mpc.StoredShares;
import org.agecmpc.internal.mpc.Traffic;
import org.agecmpc.internal.relation.Batch;
import org.agecmpc.internal.relation.RowCircuit;
import org.agecmpc.internal.relation.SharedTable;
import org.agecmpc.internal.table.plain.KeyDigest;

/**
 * The pass for cost: the bytes of one round in which no worker fails, without the carrier's
 * framing. On whole shares it may count a little too much.
 *
 * @param betweenWorkers of all workers together
 * @param withMaster to the master and from it
 * @param scratch of one worker's disk
 */
public record Cost(long betweenWorkers, long withMaster, long scratch) {
  /** Of a coded product. */
  public static Cost of(Plan plan) {
    Footprint footprint = Footprint.of(plan);
    return new Cost(footprint.workerToWorker(), footprint.workerToMaster(), 0);
  }

  /**
   * Of a tree on whole shares.
   *
   * @param rows those of its table, which a join may leave fewer than there can be
   * @param iterations of a fit
   */
  public static Cost of(Release query, Code code, Basis basis, long rows, int iterations) {
    Traffic traffic = new Traffic(basis);
    Cost cost = new Cost(traffic.setUp(), 0, 0);
    for (Relation.Join join : query.summary().input().all(Relation.Join.class)) {
      // Data sets are joined once for all their queries, so only the number of rows is told.
      cost =
          cost.plus(
              query.isOfStoredTables()
                  ? new Cost(0, traffic.workers() * Integer.BYTES, 0)
                  : ofJoin(traffic, join, rows));
    }
    if (query.checksKeys()) {
      long limbs = (query.scans().size() - 1L) * KeyDigest.LIMBS;
      cost =
          cost.plus(ofVerdicts(traffic, 1, 0))
              .between(limbs * traffic.reshare(1) + traffic.units(1) + traffic.open(1));
    }
    Summary summary = query.summary();
    if (summary instanceof Summary.Stepwise steps) {
      Expenses expenses = new Expenses(steps.program((int) rows), basis);
      return cost.plus(
          new Cost(expenses.betweenWorkers(), expenses.withMaster(), expenses.scratch()));
    }
    if (summary instanceof Summary.MatrixProduct product) {
      return cost.plus(
          ofProduct(Plan.ofHeldShares(product.circuit((int) rows), code), traffic.workers()));
    }
    cost = cost.plus(new KeyedSteps(summary).cost(traffic));
    if (summary instanceof Summary.Survival curves) {
      return cost.plus(
          new Cost(
              ofRows(traffic, curves.input(), rows) + curves.round().betweenWorkers(traffic),
              curves.round().withMaster(traffic),
              0));
    }
    if (summary instanceof Summary.CohortFit fit) {
      FitCost own = new FitCost(fit.plan(), basis);
      return cost.plus(
          new Cost(
              ofRows(traffic, fit.input(), rows) + own.betweenWorkers(iterations),
              own.withMaster(iterations),
              own.scratch()));
    }
    if (summary instanceof Summary.Tabulation table) {
      long values =
          new FigureGate(table).values().values().stream().mapToLong(Long::longValue).sum();
      return cost.plus(
          new Cost(
              ofRows(traffic, table.input(), rows) + new Tabulator(table).bytes(traffic),
              traffic.withMaster(values),
              0));
    }
    return cost.plus(
        summary instanceof Summary.Sums sums
            ? ofSums(traffic, query, sums, rows)
            : ofFit(traffic, query, rows, iterations));
  }

  /** Without an exchange, every member answers, and not only as many as the master needs. */
  private static Cost ofProduct(Plan plan, long members) {
    Cost cost = of(plan);
    long counted = plan.answering();
    return plan.hasExchange()
        ? cost
        : new Cost(cost.betweenWorkers, cost.withMaster / counted * members, 0);
  }

  private static Cost ofSums(Traffic traffic, Release query, Summary.Sums sums, long rows) {
    int minimum = query.minimum().orElseThrow();
    Cost cost =
        sums instanceof Summary.Aggregate
            ? ofVerdicts(traffic, sums.counts(), sums.sums())
            : ofGate(traffic, sums.counts(), sums.sums());
    if (Placement.of(query) == Placement.OWNERS) {
      return cost.between(
          traffic.minimumCount(sums.counts(), minimum, (long) minimum * query.scans().size()));
    }
    return cost.between(traffic.minimumCount(sums.counts(), minimum, rows))
        .between(traffic.reshare(sums.counts()) + traffic.reshare(sums.sums()))
        .between(
            rehearse(
                traffic,
                sums.summed(),
                rows,
                (evaluator, table) -> sums.start(evaluator).add(all(evaluator, table))));
  }

  private static Cost ofFit(Traffic traffic, Release query, long rows, int iterations) {
    Relation input = query.summary().input();
    Model model = ((Summary.ModelFit) query.summary()).model();
    int counts = new LevelGate(query).verdicts() - 1;
    long later = iterations - 1L;
    long answers =
        new Traffic(model.sums(traffic.basis()))
            .withMaster((long) iterations * model.derivatives());
    Logistic.Checks checks = Logistic.checks(model, traffic.basis(), iterations);
    long questions = checks.withMaster() + iterations * traffic.workers();
    return ofGate(traffic, counts, 1)
        .between(
            traffic.reshare(counts + 1L)
                + traffic.minimumCount(counts, query.minimum().orElseThrow(), rows))
        .between(traffic.units(1) + traffic.open(1))
        .between(rehearse(traffic, input, rows, Cost::all))
        .between(
            rehearse(
                traffic,
                input,
                rows,
                (evaluator, table) -> Logistic.rehearse(evaluator, model, table, true)))
        .between(
            later
                * rehearse(
                    traffic,
                    input,
                    rows,
                    (evaluator, table) -> Logistic.rehearse(evaluator, model, table, false)))
        .plus(new Cost(checks.betweenWorkers(), answers + questions, 0));
  }

  /** Of a join alone, in which so many rows match. */
  public static Cost ofJoin(Traffic traffic, Relation.Join join, long matched) {
    long sent = traffic.tags(join.inputs().stream().map(scan -> scan.upload().rows()).toList());
    long scratch = 0;
    for (Relation.Scan scan : join.inputs()) {
      int width = scan.schema().width();
      sent += traffic.shuffle((long) scan.upload().rows() * width) + traffic.deal(matched * width);
      sent += join.rules().secretOrder() ? traffic.shuffle(matched * width) : 0;
      scratch += Spill.diskBytes(traffic.basis().primes(), matched, width);
    }
    return new Cost(sent, traffic.workers() * Integer.BYTES, scratch);
  }

  private static Cost ofVerdicts(Traffic traffic, long verdicts, long values) {
    return new Cost(
        traffic.units(verdicts) + traffic.reshare(verdicts),
        traffic.withMaster(verdicts + values),
        0);
  }

  private static Cost ofGate(Traffic traffic, long counts, long sums) {
    return ofVerdicts(traffic, counts, 0)
        .plus(ofVerdicts(traffic, 1, sums))
        .between(2 * counts * traffic.reshare(1));
  }

  private static long rehearse(
      Traffic traffic, Relation node, long rows, BiConsumer<Evaluator, SharedTable> work) {
    return traffic.rehearse(
        rows, (evaluator, few) -> work.accept(evaluator, NodeTables.ofZeros(evaluator, node, few)));
  }

  /** Of the tags, which workers keep for later questions on the same tables and keys. */
  public static Cost ofTags(Release query, Basis basis) {
    return new KeyedSteps(query.summary()).ofTags(new Traffic(basis));
  }

  /** Of the steps on single rows that end in a node. */
  static long ofRows(Traffic traffic, Relation node, long rows) {
    return NodeTables.startsRows(node) ? 0 : rehearse(traffic, node, rows, Cost::all);
  }

  /** Of a circuit over so many columns. */
  static long ofCircuit(Traffic traffic, RowCircuit circuit, int columns, long rows) {
    return traffic.rehearse(
        rows,
        (evaluator, few) ->
            circuit
                .run(
                    evaluator,
                    evaluator.read(
                        StoredShares.of(few, columns, (field, first, count, into) -> {}),
                        evaluator.basis(),
                        0,
                        few))
                .forEach(evaluator::reshare));
  }

  private static Batch all(Evaluator evaluator, SharedTable table) {
    return table.read(evaluator.basis(), 0, (int) table.rows());
  }

  private Cost between(long bytes) {
    return plus(new Cost(bytes, 0, 0));
  }

  private Cost plus(Cost other) {
    return new Cost(
        betweenWorkers + other.betweenWorkers,
        withMaster + other.withMaster,
        scratch + other.scratch);
  }
}

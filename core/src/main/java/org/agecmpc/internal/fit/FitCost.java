package org.agecmpc.internal.fit;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.agecmpc.internal.model.Logistic;
import org.agecmpc.internal.model.SearchWorker;
import org.agecmpc.internal.mpc.Basis;
import org.agecmpc.internal.mpc.Fact;
import org.agecmpc.internal.mpc.Leakage;
import org.agecmpc.internal.mpc.Residues;
import org.agecmpc.internal.mpc.Sorting;
import org.agecmpc.internal.mpc.Spill;
import org.agecmpc.internal.mpc.StoredShares;
import org.agecmpc.internal.mpc.Traffic;
import org.agecmpc.internal.relation.AtRest;
import org.agecmpc.internal.relation.Scalar;
import org.agecmpc.internal.relation.Spills;
import org.agecmpc.internal.table.Schema;

/** What a {@link FitPlan} takes, beside the table that it reads. */
public record FitCost(FitPlan plan, Basis basis) {
  /**
   * A rehearsal takes so many rows, and then twice as many, to tell what does not grow with them.
   */
  private static final int FEW = 64;

  private static final int COPIES_OF_A_BATCH = 8;
  private static final int COPIES_IN_A_SORT = 3;

  /** The bytes between the workers for so many iterations. It may count too much. */
  public long betweenWorkers(int iterations) {
    Traffic traffic = new Traffic(basis);
    List<BigInteger> sorts = new ArrayList<>();
    long few = rehearsed(FEW, iterations, sorts);
    long rows = plan.design.mostRows();
    long more = rehearsed(2 * FEW, iterations, new ArrayList<>()) - few;
    long sorted =
        sorts.stream()
            .distinct()
            .mapToLong(
                bound ->
                    Sorting.bytes(
                        traffic,
                        bound,
                        rows,
                        plan.design.time().isPresent() ? plan.design.size() + 3 : 2))
            .sum();
    return few + more * (rows / FEW) + sorted + checks(iterations).betweenWorkers();
  }

  private Logistic.Checks checks(int iterations) {
    return Logistic.checks(plan.estimator.model(), basis, iterations + (plan.closes() ? 1 : 0));
  }

  public long withMaster(int iterations) {
    Leakage leakage = plan.addTo(Leakage.NONE);
    long once =
        leakage.toMaster().entrySet().stream()
            .filter(one -> one.getKey() != Fact.DERIVATIVES)
            .mapToLong(Map.Entry::getValue)
            .sum();
    Traffic traffic = new Traffic(basis);
    return traffic.withMaster(once + (long) iterations * (plan.estimator.model().derivatives() + 1))
        + checks(iterations).withMaster();
  }

  private long rehearsed(int few, int iterations, List<BigInteger> sorts) {
    long[] repeats = {0};
    long once =
        new Traffic(basis)
            .rehearsed(
                few,
                (evaluator, rows) -> {
                  try (Spills spills = Spills.inMemory(basis)) {
                    FitWorker worker =
                        new FitWorker(
                            plan,
                            new Bench(
                                evaluator,
                                spills,
                                keys -> {
                                  sorts.add(keys.bound());
                                  return UnaryOperator.identity();
                                }));
                    Schema schema =
                        new Schema(
                            plan.outputs().stream().map(Scalar.Computed::attribute).toList());
                    Supplier<int[]> starts = () -> IntStream.rangeClosed(0, rows).toArray();
                    FitWorker.Read read =
                        worker.read(
                            new AtRest(evaluator, schema, zeros(rows, schema.width()), rows, false),
                            starts);
                    plan.gate.decide(evaluator, read.sums());
                    Estimator.Likelihood likelihood = plan.estimator.start(read.rows());
                    likelihood.atOrigin();
                    Residues beta =
                        evaluator.read(zeros(plan.design.size(), 1), basis, 0, plan.design.size());
                    if (plan.closes()) {
                      worker.measures(read.rows(), likelihood, beta, starts);
                    }
                    if (iterations > 1) {
                      long before = evaluator.sent();
                      likelihood.at(beta);
                      repeats[0] += (iterations - 2) * (evaluator.sent() - before);
                    }
                  }
                });
    return once + repeats[0];
  }

  private static StoredShares zeros(int rows, int columns) {
    return StoredShares.of(rows, columns, (field, first, count, into) -> {});
  }

  private int tables() {
    return (plan.design.time().isPresent() ? 3 : 1)
        + (plan.sandwich().isEmpty() ? 0 : plan.design.time().isPresent() ? 2 : 1);
  }

  /** One worker's disk. */
  public long scratch() {
    return tables() * Spill.diskBytes(basis.primes(), plan.design.mostRows(), plan.design.size());
  }

  /** One worker's heap. */
  public long heap() {
    long rows = plan.design.mostRows();
    int width = plan.columns().size();
    long whole =
        2L * FitPlan.LEFT_OUT + plan.estimator.columnsHeld() + (plan.design.auc() ? 12 : 0);
    long batch =
        COPIES_OF_A_BATCH
            * Math.min(Bench.BATCH_CELLS, rows * (width + Bench.SCRATCH_COLUMNS) * basis.primes());
    long sort = plan.design.time().isPresent() ? COPIES_IN_A_SORT * rows * plan.design.size() : 0;
    long hessians = 6L * plan.design.size() * plan.design.size() * basis.primes();
    long pairs =
        (long) COPIES_OF_A_BATCH
            * plan.gate.compared().length
            * plan.gate.compared().length
            * basis.primes();
    long spilled = Spill.heapBytes(basis.primes(), rows, plan.design.size()) * tables();
    return (rows * whole * basis.primes() + batch + sort + hessians + pairs) * Integer.BYTES
        + spilled
        + SearchWorker.memory(plan.estimator.model(), basis);
  }
}

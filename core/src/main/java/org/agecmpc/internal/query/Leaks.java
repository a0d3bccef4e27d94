package org.agecmpc.internal.query;

import java.util.Map;
import org.agecmpc.internal.model.Model;
import org.agecmpc.internal.mpc.Fact;
import org.agecmpc.internal.mpc.Leakage;
import org.agecmpc.internal.mpc.Transcript;

/**
 * The pass for leakage: the most that one round of a tree opens. A worker's {@link Transcript}
 * stops anything more, and {@code explain} puts it into words.
 */
public final class Leaks {
  private Leaks() {}

  public static Leakage of(Release query) {
    Leakage leakage = Leakage.NONE;
    for (Relation.Join join : query.summary().input().all(Relation.Join.class)) {
      long rows = join.inputs().stream().mapToLong(Bounds::mostRows).sum();
      leakage = leakage.workers(Fact.TAGS, rows).master(Fact.MATCHED_ROWS, 1);
    }
    if (query.checksKeys()) {
      leakage =
          leakage
              .master(Fact.KEYS_AGREE, 1)
              .workers(Fact.KEYS_AGREE, Placement.of(query) == Placement.CODED ? 0 : 1);
    }
    Summary summary = query.summary();
    if (!summary.tagged().isEmpty()) {
      leakage =
          leakage.workers(Fact.TAGS, summary.tagged().stream().mapToLong(Bounds::mostRows).sum());
    }
    if (summary.checksRepeats()) {
      leakage = leakage.master(Fact.KEYS_REPEAT, 1);
    }
    if (summary instanceof Summary.Survival curves) {
      return curves.round().addTo(leakage);
    }
    if (summary instanceof Summary.Tabulation table) {
      for (Map.Entry<Fact, Long> values : new FigureGate(table).values().entrySet()) {
        leakage = leakage.master(values.getKey(), values.getValue());
      }
      return leakage;
    }
    if (summary instanceof Summary.CohortFit fit) {
      return fit.plan().addTo(leakage);
    }
    if (summary instanceof Summary.Aggregate table) {
      return leakage.master(Fact.COUNTS_PASS, table.counts()).master(Fact.GROUP_SUMS, table.sums());
    }
    if (summary instanceof Summary.Stepwise steps) {
      return leakage.master(Fact.RESULT, steps.program().cells());
    }
    if (summary instanceof Summary.MatrixProduct product) {
      return leakage.master(product.gives(), Summary.MatrixProduct.cells(product.circuit()));
    }
    leakage = leakage.master(Fact.COUNTS_PASS, new LevelGate(query).verdicts());
    if (summary instanceof Summary.SumsOfProducts moments) {
      return leakage.master(Fact.MOMENTS, moments.sums());
    }
    Model model = ((Summary.ModelFit) summary).model();
    return leakage
        .master(Fact.USED_ROWS, 1)
        .workers(Fact.COUNTS_PASS, 1)
        .workers(Fact.ITERATIONS, model.maxIterations())
        .workers(Fact.COEFFICIENTS_PASS, model.maxIterations() - 1L)
        .master(Fact.DERIVATIVES, (long) model.maxIterations() * model.derivatives());
  }
}

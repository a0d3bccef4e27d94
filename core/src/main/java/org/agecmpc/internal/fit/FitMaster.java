package org.agecmpc.internal.fit;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import org.agecmpc.BadInputException;
import org.agecmpc.IncompleteException;
import org.agecmpc.internal.model.Model;
import org.agecmpc.internal.model.SearchMaster;
import org.agecmpc.internal.mpc.MasterSide;
import org.agecmpc.internal.stats.Digits;

/** The master's side of a {@link FitPlan}. */
public final class FitMaster {
  private FitMaster() {}

  public static Fitted lead(FitPlan plan, MasterSide master) {
    FitDesign design = plan.design;
    Model model = plan.estimator.model();
    FitGate.Counts counts = plan.gate.receive(master);
    master.context().begin("preparing the fit");

    List<BigInteger> totals = List.of(master.revealed(1, plan.estimator.totals()).integers());
    long observations = observations(design, totals, counts.rows());
    Estimator.Estimate estimate =
        plan.estimator.lead(
            new SearchMaster(master, model, counts.rows(), plan.closes()), totals, counts.rows());
    BigInteger likelihood = BigInteger.ZERO;
    if (plan.closes()) {
      master.context().begin("measuring the fit");
      BigInteger[] closing = master.revealed(1, 2).integers();
      if (closing[0].signum() == 0) {
        throw new IncompleteException(
            "the fit lies at the very edge of its family's range; look for a far outlier");
      }
      likelihood = closing[1];
    }
    List<List<BigDecimal>> covariance =
        plan.sandwich()
            .map(
                sandwich ->
                    sandwich.covariance(
                        master, estimate, BigDecimal.valueOf(observations), counts.keys()))
            .orElseGet(() -> Matrices.times(estimate.inverse(), estimate.dispersion()));
    Map<String, BigDecimal> measures = new LinkedHashMap<>(estimate.measures());
    estimate
        .logLikelihood()
        .apply(likelihood)
        .ifPresent(
            log -> {
              MathContext shown = new MathContext(12);
              measures.put("logLikelihood", Digits.plain(log.round(shown)));
              measures.put(
                  "aic",
                  Digits.plain(
                      BigDecimal.valueOf(model.size())
                          .subtract(log)
                          .multiply(BigDecimal.valueOf(2), shown)));
            });
    if (design.auc()) {
      measures.put("auc", Digits.plain(Auc.of(List.of(master.revealed(1, Auc.SUMS).integers()))));
    }
    List<String> warnings = new ArrayList<>(estimate.optimum().warnings());
    if (plan.isClustered() && counts.keys() <= model.size()) {
      warnings.add(
          "there are only %s clusters for %s terms, so the clustered errors are not reliable"
              .formatted(counts.keys(), model.size()));
    }
    return new Fitted(
        model.names(),
        estimate.beta(),
        covariance,
        observations,
        counts.leftOut(),
        plan.isClustered() ? OptionalLong.of(counts.keys()) : OptionalLong.empty(),
        estimate.optimum().iterations(),
        estimate.student() && plan.sandwich().isEmpty()
            ? OptionalLong.of(observations - model.size())
            : OptionalLong.empty(),
        totals.subList(0, 2),
        measures,
        estimate.notes(),
        warnings);
  }

  /** The rows, where one with a count is so many. */
  public static long observations(FitDesign design, List<BigInteger> totals, long rows) {
    if (design.frequencies() && totals.get(0).bitLength() >= Long.SIZE) {
      throw new BadInputException("the counts add up to more than 2^63 rows; pass them as weights");
    }
    return design.frequencies() ? totals.get(0).longValueExact() : rows;
  }
}

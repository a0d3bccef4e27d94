package org.agecmpc.internal.model;

import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
import org.agecmpc.IncompleteException;
import org.agecmpc.internal.mpc.MasterSide;

/** The master's side of a {@link SearchWorker} whose last step is {@link SearchWorker#fitted}. */
public final class SearchMaster {
  /**
   * The fit of a likelihood, in the units of the workers' derivatives.
   *
   * @param origin the derivatives at β = 0
   * @param inverse that of the Hessian
   */
  public record Optimum(
      Derivatives origin,
      List<BigDecimal> beta,
      List<List<BigDecimal>> inverse,
      int iterations,
      List<String> warnings) {}

  private final MasterSide master;
  private final Model model;
  private final long rows;
  private final boolean closes;

  /**
   * For so many used rows.
   *
   * @param closes whether the workers are to take the coefficients of the fit
   */
  public SearchMaster(MasterSide master, Model model, long rows, boolean closes) {
    this.master = master;
    this.model = model;
    this.rows = rows;
    this.closes = closes;
  }

  /**
   * Finds the fit, or ends the round and throws {@link IncompleteException}.
   *
   * @param mass what the likelihood's weights or means add up to
   * @param shiftless whether a constant that is added to every η changes nothing
   */
  public Optimum maximum(Causes causes, long mass, boolean shiftless) {
    Questions workers = new Questions(model, master);
    Optional<Derivatives> gram =
        model.releasesGram() ? Optional.of(workers.gram()) : Optional.empty();
    Derivatives origin = workers.atOrigin();
    Diagnosis diagnosis =
        new Diagnosis(
            model.names(), model.analysis(), Newton.gram(gram.orElse(origin)), Optional.of(causes));
    boolean plain = model.hasShortcuts();
    double error = Sigmoid.error(master.basis().z());
    Newton newton =
        new Newton(
            diagnosis,
            plain,
            plain ? rows : rows + 5 * mass,
            plain ? error : 2 * error,
            origin,
            workers::at,
            master.context()::check);
    try {
      // The Hessian's own rounding would hide that it is singular.
      gram.ifPresent(sums -> requireIndependent(diagnosis, sums.gradient(), shiftless));
      Newton.Top top = plain || gram.isPresent() ? newton.search() : newton.solve();
      if (closes) {
        workers.stopAt(top.last());
      } else {
        giveUp(workers);
      }
      return new Optimum(
          origin,
          top.last().beta(),
          top.covariance().inverse(),
          top.iterations(),
          newton.warnings(top));
    } catch (Diagnosis.NoFit e) {
      giveUp(workers);
      throw new IncompleteException(diagnosis.reason(e));
    }
  }

  private void giveUp(Questions workers) {
    workers.stop();
    master.askToGoOn(false);
  }

  private void requireIndependent(Diagnosis diagnosis, List<BigDecimal> sums, boolean shiftless) {
    BigDecimal count = BigDecimal.valueOf(rows);
    List<List<BigDecimal>> gram = diagnosis.gram();
    Factorisation factors =
        Factorisation.of(
            shiftless
                ? Vectors.listOf(
                    sums.size(),
                    i ->
                        Vectors.listOf(
                            sums.size(),
                            j ->
                                gram.get(i)
                                    .get(j)
                                    .multiply(count)
                                    .subtract(sums.get(i).multiply(sums.get(j)))))
                : gram,
            master.context()::check);
    if (factors.isSingular()) {
      throw diagnosis.collinear(factors.flatDirection(), shiftless ? "the same" : "0");
    }
  }
}

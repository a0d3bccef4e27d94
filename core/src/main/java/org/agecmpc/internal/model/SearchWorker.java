package org.agecmpc.internal.model;

import java.util.Optional;
import org.agecmpc.RefusedException;
import org.agecmpc.internal.mpc.Basis;
import org.agecmpc.internal.mpc.Evaluator;
import org.agecmpc.internal.mpc.Fact;
import org.agecmpc.internal.mpc.Residues;

/**
 * A worker's side of the iterations. It answers only at coefficients that pass its {@link
 * FitGuard}.
 */
public final class SearchWorker {
  private final Evaluator evaluator;
  private final Model model;
  private final FitGuard.Watch watch;

  public SearchWorker(Evaluator evaluator, Model model) {
    this(evaluator, model, FitGuard.of(model, evaluator.basis()));
  }

  SearchWorker(Evaluator evaluator, Model model, FitGuard guard) {
    this.evaluator = evaluator;
    this.model = model;
    this.watch = guard.start(evaluator);
  }

  /** Comes first, if the model {@linkplain Model#releasesGram says so}: the sums Xᵀ1 and XᵀX/4. */
  public void measure(Residues gram) {
    evaluator.reveal(gram, model.derivativeDecimals(), Fact.FIT_SUMS);
    watch.measured(gram);
  }

  /** Answers until the master stops. */
  public void iterate(Surface surface) {
    evaluator.begin(Questions.stage(1));
    answer(surface.atOrigin());
    for (int iteration = 2; evaluator.isAskedToGoOn(); iteration++) {
      if (iteration > model.maxIterations()) {
        throw new RefusedException(
            "the master asked for more than the job's " + model.maxIterations() + " iterations");
      }
      evaluator.begin(Questions.stage(iteration));
      answer(surface.at(watch.next()));
    }
  }

  private void answer(Residues derivatives) {
    evaluator.reveal(derivatives, model.derivativeDecimals(), Fact.DERIVATIVES);
    watch.answered(derivatives);
  }

  /**
   * After the iterations, the checked coefficients of the fit, unless the master has found none.
   */
  public Optional<Residues> fitted() {
    return evaluator.isAskedToGoOn() ? Optional.of(watch.next()) : Optional.empty();
  }

  /** The heap that the checks take. */
  public static long memory(Model model, Basis basis) {
    return FitGuard.of(model, basis).memory();
  }
}

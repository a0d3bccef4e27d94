package org.agecmpc.internal.model;

import org.agecmpc.internal.mpc.Basis;
import org.agecmpc.internal.mpc.Evaluator;
import org.agecmpc.internal.mpc.Residues;

/** How the workers check the master's β on shares, before they give it the derivatives there. */
sealed interface FitGuard permits SearchGuard, RangeGuard {

  /** One worker's side through a fit. */
  interface Watch {

    /** Takes the answer that holds XᵀX, if one comes before the first iteration. */
    default void measured(Residues gram) {
      throw new IllegalStateException("only a guard of steps takes another measure of their range");
    }

    /** Follows each answer to the master. */
    void answered(Residues derivatives);

    /**
     * Shares of the next β for the terms as integers, in the evaluator's primes and further ones.
     *
     * @throws RefusedException if the master may not ask for it
     */
    Residues next();
  }

  static FitGuard of(Model model, Basis basis) {
    return model.checksSteps() ? new SearchGuard(model, basis) : new RangeGuard(model, basis);
  }

  Watch start(Evaluator evaluator);

  /** The bytes that all workers send each other in a fit of so many iterations. */
  long betweenWorkers(int iterations);

  /** Those from the master and to it, but for the derivatives and the word to go on. */
  long withMaster(int iterations);

  /** The heap that a worker keeps through the fit, and the most that a check takes besides. */
  long memory();
}

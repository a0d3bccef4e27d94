package org.agecmpc.internal.model;

import org.agecmpc.IncompleteException;
import org.agecmpc.LogisticRegression;
import org.agecmpc.RefusedException;
import org.agecmpc.internal.mpc.Evaluator;
import org.agecmpc.internal.mpc.Fact;
import org.agecmpc.internal.mpc.MasterSide;
import org.agecmpc.internal.relation.SharedTable;

/**
 * Logistic regression by Newton's method, on tables that were shared once.
 *
 * <p>In each iteration, the master learns Xᵀ(y − p) and XᵀWX at the β that it has shared. The
 * workers learn the number of iterations. Nobody sees a row's η, p or residual.
 */
public final class Logistic {
  private Logistic() {}

  /** Whether a stage of a round is one of the iterations. */
  public static boolean isIteration(String stage) {
    return stage.startsWith(Questions.ITERATION);
  }

  /**
   * A worker's side.
   *
   * @param room the heap that it may use beyond what it needs
   */
  public static void work(Evaluator evaluator, Model model, SharedTable table, long room) {
    int batchRows =
        Pass.batchRows(model, evaluator.basis().primes(), table.rows(), evaluator.leastRoom(room));
    Pass pass = new Pass(evaluator, model, table, batchRows);
    evaluator.begin(Questions.stage(1));
    evaluator.reveal(pass.atOrigin(), model.derivativeDecimals(), Fact.DERIVATIVES);
    for (int iteration = 2; evaluator.isAskedToGoOn(); iteration++) {
      if (iteration > model.maxIterations()) {
        throw new RefusedException(
            "the master asked for more than the job's " + model.maxIterations() + " iterations");
      }
      evaluator.begin(Questions.stage(iteration));
      evaluator.reveal(
          pass.at(evaluator.input(model.size())), model.derivativeDecimals(), Fact.DERIVATIVES);
    }
  }

  /** What the workers do for the first iteration, or for a later one, short of answering. */
  public static void rehearse(Evaluator evaluator, Model model, SharedTable table, boolean first) {
    Pass pass = new Pass(evaluator, model, table, (int) table.rows());
    if (first) {
      pass.atOrigin();
    } else {
      pass.at(evaluator.input(model.size()));
    }
  }

  /** The heap that a worker takes for so many rows, if it may use so much. */
  public static long memory(Model model, int primes, long rows, long room) {
    return Pass.memory(model, primes, Pass.batchRows(model, primes, rows, room));
  }

  /** The master's side, for so many used rows. */
  public static LogisticRegression lead(MasterSide master, Model model, long rows) {
    Questions workers = new Questions(model, master);
    double error = Sigmoid.error(master.basis().z());
    Newton newton =
        new Newton(
            model.names(),
            model.analysis(),
            rows,
            error,
            workers.atOrigin(),
            workers::at,
            master.context()::check);
    try {
      LogisticRegression fit = newton.fit().of(model.design());
      workers.stop();
      return fit;
    } catch (Diagnosis.NoFit e) {
      workers.stop();
      throw new IncompleteException(e.reason());
    }
  }
}

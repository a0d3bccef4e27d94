package org.agecmpc.internal.model;

import org.agecmpc.IncompleteException;
import org.agecmpc.LogisticRegression;
import org.agecmpc.internal.mpc.Basis;
import org.agecmpc.internal.mpc.Evaluator;
import org.agecmpc.internal.mpc.MasterSide;
import org.agecmpc.internal.relation.SharedTable;

/**
 * Logistic regression by Newton's method, on tables that were shared once.
 *
 * <p>In each iteration, the master learns Xᵀ(y − p) and XᵀWX at a β that the workers' {@link
 * FitGuard} has let pass. They learn that it did, and the number of iterations. Nobody sees a row's
 * η, p or residual.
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
    FitGuard guard = FitGuard.of(model, evaluator.basis());
    long left = evaluator.leastRoom(room) - guard.memory();
    int batchRows = Pass.batchRows(model, evaluator.basis().primes(), table.rows(), left);
    new SearchWorker(evaluator, model, guard).iterate(new Pass(evaluator, model, table, batchRows));
  }

  /** The bytes that it takes to bring β to the workers and to check it. */
  public record Checks(long betweenWorkers, long withMaster) {}

  /** For a fit of so many iterations. */
  public static Checks checks(Model model, Basis basis, int iterations) {
    FitGuard guard = FitGuard.of(model, basis);
    return new Checks(guard.betweenWorkers(iterations), guard.withMaster(iterations));
  }

  /**
   * What the workers do for the first iteration, or for a later one, short of checks and answers.
   */
  public static void rehearse(Evaluator evaluator, Model model, SharedTable table, boolean first) {
    Pass pass = new Pass(evaluator, model, table, (int) table.rows());
    if (first) {
      pass.atOrigin();
    } else {
      pass.at(evaluator.input(model.size()));
    }
  }

  /** The heap that a worker takes for so many rows, if it may use so much. */
  public static long memory(Model model, Basis basis, long rows, long room) {
    long checks = FitGuard.of(model, basis).memory();
    int batchRows = Pass.batchRows(model, basis.primes(), rows, room - checks);
    return checks + Pass.memory(model, basis.primes(), batchRows);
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
      throw new IncompleteException(newton.diagnosis().reason(e));
    }
  }
}

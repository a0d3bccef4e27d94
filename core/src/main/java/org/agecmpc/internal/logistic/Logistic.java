package org.agecmpc.internal.logistic;

import java.math.BigInteger;
import java.util.List;
import java.util.OptionalInt;
import org.agecmpc.BadInputException;
import org.agecmpc.IncompleteException;
import org.agecmpc.LogisticRegression;
import org.agecmpc.RefusedException;
import org.agecmpc.Split;
import org.agecmpc.internal.analysis.JointRows;
import org.agecmpc.internal.analysis.JointTable;
import org.agecmpc.internal.analysis.ModelGate;
import org.agecmpc.internal.message.Setting;
import org.agecmpc.internal.number.Declaration;
import org.agecmpc.internal.number.Extent;
import org.agecmpc.internal.number.Secret;
import org.agecmpc.internal.party.Context;
import org.agecmpc.internal.shamir.FixedPoint;
import org.agecmpc.internal.shamir.Shamir;
import org.agecmpc.internal.shamir.ShamirMaster;
import org.agecmpc.internal.shamir.SharedAnalysis;
import org.agecmpc.internal.stats.Analysis;

/**
 * Logistic regression by Newton's method, on tables that were shared once.
 *
 * <p>The master learns the number of used rows and, in each iteration, Xᵀ(y − p) and XᵀWX at the β
 * that it has shared. The workers learn whether the minimum counts were met, and the number of
 * iterations. Nobody sees a row's η, p or residual.
 */
public final class Logistic implements SharedAnalysis<LogisticRegression> {
  private final Analysis analysis;
  private final YesNoTarget target;
  private final Model model;
  private final ModelGate gate;
  private final BigInteger range;

  /** Prepares a fit that any z workers learn nothing of, or refuses what cannot be fitted. */
  public Logistic(Analysis analysis, List<Declaration> owners, boolean joined, int z) {
    requireUsable(analysis, joined);
    this.analysis = analysis;
    JointTable table = new JointTable(owners, analysis.split(), joined, "");
    this.model = new Model(table, analysis);
    this.target = new YesNoTarget(table, model.target());
    this.gate = new ModelGate(table, analysis.minCount());
    this.range = model.sumRange().max(Sigmoid.range(model.point(), z));
    if (range.bitLength() > Extent.MAX_BITS) {
      throw new BadInputException(
          "the sums could need more than %s bits, which is the limit; use fewer decimals (%s)"
              .formatted(Extent.MAX_BITS, Setting.DECIMALS));
    }
  }

  /** Whether a stage of a round is one of the iterations. */
  public static boolean isIteration(String stage) {
    return stage.startsWith(Questions.ITERATION);
  }

  private static void requireUsable(Analysis analysis, boolean joined) {
    if (!analysis.weights().isEmpty()) {
      throw new BadInputException("a logistic fit takes no weights; leave them out");
    }
    if (joined && analysis.split() == Split.ROWS) {
      throw new BadInputException(
          "a join matches the rows of a split by columns; with a split by rows, leave it out");
    }
    if (analysis.ridge().signum() < 0) {
      throw new BadInputException("the ridge must not be negative");
    }
    if (analysis.maxIterations() < 1 || analysis.maxIterations() > Analysis.MAX_ITERATIONS) {
      throw new BadInputException(
          "the limit on iterations must be from 1 to %s, not %s"
              .formatted(Analysis.MAX_ITERATIONS, analysis.maxIterations()));
    }
  }

  @Override
  public BigInteger range() {
    return range;
  }

  @Override
  public List<Declaration> uploads() {
    return model.table().owners();
  }

  @Override
  public Secret prepare(int input, Secret table) {
    target.check(input, table);
    return table;
  }

  @Override
  public OptionalInt yesNoColumn(int input) {
    return target.placeIn(input);
  }

  @Override
  public void work(Shamir shamir, List<Secret> shares, OptionalInt joinedRows) {
    work(new FixedPoint(shamir), shares, joinedRows);
  }

  void work(FixedPoint session, List<Secret> shares, OptionalInt joinedRows) {
    Shamir shamir = session.shamir();
    Context context = shamir.context();
    JointRows rows = new JointRows(model.table(), shamir, shares, joinedRows);
    context.begin("checking counts");
    if (!gate.admit(shamir, rows)) {
      return;
    }
    Pass pass = new Pass(model, session, rows);
    context.begin(Questions.stage(1));
    pass.atOrigin();
    for (int iteration = 2; Questions.isAsked(context); iteration++) {
      if (iteration > analysis.maxIterations()) {
        throw new RefusedException(
            "the master asked for more than the job's " + analysis.maxIterations() + " iterations");
      }
      context.begin(Questions.stage(iteration));
      pass.at(shamir.input(model.size(), 1));
    }
  }

  @Override
  public long workerMemory(int primes) {
    return Pass.memory(model, primes);
  }

  @Override
  public LogisticRegression lead(ShamirMaster master, OptionalInt joinedRows) {
    long rows = gate.admitted(master);
    Questions workers = new Questions(model, master);
    double error = Sigmoid.error(master.basis().z());
    Newton newton =
        new Newton(
            model.names(),
            analysis,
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

package org.agecmpc.internal.analysis;

import java.math.BigInteger;
import java.util.Collections;
import java.util.List;
import org.agecmpc.BadInputException;
import org.agecmpc.GroupTable;
import org.agecmpc.Split;
import org.agecmpc.Statistics;
import org.agecmpc.internal.message.Setting;
import org.agecmpc.internal.number.Declaration;
import org.agecmpc.internal.number.Extent;
import org.agecmpc.internal.shamir.SharedAnalysis;
import org.agecmpc.internal.stats.Analysis;
import org.agecmpc.internal.stats.Gram;
import org.agecmpc.internal.stats.Terms;

/** Builds the protocol of a statistics job, or refuses what its declarations already rule out. */
public final class Analyses {
  private Analyses() {}

  /** Whether a job needs more than the Gram matrix of all its rows, which any code can give. */
  public static boolean needsWholeShares(
      Analysis analysis, List<Declaration> owners, boolean joined) {
    return joined
        || analysis.kind() == Analysis.Kind.TABLE
        || analysis.kind() == Analysis.Kind.LOGISTIC
        || !analysis.weights().isEmpty()
        || owners.stream().anyMatch(owner -> owner.presence() || !owner.categories().isEmpty());
  }

  /** For covariance, correlation and regress. */
  public static SharedAnalysis<Statistics> moments(
      Analysis analysis, List<Declaration> owners, boolean joined) {
    JointTable table = joint(analysis, owners, joined);
    Terms terms = new Terms(owners, analysis);
    if (analysis.kind() == Analysis.Kind.REGRESS) {
      terms.design(analysis.target(), analysis.intercept());
      Declaration model =
          new Declaration(
              "model",
              (int) Math.min(Integer.MAX_VALUE, table.mostRows()),
              Collections.nCopies(table.terms().length, Declaration.INDICATOR),
              List.of());
      Gram.requireSolvable(List.of(model), Split.COLUMNS, analysis.intercept(), analysis.ridge());
    }
    return of(table, new MomentSummary(table, terms, analysis.minCount()), analysis.minCount());
  }

  public static SharedAnalysis<GroupTable> table(
      Analysis analysis, List<Declaration> owners, boolean joined) {
    if (!analysis.weights().isEmpty()) {
      throw new BadInputException("a table counts rows, and takes no weights; leave them out");
    }
    JointTable table = joint(analysis, owners, joined);
    return of(table, new GroupSummary(table, analysis.by()), analysis.minCount());
  }

  private static JointTable joint(Analysis analysis, List<Declaration> owners, boolean joined) {
    if (joined && analysis.split() == Split.ROWS) {
      throw new BadInputException(
          "a join matches the rows of a split by columns; with a split by rows, leave it out");
    }
    return new JointTable(owners, analysis.split(), joined, analysis.weights());
  }

  private static <R> SharedAnalysis<R> of(JointTable table, Summary<R> summary, int minimum) {
    MinimumCount.require(minimum);
    BigInteger range =
        summary.rowBound().multiply(BigInteger.valueOf(2 * Math.max(1, table.mostRows())));
    if (range.bitLength() > Extent.MAX_BITS) {
      throw new BadInputException(
          "the exact sums could need more than %s bits, which is the limit; use fewer decimals (%s)"
              .formatted(Extent.MAX_BITS, Setting.DECIMALS));
    }
    return table.split() == Split.ROWS
        ? new ByRows<>(table, summary, minimum, range)
        : new ByColumns<>(table, summary, minimum, range);
  }
}

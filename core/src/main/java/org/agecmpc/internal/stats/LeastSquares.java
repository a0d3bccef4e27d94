package org.agecmpc.internal.stats;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.agecmpc.BadInputException;
import org.agecmpc.Regression;
import org.agecmpc.internal.message.Setting;

/** Solves normal equations at a rising precision, until every digit of the result is proved. */
public final class LeastSquares {
  /** Solving takes time with the third power of the terms. */
  static final int MAX_TERMS = 2000;

  /**
   * Up to here results are rounded correctly, if need be by exact elimination, which takes time
   * with the fifth power of the terms. Beyond, they are within one unit of their last digit.
   */
  private static final int MAX_EXACT_TERMS = 150;

  private static final int FIRST_DIGITS = 44;
  private static final int MAX_DIGITS = 4 * FIRST_DIGITS;
  private static final int MAX_RIDGE_DIGITS = 40;

  /** How many of the columns that explain collinear ones a message lists, at ten or more each. */
  private static final int MAX_PARTNERS = MAX_TERMS;

  private LeastSquares() {}

  /**
   * The fit of independent terms, without a ridge.
   *
   * @param cells the lower triangle of [X y]ᵀW[X y]
   * @param total the sum of squares that R² compares with
   */
  public static Regression fit(
      List<List<BigDecimal>> cells,
      List<String> terms,
      boolean intercept,
      long rows,
      BigDecimal total) {
    NormalEquations equations =
        new NormalEquations(cells, terms, intercept, BigDecimal.ZERO, rows, total);
    return LinearFit.of(equations, solve(equations), Map.of(), Optional.empty());
  }

  static Estimates solve(NormalEquations equations) {
    boolean narrow = equations.size() <= MAX_EXACT_TERMS;
    Dependencies dependencies = null;
    for (int digits = FIRST_DIGITS; digits <= MAX_DIGITS; digits *= 2) {
      Cholesky solution = Cholesky.solve(equations, digits);
      Estimates estimates = solution == null ? null : Estimates.of(equations, solution);
      if (estimates != null && isSettled(estimates, narrow)) {
        return estimates;
      }
      if (dependencies == null) {
        dependencies = new Dependencies(equations);
        requireIndependent(equations.terms(), dependencies);
      }
      if (estimates != null && !narrow) {
        estimates = estimates.withZeros(equations, dependencies);
        if (isSettled(estimates, narrow)) {
          return estimates;
        }
      }
    }
    Sweep sweep = narrow ? Sweep.solve(equations) : null;
    Estimates exact = sweep == null ? null : Estimates.of(equations, sweep);
    if (exact == null) {
      throw new BadInputException(
          "the columns are so nearly collinear that "
              + MAX_DIGITS
              + " digits cannot prove the fit, or weights are negative; use fewer columns with "
              + Setting.COLUMNS
              + ", or pass "
              + Setting.RIDGE);
    }
    return exact;
  }

  private static boolean isSettled(Estimates estimates, boolean narrow) {
    return estimates.all().stream().allMatch(narrow ? Enclosure::roundsAlike : Enclosure::isNarrow);
  }

  static void requireSolvable(int terms, BigDecimal ridge, long rows) {
    if (terms == 0 || terms > MAX_TERMS) {
      throw new BadInputException(
          "a regression needs from 1 to "
              + MAX_TERMS
              + " coefficients, not "
              + terms
              + "; choose the columns with "
              + Setting.COLUMNS);
    }
    if (ridge.signum() < 0
        || ridge.scale() > MAX_RIDGE_DIGITS
        || (long) ridge.precision() - ridge.scale() > MAX_RIDGE_DIGITS) {
      throw new BadInputException(
          "the ridge must not be negative, and may have "
              + MAX_RIDGE_DIGITS
              + " digits on each side of the point");
    }
    if (rows <= (ridge.signum() == 0 ? terms : 1)) {
      throw new BadInputException(
          terms
              + " coefficients and their standard errors need more than "
              + rows
              + " rows; use "
              + (rows > 1 ? "fewer columns, or pass " + Setting.RIDGE : "more rows"));
    }
  }

  private static void requireIndependent(List<String> terms, Dependencies dependencies) {
    int[] collinear = IntStream.range(0, terms.size()).filter(dependencies::isDependent).toArray();
    List<String> findings = new ArrayList<>();
    for (int term : collinear) {
      BitSet partners = dependencies.partners(term);
      List<String> names =
          partners.stream()
              .limit(Math.max(10, MAX_PARTNERS / collinear.length))
              .mapToObj(terms::get)
              .map(name -> name.equals(Gram.INTERCEPT) ? "the intercept" : '"' + name + '"')
              .toList();
      int more = partners.cardinality() - names.size();
      findings.add(
          "column \""
              + terms.get(term)
              + "\" is "
              + (names.isEmpty() ? "all zeros" : "collinear with " + String.join(", ", names))
              + (more > 0 ? " and " + more + " more" : ""));
    }
    if (!findings.isEmpty()) {
      throw new BadInputException(
          String.join("; ", findings)
              + (findings.size() == 1
                  ? "; leave it out"
                  : "; leave these " + findings.size() + " out")
              + " with "
              + Setting.COLUMNS
              + ", or pass "
              + Setting.RIDGE);
    }
  }
}

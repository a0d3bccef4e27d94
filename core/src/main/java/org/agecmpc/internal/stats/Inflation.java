package org.agecmpc.internal.stats;

import java.math.BigDecimal;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Finds terms that the others explain but for their last digits, as shares that add up to 1 do. The
 * fit is right for the numbers as given, but it is a fit of their rounding errors.
 */
public final class Inflation {
  /** The variance inflation of a term of which the others leave 1/10,000 of its spread. */
  private static final BigDecimal ABOUT_THE_MEAN = new BigDecimal("1e8");

  /** That of a term which is constant to ten digits. */
  private static final BigDecimal ABOUT_ZERO = new BigDecimal("1e20");

  private static final int MOST_NAMED = 20;

  private Inflation() {}

  /**
   * A warning that names such terms, if there are any.
   *
   * @param cells the matrix of the normal equations
   * @param inverse the diagonal of its inverse
   */
  public static List<String> warnings(
      List<String> terms,
      boolean intercept,
      BiFunction<Integer, Integer, BigDecimal> cells,
      IntFunction<BigDecimal> inverse) {
    return warnings(terms, intercept, cells, inverse, true);
  }

  /** The same for a fit that may offer no ridge. */
  public static List<String> warnings(
      List<String> terms,
      boolean intercept,
      BiFunction<Integer, Integer, BigDecimal> cells,
      IntFunction<BigDecimal> inverse,
      boolean ridge) {
    List<String> found =
        IntStream.range(intercept ? 1 : 0, terms.size())
            .filter(term -> isInflated(term, intercept, cells, inverse.apply(term)))
            .mapToObj(term -> '"' + terms.get(term) + '"')
            .toList();
    if (found.isEmpty()) {
      return List.of();
    }
    int more = found.size() - MOST_NAMED;
    String named =
        found.stream().limit(MOST_NAMED).collect(Collectors.joining(", "))
            + (more > 0 ? " and " + more + " more" : "");
    return List.of(
        found.size() == 1
            ? "the column %s is nearly collinear with the other terms, so its coefficient may reflect only how the values were rounded; leave it out%s"
                .formatted(named, ridge ? ", or set a ridge" : "")
            : "the columns %s are nearly collinear, so their coefficients may reflect only how the values were rounded; if one follows from the others, as with shares that add up to 1, leave it out"
                .formatted(named));
  }

  private static boolean isInflated(
      int term,
      boolean intercept,
      BiFunction<Integer, Integer, BigDecimal> cells,
      BigDecimal inverse) {
    BigDecimal squares = cells.apply(term, term);
    BigDecimal spread = squares;
    if (intercept) {
      BigDecimal total = cells.apply(0, 0);
      spread =
          squares.multiply(total).subtract(cells.apply(term, 0).pow(2)).divide(total, Digits.SHOWN);
    }
    return spread.multiply(inverse).compareTo(ABOUT_THE_MEAN) > 0
        || squares.multiply(inverse).compareTo(ABOUT_ZERO) > 0;
  }
}

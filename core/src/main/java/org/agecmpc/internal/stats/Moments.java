package org.agecmpc.internal.stats;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.BiFunction;
import org.agecmpc.BadInputException;
import org.agecmpc.Matrix;
import org.agecmpc.Regression;
import org.agecmpc.Statistics;
import org.agecmpc.internal.number.Labelled;

/** Statistics from the Gram matrix of [1 X]: its first row holds n and the column sums. */
final class Moments implements Statistics {
  /** The precision of results. */
  private static final MathContext SHOWN = new MathContext(20, RoundingMode.HALF_EVEN);

  private static final MathContext ROOTS = new MathContext(40, RoundingMode.HALF_EVEN);

  private final Matrix gram;
  private final List<String> names;
  private final Advice advice;

  Moments(Matrix gram, List<String> names, Advice advice) {
    this.advice = advice;
    this.gram = gram;
    this.names = List.copyOf(names);
  }

  @Override
  public long count() {
    return gram.get(0, 0).longValueExact();
  }

  @Override
  public List<String> columnNames() {
    return names;
  }

  /** n·Σxy − Σx·Σy, exactly: the cancellation that ruins floating point costs nothing here. */
  BigDecimal spread(int i, int j) {
    return gram.get(0, 0)
        .multiply(gram.get(i + 1, j + 1))
        .subtract(gram.get(0, i + 1).multiply(gram.get(0, j + 1)));
  }

  @Override
  public Matrix covariance() {
    if (count() < 2) {
      throw new BadInputException("a covariance needs at least two rows");
    }
    BigDecimal divisor = BigDecimal.valueOf(count()).multiply(BigDecimal.valueOf(count() - 1));
    return square((i, j) -> spread(i, j).divide(divisor, SHOWN));
  }

  @Override
  public Matrix correlation() {
    BigDecimal[] roots = new BigDecimal[names.size()];
    for (int i = 0; i < roots.length; i++) {
      roots[i] = root(spread(i, i));
      if (roots[i].signum() == 0) {
        throw new BadInputException(
            "column \""
                + names.get(i)
                + "\" is constant, so it has no correlation; leave it out"
                + advice.withColumns);
      }
    }
    return square((i, j) -> spread(i, j).divide(roots[i].multiply(roots[j]), SHOWN));
  }

  /** Derives each cell when it is asked for, since a wide table has more than the heap can hold. */
  private Matrix square(BiFunction<Integer, Integer, BigDecimal> cell) {
    Matrix cells =
        new Matrix() {
          @Override
          public int rows() {
            return names.size();
          }

          @Override
          public int columns() {
            return names.size();
          }

          @Override
          public BigDecimal get(int row, int column) {
            return shown(
                cell.apply(Objects.checkIndex(row, rows()), Objects.checkIndex(column, columns())));
          }
        };
    return Labelled.of(cells, names, names);
  }

  @Override
  public Regression regress(String target, boolean intercept, BigDecimal ridge) {
    int y = Gram.find(names, target);
    BigDecimal total =
        intercept
            ? spread(y, y).divide(gram.get(0, 0), LeastSquares.WORKING)
            : gram.get(y + 1, y + 1);
    if (total.signum() == 0) {
      throw new BadInputException(
          "the target \"" + names.get(y) + "\" is constant, so there is nothing to fit");
    }
    List<Integer> order = new ArrayList<>();
    List<String> terms = new ArrayList<>();
    for (int line = intercept ? 0 : 1; line <= names.size(); line++) {
      if (line != y + 1) {
        order.add(line);
        terms.add(line == 0 ? Gram.INTERCEPT : names.get(line - 1));
      }
    }
    order.add(y + 1);
    BigDecimal[][] normal = new BigDecimal[order.size()][order.size()];
    for (int i = 0; i < normal.length; i++) {
      for (int j = 0; j < normal.length; j++) {
        normal[i][j] = gram.get(order.get(i), order.get(j));
      }
    }
    return LeastSquares.fit(normal, terms, intercept, ridge, count(), total, advice);
  }

  static BigDecimal root(BigDecimal value) {
    return value.round(ROOTS).sqrt(ROOTS);
  }

  static BigDecimal shown(BigDecimal value) {
    BigDecimal stripped = value.round(SHOWN).stripTrailingZeros();
    return stripped.scale() < 0 ? stripped.setScale(0, RoundingMode.UNNECESSARY) : stripped;
  }

  @Override
  public String toString() {
    return "Statistics[" + count() + " rows, " + names.size() + " columns]";
  }
}

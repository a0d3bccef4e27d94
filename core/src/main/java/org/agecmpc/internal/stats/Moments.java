package org.agecmpc.internal.stats;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.agecmpc.BadInputException;
import org.agecmpc.Matrix;
import org.agecmpc.Regression;
import org.agecmpc.Statistics;
import org.agecmpc.internal.message.Setting;
import org.agecmpc.internal.message.Wording;
import org.agecmpc.internal.number.Labelled;

/**
 * Statistics from the Gram matrix Σw·[1 x]ᵀ[1 x], whose first row holds the total weight and the
 * column sums. Without weights, every w is 1.
 */
public final class Moments implements Statistics {
  private final Matrix gram;
  private final long rows;
  private final List<String> names;

  /** The line of the Gram matrix that each name has. */
  private final int[] lines;

  private final Wording wording;

  /** For rows without weights, and no categories. */
  Moments(Matrix gram, List<String> names) {
    this(gram, gram.get(0, 0).longValueExact(), names, Set.of());
  }

  /**
   * Wraps a Gram matrix.
   *
   * @param names one for each line after the first
   * @param references the names of columns to leave out, such as each category's first level
   */
  public Moments(Matrix gram, long rows, List<String> names, Set<String> references) {
    if (gram.rows() != names.size() + 1 || !names.containsAll(references)) {
      throw new IllegalArgumentException("the names do not fit the Gram matrix");
    }
    this.gram = gram;
    this.rows = rows;
    this.wording = Wording.NEUTRAL;
    this.lines =
        IntStream.rangeClosed(1, names.size())
            .filter(line -> !references.contains(names.get(line - 1)))
            .toArray();
    this.names = Arrays.stream(lines).mapToObj(line -> names.get(line - 1)).toList();
  }

  private Moments(Moments same, Wording wording) {
    this.gram = same.gram;
    this.rows = same.rows;
    this.names = same.names;
    this.lines = same.lines;
    this.wording = wording;
  }

  /** Returns these statistics for a caller who derives results from them by itself. */
  public Moments wordedBy(Wording wording) {
    return new Moments(this, wording);
  }

  @Override
  public long count() {
    return rows;
  }

  @Override
  public List<String> columnNames() {
    return names;
  }

  /** n·Σxy − Σx·Σy, exactly: the cancellation that ruins floating point costs nothing here. */
  private BigDecimal spread(int i, int j) {
    return gram.get(0, 0)
        .multiply(gram.get(lines[i], lines[j]))
        .subtract(gram.get(0, lines[i]).multiply(gram.get(0, lines[j])));
  }

  @Override
  public Matrix covariance() {
    if (count() < 2) {
      throw new BadInputException("a covariance needs at least two rows");
    }
    BigDecimal divisor = weight().pow(2).multiply(BigDecimal.valueOf(rows - 1));
    return square(
        (i, j) -> spread(i, j).multiply(BigDecimal.valueOf(rows)).divide(divisor, Digits.SHOWN));
  }

  @Override
  public Matrix correlation() {
    BigDecimal[] roots = new BigDecimal[names.size()];
    for (int i = 0; i < roots.length; i++) {
      roots[i] = Digits.root(spread(i, i));
      if (roots[i].signum() == 0) {
        throw new BadInputException(
            wording.apply(
                "column \""
                    + names.get(i)
                    + "\" is constant, so it has no correlation; leave it out with "
                    + Setting.COLUMNS));
      }
    }
    return square((i, j) -> spread(i, j).divide(roots[i].multiply(roots[j]), Digits.SHOWN));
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
            return Digits.shown(
                cell.apply(Objects.checkIndex(row, rows()), Objects.checkIndex(column, columns())));
          }
        };
    return Labelled.of(cells, names, names);
  }

  @Override
  public Regression regress(String target, boolean intercept, BigDecimal ridge) {
    return wording.call(() -> fit(target, intercept, ridge));
  }

  private Regression fit(String target, boolean intercept, BigDecimal ridge) {
    int y = Gram.find(names, target);
    List<Integer> order = new ArrayList<>(intercept ? List.of(0) : List.of());
    List<String> terms = new ArrayList<>(intercept ? List.of(Gram.INTERCEPT) : List.of());
    for (int column = 0; column < names.size(); column++) {
      if (column != y) {
        order.add(lines[column]);
        terms.add(names.get(column));
      }
    }
    order.add(lines[y]);
    LeastSquares.requireSolvable(terms.size(), ridge, rows);
    BigDecimal weight = weight();
    BigDecimal total =
        intercept ? spread(y, y).divide(weight, Digits.WORKING) : gram.get(lines[y], lines[y]);
    if (total.signum() == 0) {
      throw new BadInputException(
          "the target \"" + names.get(y) + "\" is constant, so there is nothing to fit");
    }
    List<List<BigDecimal>> cells = new ArrayList<>();
    for (int i = 0; i < order.size(); i++) {
      BigDecimal[] row = new BigDecimal[i + 1];
      int line = order.get(i);
      Arrays.setAll(row, j -> gram.get(line, order.get(j)));
      row[i] = line == 0 || line == lines[y] ? row[i] : row[i].add(ridge);
      cells.add(List.of(row));
    }
    return LeastSquares.fit(new NormalEquations(cells, terms, intercept, ridge, rows, total));
  }

  private BigDecimal weight() {
    if (gram.get(0, 0).signum() <= 0) {
      throw new BadInputException("no row has a weight above zero; check the column of weights");
    }
    return gram.get(0, 0);
  }

  @Override
  public String toString() {
    return "Statistics[" + count() + " rows, " + names.size() + " columns]";
  }
}

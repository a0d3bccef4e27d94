package org.agecmpc.internal.stats;

import static org.agecmpc.internal.stats.AllLevels.ONES;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.agecmpc.BadInputException;
import org.agecmpc.Matrix;
import org.agecmpc.Regression;
import org.agecmpc.Statistics;
import org.agecmpc.internal.message.Setting;
import org.agecmpc.internal.message.Wording;
import org.agecmpc.internal.table.plain.Labelled;

/**
 * Statistics from the Gram matrix Σw·[1 x]ᵀ[1 x], whose first row holds the total weight and the
 * column sums. Without weights, every w is 1.
 */
public final class Moments implements Statistics {
  private final AllLevels gram;
  private final long rows;
  private final Terms terms;
  private final List<Integer> columns;
  private final List<String> names;
  private final Wording wording;

  /**
   * Wraps a Gram matrix.
   *
   * @param gram of the ones, and all columns but the weights and each category's first level
   */
  public Moments(Matrix gram, long rows, Terms terms) {
    this.gram = new AllLevels(gram, terms);
    this.rows = rows;
    this.terms = terms;
    this.wording = Wording.NEUTRAL;
    this.columns = terms.variates();
    this.names = columns.stream().map(terms.names()::get).toList();
  }

  /** For rows without weights. */
  public Moments(Matrix gram, Terms terms) {
    this(gram, gram.get(0, 0).longValueExact(), terms);
  }

  private Moments(Moments same, Wording wording) {
    this.gram = same.gram;
    this.rows = same.rows;
    this.names = same.names;
    this.terms = same.terms;
    this.columns = same.columns;
    this.wording = wording;
  }

  /** Returns these statistics for a caller who derives results from them by itself. */
  public Moments wordedBy(Wording wording) {
    return new Moments(this, wording);
  }

  /** The Gram matrix as it was given, which with the count is all that the master learned. */
  public Matrix sums() {
    return gram.summed();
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
  private BigDecimal spread(int a, int b) {
    return gram.get(ONES, ONES)
        .multiply(gram.get(a, b))
        .subtract(gram.get(ONES, a).multiply(gram.get(ONES, b)));
  }

  private BigDecimal spreadAt(int i, int j) {
    return spread(columns.get(i), columns.get(j));
  }

  @Override
  public Matrix covariance() {
    if (count() < 2) {
      throw new BadInputException("a covariance needs at least two rows");
    }
    BigDecimal divisor = weight().pow(2).multiply(BigDecimal.valueOf(rows - 1));
    return square(
        (i, j) -> spreadAt(i, j).multiply(BigDecimal.valueOf(rows)).divide(divisor, Digits.SHOWN));
  }

  @Override
  public Matrix correlation() {
    BigDecimal[] roots = new BigDecimal[names.size()];
    for (int i = 0; i < roots.length; i++) {
      roots[i] = Digits.root(spreadAt(i, i));
      if (roots[i].signum() == 0) {
        throw new BadInputException(
            wording.apply(
                "column \""
                    + names.get(i)
                    + "\" is constant, so it has no correlation; leave it out with "
                    + Setting.COLUMNS));
      }
    }
    return square((i, j) -> spreadAt(i, j).divide(roots[i].multiply(roots[j]), Digits.SHOWN));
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
    Design design = design(target, intercept);
    int y = design.target();
    boolean yesNo = isYesNo(y);
    if (design.event().isPresent() && !yesNo) {
      throw new BadInputException(
          "the target \"%s\" is not yes/no, so it has no event; leave out the event"
              .formatted(design.response()));
    }
    List<Integer> order = new ArrayList<>(intercept ? List.of(ONES) : List.of());
    order.addAll(design.predictors());
    List<String> named =
        order.stream().map(at -> at == ONES ? Gram.INTERCEPT : terms.names().get(at)).toList();
    LeastSquares.requireSolvable(order.size(), ridge, rows);
    BigDecimal weight = weight();
    // The square of a yes/no column is the column itself.
    BigDecimal squares = design.reversed() ? timesTarget(design, ONES) : gram.get(y, y);
    BigDecimal total = intercept ? spread(y, y).divide(weight, Digits.WORKING) : squares;
    if (total.signum() == 0) {
      throw new BadInputException(
          "the target \"" + design.response() + "\" is constant, so there is nothing to fit");
    }
    List<List<BigDecimal>> cells = new ArrayList<>();
    for (int i = 0; i < order.size(); i++) {
      BigDecimal[] row = new BigDecimal[i + 1];
      int column = order.get(i);
      Arrays.setAll(row, j -> gram.get(column, order.get(j)));
      row[i] = column == ONES ? row[i] : row[i].add(ridge);
      cells.add(List.of(row));
    }
    cells.add(
        Stream.concat(order.stream().map(at -> timesTarget(design, at)), Stream.of(squares))
            .toList());
    NormalEquations equations = new NormalEquations(cells, named, intercept, ridge, rows, total);
    return LinearFit.of(
        equations,
        LeastSquares.solve(equations),
        design.references(),
        yesNo ? Optional.of(design.event().orElse(Design.ONE)) : Optional.empty());
  }

  /** A target is one of the {@link #columnNames}, by its name or number, or an owner's column. */
  private Design design(String target, boolean intercept) {
    for (int i = 0; i < names.size(); i++) {
      if (Gram.same(names.get(i), target)) {
        return terms.at(columns.get(i)).isCategory()
            ? terms.design(columns.get(i), intercept)
            : terms.design(target, intercept);
      }
    }
    return target.strip().matches("\\d+")
        ? terms.design(columns.get(Gram.find(names, target, "the target")), intercept)
        : terms.design(target, intercept);
  }

  /** Of all whole numbers, only 0 and 1 are as large as their squares. */
  private boolean isYesNo(int column) {
    return terms.at(column).whole()
        && gram.get(column, column).compareTo(gram.get(ONES, column)) == 0;
  }

  private BigDecimal timesTarget(Design design, int column) {
    BigDecimal sum = gram.get(design.target(), column);
    return design.reversed() ? gram.get(ONES, column).subtract(sum) : sum;
  }

  private BigDecimal weight() {
    if (gram.get(ONES, ONES).signum() <= 0) {
      throw new BadInputException("no row has a weight above zero; check the column of weights");
    }
    return gram.get(ONES, ONES);
  }

  @Override
  public String toString() {
    return "Statistics[" + count() + " rows, " + names.size() + " columns]";
  }
}

package org.agecmpc.internal.table.plain;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.List;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.message.Setting;

/**
 * What is publicly known of a matrix's values, carried through an expression so that the plan takes
 * enough primes. Cell (i, j) times 10^(rowScales[i] + columnScales[j]) is an integer of at most
 * {@code bound}, unless {@link #requireWithinLimit} refuses.
 *
 * @param magnitude at least the largest absolute value
 * @param error at least the largest change that rounding the inputs has caused
 */
public record Extent(
    Scales rowScales,
    Scales columnScales,
    BigInteger bound,
    BigDecimal magnitude,
    BigDecimal error) {

  /** The most bits of any value, intermediate or final. */
  public static final int MAX_BITS = 16_000;

  private static final MathContext UPWARD = new MathContext(8, RoundingMode.UP);

  /** Stands for anything larger, so that a tower of powers costs no more than its first storeys. */
  private static final BigDecimal PAST_LIMIT = new BigDecimal(BigInteger.ONE.shiftLeft(MAX_BITS));

  public Extent {
    // Decimals common to all rows move to the columns, so that two extents compare side by side.
    int common = rowScales.min();
    rowScales = rowScales.shift(-common);
    columnScales = columnScales.shift(common);
    magnitude = magnitude.round(UPWARD);
    error = error.round(UPWARD);
    if (rowScales.max() + columnScales.max() > MAX_BITS) {
      throw pastLimit();
    }
    if (bound.bitLength() > MAX_BITS || error.compareTo(PAST_LIMIT) >= 0) {
      bound = PAST_LIMIT.toBigInteger();
      magnitude = magnitude.min(PAST_LIMIT);
      error = error.min(PAST_LIMIT);
    }
  }

  /** Refuses values that are too large to be recovered whole. Their residues need no such check. */
  public void requireWithinLimit() {
    if (isPastLimit()) {
      throw pastLimit();
    }
  }

  private boolean isPastLimit() {
    return bound.bitLength() > MAX_BITS;
  }

  private static BadInputException pastLimit() {
    return new BadInputException(
        "the exact result, or the error from rounding its inputs, could need more than "
            + MAX_BITS
            + " bits per value, which is the limit; use fewer products, lower powers or fewer decimals ("
            + Setting.DECIMALS
            + ")");
  }

  public static Extent of(List<Column> columns) {
    int[] decimals = new int[columns.size()];
    BigInteger bound = BigInteger.ZERO;
    BigDecimal magnitude = BigDecimal.ZERO;
    BigDecimal error = BigDecimal.ZERO;
    for (int index = 0; index < decimals.length; index++) {
      Column column = columns.get(index);
      decimals[index] = column.decimals();
      bound = bound.max(column.unscaledBound());
      magnitude = magnitude.max(column.bound());
      error = error.max(column.error());
    }
    return new Extent(Scales.ZERO, Scales.of(decimals), bound, magnitude, error);
  }

  /** The extent of a matrix that holds only this number and zeros. */
  public static Extent of(BigDecimal value) {
    int decimals = Math.max(0, value.stripTrailingZeros().scale());
    return of(List.of(new Column(decimals, value.abs(), false)));
  }

  /** The extent of a matrix whose cells all have so many decimals. */
  public static Extent of(int decimals, BigDecimal magnitude, BigDecimal error) {
    return new Extent(
        Scales.ZERO,
        Scales.of(new int[] {decimals}),
        magnitude.movePointRight(decimals).toBigInteger(),
        magnitude,
        error);
  }

  /** The most decimals of any cell. */
  public int decimals() {
    return rowScales.max() + columnScales.max();
  }

  /** The largest absolute value, in units of the last of the {@link #decimals}. */
  public BigInteger units() {
    int spread = decimals() - rowScales.min() - columnScales.min();
    return magnitude
        .movePointRight(decimals())
        .toBigInteger()
        .min(bound.multiply(BigInteger.TEN.pow(spread)));
  }

  public boolean isIntegral() {
    return rowScales.max() + columnScales.max() == 0;
  }

  public Extent transpose() {
    return new Extent(columnScales, rowScales, bound, magnitude, error);
  }

  public Extent plus(Extent other, int rows, int columns) {
    Scales down = rowScales.atLeast(other.rowScales);
    Scales across = columnScales.atLeast(other.columnScales);
    BigInteger sum =
        rescaled(down, across, 0, 0, rows, columns)
            .add(other.rescaled(down, across, 0, 0, rows, columns));
    return new Extent(down, across, sum, magnitude.add(other.magnitude), error.add(other.error));
  }

  /** The extent of this matrix with the other to its right. */
  public Extent beside(Extent other, int rows, int columns, int otherColumns) {
    Scales down = rowScales.atLeast(other.rowScales);
    Scales across = columnScales.append(columns, other.columnScales, otherColumns);
    BigInteger larger =
        rescaled(down, across, 0, 0, rows, columns)
            .max(other.rescaled(down, across, 0, columns, rows, otherColumns));
    return new Extent(down, across, larger, magnitude.max(other.magnitude), error.max(other.error));
  }

  /** The extent of this matrix with the other below it. */
  public Extent above(Extent other, int rows, int otherRows, int columns) {
    Scales down = rowScales.append(rows, other.rowScales, otherRows);
    Scales across = columnScales.atLeast(other.columnScales);
    BigInteger larger =
        rescaled(down, across, 0, 0, rows, columns)
            .max(other.rescaled(down, across, rows, 0, otherRows, columns));
    return new Extent(down, across, larger, magnitude.max(other.magnitude), error.max(other.error));
  }

  /** The bound once this matrix sits at (row, column) of one with more decimals. */
  private BigInteger rescaled(
      Scales down, Scales across, int row, int column, int rows, int columns) {
    int more =
        down.excessOver(rowScales, row, rows) + across.excessOver(columnScales, column, columns);
    return bound.multiply(BigInteger.TEN.pow(more));
  }

  /** The extent of the entry-wise product. */
  public Extent timesEntries(Extent other) {
    return new Extent(
        rowScales.plus(other.rowScales),
        columnScales.plus(other.columnScales),
        productBound(other),
        magnitude.multiply(other.magnitude),
        productError(other));
  }

  /** The extent of thisᵀ·other, where both have {@code depth} rows. */
  public Extent transposeTimes(Extent other, int depth) {
    Scales inner = rowScales.plus(other.rowScales);
    BigInteger term = productBound(other).multiply(BigInteger.TEN.pow(inner.max() - inner.min()));
    BigDecimal terms = BigDecimal.valueOf(depth);
    return new Extent(
        columnScales,
        other.columnScales.shift(inner.max()),
        term.multiply(BigInteger.valueOf(depth)),
        magnitude.multiply(other.magnitude).multiply(terms),
        productError(other).multiply(terms));
  }

  /** A factor past the limit has lost its true error, so not even zero brings it back. */
  private BigInteger productBound(Extent other) {
    return isPastLimit() || other.isPastLimit()
        ? bound.max(other.bound)
        : bound.multiply(other.bound);
  }

  private BigDecimal productError(Extent other) {
    return magnitude.add(error).multiply(other.error).add(other.magnitude.multiply(error));
  }
}

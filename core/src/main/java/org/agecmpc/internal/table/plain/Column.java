package org.agecmpc.internal.table.plain;

import java.math.BigDecimal;
import java.math.BigInteger;

/**
 * What is public about a fixed-point column.
 *
 * @param decimals the most digits that a value has after the point
 * @param bound the largest absolute value
 * @param rounded whether values were rounded to get there
 */
public record Column(int decimals, BigDecimal bound, boolean rounded) {
  /** The largest absolute value, in units of the last decimal. */
  public BigInteger unscaledBound() {
    return bound.movePointRight(decimals).toBigInteger();
  }

  /** With the next power of ten as its bound, so that the bound never equals a cell. */
  public Column roundedUp() {
    int digits = bound.signum() == 0 ? 0 : bound.precision() - bound.scale();
    int exponent = rounded ? digits : Math.max(0, digits);
    return new Column(Math.max(0, decimals), BigDecimal.ONE.scaleByPowerOfTen(exponent), rounded);
  }

  /** The most that rounding has moved a value. */
  public BigDecimal error() {
    return rounded ? BigDecimal.valueOf(5, decimals + 1) : BigDecimal.ZERO;
  }
}

package org.agecmpc.internal.query;

import java.math.BigDecimal;
import java.math.BigInteger;

/** One number of each group, which stays on shares. A column is one of the summary's input. */
public sealed interface Quantity {
  /** In place of a column: 1 in every row. */
  int EVERY_ROW = -1;

  /** The sum of a column over the rows that count. */
  record Total(int column) implements Quantity {}

  /** One result of a derivation, by its position. */
  record Derived(Derivation of, int result) implements Quantity {}

  /**
   * The number of different keys among the rows that count and in which a column is 1.
   *
   * @param key an attribute
   * @param mostRepeats the most rows that one key has
   */
  record Distinct(int key, long mostRepeats, int column) implements Quantity {}

  /** The number of values that equal a quantile, or the lower of the two that it lies between. */
  record Ties(Quantile with) implements Quantity {}

  /**
   * What {@code percentile_cont} gives, in units of the last digit of the fraction.
   *
   * @param known the column that is 1 in the rows to use
   */
  record Quantile(int column, int known, BigDecimal fraction) implements Quantity {
    /** The fraction's denominator. */
    BigInteger unit() {
      return BigInteger.TEN.pow(fraction.scale());
    }

    /** Whether it can lie between two values. */
    boolean interpolates() {
      return fraction.signum() > 0 && fraction.compareTo(BigDecimal.ONE) < 0;
    }
  }
}

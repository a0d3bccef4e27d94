package org.agecmpc.internal.dataset;

import java.math.BigDecimal;
import java.util.Map;
import java.util.TreeMap;

/**
 * A column as a sum of stored ones with public weights, which each worker forms on its own shares.
 *
 * @param weights by the column of a data set's schema, or {@link #ONE}
 */
record Formula(Map<Integer, BigDecimal> weights) {

  /** The column that is 1 in every row but those of padding. */
  static final int ONE = -1;

  static final Formula ZERO = new Formula(Map.of());

  static Formula of(int column) {
    return new Formula(Map.of(column, BigDecimal.ONE));
  }

  Formula plus(BigDecimal weight, Formula other) {
    Map<Integer, BigDecimal> sum = new TreeMap<>(weights);
    other.weights.forEach(
        (column, own) -> sum.merge(column, own.multiply(weight), BigDecimal::add));
    return new Formula(sum);
  }

  Formula minus(Formula other) {
    return plus(BigDecimal.ONE.negate(), other);
  }
}

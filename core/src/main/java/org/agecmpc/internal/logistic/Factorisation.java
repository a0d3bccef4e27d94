package org.agecmpc.internal.logistic;

import static org.agecmpc.internal.logistic.Decimals.WORKING;
import static org.agecmpc.internal.logistic.Decimals.dot;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** A symmetric matrix as LDLᵀ, up to the first column that the earlier ones explain. */
final class Factorisation {
  /** A pivot is zero if it is this small a part of its diagonal entry, or negative. */
  private static final BigDecimal NOTHING = new BigDecimal("1e-45");

  private final int size;

  /** Each row of L, up to its diagonal. */
  private final List<List<BigDecimal>> lower = new ArrayList<>();

  private final List<BigDecimal> pivots = new ArrayList<>();

  Factorisation(List<List<BigDecimal>> matrix) {
    size = matrix.size();
    for (int i = 0; i < size; i++) {
      List<BigDecimal> scaled = forward(matrix.get(i).subList(0, i));
      lower.add(overPivots(scaled));
      BigDecimal diagonal = matrix.get(i).get(i);
      BigDecimal pivot = diagonal.subtract(dot(scaled, lower.get(i)), WORKING);
      if (pivot.compareTo(diagonal.abs().multiply(NOTHING)) <= 0) {
        return;
      }
      pivots.add(pivot);
    }
  }

  boolean isSingular() {
    return pivots.size() < size;
  }

  /** For a matrix that is not singular. */
  List<BigDecimal> solve(List<BigDecimal> right) {
    return backward(overPivots(forward(right)));
  }

  /**
   * For a singular matrix, a direction in which it is flat: 1 at the first dependent column, and 0
   * after it.
   */
  List<BigDecimal> flatDirection() {
    List<BigDecimal> unit = new ArrayList<>(Collections.nCopies(pivots.size(), BigDecimal.ZERO));
    unit.add(BigDecimal.ONE);
    List<BigDecimal> direction = backward(unit);
    return Decimals.listOf(size, i -> i < direction.size() ? direction.get(i) : BigDecimal.ZERO);
  }

  private List<BigDecimal> forward(List<BigDecimal> right) {
    List<BigDecimal> solved = new ArrayList<>();
    for (int i = 0; i < right.size(); i++) {
      solved.add(right.get(i).subtract(dot(lower.get(i), solved), WORKING));
    }
    return solved;
  }

  private List<BigDecimal> overPivots(List<BigDecimal> vector) {
    return Decimals.listOf(vector.size(), i -> vector.get(i).divide(pivots.get(i), WORKING));
  }

  private List<BigDecimal> backward(List<BigDecimal> right) {
    List<BigDecimal> solved = new ArrayList<>(right);
    for (int i = right.size() - 1; i >= 0; i--) {
      BigDecimal entry = solved.get(i).round(WORKING);
      solved.set(i, entry);
      for (int k = 0; k < i; k++) {
        solved.set(k, solved.get(k).subtract(lower.get(i).get(k).multiply(entry)));
      }
    }
    return solved;
  }
}

package org.agecmpc.internal.model;

import static org.agecmpc.internal.model.Vectors.listOf;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import org.agecmpc.internal.stats.LimbVector;

/**
 * A symmetric matrix as LLᵀ in fixed point, up to the first column that the earlier ones explain.
 * Dot products are exact, so each entry of L is rounded once.
 */
final class Factorisation {
  /** A pivot is zero if it is less than its diagonal entry over this. */
  private static final BigInteger NOTHING = BigInteger.TEN.pow(45);

  /** Few digits do while the scaled inverse stays under this, which leaves eleven of them. */
  private static final BigInteger WELL_CONDITIONED = BigInteger.TEN.pow(10);

  private final Scaling matrix;
  private final int size;
  private final int digits;
  private final Runnable checkpoint;

  /** L below its diagonal, by rows and by columns. */
  private final LimbVector[] rows;

  private final LimbVector[] columns;
  private final BigInteger[] diagonal;

  /** The number of leading columns that are independent. */
  private int rank;

  /**
   * Factors with as many digits as the matrix needs. Only the full number finds it singular.
   *
   * @param checkpoint throws once the work should end
   */
  static Factorisation of(List<List<BigDecimal>> matrix, Runnable checkpoint) {
    Factorisation quick = new Factorisation(new Scaling(matrix), Scaling.QUICK, checkpoint);
    return !quick.isSingular() && quick.isWellConditioned() ? quick : quick.inFull();
  }

  private Factorisation(Scaling matrix, int digits, Runnable checkpoint) {
    this.matrix = matrix;
    this.size = matrix.size();
    this.digits = digits;
    this.checkpoint = checkpoint;
    rows = new LimbVector[size];
    Arrays.setAll(rows, LimbVector::new);
    columns = new LimbVector[size];
    Arrays.setAll(columns, j -> new LimbVector(size));
    diagonal = new BigInteger[size];
    while (rank < size && addRow(rank)) {
      rank++;
    }
  }

  /** The same with the full number of digits. */
  Factorisation inFull() {
    return digits == Scaling.FULL ? this : new Factorisation(matrix, Scaling.FULL, checkpoint);
  }

  /** Returns whether the row's pivot is above zero. */
  private boolean addRow(int i) {
    checkpoint.run();
    for (int j = 0; j < i; j++) {
      BigInteger entry =
          matrix.cell(i, j, 2 * digits).subtract(rows[i].dot(rows[j], 0, j)).divide(diagonal[j]);
      rows[i].set(j, entry);
      columns[j].set(i, entry);
    }
    BigInteger whole = matrix.cell(i, i, 2 * digits);
    BigInteger pivot = whole.subtract(rows[i].dot(rows[i], 0, i));
    BigInteger least = whole.abs().divide(digits == Scaling.FULL ? NOTHING : WELL_CONDITIONED);
    if (pivot.compareTo(least) <= 0) {
      return false;
    }
    diagonal[i] = pivot.sqrt();
    return true;
  }

  /** Estimates the inverse's size as LINPACK does: from Ly = ±1, with signs that make y long. */
  private boolean isWellConditioned() {
    BigInteger one = BigInteger.TEN.pow(2 * digits);
    LimbVector y = new LimbVector(size);
    for (int i = 0; i < size; i++) {
      BigInteger known = rows[i].dot(y, 0, i);
      y.set(i, (known.signum() > 0 ? one.negate() : one).subtract(known).divide(diagonal[i]));
    }
    return y.dot(y, 0, size).compareTo(one.multiply(WELL_CONDITIONED)) < 0;
  }

  boolean isSingular() {
    return rank < size;
  }

  /** For a matrix that is not singular. */
  List<BigDecimal> solve(List<BigDecimal> right) {
    checkpoint.run();
    int top = matrix.magnitude(right, -1);
    int first = 0;
    while (first < size && right.get(first).signum() == 0) {
      first++;
    }
    LimbVector forward = new LimbVector(size);
    BigInteger[] entries = new BigInteger[size];
    Arrays.fill(entries, BigInteger.ZERO);
    for (int i = first; i < size; i++) {
      BigInteger wanted = Scaling.whole(right.get(i), 2 * digits - matrix.shift(i) - top);
      entries[i] = wanted.subtract(rows[i].dot(forward, first, i)).divide(diagonal[i]);
      forward.set(i, entries[i]);
    }
    backward(entries, size, new LimbVector(size));
    return listOf(size, i -> new BigDecimal(entries[i], digits + matrix.shift(i) - top));
  }

  /**
   * For a singular matrix, a direction in which it is flat: 1 at the first dependent column, and 0
   * after it.
   */
  List<BigDecimal> flatDirection() {
    BigInteger[] entries = new BigInteger[size];
    Arrays.fill(entries, BigInteger.ZERO);
    entries[rank] = BigInteger.TEN.pow(digits);
    LimbVector solved = new LimbVector(size);
    solved.set(rank, entries[rank]);
    backward(entries, rank, solved);
    return listOf(
        size, i -> new BigDecimal(entries[i], digits + matrix.shift(i) - matrix.shift(rank)));
  }

  /** Solves Lᵀx = entries in place for the entries before the end, given those from there on. */
  private void backward(BigInteger[] entries, int end, LimbVector solved) {
    BigInteger one = BigInteger.TEN.pow(digits);
    for (int i = end - 1; i >= 0; i--) {
      entries[i] =
          entries[i]
              .multiply(one)
              .subtract(columns[i].dot(solved, i + 1, size))
              .divide(diagonal[i]);
      solved.set(i, entries[i]);
    }
  }
}

package org.agecmpc.internal.mpc;

import java.util.Arrays;
import org.agecmpc.internal.field.Arithmetic;
import org.agecmpc.internal.field.Block;
import org.agecmpc.internal.field.Field;

/** Products of shares, as each worker forms them alone. Only the {@link Evaluator} calls these. */
final class Products {
  private Products() {}

  static Residues entries(Residues a, Residues b) {
    boolean byRow = b.columns() != a.columns();
    Residues.require(
        a.rows() == b.rows() && (!byRow || b.columns() == 1) && a.basis().equals(b.basis()), a, b);
    Residues product =
        new Residues(
            a.basis(), a.degree.times(b.degree), a.bound.times(b.bound), a.rows(), a.columns());
    for (int prime = 0; prime < a.cells.length; prime++) {
      if (byRow) {
        Strides.spread(b.cells[prime], a.rows(), product.cells[prime], a.columns());
      }
      Block factors = (byRow ? product : b).block(prime);
      Arithmetic.multiplyEntries(
          a.basis().field(prime), a.block(prime), factors, product.cells[prime], 0);
    }
    return product;
  }

  /** Adds aᵀb to the storage of a sum that nobody else has seen yet, and returns the new sum. */
  static Residues addTransposed(Residues sum, Residues a, Residues b) {
    Residues.require(sum.basis().equals(a.basis()) && a.basis().equals(b.basis()), a, b);
    for (int prime = 0; prime < sum.cells.length; prime++) {
      Arithmetic.multiplyAdd(
          a.basis().field(prime), a.block(prime), b.block(prime), sum.block(prime));
    }
    return new Residues(
        sum.basis(),
        sum.degree.plus(a.degree.times(b.degree)),
        sum.bound.plus(a.bound.times(b.bound).times(a.rows())),
        sum.rows(),
        sum.columns(),
        sum.cells);
  }

  static Residues withColumn(Residues matrix, Residues column) {
    Residues.require(
        matrix.columns() == column.size() && matrix.basis().equals(column.basis()), matrix, column);
    Bound bound = matrix.bound.times(column.bound).times(column.size());
    Residues product =
        new Residues(matrix.basis(), matrix.degree.times(column.degree), bound, matrix.rows(), 1);
    for (int prime = 0; prime < matrix.cells.length; prime++) {
      Loops.dots(
          matrix.basis().field(prime),
          matrix.cells[prime],
          column.cells[prime],
          product.cells[prime]);
    }
    return product;
  }

  /** A symmetric matrix, as {@link Triangle#packed} has it, times a column. */
  static Residues symmetric(Residues packed, Residues column) {
    int size = column.size();
    Residues.require(
        packed.size() == Triangle.cells(size) && packed.basis().equals(column.basis()),
        packed,
        column);
    Bound bound = packed.bound.times(column.bound).times(size);
    Residues product =
        new Residues(packed.basis(), packed.degree.times(column.degree), bound, size, 1);
    for (int prime = 0; prime < packed.cells.length; prime++) {
      long[] sums = Loops.mirrored(packed.cells[prime], column.cells[prime]);
      Field field = packed.basis().field(prime);
      Arrays.setAll(product.cells[prime], row -> field.reduce(sums[row]));
    }
    return product;
  }

  private static final class Loops {

    static long[] mirrored(int[] packed, int[] column) {
      long[] sums = new long[column.length];
      for (int row = 0, at = 0; row < column.length; row++) {
        for (int other = 0; other < row; other++, at++) {
          sums[row] += (long) packed[at] * column[other];
          sums[other] += (long) packed[at] * column[row];
        }
        sums[row] += (long) packed[at++] * column[row];
      }
      return sums;
    }

    /** A long holds the sum of 2²⁰ products, which is more than a row of shares has cells. */
    static void dots(Field field, int[] matrix, int[] column, int[] out) {
      for (int row = 0, at = 0; row < out.length; row++) {
        long sum = 0;
        for (int weight : column) {
          sum += (long) matrix[at++] * weight;
        }
        out[row] = field.reduce(sum);
      }
    }
  }
}

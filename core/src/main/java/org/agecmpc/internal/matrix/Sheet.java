package org.agecmpc.internal.matrix;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.BinaryOperator;
import java.util.function.UnaryOperator;
import org.agecmpc.Matrix;
import org.agecmpc.internal.mpc.Basis;
import org.agecmpc.internal.mpc.Evaluator;
import org.agecmpc.internal.mpc.Residues;
import org.agecmpc.internal.mpc.StoredShares;

/**
 * One worker's view of a matrix, a rectangle at a time. Its residues take 0.1 to be the inverse of
 * 10, and have no bound.
 */
interface Sheet {
  /**
   * So many cells of a stored table are read at a time, where only some of its columns are wanted.
   */
  int PASSING_CELLS = 1 << 16;

  Residues read(Basis basis, int row, int rows, int column, int columns);

  default Sheet transposed() {
    record Transposed(Sheet transposed) implements Sheet {
      @Override
      public Residues read(Basis basis, int row, int rows, int column, int columns) {
        return transposed
            .read(
                basis,
                /* row= */ column,
                /* rows= */ columns,
                /* column= */ row,
                /* columns= */ rows)
            .transposed();
      }
    }
    return new Transposed(this);
  }

  /** The same with a function of each rectangle. */
  default Sheet map(UnaryOperator<Residues> function) {
    return (basis, row, rows, column, columns) ->
        function.apply(read(basis, row, rows, column, columns));
  }

  /** A function of the same rectangle of two. */
  default Sheet with(Sheet other, BinaryOperator<Residues> function) {
    return (basis, row, rows, column, columns) ->
        function.apply(
            read(basis, row, rows, column, columns), other.read(basis, row, rows, column, columns));
  }

  /** This, of so many rows, with another below it. */
  default Sheet above(int height, Sheet other) {
    return (basis, row, rows, column, columns) -> {
      int upper = Math.max(0, Math.min(rows, height - row));
      List<Residues> parts = new ArrayList<>();
      if (upper > 0) {
        parts.add(read(basis, row, upper, column, columns));
      }
      if (upper < rows) {
        parts.add(other.read(basis, row + upper - height, rows - upper, column, columns));
      }
      return Residues.concat(parts).shaped(rows, columns);
    };
  }

  /** Its first row in every row. */
  default Sheet repeated() {
    return (basis, row, rows, column, columns) ->
        Residues.concat(Collections.nCopies(rows, read(basis, 0, 1, column, columns)))
            .shaped(rows, columns);
  }

  /** A table's shares, from one of its columns on. */
  static Sheet of(Evaluator evaluator, StoredShares table, int firstColumn) {
    return (basis, row, rows, column, columns) -> {
      if (columns == table.columns()) {
        return evaluator.read(table, basis, row, rows);
      }
      int step = Math.max(1, PASSING_CELLS / table.columns());
      List<Residues> parts = new ArrayList<>();
      for (int done = 0; done < rows; done += step) {
        parts.add(
            evaluator
                .read(table, basis, row + done, Math.min(step, rows - done))
                .columns(firstColumn + column, columns));
      }
      return Residues.concat(parts).shaped(rows, columns);
    };
  }

  /** A public matrix with at most so many decimals, for the first primes of a basis. */
  static Sheet of(Matrix matrix, int decimals, Basis widest) {
    int width = matrix.columns();
    BigInteger[] units = new BigInteger[matrix.rows() * width];
    Arrays.setAll(
        units,
        at -> matrix.get(at / width, at % width).movePointRight(decimals).toBigIntegerExact());
    Residues all =
        Residues.of(widest, matrix.rows(), width, units)
            .timesDecimal(BigDecimal.ONE.movePointLeft(decimals));
    return (basis, row, rows, column, columns) ->
        all.in(basis).slice(row * width, rows, width).columns(column, columns);
  }

  static Sheet ones() {
    return (basis, row, rows, column, columns) ->
        Residues.filled(basis, rows, columns, BigInteger.ONE);
  }

  static Sheet identity() {
    return (basis, row, rows, column, columns) ->
        Residues.of(basis, 2, 1, BigInteger.ZERO, BigInteger.ONE)
            .pick(rows, columns, (i, j) -> row + i == column + j ? 1 : 0);
  }
}

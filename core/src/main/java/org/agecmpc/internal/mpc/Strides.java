package org.agecmpc.internal.mpc;

import java.util.Arrays;
import org.agecmpc.internal.field.Field;

/** Moves cells within and between arrays that hold matrices row by row. */
final class Strides {
  /** Narrower runs are copied down the columns, where a call for each row would cost more. */
  private static final int NARROW = 4;

  /** So many rows are transposed together, whose cache lines then serve several columns. */
  private static final int STRIP = 32;

  private Strides() {}

  static void transpose(int[] from, int rows, int columns, int[] to) {
    for (int top = 0; top < rows; top += STRIP) {
      for (int column = 0; column < columns; column++) {
        Loops.copyColumn(
            from,
            top * columns + column,
            columns,
            to,
            column * rows + top,
            1,
            Math.min(STRIP, rows - top));
      }
    }
  }

  /** Copies a run of columns between matrices whose rows have so many cells. */
  static void copy(
      int[] from, int first, int fromWidth, int[] to, int at, int toWidth, int rows, int count) {
    if (count >= NARROW) {
      Loops.copyRows(from, first, fromWidth, to, at, toWidth, rows, count);
      return;
    }
    for (int column = 0; column < count; column++) {
      Loops.copyColumn(from, first + column, fromWidth, to, at + column, toWidth, rows);
    }
  }

  /** Fills each row of a matrix with that row's cell of a column. */
  static void spread(int[] column, int rows, int[] to, int width) {
    Loops.spread(column, rows, to, width);
  }

  /** Fills an array with copies of its start. */
  static void repeat(int[] cells, int length) {
    for (int done = length; done < cells.length; done += Math.min(done, cells.length - done)) {
      System.arraycopy(cells, 0, cells, done, Math.min(done, cells.length - done));
    }
  }

  static void gather(int[] from, int[] indices, int[] to) {
    Loops.gather(from, indices, to);
  }

  /** Leaves a row as it is where its number is negative. */
  static void gatherRows(int[] from, int width, int[] rows, int[] to) {
    Loops.gatherRows(from, width, rows, to);
  }

  /** Adds to each cell all that are above it. */
  static void accumulate(Field field, int[] from, int width, int[] to) {
    for (int at = 0; at < to.length; at++) {
      to[at] = at < width ? from[at] : field.add(to[at - width], from[at]);
    }
  }

  private static final class Loops {
    static void gatherRows(int[] from, int width, int[] rows, int[] to) {
      for (int i = 0; i < rows.length; i++) {
        for (int column = 0; rows[i] >= 0 && column < width; column++) {
          to[i * width + column] = from[rows[i] * width + column];
        }
      }
    }

    static void copyRows(
        int[] from, int first, int fromWidth, int[] to, int at, int toWidth, int rows, int count) {
      for (int row = 0; row < rows; row++) {
        System.arraycopy(from, first + row * fromWidth, to, at + row * toWidth, count);
      }
    }

    static void copyColumn(
        int[] from, int first, int fromWidth, int[] to, int at, int toWidth, int rows) {
      for (int row = 0; row < rows; row++) {
        to[at + row * toWidth] = from[first + row * fromWidth];
      }
    }

    static void spread(int[] column, int rows, int[] to, int width) {
      for (int row = 0; row < rows; row++) {
        Arrays.fill(to, row * width, (row + 1) * width, column[row]);
      }
    }

    static void gather(int[] from, int[] indices, int[] to) {
      for (int i = 0; i < indices.length; i++) {
        to[i] = from[indices[i]];
      }
    }
  }
}

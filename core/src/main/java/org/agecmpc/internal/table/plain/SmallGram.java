package org.agecmpc.internal.table.plain;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import org.agecmpc.internal.field.Arithmetic;
import org.agecmpc.internal.field.Block;
import org.agecmpc.internal.field.Field;

/**
 * [1 X]ᵀ[1 X] of a narrow table whose cells, without their decimal points, are their own residues.
 * It is summed once, over the integers, and then serves every prime.
 */
final class SmallGram {
  /** Wider tables gain more from the vector kernel than from taking one prime only. */
  private static final int MAX_COLUMNS = 24;

  private static final Field LARGEST = new Field(4194301);
  private static final int SLAB_ROWS = 1024;

  /** Sums of 2²⁰ products stay below 2⁶². */
  private static final int ROWS_IN_A_LONG = 1 << 20;

  private final int side;
  private final int[] decimals;
  private final BigInteger[] sums;

  static boolean suits(List<Column> columns) {
    BigInteger half = BigInteger.valueOf(LARGEST.prime() / 2);
    return columns.size() <= MAX_COLUMNS
        && columns.stream().allMatch(column -> column.unscaledBound().compareTo(half) <= 0);
  }

  /** Sums the first rows of a table, whose columns must {@link #suits suit}. */
  SmallGram(Secret table, int rows, List<Column> columns) {
    side = columns.size() + 1;
    decimals = new int[side];
    Arrays.setAll(decimals, i -> i == 0 ? 0 : columns.get(i - 1).decimals());
    sums = new BigInteger[side * side];
    Arrays.fill(sums, BigInteger.ZERO);
    for (int first = 0; first < rows; first += ROWS_IN_A_LONG) {
      long[] part = sum(table, first, Math.min(ROWS_IN_A_LONG, rows - first));
      Arrays.setAll(sums, cell -> sums[cell].add(BigInteger.valueOf(part[cell])));
    }
  }

  private long[] sum(Secret table, int first, int rows) {
    int[] slab = new int[SLAB_ROWS * (side - 1)];
    int[][] lines = new int[side][SLAB_ROWS];
    Arrays.fill(lines[0], 1);
    long[] part = new long[side * side];
    for (int done = 0; done < rows; done += SLAB_ROWS) {
      int count = Math.min(SLAB_ROWS, rows - done);
      table.residues(LARGEST, first + done, count, slab);
      for (int i = 1; i < side; i++) {
        Loops.gather(slab, i - 1, side - 1, lines[i], count);
        if (decimals[i] != 0) {
          Arithmetic.scale(LARGEST, LARGEST.power(10, decimals[i]), lines[i], 0, count);
        }
      }
      for (int i = 0; i < side; i++) {
        for (int j = i; j < side; j++) {
          part[i * side + j] += Loops.dot(lines[i], lines[j], count);
        }
      }
    }
    return part;
  }

  /** The residues, where the column of ones has so many rows: padding adds to nothing else. */
  Block in(Field field, int rows) {
    Block gram = new Block(side, side);
    for (int i = 0; i < side; i++) {
      for (int j = i; j < side; j++) {
        int unit = field.power(10, -(long) decimals[i] - decimals[j]);
        gram.cells()[i * side + j] = field.multiply(field.reduce(sums[i * side + j]), unit);
      }
    }
    gram.cells()[0] = field.reduce(rows);
    Arithmetic.mirror(gram);
    return gram;
  }

  private static final class Loops {
    static void gather(int[] from, int start, int stride, int[] to, int count) {
      for (int i = 0; i < count; i++) {
        to[i] = from[start + i * stride];
      }
    }

    static long dot(int[] one, int[] other, int length) {
      long sum = 0;
      for (int i = 0; i < length; i++) {
        sum += (long) one[i] * other[i];
      }
      return sum;
    }
  }
}

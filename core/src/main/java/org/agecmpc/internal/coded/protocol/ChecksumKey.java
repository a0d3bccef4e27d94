package org.agecmpc.internal.coded.protocol;

import java.util.Arrays;
import org.agecmpc.internal.coded.expression.Atom;
import org.agecmpc.internal.coded.expression.Checksums;
import org.agecmpc.internal.coded.expression.Term;
import org.agecmpc.internal.field.Arithmetic;
import org.agecmpc.internal.field.Block;
import org.agecmpc.internal.field.Field;
import org.agecmpc.internal.field.KeyStream;

/**
 * An owner's secret matrix U, which its seed stands for. It is independent in each prime, and has
 * as many rows as a factor has columns. Thread-safe.
 */
final class ChecksumKey {

  /** A long holds the sum of this many products of residues. */
  private static final int TERMS_BETWEEN_FOLDS = 1 << 20;

  private final byte[] seed;
  private final KeyStream stream;
  private final Checksums size;
  private final int count;

  /** The columns of U that were last asked for, and their prime. */
  private int[][] kept = new int[0][];

  private int keptFor = -1;

  ChecksumKey(byte[] seed, Checksums size) {
    this.seed = seed.clone();
    this.stream = KeyStream.of(seed);
    this.size = size;
    this.count = size.count();
  }

  /** The key whose seed {@link #writeDigits} wrote. */
  static ChecksumKey ofDigits(Field field, int[] digits, Checksums size) {
    byte[] seed = new byte[KeyStream.SEED_BYTES];
    for (int k = 0; k < size.seedDigits(); k++) {
      int bit = k * size.digitBits();
      seed[bit / Byte.SIZE] |= (byte) (field.unsigned(digits[k]) << (bit % Byte.SIZE));
    }
    return new ChecksumKey(seed, size);
  }

  /** Writes the seed as residues. */
  void writeDigits(Field field, int[] into) {
    for (int k = 0; k < size.seedDigits(); k++) {
      int bit = k * size.digitBits();
      int digit = (seed[bit / Byte.SIZE] >> (bit % Byte.SIZE)) & ((1 << size.digitBits()) - 1);
      into[k] = field.reduce(digit);
    }
  }

  /** The columns of U, with at least so many rows. Callers must not change them. */
  synchronized int[][] columns(Prime prime, int rows) {
    if (keptFor != prime.index() || kept[0].length < rows) {
      kept = new int[count][rows];
      keptFor = prime.index();
      for (int k = 0; k < count; k++) {
        stream.residues(prime.field(), (long) prime.index() * count + k, 0, kept[k], 0, rows);
      }
    }
    return kept;
  }

  /** Fills a term's columns in some rows of a factor, from the columns that it checks. */
  void append(Prime prime, Term term, Block slab, int rows) {
    Field field = prime.field();
    int which = ((Atom.Checksum) term.atom()).which();
    int[][] key = columns(prime, which == Atom.Checksum.ALL ? term.column() : 1);
    int[] cells = slab.cells();
    for (int row = 0; row < rows; row++) {
      int start = row * slab.columns();
      int to = start + term.column();
      if (which != Atom.Checksum.ALL) {
        Arithmetic.addScaled(field, key[which][0], cells, start, cells, to, term.columns());
      } else {
        for (int k = 0; k < count; k++) {
          cells[to + k] = dot(field, cells, start, key[k], term.column());
        }
      }
    }
  }

  /** The product of some cells with the start of a column of U. */
  static int dot(Field field, int[] cells, int offset, int[] column, int length) {
    int total = 0;
    for (int first = 0; first < length; first += TERMS_BETWEEN_FOLDS) {
      int end = Math.min(length, first + TERMS_BETWEEN_FOLDS);
      total = field.reduce(total + Loops.dot(cells, offset, column, first, end));
    }
    return total;
  }

  /** The first rows of a block, added up with a column of U as their weights. */
  static long[] combine(Field field, Block block, int[] column, int rows) {
    long[] sums = new long[block.columns()];
    for (int row = 0; row < rows; row++) {
      Loops.addScaled(column[row], block.cells(), row * block.columns(), sums);
      if (row == rows - 1 || (row + 1) % TERMS_BETWEEN_FOLDS == 0) {
        Arrays.setAll(sums, j -> field.reduce(sums[j]));
      }
    }
    return sums;
  }

  private static final class Loops {
    static long dot(int[] cells, int offset, int[] column, int first, int end) {
      long sum = 0;
      for (int j = first; j < end; j++) {
        sum += (long) cells[offset + j] * column[j];
      }
      return sum;
    }

    static void addScaled(long weight, int[] cells, int offset, long[] sums) {
      for (int j = 0; j < sums.length; j++) {
        sums[j] += weight * cells[offset + j];
      }
    }
  }

  @Override
  public String toString() {
    return "ChecksumKey[redacted]";
  }
}

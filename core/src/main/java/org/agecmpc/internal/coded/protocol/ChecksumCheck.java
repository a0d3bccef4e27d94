package org.agecmpc.internal.coded.protocol;

import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntFunction;
import org.agecmpc.internal.coded.expression.Checksums;
import org.agecmpc.internal.coded.expression.Guard;
import org.agecmpc.internal.coded.expression.Tile;
import org.agecmpc.internal.field.Block;
import org.agecmpc.internal.field.Field;

/**
 * The master's comparison of one prime's tiles with their checksums. It goes on past a difference,
 * so that it takes as long whichever checksum an error has passed.
 */
final class ChecksumCheck {

  private final Prime prime;
  private final Field field;
  private final int count;
  private final Map<Integer, ChecksumKey> keys = new HashMap<>();
  private int differences;

  /**
   * Reads the owners' seeds.
   *
   * @param outputs the decoded cells of each output, by its number
   */
  ChecksumCheck(Prime prime, Checksums size, IntFunction<int[]> outputs) {
    this.prime = prime;
    this.field = prime.field();
    this.count = size.count();
    prime
        .plan()
        .layout()
        .seedOutputs
        .forEach(
            (owner, output) ->
                keys.put(owner, ChecksumKey.ofDigits(field, outputs.apply(output), size)));
  }

  /** Whether all tiles so far agree with their checksums. */
  boolean passed() {
    return differences == 0;
  }

  /** Compares a tile, and returns its cells without the checksums. */
  int[] open(Tile tile, int[] cells) {
    Block all = Block.over(cells, tile.form().rows(), tile.form().columns());
    if (tile.guard() instanceof Guard.Border border) {
      border.left().ifPresent(owner -> compareRows(all, tile.rows(), owner));
      border.right().ifPresent(owner -> compareColumns(all, tile.columns(), owner));
    } else if (tile.guard() instanceof Guard.Multiples multiples) {
      compareMultiples(all, multiples);
    } else {
      return cells;
    }
    int[] bare = new int[tile.rows() * tile.columns()];
    for (int row = 0; row < tile.rows(); row++) {
      System.arraycopy(cells, row * all.columns(), bare, row * tile.columns(), tile.columns());
    }
    return bare;
  }

  private int[][] key(int owner, int rows) {
    return Objects.requireNonNull(keys.get(owner)).columns(prime, rows);
  }

  /** UᵀY against the rows below Y. */
  private void compareRows(Block all, int rows, int owner) {
    int[][] key = key(owner, rows);
    for (int k = 0; k < count; k++) {
      long[] expected = ChecksumKey.combine(field, all, key[k], rows);
      for (int j = 0; j < expected.length; j++) {
        compare((int) expected[j], all.cells()[(rows + k) * all.columns() + j]);
      }
    }
  }

  /** YV against the columns beside Y. */
  private void compareColumns(Block all, int columns, int owner) {
    int[][] key = key(owner, columns);
    int[] cells = all.cells();
    for (int start = 0; start < all.size(); start += all.columns()) {
      for (int k = 0; k < count; k++) {
        compare(ChecksumKey.dot(field, cells, start, key[k], columns), cells[start + columns + k]);
      }
    }
  }

  private void compareMultiples(Block all, Guard.Multiples guard) {
    int[] cells = all.cells();
    int shift = 0;
    for (int owner : guard.owners()) {
      for (int[] column : key(owner, 1)) {
        shift += guard.columns();
        for (int start = 0; start < all.size(); start += all.columns()) {
          for (int cell = start; cell < start + guard.columns(); cell++) {
            compare(field.multiply(column[0], cells[cell]), cells[cell + shift]);
          }
        }
      }
    }
  }

  private void compare(int expected, int found) {
    differences |= expected ^ found;
  }
}

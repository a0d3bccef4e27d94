package org.agecmpc.internal.coded.protocol;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.IntFunction;
import org.agecmpc.internal.field.Arithmetic;
import org.agecmpc.internal.field.Block;
import org.agecmpc.internal.field.Field;
import org.jspecify.annotations.Nullable;

/**
 * The coefficients of one contributor's polynomial, for a range of share rows. The caller owns it
 * and passes it to a step to be filled again, which saves allocating. It is as secret as the data.
 */
public final class Polynomial {
  private final List<Block> storage = new ArrayList<>();
  private int used;
  private int[][] terms = new int[0][];
  private int[] offsets = new int[0];
  private int count;
  private int rows;
  private int columns;
  private @Nullable Field field;
  private @Nullable IntFunction<int[]> weights;

  /** Empties the polynomial. It cannot be evaluated until it has been weighed. */
  void reset(Field newField, int newRows, int newColumns) {
    field = newField;
    rows = newRows;
    columns = newColumns;
    weights = null;
    used = 0;
    count = 0;
  }

  /** Sets, for each worker, the factor of each coefficient at its point. */
  void weigh(IntFunction<int[]> newWeights) {
    weights = newWeights;
  }

  /** The cells of one coefficient. */
  int cells() {
    return rows * columns;
  }

  /** Appends coefficients for the caller to fill, and returns their cells. */
  int[][] append(int blocks) {
    int[][] cells = new int[blocks][];
    for (int k = 0; k < blocks; k++) {
      if (used == storage.size()) {
        storage.add(new Block());
      }
      cells[k] = storage.get(used++).resize(rows, columns).cells();
      appendView(cells[k], 0);
    }
    return cells;
  }

  /** Appends a coefficient that lives elsewhere. */
  void appendView(int[] cells, int offset) {
    if (count == terms.length) {
      terms = Arrays.copyOf(terms, 2 * count + 8);
      offsets = Arrays.copyOf(offsets, terms.length);
    }
    terms[count] = cells;
    offsets[count++] = offset;
  }

  /** Writes the piece that one worker, and no other, may get. Thread-safe. */
  public Block evaluate(int worker, Block into) {
    into.resize(rows, columns);
    Arithmetic.combineResidues(
        Objects.requireNonNull(field),
        Objects.requireNonNull(weights).apply(worker),
        terms,
        offsets,
        into.cells(),
        into.size());
    return into;
  }

  @Override
  public String toString() {
    return "Polynomial[redacted]";
  }
}

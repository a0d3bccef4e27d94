package org.agecmpc.internal.relation;

import static org.agecmpc.internal.mpc.Tagger.INTS;

/** Finds a row by its tag. Tags are pseudorandom, so their first bits serve as the hash. */
final class TagIndex {
  static final int ABSENT = -1;

  private static final int ROWS_PER_CALL = 128;

  private final int[] tags;

  /** Row numbers from 1, with linear probing. At least half are 0, which means free. */
  private final int[] slots;

  private boolean repeats;

  @SuppressWarnings("UnusedVariable") // Without it, the JIT would drop the reads.
  private int prefetched;

  TagIndex(int[] tags) {
    this.tags = tags;
    int rows = tags.length / INTS;
    slots = new int[2 * rows + 1];
    int[] batch = new int[ROWS_PER_CALL];
    for (int first = 0; first < rows; first += ROWS_PER_CALL) {
      insert(first, Math.min(ROWS_PER_CALL, rows - first), batch);
    }
  }

  private void insert(int first, int count, int[] batch) {
    for (int i = 0; i < count; i++) {
      batch[i] = first + i;
    }
    prefetch(tags, batch, 0, count);
    for (int row = first; row < first + count; row++) {
      int slot = slotOf(tags, row);
      repeats |= slots[slot] != 0;
      slots[slot] = row + 1;
    }
  }

  boolean repeats() {
    return repeats;
  }

  /** For some rows of another table, returns the row here with the same tag, or {@link #ABSENT}. */
  int[] find(int[] otherTags, int[] rows) {
    int[] found = new int[rows.length];
    for (int from = 0; from < rows.length; from += ROWS_PER_CALL) {
      find(otherTags, rows, from, Math.min(rows.length, from + ROWS_PER_CALL), found);
    }
    return found;
  }

  private void find(int[] otherTags, int[] rows, int from, int to, int[] found) {
    prefetch(otherTags, rows, from, to);
    for (int i = from; i < to; i++) {
      found[i] = slots[slotOf(otherTags, rows[i])] - 1;
    }
  }

  /** Reads what each first probe will. Without the probes' branches, the cache misses overlap. */
  private void prefetch(int[] wanted, int[] rows, int from, int to) {
    int sum = 0;
    for (int i = from; i < to && tags.length > 0; i++) {
      sum += tags[Math.max(0, slots[home(wanted[rows[i] * INTS])] - 1) * INTS];
    }
    prefetched += sum;
  }

  private int home(int firstBits) {
    return (int) ((Integer.toUnsignedLong(firstBits) * slots.length) >>> Integer.SIZE);
  }

  private int slotOf(int[] wanted, int row) {
    int at = row * INTS;
    int slot = home(wanted[at]);
    while (slots[slot] != 0 && !holds((slots[slot] - 1) * INTS, wanted, at)) {
      slot = slot + 1 == slots.length ? 0 : slot + 1;
    }
    return slot;
  }

  private boolean holds(int here, int[] wanted, int at) {
    return tags[here] == wanted[at]
        && tags[here + 1] == wanted[at + 1]
        && tags[here + 2] == wanted[at + 2]
        && tags[here + 3] == wanted[at + 3];
  }
}

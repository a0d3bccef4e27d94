package org.agecmpc.internal.join;

import static org.agecmpc.internal.join.SlicedBlocks.INTS;

/** Finds a row by its tag. Tags are pseudorandom, so their first bits serve as the hash. */
final class TagIndex {
  static final int ABSENT = -1;

  private final int[] tags;

  /** Row numbers from 1, with linear probing. At least half are 0, which means free. */
  private final int[] slots;

  private boolean repeats;

  TagIndex(int[] tags) {
    this.tags = tags;
    int rows = tags.length / INTS;
    slots = new int[2 * rows + 1];
    for (int row = 0; row < rows; row++) {
      int slot = slotOf(tags, row);
      repeats |= slots[slot] != 0;
      slots[slot] = row + 1;
    }
  }

  boolean repeats() {
    return repeats;
  }

  /** Returns the row that has the tag of a row of another table, or {@link #ABSENT}. */
  int find(int[] otherTags, int row) {
    return slots[slotOf(otherTags, row)] - 1;
  }

  private int slotOf(int[] wanted, int row) {
    int at = row * INTS;
    int slot = (int) ((Integer.toUnsignedLong(wanted[at]) * slots.length) >>> Integer.SIZE);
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

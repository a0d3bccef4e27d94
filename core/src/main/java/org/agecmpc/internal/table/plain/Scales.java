package org.agecmpc.internal.table.plain;

/** The decimals along one side of a matrix: one number for all its lines, or one for each. */
public final class Scales {
  static final Scales ZERO = new Scales(new int[1]);

  /** Along a longer side, all lines take the largest. */
  private static final int LONGEST_LIST = 1 << 16;

  private final int[] values;

  private Scales(int[] values) {
    this.values = values;
  }

  static Scales of(int[] values) {
    Scales scales = new Scales(values);
    return scales.min() == scales.max() ? new Scales(new int[] {values[0]}) : scales;
  }

  public int get(int line) {
    return values[values.length == 1 ? 0 : line];
  }

  int min() {
    int min = Integer.MAX_VALUE;
    for (int value : values) {
      min = Math.min(min, value);
    }
    return min;
  }

  int max() {
    int max = Integer.MIN_VALUE;
    for (int value : values) {
      max = Math.max(max, value);
    }
    return max;
  }

  Scales shift(int by) {
    return plus(new Scales(new int[] {by}));
  }

  Scales plus(Scales other) {
    return merge(other, true);
  }

  Scales atLeast(Scales other) {
    return merge(other, false);
  }

  private Scales merge(Scales other, boolean add) {
    int[] merged = new int[Math.max(values.length, other.values.length)];
    for (int line = 0; line < merged.length; line++) {
      merged[line] = add ? get(line) + other.get(line) : Math.max(get(line), other.get(line));
    }
    return of(merged);
  }

  /** The most by which these scales, from a line on, exceed the given ones over their length. */
  int excessOver(Scales part, int firstLine, int length) {
    int excess = 0;
    int lines = values.length == 1 ? part.values.length : length;
    for (int line = 0; line < lines; line++) {
      excess = Math.max(excess, get(firstLine + line) - part.get(line));
    }
    return excess;
  }

  Scales append(int length, Scales other, int otherLength) {
    if (length + otherLength > LONGEST_LIST) {
      return new Scales(new int[] {Math.max(max(), other.max())});
    }
    int[] joined = new int[length + otherLength];
    for (int line = 0; line < joined.length; line++) {
      joined[line] = line < length ? get(line) : other.get(line - length);
    }
    return of(joined);
  }
}

package org.agecmpc.internal.coded.code.search;

/** An immutable set of residues modulo q, whose operations are charged to an {@link Effort}. */
final class ResidueSet {
  /** What making a set costs beyond its words. */
  private static final int OVERHEAD = 8;

  private final int q;
  private final long[] words;
  private final Effort effort;

  private ResidueSet(int q, long[] words, Effort effort) {
    this.q = q;
    this.words = words;
    this.effort = effort;
  }

  /** Returns the set of one residue. */
  static ResidueSet of(int member, int q, Effort effort) {
    long[] words = new long[(q + 63) / 64];
    int residue = Math.floorMod(member, q);
    words[residue >> 6] = 1L << residue;
    return new ResidueSet(q, words, effort);
  }

  /** Takes a residue from 0 to q−1. */
  boolean contains(int residue) {
    return (words[residue >> 6] & 1L << residue) != 0;
  }

  /** Returns how many residues are not in the set. */
  int vacancies() {
    int vacancies = q;
    for (long word : words) {
      vacancies -= Long.bitCount(word);
    }
    return vacancies;
  }

  /** Returns the first residue from this one on that is not in the set, or q. */
  int nextVacancy(int from) {
    for (int residue = from; residue < q; residue = (residue | 63) + 1) {
      long vacant = ~words[residue >> 6] >>> residue;
      if (vacant != 0) {
        return Math.min(q, residue + Long.numberOfTrailingZeros(vacant));
      }
    }
    return q;
  }

  /** Returns this set together with the other one moved up by a distance. */
  ResidueSet with(ResidueSet other, int distance) {
    effort.spend(OVERHEAD + 2L * words.length);
    long[] union = words.clone();
    long[] source = other.words;
    int up = Math.floorMod(distance, q);
    long carry = 0;
    for (int to = up >> 6, from = 0; to < union.length; to++, from++) {
      union[to] |= source[from] << up | carry;
      // Two shifts, because Java would take a shift by 64 for one by 0.
      carry = source[from] >>> 1 >>> ~up;
    }
    union[union.length - 1] &= -1L >>> -q;
    int down = q - up;
    carry = 0;
    for (int from = union.length - 1, to = from - (down >> 6); to >= 0; from--, to--) {
      union[to] |= source[from] >>> down | carry;
      carry = source[from] << 1 << ~down;
    }
    return new ResidueSet(q, union, effort);
  }

  /** Returns every member plus r·step for r &lt; count, by doubling. */
  ResidueSet spread(int step, int count) {
    ResidueSet spread = this;
    for (int done = 1; done < count && spread.nextVacancy(0) < q; done *= 2) {
      spread = spread.with(spread, Math.min(done, count - done) * step);
    }
    return spread;
  }

  /** Returns every member plus r·step for |r| &lt; count. */
  ResidueSet spreadBothWays(int step, int count) {
    return spread(step, count).spread(-step, count);
  }
}

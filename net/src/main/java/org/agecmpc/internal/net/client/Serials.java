package org.agecmpc.internal.net.client;

import java.util.stream.LongStream;

/** The numbers that order an owner's entries. They follow its clock, and never go back. */
final class Serials {
  private Serials() {}

  /**
   * A number above some others, without those so high that only a lie can have brought them. The
   * ceiling rises with the clock: a lie just under a fixed one would put the owner's own next
   * number above it, and no later entry could outrank that.
   */
  static long after(LongStream known) {
    long now = System.currentTimeMillis();
    return known.filter(one -> one < 2 * now).map(one -> one + 1).reduce(now, Math::max);
  }
}

package org.agecmpc.internal.code;

/** Work that a search may still do. Counting it, and not timing it, keeps the search repeatable. */
final class Effort {
  private long left;

  Effort(long left) {
    this.left = left;
  }

  void spend(long operations) {
    left -= operations;
  }

  boolean isSpent() {
    return left < 0;
  }
}

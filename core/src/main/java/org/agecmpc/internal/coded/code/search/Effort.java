package org.agecmpc.internal.coded.code.search;

/** Work that a search may still do. Counting it, and not timing it, keeps the search repeatable. */
public final class Effort {
  private long left;

  public Effort(long left) {
    this.left = left;
  }

  public void spend(long operations) {
    left -= operations;
  }

  public boolean isSpent() {
    return left < 0;
  }
}

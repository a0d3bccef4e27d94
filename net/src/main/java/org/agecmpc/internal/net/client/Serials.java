package org.agecmpc.internal.net.client;

/** The numbers that order an owner's entries. They follow its clock, and never go back. */
final class Serials {
  private Serials() {}

  /** A number above another, unless that is so high that only a lie can have brought it. */
  static long after(long last) {
    long now = System.currentTimeMillis();
    return last >= now && last < Long.MAX_VALUE / 2 ? last + 1 : now;
  }
}

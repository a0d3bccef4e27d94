package org.agecmpc.internal.coded.code;

import java.util.Locale;

/** Why any z workers learn nothing, from the cheapest proof to none. */
public enum Privacy {
  /** Mask exponents have equal steps, so every coalition faces a Vandermonde matrix. */
  PROGRESSION,
  /** Every coalition was checked. */
  EXHAUSTIVE,
  /** There is no proof, and some coalitions probably learn data. */
  UNPROVEN,
  /** With z = 0 there are no masks and nothing is private. */
  NONE;

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}

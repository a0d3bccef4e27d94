package org.agecmpc.internal.model;

import java.math.BigInteger;
import org.agecmpc.internal.mpc.Residues;

/** The room that a claim's comparisons leave, since the master decides with fewer digits. */
final class Slack {

  private static final BigInteger PARTS = BigInteger.ONE.shiftLeft(20);

  private Slack() {}

  /** What is not negative if the smaller exceeds the larger by at most 2⁻²⁰ of that. */
  static Residues of(Residues smaller, Residues larger) {
    return larger.times(PARTS.add(BigInteger.ONE)).minus(smaller.times(PARTS));
  }
}

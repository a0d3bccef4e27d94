package org.agecmpc.internal.logistic;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.math.BigInteger;
import org.agecmpc.internal.shamir.FixedPoint;
import org.agecmpc.internal.shamir.Shamir;
import org.agecmpc.internal.shamir.Shares;
import org.agecmpc.internal.shamir.Summands;

/** Opens each value before it is split, and fails if it is larger than its mask allows for. */
final class RangeAudit extends FixedPoint {
  int splits;

  RangeAudit(Shamir shamir) {
    super(shamir);
  }

  @Override
  public Summands split(Shares value, int bits) {
    splits++;
    for (BigInteger cell : shamir().open(value).integers()) {
      assertTrue(
          cell.abs().compareTo(BigInteger.ONE.shiftLeft(bits)) <= 0,
          () -> cell.bitLength() + " bits under a mask for " + bits);
    }
    return super.split(value, bits);
  }
}

package org.agecmpc.internal.stats;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;

/** How exact sums become results. */
public final class Digits {
  /** The precision of results. */
  public static final MathContext SHOWN = new MathContext(20, RoundingMode.HALF_EVEN);

  /** The precision of a quotient that further steps use. */
  public static final MathContext WORKING = new MathContext(150, RoundingMode.HALF_EVEN);

  private static final MathContext ROOTS = new MathContext(40, RoundingMode.HALF_EVEN);

  private Digits() {}

  public static BigDecimal root(BigDecimal value) {
    return value.round(ROOTS).sqrt(ROOTS);
  }

  public static BigDecimal shown(BigDecimal value) {
    return plain(value.round(SHOWN));
  }

  /** Drops the zeros at the end of a fraction. */
  public static BigDecimal plain(BigDecimal value) {
    BigDecimal stripped = value.stripTrailingZeros();
    return stripped.scale() < 0 ? stripped.setScale(0, RoundingMode.UNNECESSARY) : stripped;
  }
}

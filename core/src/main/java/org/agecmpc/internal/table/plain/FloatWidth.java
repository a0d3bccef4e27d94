package org.agecmpc.internal.table.plain;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;

/** The type in which a binary float was stored, before it was widened to a double. */
public enum FloatWidth {
  HALF(11),
  SINGLE(24),
  DOUBLE(53);

  private final int bits;

  FloatWidth(int bits) {
    this.bits = bits;
  }

  /** The narrowest with so many significant bits. */
  public static FloatWidth ofBits(int bits) {
    return bits <= HALF.bits ? HALF : bits <= SINGLE.bits ? SINGLE : DOUBLE;
  }

  /** Whether a value stands for more than one whole number. */
  public boolean isCoarse(double value) {
    return Math.getExponent(value) >= bits;
  }

  /** Whether storing a decimal in this type gives the value, as -999.9 gives -999.9000244. */
  boolean stores(BigDecimal decimal, double value) {
    return nearest(decimal) == value && (value != 0 || decimal.signum() == 0);
  }

  /** The shortest decimal that is stored as a finite value. */
  BigDecimal shortest(double value) {
    BigDecimal exact = new BigDecimal(value);
    // A narrow type keeps its digits before the point, so that whole numbers stay as they are.
    int whole = Math.max(1, exact.precision() - exact.scale());
    for (int digits = this == DOUBLE ? 15 : whole; digits < exact.precision(); digits++) {
      BigDecimal rounded = exact.round(new MathContext(digits, RoundingMode.HALF_EVEN));
      if (nearest(rounded) == value) {
        return rounded;
      }
    }
    return exact;
  }

  private double nearest(BigDecimal decimal) {
    return switch (this) {
      case DOUBLE -> decimal.doubleValue();
      case SINGLE -> decimal.floatValue();
      case HALF -> {
        double value = decimal.doubleValue();
        double step = Math.scalb(1.0, Math.max(Math.getExponent(value), -14) - 10);
        yield Math.rint(value / step) * step;
      }
    };
  }
}

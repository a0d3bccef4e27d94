package org.agecmpc.internal.stats;

import java.math.BigDecimal;
import java.util.function.Function;

/** Two bounds between which a number is proved to lie. */
record Enclosure(BigDecimal low, BigDecimal high) {
  static final Enclosure ZERO = exactly(BigDecimal.ZERO);

  static Enclosure exactly(BigDecimal value) {
    return new Enclosure(value, value);
  }

  static Enclosure around(BigDecimal middle, BigDecimal radius) {
    return new Enclosure(middle.subtract(radius), middle.add(radius));
  }

  Enclosure minus(Enclosure other) {
    return new Enclosure(low.subtract(other.high), high.subtract(other.low));
  }

  /** Multiplies by a factor that is not negative. */
  Enclosure times(BigDecimal factor) {
    return new Enclosure(low.multiply(factor), high.multiply(factor));
  }

  Enclosure squared() {
    BigDecimal first = low.multiply(low);
    BigDecimal second = high.multiply(high);
    return new Enclosure(
        low.signum() == high.signum() ? first.min(second) : BigDecimal.ZERO, first.max(second));
  }

  /** Applies a function that never falls. */
  Enclosure map(Function<BigDecimal, BigDecimal> rising) {
    return new Enclosure(rising.apply(low), rising.apply(high));
  }

  /** Returns whether both bounds round to the same result. */
  boolean roundsAlike() {
    return Digits.shown(low).compareTo(Digits.shown(high)) == 0;
  }

  /** Returns whether the bounds differ by less than a tenth of the last digit that is shown. */
  boolean isNarrow() {
    return high.subtract(low)
            .scaleByPowerOfTen(Digits.SHOWN.getPrecision() + 1)
            .compareTo(low.abs())
        <= 0;
  }
}

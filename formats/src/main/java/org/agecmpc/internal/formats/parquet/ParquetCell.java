package org.agecmpc.internal.formats.parquet;

import com.fasterxml.jackson.core.io.NumberOutput;
import java.math.BigDecimal;
import org.agecmpc.internal.table.plain.FloatWidth;
import org.jspecify.annotations.Nullable;

/**
 * The value that was read last from a column. It is reused, so that plain numbers cost no objects.
 */
final class ParquetCell {
  enum Kind {
    MISSING,
    /** The number {@code mantissa·10^−scale}. */
    SHORT_NUMBER,
    LONG_NUMBER,
    INFINITE,
    TEXT,
    /** Text that can be a key or a level, but never a number. */
    MOMENT
  }

  /** Two decimals of 15 digits never share a double. */
  private static final double DISTINCT = 1e15;

  private static final double[] TENS = {1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9};

  Kind kind = Kind.MISSING;
  long mantissa;
  int scale;
  String text = "";

  /** In a column of floats, their type and the value as it is stored. */
  @Nullable FloatWidth width;

  double binary;

  private BigDecimal longNumber = BigDecimal.ZERO;

  void setNumber(long mantissa, int scale) {
    this.kind = Kind.SHORT_NUMBER;
    this.mantissa = mantissa;
    this.scale = scale;
  }

  void setNumber(BigDecimal value) {
    kind = Kind.LONG_NUMBER;
    longNumber = value;
  }

  void setText(Kind kind, String text) {
    this.kind = kind;
    this.text = text;
  }

  /** Takes the shortest decimal that gives this double, which is what its CSV would hold. */
  void setDouble(double value) {
    width = FloatWidth.DOUBLE;
    binary = value;
    for (int decimals = 0; decimals < TENS.length; decimals++) {
      double digits = Math.rint(value * TENS[decimals]);
      if (Math.abs(digits) < DISTINCT && digits / TENS[decimals] == value) {
        setNumber((long) digits, decimals);
        return;
      }
    }
    // Java 17's own toString is sometimes a digit too long.
    setPrinted(value, NumberOutput.toString(value, true));
  }

  void setFloat(float value) {
    width = FloatWidth.SINGLE;
    binary = value;
    setPrinted(value, NumberOutput.toString(value, true));
  }

  private void setPrinted(double value, String digits) {
    if (Double.isFinite(value)) {
      setNumber(new BigDecimal(digits).stripTrailingZeros());
    } else {
      kind = Double.isNaN(value) ? Kind.MISSING : Kind.INFINITE;
    }
  }

  BigDecimal number() {
    return kind == Kind.SHORT_NUMBER ? BigDecimal.valueOf(mantissa, scale) : longNumber;
  }
}

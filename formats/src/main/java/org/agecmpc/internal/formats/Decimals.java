package org.agecmpc.internal.formats;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import org.agecmpc.Matrix;
import org.agecmpc.internal.table.plain.IntegerRows;

/** Exact decimals as text and as doubles. */
public final class Decimals {
  /** Every decimal of this many digits survives a double. It is all that spreadsheets keep. */
  public static final MathContext SPREADSHEET = new MathContext(15, RoundingMode.HALF_UP);

  private Decimals() {}

  /** Without exponent or trailing zeros. */
  public static String plain(BigDecimal value) {
    String text = value.signum() == 0 ? "0" : value.toPlainString();
    int end = text.length();
    if (value.signum() != 0 && value.scale() > 0) {
      while (text.charAt(end - 1) == '0') {
        end--;
      }
      end -= text.charAt(end - 1) == '.' ? 1 : 0;
    }
    return text.substring(0, end);
  }

  /** The shortest decimal that reads back as the value; Java 17's toString is sometimes longer. */
  public static BigDecimal shortest(double value) {
    BigDecimal exact = new BigDecimal(value);
    for (int digits = SPREADSHEET.getPrecision(); ; digits++) {
      BigDecimal rounded = exact.round(new MathContext(digits, RoundingMode.HALF_EVEN));
      if (rounded.doubleValue() == value) {
        return rounded;
      }
    }
  }

  /** Whether a double holds the value exactly, or prints as it. */
  static boolean survivesDouble(BigDecimal value) {
    if (value.precision() <= SPREADSHEET.getPrecision() && Math.abs(value.scale()) < 290) {
      return true;
    }
    double binary = value.doubleValue();
    return Double.isFinite(binary)
        && (shortest(binary).compareTo(value) == 0 || new BigDecimal(binary).compareTo(value) == 0);
  }

  public static boolean allLongs(Matrix matrix) {
    if (matrix instanceof IntegerRows integers && integers.fitsLongs()) {
      return true;
    }
    for (int row = 0; row < matrix.rows(); row++) {
      for (int column = 0; column < matrix.columns(); column++) {
        try {
          var unused = matrix.get(row, column).longValueExact();
        } catch (ArithmeticException notALong) {
          return false;
        }
      }
    }
    return true;
  }
}

package org.agecmpc.internal.formats.csv;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import org.agecmpc.internal.formats.ReadLimits;
import org.agecmpc.internal.table.plain.Rows;

/** Reads one number of a plain row from its bytes. */
final class PlainNumber {
  static final int UNUSUAL = -1;

  /** Any 18 digits fit a long, and any 19 an unsigned one. */
  private static final int LONG_DIGITS = 18;

  private PlainNumber() {}

  /** Sets a cell and returns where its text ends, or {@link #UNUSUAL}. */
  static int read(byte[] bytes, int from, int mark, Rows batch, int cell) {
    boolean quoted = bytes[from] == '"';
    int start = quoted ? from + 1 : from;
    // Signs are unpredictable, so this is arithmetic and not a branch: -1 for a minus, else 0.
    int negative = (((bytes[start] & 0xff) ^ '-') - 1) >> 31;
    int first = start - negative;
    int at = first;
    long magnitude = 0;
    int digit;
    while ((digit = (char) (bytes[at] - '0')) < 10) {
      magnitude = 10 * magnitude + digit;
      at++;
    }
    int digits = at - first;
    int scale = 0;
    if (bytes[at] == mark) {
      int fraction = ++at;
      while ((digit = (char) (bytes[at] - '0')) < 10) {
        magnitude = 10 * magnitude + digit;
        at++;
      }
      scale = at - fraction;
      digits = scale == 0 ? 0 : digits + scale;
    }
    if (digits > 0 && digits <= LONG_DIGITS && (bytes[at] | ' ') != 'e') {
      batch.set(cell, (magnitude ^ negative) - negative, scale);
    } else {
      at = finish(bytes, start, at, digits, magnitude, scale, batch, cell);
    }
    return !quoted || at == UNUSUAL ? at : bytes[at] == '"' ? at + 1 : UNUSUAL;
  }

  /** Exponents and long numbers are kept apart so that {@link #read} is small enough to inline. */
  private static int finish(
      byte[] bytes,
      int start,
      int end,
      int digits,
      long magnitude,
      int scale,
      Rows batch,
      int cell) {
    if (digits == 0 || digits > ReadLimits.DIGITS) {
      return UNUSUAL;
    }
    int at = end;
    int exponent = 0;
    if ((bytes[at] | ' ') == 'e') {
      boolean down = bytes[++at] == '-';
      at += down || bytes[at] == '+' ? 1 : 0;
      int first = at;
      while (bytes[at] >= '0' && bytes[at] <= '9' && at - first < 3) {
        exponent = 10 * exponent + bytes[at++] - '0';
      }
      if (at == first) {
        return UNUSUAL;
      }
      exponent = down ? -exponent : exponent;
    }
    setLong(bytes, start, at, digits, magnitude, scale - exponent, batch, cell);
    return at;
  }

  /** The magnitude is right modulo 2⁶⁴, which is enough for NumPy's 19 digits and leading zeros. */
  private static void setLong(
      byte[] bytes,
      int start,
      int end,
      int digits,
      long magnitude,
      int scale,
      Rows batch,
      int cell) {
    boolean negative = bytes[start] == '-';
    int significant = digits;
    for (int at = start; at < end && bytes[at] <= '0'; at++) {
      significant -= bytes[at] == '0' ? 1 : 0;
    }
    if (significant > LONG_DIGITS + 1) {
      String plain = new String(bytes, start, end - start, StandardCharsets.ISO_8859_1);
      batch.set(cell, new BigDecimal(plain.replace(',', '.')));
    } else if (magnitude >= 0) {
      batch.set(cell, negative ? -magnitude : magnitude, scale);
    } else {
      BigInteger unsigned = BigInteger.valueOf(magnitude & Long.MAX_VALUE).setBit(Long.SIZE - 1);
      batch.set(cell, new BigDecimal(negative ? unsigned.negate() : unsigned, scale));
    }
  }
}

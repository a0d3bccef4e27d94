package org.agecmpc.internal.formats;

import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import org.agecmpc.internal.number.Rows;
import org.jspecify.annotations.Nullable;

/**
 * Reads ordinary rows straight from their bytes. It refuses nothing: at the first row that holds
 * anything unusual it stops, and leaves that row to the general path, which defines the rules.
 *
 * <p>No loop here checks for the end of the window, since each stops at the zero that follows it.
 */
final class PlainRows {
  private static final int UNUSUAL = -1;
  private static final int SKIPPED = -1;

  /** Any 18 digits fit a long. */
  private static final int LONG_DIGITS = 18;

  /** No byte equals this. */
  private static final int NONE = 1000;

  private final int delimiter;

  /** For each cell of a line, its column in the batch. */
  private final int[] targets;

  private PlainRows(char delimiter, int[] targets) {
    this.delimiter = delimiter == Lines.NO_DELIMITER ? NONE : delimiter;
    this.targets = targets;
  }

  /** Null if the table has a key, an empty margin or a column that is selected twice. */
  static @Nullable PlainRows of(char delimiter, Layout layout, Selection selection) {
    int[] targets = new int[layout.end];
    Arrays.fill(targets, SKIPPED);
    for (int column = 0; column < selection.positions.length; column++) {
      int cell = layout.first + selection.positions[column];
      if (targets[cell] != SKIPPED) {
        return null;
      }
      targets[cell] = column;
    }
    return selection.key == Selection.NO_KEY && layout.margin == 0
        ? new PlainRows(delimiter, targets)
        : null;
  }

  void read(Text text, char decimalMark, Rows batch) {
    int mark = decimalMark == DecimalMark.UNKNOWN || decimalMark == delimiter ? NONE : decimalMark;
    int length = 0;
    while (!batch.isFull()) {
      if (text.end - text.at <= 2 * length) {
        text.fill();
      }
      int next = row(text.bytes, text.at, mark, batch);
      if (next == UNUSUAL || next - text.at > Limits.ROW_BYTES) {
        return;
      }
      length = next - text.at;
      text.at = next;
      text.line++;
      batch.addRows(1);
    }
  }

  /** Returns where the next row starts. */
  private int row(byte[] bytes, int from, int mark, Rows batch) {
    int base = batch.size() * batch.columns();
    int last = targets.length - 1;
    int at = from;
    for (int cell = 0; ; cell++) {
      at = skipSpaces(bytes, at);
      int target = targets[cell];
      at =
          target == SKIPPED
              ? skip(bytes, at, cell == 0)
              : number(bytes, at, mark, batch, base + target);
      if (at == UNUSUAL) {
        return UNUSUAL;
      }
      if (cell == last) {
        return lineEnd(bytes, at);
      }
      if (bytes[at] != delimiter) {
        at = skipSpaces(bytes, at);
        if (bytes[at] != delimiter) {
          return UNUSUAL;
        }
      }
      at++;
    }
  }

  private int lineEnd(byte[] bytes, int from) {
    int at = from;
    while (bytes[at] == ' ' || bytes[at] == delimiter) {
      at++;
    }
    if (at - from > 2) {
      return UNUSUAL;
    }
    if (bytes[at] != '\r') {
      return bytes[at] == '\n' ? at + 1 : UNUSUAL;
    }
    return bytes[at + 1] == '\n' ? at + 2 : bytes[at + 1] > '\r' ? at + 1 : UNUSUAL;
  }

  private static int number(byte[] bytes, int from, int mark, Rows batch, int cell) {
    boolean quoted = bytes[from] == '"';
    int start = quoted ? from + 1 : from;
    // Signs are unpredictable, so this is arithmetic and not a branch: -1 for a minus, else 0.
    int negative = (((bytes[start] & 0xff) ^ '-') - 1) >> 31;
    int at = start - negative;
    int first = at;
    long mantissa = 0;
    int digit;
    while ((digit = (char) (bytes[at] - '0')) < 10) {
      mantissa = 10 * mantissa + digit;
      at++;
    }
    int digits = at - first;
    int scale = 0;
    if (bytes[at] == mark) {
      int fraction = ++at;
      while ((digit = (char) (bytes[at] - '0')) < 10) {
        mantissa = 10 * mantissa + digit;
        at++;
      }
      scale = at - fraction;
      digits = scale == 0 ? 0 : digits + scale;
    }
    if (digits == 0 || digits > LONG_DIGITS || (bytes[at] | ' ') == 'e') {
      at =
          digits == 0
              ? UNUSUAL
              : scientific(
                  bytes, start, at, digits, (mantissa ^ negative) - negative, scale, batch, cell);
    } else {
      batch.set(cell, (mantissa ^ negative) - negative, scale);
    }
    return !quoted || at == UNUSUAL ? at : bytes[at] == '"' ? at + 1 : UNUSUAL;
  }

  /** Finishes a number that has an exponent, or more digits than the mantissa could hold. */
  private static int scientific(
      byte[] bytes,
      int start,
      int end,
      int digits,
      long mantissa,
      int scale,
      Rows batch,
      int cell) {
    int at = end;
    int exponent = 0;
    if ((bytes[at] | ' ') == 'e') {
      boolean negative = bytes[++at] == '-';
      at += negative || bytes[at] == '+' ? 1 : 0;
      int first = at;
      while (bytes[at] >= '0' && bytes[at] <= '9' && at - first < 3) {
        exponent = 10 * exponent + bytes[at++] - '0';
      }
      if (at == first) {
        return UNUSUAL;
      }
      exponent = negative ? -exponent : exponent;
    }
    if (digits <= LONG_DIGITS) {
      batch.set(cell, mantissa, scale - exponent);
    } else if (digits <= Limits.DIGITS) {
      String plain = new String(bytes, start, at - start, StandardCharsets.ISO_8859_1);
      batch.set(cell, new BigDecimal(plain.replace(',', '.')));
    } else {
      return UNUSUAL;
    }
    return at;
  }

  /** Passes over a cell that is not selected. The first cell may mark a comment or a total. */
  private int skip(byte[] bytes, int from, boolean first) {
    boolean quoted = bytes[from] == '"';
    int start = quoted ? from + 1 : from;
    int stop = quoted ? '"' : delimiter;
    int at = start;
    while (bytes[at] != stop && (bytes[at] & 0xff) >= ' ' && bytes[at] != '"') {
      at++;
    }
    if (at - start > Limits.CELL_CHARACTERS || (quoted && bytes[at] != '"')) {
      return UNUSUAL;
    }
    // Between spaces, only plain ASCII is certain not to be padding itself.
    if (delimiter == ' ' && !quoted && bytes[start] <= ' ') {
      return UNUSUAL;
    }
    if (first && at > start && !isOrdinaryLabel(bytes, start, at)) {
      return UNUSUAL;
    }
    return quoted ? at + 1 : at;
  }

  private static boolean isOrdinaryLabel(byte[] bytes, int from, int to) {
    if (bytes[from] >= '0' && bytes[from] <= '9') {
      return true;
    }
    String label = NumberText.trim(new String(bytes, from, to - from, StandardCharsets.UTF_8));
    return bytes[from] > '#'
        && bytes[from] != '`'
        && bytes[to - 1] > 0
        && !GridTable.isTotal(label);
  }

  private static int skipSpaces(byte[] bytes, int from) {
    int at = from;
    while (bytes[at] == ' ') {
      at++;
    }
    return at;
  }
}

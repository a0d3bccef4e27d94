package org.agecmpc.internal.table.plain;

import java.io.Serializable;

/**
 * Notices a column of long ids whose digits past the fifteenth a spreadsheet has turned to zeros.
 * One such id proves nothing, so all must be like that, with more zeros than chance gives.
 */
final class TruncatedIds implements Serializable {
  static final String CAUSE =
      "every long id has only zeros after its 15th digit, so " + RowBuilder.ROUNDED;

  private static final long serialVersionUID = 1L;
  private static final int CONVINCING_ZEROS = 6;

  private long zeros;
  private long firstLine;
  private boolean intact;

  /** Round numbers, such as whole seconds in nanoseconds, stop well before the fifteenth digit. */
  private boolean reachesTheCut;

  void add(String key, long line) {
    int kept = KeyText.SPREADSHEET_DIGITS;
    if (intact || key.length() <= kept || !CellText.all(key, 0, key.length(), '9')) {
      return;
    }
    intact = !CellText.all(key, kept, key.length(), '0');
    reachesTheCut |= key.charAt(kept - 1) != '0';
    firstLine = zeros == 0 ? line : firstLine;
    zeros += key.length() - kept;
  }

  /** Adds what other rows of the column showed. */
  void add(TruncatedIds other) {
    zeros += other.zeros;
    intact |= other.intact;
    reachesTheCut |= other.reachesTheCut;
  }

  boolean found() {
    return !intact && reachesTheCut && zeros >= CONVINCING_ZEROS;
  }

  long firstLine() {
    return firstLine;
  }
}

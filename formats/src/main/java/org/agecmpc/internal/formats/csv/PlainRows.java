package org.agecmpc.internal.formats.csv;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import org.agecmpc.internal.formats.ReadLimits;
import org.agecmpc.internal.formats.Selection;
import org.agecmpc.internal.formats.grid.DecimalMark;
import org.agecmpc.internal.formats.grid.GridLines;
import org.agecmpc.internal.formats.grid.GridTable;
import org.agecmpc.internal.formats.grid.NumberText;
import org.agecmpc.internal.formats.grid.RowParser;
import org.agecmpc.internal.formats.grid.TableOutline;
import org.agecmpc.internal.formats.input.TextWindow;
import org.agecmpc.internal.table.plain.Rows;
import org.jspecify.annotations.Nullable;

/**
 * Reads ordinary rows straight from their bytes. It refuses nothing: at the first row that holds
 * anything unusual it stops, and leaves that row to the general path, which defines the rules.
 *
 * <p>No loop here checks for the end of the window, since each stops at the zero that follows it.
 */
public final class PlainRows {
  private static final int UNUSUAL = PlainNumber.UNUSUAL;
  private static final int SKIPPED = -1;

  /** No byte equals this. */
  private static final int NONE = 1000;

  private final int delimiter;

  /** For each cell of a line, its column in the batch, or SKIPPED less its number as a text. */
  private final int[] targets;

  /** The row's levels, and then its key. */
  private final String[] texts;

  private final RowParser parser;

  private PlainRows(char delimiter, int[] targets, int texts, RowParser parser) {
    this.delimiter = delimiter == GridLines.NO_DELIMITER ? NONE : delimiter;
    this.targets = targets;
    this.texts = new String[texts];
    this.parser = parser;
  }

  /** Null for an empty margin, a column that is used twice, or numbers that mean "missing". */
  public static @Nullable PlainRows of(
      char delimiter, TableOutline layout, Selection selection, RowParser parser) {
    int[] targets = new int[layout.end];
    Arrays.fill(targets, SKIPPED);
    int columns = selection.positions.length;
    int texts = 0;
    for (int column = 0; column < columns + selection.keys.length; column++) {
      boolean key = column >= columns;
      int cell =
          layout.first + (key ? selection.keys[column - columns] : selection.positions[column]);
      if (targets[cell] != SKIPPED) {
        return null;
      }
      targets[cell] =
          key || selection.roles.categories().contains(column) ? SKIPPED - ++texts : column;
    }
    return layout.margin == 0 && parser.takesNumbersAsTheyAre()
        ? new PlainRows(delimiter, targets, texts, parser)
        : null;
  }

  void read(TextWindow text, char decimalMark, Rows batch) {
    int mark = decimalMark == DecimalMark.UNKNOWN || decimalMark == delimiter ? NONE : decimalMark;
    int length = 0;
    while (!batch.isFull()) {
      if (text.end - text.at <= 2 * length) {
        text.fill();
      }
      int next = row(text.bytes, text.at, mark, batch);
      if (next == UNUSUAL || next - text.at > ReadLimits.ROW_BYTES) {
        return;
      }
      length = next - text.at;
      text.at = next;
      text.line++;
      if (texts.length == 0) {
        batch.addRows(1);
      } else {
        parser.finishRow(text.line, texts, batch);
      }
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
          target >= 0
              ? PlainNumber.read(bytes, at, mark, batch, base + target)
              : target == SKIPPED ? skip(bytes, at, cell == 0) : text(bytes, from, at, cell);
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

  /** Takes a level or a key, if it is ASCII, and neither empty nor padded. */
  private int text(byte[] bytes, int rowStart, int from, int cell) {
    int next = skip(bytes, from, cell == 0);
    int quote = bytes[from] == '"' ? 1 : 0;
    int start = from + quote;
    int end = next - quote;
    boolean padded = delimiter != ' ' && from > rowStart && bytes[from - 1] == ' ';
    if (end <= start || padded || bytes[start] == ' ' || bytes[end - 1] == ' ') {
      return UNUSUAL;
    }
    for (int at = start; at < end; at++) {
      if (bytes[at] < 0) {
        return UNUSUAL;
      }
    }
    texts[SKIPPED - targets[cell] - 1] =
        new String(bytes, start, end - start, StandardCharsets.ISO_8859_1);
    return next;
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
    if (at - start > ReadLimits.CELL_CHARACTERS || (quoted && bytes[at] != '"')) {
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

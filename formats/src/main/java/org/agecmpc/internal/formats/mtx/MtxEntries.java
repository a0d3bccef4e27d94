package org.agecmpc.internal.formats.mtx;

import java.io.IOException;
import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.formats.ReadErrors;
import org.agecmpc.internal.formats.ReadLimits;
import org.agecmpc.internal.formats.csv.Delimiter;
import org.agecmpc.internal.formats.grid.NumberText;
import org.agecmpc.internal.formats.input.TextWindow;
import org.agecmpc.internal.table.plain.ReadRules;

/** The banner, the size and then the entries of a Matrix Market file. */
public final class MtxEntries {
  /** Receives one cell, numbered from 0. */
  interface Sink {
    void add(long row, int column, BigDecimal value) throws IOException;
  }

  final long rows;
  final int columns;
  long zeroed;

  private final TextWindow text;
  private final ReadRules rules;
  private final boolean coordinate;
  private final boolean pattern;
  private final boolean integer;
  private final boolean mirrored;
  private final boolean skew;
  private final long entries;

  public static boolean isBanner(String line) {
    String start = line.stripLeading().toLowerCase(Locale.ROOT);
    return start.startsWith("%%matrixmarket") || start.startsWith("%matrixmarket");
  }

  MtxEntries(TextWindow text, ReadRules rules) {
    this.text = text;
    this.rules = rules;
    List<String> banner =
        Delimiter.split(String.valueOf(text.nextLine()).toLowerCase(Locale.ROOT), ' ');
    if (banner.size() != 5) {
      throw fault("the banner must read like %%MatrixMarket matrix coordinate real general");
    }
    require(banner.get(1), "matrix");
    require(banner.get(2), "coordinate", "array");
    require(banner.get(3), "real", "double", "integer", "unsigned-integer", "pattern");
    require(banner.get(4), "general", "symmetric", "skew-symmetric", "hermitian");
    coordinate = banner.get(2).equals("coordinate");
    pattern = banner.get(3).equals("pattern");
    integer = banner.get(3).endsWith("integer");
    mirrored = !banner.get(4).equals("general");
    skew = banner.get(4).startsWith("skew");
    if (pattern && !coordinate) {
      throw fault("a pattern needs the coordinate format");
    }
    List<String> size = nextWords();
    if (size.size() != (coordinate ? 3 : 2)) {
      throw fault(
          "expected the numbers of "
              + (coordinate ? "rows, columns and entries" : "rows and columns"));
    }
    rows = count(size.get(0));
    columns = ReadLimits.requireColumns(text.name, count(size.get(1)));
    if (rows == 0 || columns == 0) {
      throw ReadErrors.noRows(text.name);
    }
    if (rows > ReadLimits.MTX_CELLS / columns) {
      throw fault(
          rows
              + " rows of "
              + columns
              + " columns are past the limit of "
              + ReadLimits.MTX_CELLS
              + " cells for Matrix Market; use .npy or CSV");
    }
    if (mirrored && rows != columns) {
      throw fault("a " + banner.get(4) + " matrix must be square");
    }
    entries =
        coordinate
            ? count(size.get(2))
            : mirrored ? rows * (rows + (skew ? -1 : 1)) / 2 : rows * columns;
  }

  void readInto(Sink sink) throws IOException {
    long seen = 0;
    long row = skew ? 1 : 0;
    int column = 0;
    for (List<String> words = nextWords(); !words.isEmpty(); words = nextWords()) {
      if (++seen > entries) {
        throw fault("there are more entries than the " + entries + " that the size line gives");
      }
      if (words.size() != (coordinate ? 2 : 0) + (pattern ? 0 : 1)) {
        throw fault(
            "expected "
                + (pattern
                    ? "a row and a column"
                    : coordinate ? "a row, a column and a value" : "one value"));
      }
      if (coordinate) {
        row = position(words.get(0), rows, "row");
        column = (int) position(words.get(1), columns, "column");
      }
      BigDecimal value = pattern ? BigDecimal.ONE : value(words.get(words.size() - 1), row, column);
      if (value.signum() != 0) {
        sink.add(row, column, value);
        if (mirrored && row != column) {
          sink.add(column, (int) row, skew ? value.negate() : value);
        }
      }
      // An array runs down its columns; a symmetric one from the diagonal, a skew one from below
      // it.
      if (++row == rows) {
        column++;
        row = mirrored ? column + (skew ? 1L : 0L) : 0;
      }
    }
    if (seen < entries) {
      throw fault(
          "the file ends after " + seen + " of its " + entries + " entries; copy or save it again");
    }
  }

  private BigDecimal value(String word, long row, int column) {
    // Fortran writes the exponent of a double with a D.
    String plain =
        word.indexOf(',') >= 0
            ? null
            : NumberText.normalize(word.replace('D', 'e').replace('d', 'e'), '.');
    BigDecimal value = plain == null ? null : NumberText.value(plain);
    if (value != null
        && !(integer && value.scale() > 0 && value.stripTrailingZeros().scale() > 0)) {
      return value;
    }
    boolean missing = rules.isMissing(word) && !NumberText.isNumber(word);
    if (missing && rules.missing() == ReadRules.Missing.ZERO) {
      zeroed++;
      return BigDecimal.ZERO;
    }
    String cause =
        value != null
            ? ReadErrors.quote(word) + " is not an integer; write real in the banner"
            : plain != null
                ? NumberText.pastLimits(word)
                : ReadErrors.quote(word)
                    + " is not a number; correct it"
                    + (missing && !rules.statistics() ? ", or pass --missing zero" : "");
    throw fault("row " + (row + 1) + ", column " + (column + 1) + ": " + cause);
  }

  private long position(String word, long size, String what) {
    long position = count(word);
    if (position < 1 || position > size) {
      throw fault(
          what
              + " "
              + position
              + " is outside the matrix, whose "
              + what
              + "s run from 1 to "
              + size);
    }
    return position - 1;
  }

  private long count(String word) {
    try {
      long count = Long.parseLong(word);
      if (count >= 0) {
        return count;
      }
    } catch (NumberFormatException notACount) {
      // Refused below, like a negative one.
    }
    throw fault(ReadErrors.quote(word) + " is not a size or a position");
  }

  /** The words of the next line that is neither blank nor a comment; none at the end. */
  private List<String> nextWords() {
    for (String line = text.nextLine(); line != null; line = text.nextLine()) {
      List<String> words = Delimiter.split(line, ' ');
      if (!words.isEmpty() && !words.get(0).startsWith("%")) {
        return words;
      }
    }
    return List.of();
  }

  private void require(String word, String... known) {
    if (!List.of(known).contains(word)) {
      throw fault(
          ReadErrors.quote(word)
              + " is not supported; the banner must say "
              + String.join(" or ", known));
    }
  }

  private BadInputException fault(String cause) {
    return new BadInputException(text.name + " line " + text.line + ": " + cause);
  }
}

package org.agecmpc.internal.formats.csv;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.agecmpc.internal.formats.ReadLimits;
import org.agecmpc.internal.formats.ReadOptions;
import org.agecmpc.internal.formats.grid.GridLine;
import org.agecmpc.internal.formats.grid.GridLines;
import org.agecmpc.internal.formats.grid.NumberText;
import org.agecmpc.internal.formats.input.InputBytes;
import org.agecmpc.internal.formats.input.TextWindow;
import org.agecmpc.internal.table.plain.Rows;
import org.jspecify.annotations.Nullable;

/** Delimited text as rows of cells. */
public final class DelimitedLines implements GridLines {
  private static final int SNIFFED_LINES = 100;

  private final InputBytes input;
  private final TextWindow text;
  private final char delimiter;
  private final boolean guessed;

  /** Made at the first quote, which spares most files the start-up of the CSV library. */
  private @Nullable QuotedCells quoted;

  public DelimitedLines(InputBytes input, TextWindow text, ReadOptions options) {
    this.input = input;
    this.text = text;
    int skip = Objects.requireNonNullElse(options.skipRows(), 0);
    Character sign = declaredDelimiter(text);
    while (text.line < skip) {
      if (text.nextLine() == null) {
        break;
      }
    }
    sign = options.delimiter() == null ? sign : options.delimiter();
    if (sign == null) {
      Delimiter sample = new Delimiter(text.peek(SNIFFED_LINES));
      this.delimiter = sample.choose(input.name, options);
      this.guessed = sample.couldBeOneColumn(delimiter);
    } else {
      this.delimiter = sign;
      this.guessed = false;
    }
  }

  /** Consumes the line "sep=;" by which a file tells Excel its delimiter. */
  private static @Nullable Character declaredDelimiter(TextWindow text) {
    String first = text.peek(1).replace("\"", "").replace("\r", "").replace("\n", "");
    if (first.length() != 5
        || !first.regionMatches(true, 0, "sep=", 0, 4)
        || !ReadOptions.canDelimit(first.charAt(4))) {
      return null;
    }
    text.nextLine();
    return first.charAt(4);
  }

  @Override
  public @Nullable GridLine next() {
    String raw = text.nextLine();
    if (raw == null) {
      return null;
    }
    long number = text.line;
    String trimmed = NumberText.trim(raw);
    if (trimmed.isEmpty() && (delimiter != '\t' || raw.indexOf('\t') < 0)) {
      return new GridLine(number, GridLine.Type.BLANK, List.of());
    }
    if (GridLine.startsComment(trimmed)
        && !(delimiter == '\t' && raw.stripTrailing().indexOf('\t') == 0)) {
      String bare = trimmed.replace("\"", "");
      // "# a b" names two columns, not three.
      bare =
          delimiter == ' ' && bare.startsWith("# ") ? "#\u00a0" + bare.substring(1).strip() : bare;
      return new GridLine(number, GridLine.Type.COMMENT, Delimiter.split(bare, delimiter));
    }
    List<String> padded = split(raw);
    List<String> cells = new ArrayList<>(padded);
    cells.replaceAll(NumberText::trim);
    if (cells.size() > ReadLimits.ROW_CELLS) {
      throw ReadLimits.tooManyColumns(name() + " row " + number);
    }
    // A lone "" is how programs write a missing value in a single column.
    boolean filled = cells.size() == 1;
    for (int i = 0; i < cells.size(); i++) {
      ReadLimits.requireCell(name(), number, i, cells.get(i));
      filled |= !cells.get(i).isEmpty();
    }
    return new GridLine(number, filled ? GridLine.Type.CELLS : GridLine.Type.EMPTY, cells)
        .withPadding(padded);
  }

  private List<String> split(String raw) {
    if (raw.indexOf('"') < 0) {
      return Delimiter.splitPadded(raw, delimiter);
    }
    if (quoted == null) {
      quoted = new QuotedCells(text, delimiter);
    }
    return quoted.split(raw);
  }

  @Override
  public void readPlain(PlainRows plain, char decimalMark, Rows batch) {
    plain.read(text, decimalMark, batch);
  }

  @Override
  public String name() {
    return input.name;
  }

  @Override
  public char delimiter() {
    return delimiter;
  }

  @Override
  public boolean isSheet() {
    return false;
  }

  @Override
  public List<String> remarks() {
    List<String> remarks = new ArrayList<>();
    if (guessed) {
      remarks.add(delimiter == ',' ? "split at commas" : "split at spaces");
    }
    if (text.assumedWindows1252()) {
      remarks.add("read as Windows-1252");
    }
    return remarks;
  }

  @Override
  public void close() {
    input.close();
  }
}

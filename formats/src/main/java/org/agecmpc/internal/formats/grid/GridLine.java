package org.agecmpc.internal.formats.grid;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.agecmpc.internal.formats.grid.NumberText.Kind;
import org.jspecify.annotations.Nullable;

/** One row of a text file or a sheet, as trimmed cells. Cells past its end count as empty. */
public final class GridLine {
  public enum Type {
    /** Nothing but white space. */
    BLANK,
    /** Cells that are all empty: either a spacer or a row of missing values. */
    EMPTY,
    COMMENT,
    CELLS
  }

  /** The line or row, from 1, as an editor or a spreadsheet shows it. */
  public final long number;

  public final Type type;
  private final List<String> cells;

  /** The cells that a sheet stores as numbers, to which no decimal mark applies. */
  private final BitSet typed;

  private Kind @Nullable [] kinds;
  private List<String> padded = List.of();

  public GridLine(long number, Type type, List<String> cells, BitSet typed) {
    this.number = number;
    this.type = type;
    this.cells = cells;
    this.typed = typed;
  }

  public GridLine(long number, Type type, List<String> cells) {
    this(number, type, cells, new BitSet(0));
  }

  /** A comment starts with #, unless that is a spreadsheet's error; a code fence is one too. */
  public static boolean startsComment(String text) {
    if (!text.startsWith("#")) {
      return text.startsWith("```");
    }
    int end = 1;
    while (end < text.length() && ",;|\t ".indexOf(text.charAt(end)) < 0) {
      end++;
    }
    String word = text.substring(0, end);
    // A spreadsheet shows a cell that is too narrow as ####; only with no cell after it is that a
    // rule.
    boolean narrow = word.startsWith("####") && end < text.length() && text.charAt(end) != ' ';
    return NumberText.kind(word) == Kind.TEXT && !narrow;
  }

  /** Keeps the cells with their surrounding spaces, for keys that are compared as typed. */
  public GridLine withPadding(List<String> padded) {
    this.padded = padded;
    return this;
  }

  String paddedCell(int position) {
    return position < padded.size() ? padded.get(position) : cell(position);
  }

  public int size() {
    return cells.size();
  }

  /** The number of cells up to the last that is not empty. */
  int extent() {
    int extent = cells.size();
    while (extent > 0 && cells.get(extent - 1).isEmpty()) {
      extent--;
    }
    return extent;
  }

  String cell(int position) {
    return position < cells.size() ? cells.get(position) : "";
  }

  boolean isTyped(int position) {
    return typed.get(position);
  }

  Kind kind(int position) {
    if (kinds == null) {
      kinds = new Kind[cells.size()];
      for (int i = 0; i < kinds.length; i++) {
        kinds[i] = NumberText.kind(cells.get(i));
      }
    }
    return position < kinds.length ? kinds[position] : Kind.EMPTY;
  }

  public int count(Kind kind) {
    int count = 0;
    for (int position = 0; position < cells.size(); position++) {
      count += kind(position) == kind ? 1 : 0;
    }
    return count;
  }

  /** The cell's value if it is a small integer without any separator, and otherwise null. */
  @Nullable Long integer(int position) {
    String text = cell(position);
    String plain = text.length() > 18 ? null : NumberText.normalize(text, '.');
    return text.equals(plain) && text.indexOf('.') < 0 && text.indexOf('e') < 0
        ? Long.valueOf(text)
        : null;
  }

  /** The same line with an empty cell in front. */
  GridLine shifted() {
    List<String> longer = new ArrayList<>(cells);
    longer.add(0, "");
    return new GridLine(number, type, longer);
  }

  /** A comment as the cells after its #. */
  GridLine uncommented() {
    List<String> rest = new ArrayList<>(cells);
    rest.set(0, NumberText.trim(rest.get(0).substring(1)));
    return new GridLine(number, Type.CELLS, rest);
  }
}

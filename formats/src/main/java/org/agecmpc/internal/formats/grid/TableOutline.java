package org.agecmpc.internal.formats.grid;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.formats.ReadErrors;
import org.agecmpc.internal.formats.ReadLimits;
import org.agecmpc.internal.formats.ReadOptions;
import org.agecmpc.internal.formats.csv.CsvWriter;
import org.agecmpc.internal.formats.grid.NumberText.Kind;
import org.agecmpc.internal.table.plain.CellText;
import org.agecmpc.internal.table.plain.ReadRules;
import org.jspecify.annotations.Nullable;

/** Where the table is among a file's cells: its first row, its columns and their names. */
public final class TableOutline {
  /** The sampled lines from the table's first row of data on, blank ones included. */
  final List<GridLine> lines;

  /** Those of them that hold cells. */
  public final List<GridLine> rows = new ArrayList<>();

  /** The number of empty columns left of the table. */
  public final int margin;

  /** The table's first cell in a line, after the margin and any index. */
  public final int first;

  /** The cell after its last. */
  public final int end;

  public final List<String> names = new ArrayList<>();
  public final List<String> remarks = new ArrayList<>();

  /** The number of comments above the data. */
  final int comments;

  private final BitSet numeric;

  public TableOutline(GridLines source, ReadOptions options) {
    FirstLines sample = new FirstLines(source);
    TableHeading heading = TableHeading.find(source.name(), sample, options);
    GridLine header = heading.header();
    GridLine top = sample.rows.get(heading.titles());
    boolean topIsHeader = header != null && header.number == top.number;
    int start = sample.lines.indexOf(top) + (topIsHeader ? 1 : 0);
    this.numeric = sample.numeric;
    this.lines = sample.lines.subList(start, sample.lines.size());
    rows.addAll(sample.rows.subList(heading.titles() + (topIsHeader ? 1 : 0), sample.rows.size()));
    int above = header != null && !topIsHeader ? -1 : 0;
    for (GridLine line : sample.lines.subList(0, start)) {
      above += line.type == GridLine.Type.COMMENT ? 1 : 0;
    }
    this.comments = above;

    if (topIsHeader && !rows.isEmpty()) {
      requireData(source.name(), sample, rows.get(0), options.rules());
    }

    boolean shortHeader = header != null && !source.isSheet() && lacksFirstName(header);
    if (header != null && shortHeader) {
      header = header.shifted();
    }
    this.end = Math.max(1, findEnd(header, source.isSheet()));
    this.margin = findMargin(header);
    boolean index =
        options.index() == null
            ? header != null && isIndex(source, header, shortHeader)
            : options.index();
    this.first = margin + (index ? 1 : 0);
    ReadLimits.requireColumns(source.name(), end - first);
    for (int cell = first; header != null && cell < end; cell++) {
      names.add(name(header.cell(cell)));
    }

    remarks.add(
        header == null
            ? "no header"
            : header.number == 1 ? "header" : "header in row " + header.number);
    if (heading.titles() > 0) {
      remarks.add(ReadErrors.count(heading.titles(), "title row") + " skipped");
    }
    // Without a header, a trailing delimiter looks the same as a column whose values are all
    // missing.
    if (header == null && (rows.get(0).size() > end || (margin > 0 && !source.isSheet()))) {
      remarks.add("empty outer column ignored");
    }
    if (index) {
      remarks.add("index column dropped");
    }
  }

  boolean isNumeric(int cell) {
    return numeric.get(cell);
  }

  /** Checked for all columns, lest a selection turn a row of units into a row of zeros. */
  private static void requireData(String file, FirstLines sample, GridLine row, ReadRules rules) {
    if (row.count(Kind.NUMBER) > 0) {
      return;
    }
    for (int cell = 0; cell < row.size(); cell++) {
      String text = row.cell(cell);
      boolean isValue =
          rules.isMissing(text)
              || rules.missingIn().values().stream().anyMatch(words -> words.contains(text))
              || CellText.truth(row.cell(cell)) != null;
      if (sample.numeric.get(cell) && row.kind(cell) == Kind.TEXT && !isValue) {
        throw new BadInputException(
            file
                + " row "
                + row.number
                + ", column "
                + (cell + 1)
                + ": "
                + ReadErrors.quote(row.cell(cell))
                + " is not a number; correct it or, if the row holds units or more names, delete the row or pass --skip-rows "
                + (row.number - 1));
      }
    }
  }

  /** Undoes the apostrophe that keeps a spreadsheet from running a name. */
  private static String name(String cell) {
    return cell.startsWith("'") && CsvWriter.looksLikeFormula(cell.substring(1))
        ? cell.substring(1)
        : cell;
  }

  private boolean lacksFirstName(GridLine header) {
    boolean filled = false;
    for (GridLine row : rows) {
      if (row.size() != header.size() + 1) {
        return false;
      }
      filled |= row.extent() == row.size();
    }
    return filled;
  }

  /** A column counts if it has a name, or a value in a row that is as long as the others. */
  private int findEnd(@Nullable GridLine header, boolean sheet) {
    int size = sheet ? Integer.MAX_VALUE : header != null ? header.size() : rows.get(0).size();
    int last = header == null ? 0 : header.extent();
    for (GridLine row : rows) {
      last = Math.max(last, Math.min(row.extent(), size));
    }
    return last;
  }

  private int findMargin(@Nullable GridLine header) {
    int empty = 0;
    while (empty < end - 1
        && (header == null || header.cell(empty).isEmpty())
        && all(rows, empty, Kind.EMPTY)) {
      empty++;
    }
    return empty;
  }

  /** An unnamed first column is dropped only if its cells look like labels. */
  private boolean isIndex(GridLines source, GridLine header, boolean shortHeader) {
    String name = header.cell(margin);
    if (rows.isEmpty() || !(name.isEmpty() || name.equals("Unnamed: 0"))) {
      return false;
    }
    // A short header may also be a title, or stand over numbers that were split at their commas.
    boolean labels =
        shortHeader
            ? areWords(rows, margin)
                || (isCount(rows, margin) && source.delimiter() != ',' && end > 2)
            : !numeric.get(margin) || areDistinctIntegers(rows, margin);
    if (labels) {
      return true;
    }
    throw new BadInputException(
        source.name()
            + " row "
            + header.number
            + (shortHeader
                ? " has one name fewer than the rows have cells; add the name, or pass --index yes if the first column"
                    + " holds row labels, or --skip-rows "
                    + header.number
                    + " if this row is a title"
                : " gives the first column no name; pass --index yes if it holds row labels, or --index no if it is data"));
  }

  static boolean areWords(List<GridLine> rows, int cell) {
    return all(rows, cell, Kind.TEXT);
  }

  /** Whether the column runs 0, 1, 2, ... or 1, 2, 3, ... */
  static boolean isCount(List<GridLine> rows, int cell) {
    int start = rows.get(0).cell(cell).equals("0") ? 0 : 1;
    for (int i = 0; i < rows.size(); i++) {
      if (!rows.get(i).cell(cell).equals(Integer.toString(start + i))) {
        return false;
      }
    }
    return true;
  }

  private static boolean areDistinctIntegers(List<GridLine> rows, int cell) {
    Set<Long> seen = new HashSet<>();
    for (GridLine row : rows) {
      Long label = row.integer(cell);
      if (row.kind(cell) != Kind.TEXT && (label == null || label < 0 || !seen.add(label))) {
        return false;
      }
    }
    return true;
  }

  private static boolean all(List<GridLine> rows, int cell, Kind kind) {
    for (GridLine row : rows) {
      if (row.kind(cell) != kind) {
        return false;
      }
    }
    return true;
  }
}

package org.agecmpc.internal.formats.grid;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.formats.ReadErrors;
import org.agecmpc.internal.formats.ReadOptions;
import org.agecmpc.internal.formats.Selection;
import org.agecmpc.internal.formats.csv.PlainRows;
import org.agecmpc.internal.table.plain.ChosenColumns;
import org.agecmpc.internal.table.plain.ColumnRoles;
import org.agecmpc.internal.table.plain.ReadRules;
import org.agecmpc.internal.table.plain.Rows;
import org.agecmpc.internal.table.plain.Table;
import org.jspecify.annotations.Nullable;

/** The table in delimited text or in a sheet. Decides which lines are rows, and counts the rest. */
public final class GridTable implements Table {
  private static final Set<String> TOTALS =
      Set.of(
          "total", "totals", "sum", "subtotal", "grand total", "total:", "sum:", "summe", "gesamt");

  private final GridLines lines;
  private final ReadOptions options;
  private final TableOutline layout;
  private final Selection selection;
  private final DecimalMark mark;
  private final RowParser cells;
  private final @Nullable PlainRows plain;
  private final Iterator<GridLine> sampled;

  /** The next row. */
  private @Nullable GridLine pending;

  /** Empty rows before it that stand for missing values, and the number of the first. */
  private long gap;

  private long gapStart;
  private long comments;
  private long totals;
  private long skippedEmpty;
  private long firstSkippedEmpty;

  public GridTable(GridLines lines, ReadOptions options) {
    this.lines = lines;
    this.options = options;
    this.layout = new TableOutline(lines, options);
    this.selection = new Selection(lines.name(), layout.end - layout.first, layout.names, options);
    this.mark = new DecimalMark(lines, layout, selection, options);
    this.cells = new RowParser(layout, selection, mark, options);
    this.plain = PlainRows.of(lines.delimiter(), layout, selection, cells);
    this.sampled = layout.lines.iterator();
    this.comments = layout.comments;
    this.pending = nextRow();
    if (pending == null && !options.rules().mayBeEmpty()) {
      throw ReadErrors.noRows(lines.name());
    }
  }

  public static boolean isTotal(String label) {
    return TOTALS.contains(label.toLowerCase(Locale.ROOT));
  }

  @Override
  public void read(Rows batch) {
    while (!batch.isFull()) {
      if (pending == null && plain != null && !sampled.hasNext()) {
        lines.readPlain(plain, mark.get(), batch);
      }
      if (batch.isFull()) {
        return;
      }
      GridLine row = pending == null ? nextRow() : pending;
      if (row == null) {
        return;
      }
      if (gap > 0) {
        gap--;
        pending = row;
        cells.addRow(new GridLine(gapStart, GridLine.Type.EMPTY, List.of()), batch);
      } else {
        pending = null;
        requireShape(row);
        cells.addRow(row, batch);
      }
    }
  }

  /** Empty lines at the end are no rows, so what one means is known only when a row follows. */
  private @Nullable GridLine nextRow() {
    long empty = 0;
    long firstEmpty = 0;
    GridLine line;
    while ((line = sampled.hasNext() ? sampled.next() : lines.next()) != null) {
      if (line.type == GridLine.Type.COMMENT) {
        requireComment(line);
        comments++;
      } else if (line.type == GridLine.Type.CELLS) {
        if (!isSkippedTotal(line)) {
          break;
        }
        totals++;
      } else if (isMissingRow(line)) {
        gapStart = gap++ == 0 ? line.number : gapStart;
      } else {
        firstEmpty = empty++ == 0 ? line.number : firstEmpty;
      }
    }
    if (line == null) {
      // With --missing zero or drop these may have been meant as rows, so the summary tells of
      // them.
      ChosenColumns chosen = selection.roles.chosen();
      empty = takesMissing() || (chosen != null && chosen.forSql()) ? gap : 0;
      firstEmpty = gapStart;
      gap = 0;
    }
    firstSkippedEmpty = skippedEmpty == 0 ? firstEmpty : firstSkippedEmpty;
    skippedEmpty += empty;
    return line;
  }

  private boolean isMissingRow(GridLine line) {
    ChosenColumns chosen = selection.roles.chosen();
    return layout.end - layout.margin == 1
        || (line.type == GridLine.Type.EMPTY && chosen != null && chosen.forSql())
        || (line.type == GridLine.Type.EMPTY && takesMissing() && selection.keys.length == 0);
  }

  private boolean takesMissing() {
    return options.rules().missing() != ReadRules.Missing.ERROR;
  }

  /** In a column of labels, #1 may be a label. */
  private void requireComment(GridLine line) {
    boolean labels =
        layout.first > 0
            || !layout.isNumeric(0)
            || Arrays.stream(selection.keys).anyMatch(key -> key == 0);
    if (labels && line.size() == layout.end && line.count(NumberText.Kind.NUMBER) > 0) {
      throw new BadInputException(
          name()
              + " row "
              + line.number
              + " may be a comment or a row labelled "
              + ReadErrors.quote(line.cell(0))
              + "; delete it, or put the label in quotes");
    }
  }

  private boolean isSkippedTotal(GridLine row) {
    if (!isTotal(row.cell(layout.margin))) {
      return false;
    }
    if (options.skipTotals() == null) {
      throw new BadInputException(
          name()
              + " row "
              + row.number
              + ", column 1: "
              + ReadErrors.quote(row.cell(layout.margin))
              + " looks like a row of totals; pass --totals skip to leave it out, or --totals keep if it is data");
    }
    return options.skipTotals();
  }

  private void requireShape(GridLine row) {
    for (int cell = 0; cell < layout.margin; cell++) {
      if (!row.cell(cell).isEmpty()) {
        throw new BadInputException(
            name()
                + " row "
                + row.number
                + ", column "
                + (cell + 1)
                + ": "
                + ReadErrors.quote(row.cell(cell))
                + " is left of the table; remove it, or give its column a name");
      }
    }
    boolean isLong = row.extent() > layout.end;
    if (isLong || (row.size() < layout.end && !lines.isSheet())) {
      throw new BadInputException(
          name()
              + " row "
              + row.number
              + " has "
              + ReadErrors.count(isLong ? row.extent() : row.size(), "cell")
              + ", but the table has "
              + ReadErrors.count(layout.end, "column")
              + "; correct or remove the row"
              + (isLong && lines.delimiter() == ','
                  ? ", put numbers that hold a comma in quotes"
                  : "")
              + (lines.isSheet() ? "" : ", or pass --delimiter or --skip-rows"));
    }
  }

  @Override
  public String name() {
    return lines.name();
  }

  @Override
  public int columns() {
    return selection.positions.length;
  }

  @Override
  public List<String> columnNames() {
    return selection.names();
  }

  @Override
  public ColumnRoles roles() {
    return selection.roles;
  }

  @Override
  public String remarks() {
    List<String> remarks = new ArrayList<>(layout.remarks);
    remarks.addAll(lines.remarks());
    remarks.addAll(mark.remarks());
    if (comments > 0) {
      remarks.add(ReadErrors.count(comments, "comment") + " skipped");
    }
    if (skippedEmpty > 0) {
      remarks.add(
          skippedEmpty == 1
              ? "empty row " + firstSkippedEmpty + " skipped"
              : skippedEmpty + " empty rows skipped from row " + firstSkippedEmpty + " on");
    }
    if (totals > 0) {
      remarks.add(ReadErrors.count(totals, "row") + " of totals skipped");
    }
    remarks.addAll(cells.remarks());
    return name() + ": " + String.join(", ", remarks);
  }

  @Override
  public void close() {
    lines.close();
  }
}

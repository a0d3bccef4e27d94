package org.agecmpc.internal.formats.grid;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.formats.ReadErrors;
import org.agecmpc.internal.formats.ReadLimits;
import org.agecmpc.internal.formats.grid.NumberText.Kind;
import org.jspecify.annotations.Nullable;

/** The first lines of a file, from which the shape of its table is decided. */
final class FirstLines {
  private static final int ROWS = 200;
  private static final int FEWEST_ROWS = 4;
  private static final int CELLS = 20_000;
  private static final int CHARACTERS = 1 << 20;
  private static final int LINES = 10_000;

  /** Every line, in order. */
  final List<GridLine> lines = new ArrayList<>();

  /** The lines that hold cells. */
  final List<GridLine> rows = new ArrayList<>();

  /** The columns that hold at least as many numbers as words. */
  final BitSet numeric = new BitSet();

  /** The usual number of cells in a row of numbers, without any that are always empty. */
  final int width;

  final boolean isSheet;

  FirstLines(GridLines source) {
    this.isSheet = source.isSheet();
    long cells = 0;
    long characters = 0;
    while (rows.size() < ROWS
        && lines.size() < LINES
        && cells < FEWEST_ROWS * (long) ReadLimits.ROW_CELLS
        && characters < 4L * ReadLimits.ROW_BYTES
        && (rows.size() < FEWEST_ROWS || (cells < CELLS && characters < CHARACTERS))) {
      GridLine line = source.next();
      if (line == null) {
        break;
      }
      lines.add(line);
      if (line.type == GridLine.Type.CELLS) {
        rows.add(line);
      }
      cells += line.size();
      for (int cell = 0; cell < line.size(); cell++) {
        characters += line.cell(cell).length();
      }
    }
    if (rows.isEmpty()) {
      throw source.next() == null
          ? ReadErrors.noRows(source.name())
          : new BadInputException(
              source.name()
                  + " has no table in its first "
                  + lines.size()
                  + " rows; pass --skip-rows");
    }
    this.width = findNumbers();
  }

  private int findNumbers() {
    int widest = 0;
    for (GridLine row : rows) {
      widest = Math.max(widest, row.extent());
    }
    int[] numbers = new int[widest];
    int[] words = new int[widest];
    int[] extents = new int[widest + 1];
    int usual = 0;
    for (GridLine row : rows) {
      // A row without a number may be a title or a header, and says nothing about the columns.
      if (row.count(Kind.NUMBER) > 0) {
        int extent = row.extent();
        for (int cell = 0; cell < extent; cell++) {
          numbers[cell] += row.kind(cell) == Kind.NUMBER ? 1 : 0;
          words[cell] += row.kind(cell) == Kind.TEXT ? 1 : 0;
        }
        usual = ++extents[extent] >= extents[usual] ? extent : usual;
      }
    }
    for (int cell = 0; cell < widest; cell++) {
      numeric.set(cell, numbers[cell] > 0 && numbers[cell] >= words[cell]);
    }
    return usual == 0 ? widest : usual;
  }

  /** How many of the numeric columns hold this kind of cell in a row. */
  int count(GridLine row, Kind kind) {
    int count = 0;
    for (int cell = numeric.nextSetBit(0);
        cell >= 0 && cell < row.size();
        cell = numeric.nextSetBit(cell + 1)) {
      count += row.kind(cell) == kind ? 1 : 0;
    }
    return count;
  }

  /** The line just before or after a row, or null. */
  @Nullable GridLine beside(GridLine row, int step) {
    int index = lines.indexOf(row) + step;
    return index >= 0 && index < lines.size() ? lines.get(index) : null;
  }

  boolean gapFollows(GridLine row) {
    GridLine next = beside(row, 1);
    return next != null && (next.type == GridLine.Type.BLANK || next.type == GridLine.Type.EMPTY);
  }
}

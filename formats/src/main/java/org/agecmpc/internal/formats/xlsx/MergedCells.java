package org.agecmpc.internal.formats.xlsx;

import java.io.IOException;
import java.util.BitSet;
import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.TreeMap;
import javax.xml.stream.XMLStreamException;

/**
 * Gives each cell of a merged range the value of its first, which alone holds it. Merges that are
 * only layout are left alone: a title or a note, a heading over several columns, a column that is
 * as wide as several, and a row that is as high as several.
 */
final class MergedCells {
  private static final int MOST = 1 << 21;

  private record Range(long top, long bottom, int left, int right) {}

  private record Filling(Range range, String text, boolean number) {}

  private final PriorityQueue<Range> waiting =
      new PriorityQueue<>(Comparator.comparingLong(Range::top));

  /** The ranges that reach the current row, by their first columns. */
  private final TreeMap<Integer, Filling> open = new TreeMap<>();

  /** The columns that have no name of their own in the last row above the numbers. */
  private final BitSet padding = new BitSet();

  private boolean inData;
  private long filled;

  /** A sheet lists its ranges after its rows, so one that has any is parsed twice. */
  static MergedCells of(XlsxArchive archive, String sheet) throws IOException, XMLStreamException {
    MergedCells merged = new MergedCells();
    if (archive.mentions(sheet, "mergeCells")) {
      XmlPart xml = archive.stream(sheet);
      while (xml.nextChild(1)) {
        boolean ranges = xml.is("mergeCells");
        while (ranges && xml.nextChild(2)) {
          merged.add(archive, xml.attribute("ref").split(":", -1));
        }
      }
      xml.finish();
    }
    return merged;
  }

  private void add(XlsxArchive archive, String[] corners) {
    if (waiting.size() == MOST) {
      throw archive.pastLimit(MOST + " merged ranges");
    } else if (corners.length == 2) {
      waiting.add(
          new Range(
              SheetRows.row(corners[0]),
              SheetRows.row(corners[1]),
              SheetRows.column(archive, corners[0], 0),
              SheetRows.column(archive, corners[1], 0)));
    }
  }

  /** Takes the rows in their order. */
  void fill(long row, SheetCells cells) {
    long own = waiting.isEmpty() && open.isEmpty() ? 0 : cells.count();
    if (own == 0) {
      return;
    }
    inData |= cells.hasNumber();
    if (!inData) {
      padding.clear();
    }
    open.values().removeIf(filling -> filling.range().bottom() < row);
    while (!waiting.isEmpty() && waiting.element().top() <= row) {
      Range range = waiting.remove();
      int left = range.left();
      boolean banner = own == 1 && range.right() > left;
      if (range.top() == row && !banner && !cells.text(left).isEmpty()) {
        open.put(left, new Filling(range, cells.text(left), cells.isNumber(left)));
      }
    }
    int column = 0;
    for (Filling filling : open.values()) {
      Range range = filling.range();
      for (column = Math.max(column, range.left()); column <= range.right(); column++) {
        if (column > range.left() && (!inData || padding.get(column))) {
          padding.set(column);
        } else if (column > range.left() || row > range.top()) {
          cells.set(column, filling.text(), filling.number());
          filled++;
        }
      }
    }
  }

  long filled() {
    return filled;
  }
}

package org.agecmpc.internal.formats.xlsx;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.agecmpc.internal.formats.grid.GridLine;

/** Gathers the cells of one row, which a sheet stores with gaps. */
final class SheetCells {
  private final List<String> texts = new ArrayList<>();
  private final BitSet numbers = new BitSet();

  void set(int column, String text, boolean number) {
    if (!text.isEmpty()) {
      while (texts.size() <= column) {
        texts.add("");
      }
      texts.set(column, text);
      numbers.set(column, number);
    }
  }

  String text(int column) {
    return column < texts.size() ? texts.get(column) : "";
  }

  boolean isNumber(int column) {
    return numbers.get(column);
  }

  boolean hasNumber() {
    return !numbers.isEmpty();
  }

  /** The number of cells that are not empty. */
  long count() {
    return texts.stream().filter(text -> !text.isEmpty()).count();
  }

  GridLine line(long row) {
    boolean comment = texts.size() == 1 && GridLine.startsComment(texts.get(0));
    GridLine.Type type = comment ? GridLine.Type.COMMENT : GridLine.Type.CELLS;
    return new GridLine(row, texts.isEmpty() ? GridLine.Type.EMPTY : type, texts, numbers);
  }
}

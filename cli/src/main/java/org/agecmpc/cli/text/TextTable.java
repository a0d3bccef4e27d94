package org.agecmpc.cli.text;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Lines up cells in columns: the labels to the left, and the others to the right. */
public final class TextTable {
  private final List<List<String>> rows = new ArrayList<>();
  private final int labels;

  public TextTable() {
    this(1);
  }

  /** Takes the number of columns at the start that hold labels. */
  public TextTable(int labels) {
    this.labels = labels;
  }

  public void add(Object... cells) {
    rows.add(Arrays.stream(cells).map(String::valueOf).toList());
  }

  /** Returns the lines, with this many spaces between columns. */
  public String render(int spacing) {
    int[] widths = new int[rows.stream().mapToInt(List::size).max().orElse(0)];
    for (List<String> row : rows) {
      for (int column = 0; column < row.size(); column++) {
        widths[column] = Math.max(widths[column], row.get(column).length());
      }
    }
    StringBuilder text = new StringBuilder();
    for (List<String> row : rows) {
      StringBuilder line = new StringBuilder();
      for (int column = 0; column < row.size(); column++) {
        String cell = row.get(column);
        String padding = " ".repeat(widths[column] - cell.length());
        line.append(column == 0 ? "" : " ".repeat(spacing));
        line.append(column < labels ? cell + padding : padding + cell);
      }
      text.append(line.toString().stripTrailing()).append('\n');
    }
    return text.toString();
  }
}

package org.agecmpc.internal.net.config;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.agecmpc.internal.dataset.DatasetColumn;
import org.agecmpc.internal.table.Attribute;
import org.agecmpc.internal.table.Type;

/**
 * Many numbered columns of one type as one line, such as "column1..column784". Every ledger keeps
 * each batch's schema.
 */
final class ColumnRuns {
  private static final int SHORTEST = 16;
  private static final String NUMBERED = "column";
  private static final Pattern RUN =
      Pattern.compile("column([1-9]\\d{0,4})\\.\\.column([1-9]\\d{0,4})");

  private ColumnRuns() {}

  /** The columns of one line. */
  static List<DatasetColumn> parse(Toml columns, String name) {
    DatasetColumn line = ColumnFormat.parse(columns, name);
    Matcher run = RUN.matcher(name);
    if (!run.matches() || line.type() instanceof Type.Key) {
      return List.of(line);
    }
    int first = Integer.parseInt(run.group(1));
    int last = Integer.parseInt(run.group(2));
    if (first > last) {
      throw columns.fault(Texts.quote(name), "must run from the lower number to the higher");
    }
    return IntStream.rangeClosed(first, last)
        .mapToObj(number -> named(line, NUMBERED + number))
        .toList();
  }

  static String text(List<DatasetColumn> columns) {
    StringBuilder text = new StringBuilder();
    int first = 0;
    while (first < columns.size()) {
      DatasetColumn line = columns.get(first);
      int end = first;
      while (end < columns.size()
          && !(line.type() instanceof Type.Key)
          && columns.get(end).equals(named(line, NUMBERED + (end + 1)))) {
        end++;
      }
      boolean run = end - first >= SHORTEST;
      text.append(ColumnFormat.text(run ? named(line, line.name() + ".." + NUMBERED + end) : line));
      first = run ? end : first + 1;
    }
    return text.toString();
  }

  private static DatasetColumn named(DatasetColumn column, String name) {
    return new DatasetColumn(
        new Attribute(name, column.type(), column.attribute().nullable()),
        column.negative(),
        column.rounded(),
        column.words());
  }
}

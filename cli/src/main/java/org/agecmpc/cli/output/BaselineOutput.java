package org.agecmpc.cli.output;

import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Function;
import org.agecmpc.BaselineTable;
import org.agecmpc.cli.text.Json;
import org.agecmpc.cli.text.Legible;
import org.agecmpc.cli.text.TextTable;
import org.jspecify.annotations.Nullable;

/** Writes a baseline table: with all digits as JSON, and otherwise as a paper prints it. */
public final class BaselineOutput {

  private final OutputFlags output;
  private final ResultForm form;

  /** Refuses a file that cannot hold it. */
  public BaselineOutput(OutputFlags output, boolean json) {
    this.output = output;
    this.form = ResultForm.of(output, json);
  }

  public void write(BaselineTable table) {
    List<List<String>> rows = new BaselineLayout(table).rows();
    switch (form) {
      case PYTHON -> output.write(Json.write(Map.of("entries", json(table), "table", rows)));
      case JSON -> output.write(Json.write(json(table)));
      case TEXT -> output.write(text(rows));
      case CELLS -> {
        LabelledOutput cells = new LabelledOutput(output);
        cells.header(rows.get(0), List.of());
        rows.stream().skip(1).forEach(row -> cells.words(row, BaselineLayout.LABELS));
        cells.write();
      }
    }
  }

  private static String text(List<List<String>> rows) {
    TextTable text = new TextTable(BaselineLayout.LABELS);
    String last = "";
    for (List<String> row : rows) {
      Object[] cells = row.stream().map(Legible::name).toArray();
      cells[0] = row.get(0).equals(last) ? "" : cells[0];
      last = row.get(0);
      text.add(cells);
    }
    return text.render(2);
  }

  private static List<Map<String, @Nullable Object>> json(BaselineTable table) {
    return table.entries().stream()
        .map(entry -> json(entry, Optional.ofNullable(table.tests().get(entry.column()))))
        .toList();
  }

  private static Map<String, @Nullable Object> json(
      BaselineTable.Entry entry, Optional<BaselineTable.Test> test) {
    Map<String, @Nullable Object> object = new LinkedHashMap<>();
    object.put("group", entry.group());
    object.put("column", entry.column());
    object.put("rows", entry.rows());
    object.put("count", orNull(entry.count()));
    object.put("missing", orNull(entry.missing()));
    if (entry.numbers().isPresent()) {
      BaselineTable.Numbers numbers = entry.numbers().get();
      Function<BigDecimal, Object> typed =
          value -> numbers.dates() ? BaselineLayout.day(value) : value;
      object.put("mean", numbers.mean().orElse(null));
      object.put("sd", numbers.sd().orElse(null));
      object.put("q1", numbers.q1().map(typed).orElse(null));
      object.put("median", numbers.median().map(typed).orElse(null));
      object.put("q3", numbers.q3().map(typed).orElse(null));
      object.put("rounded", numbers.rounded());
    } else {
      Map<String, @Nullable Long> levels = new LinkedHashMap<>();
      entry.levels().forEach((level, count) -> levels.put(level, orNull(count)));
      object.put("levels", levels);
    }
    object.put("test", test.map(BaselineOutput::json).orElse(null));
    return object;
  }

  private static Map<String, Object> json(BaselineTable.Test test) {
    Map<String, Object> object = new LinkedHashMap<>();
    object.put("name", test.name());
    object.put("p", test.p());
    object.put("approximate", test.approximate());
    return object;
  }

  private static @Nullable Long orNull(OptionalLong count) {
    return count.isPresent() ? count.getAsLong() : null;
  }
}

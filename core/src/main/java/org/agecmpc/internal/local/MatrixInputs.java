package org.agecmpc.internal.local;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.agecmpc.BadInputException;
import org.agecmpc.Matrix;
import org.agecmpc.Options;
import org.agecmpc.internal.job.Task;
import org.agecmpc.internal.table.plain.MatrixTable;
import org.agecmpc.internal.table.plain.ReadRules;
import org.agecmpc.internal.table.plain.ReadRules.DateOrder;
import org.agecmpc.internal.table.plain.ReadRules.LevelsAs;
import org.agecmpc.internal.table.plain.StoredTable;
import org.agecmpc.internal.table.plain.Table;
import org.agecmpc.internal.table.plain.TableReview;

/** The private matrices of a call to the Java API, read as its options say. */
public final class MatrixInputs implements AutoCloseable {
  private final Map<String, StoredTable> tables = new LinkedHashMap<>();
  private final List<String> warnings = new ArrayList<>();

  public MatrixInputs(Map<String, Matrix> inputs, Task task, Options options) {
    for (String category : options.categories()) {
      if (inputs.values().stream().allMatch(input -> find(input, List.of(category)).isEmpty())) {
        throw new BadInputException(
            "the category \""
                + category
                + "\" is not a column; name the columns with Matrix.withColumnNames");
      }
    }
    try {
      inputs.forEach((name, matrix) -> tables.put(name, read(name, matrix, task, options)));
      warnings.addAll(TableReview.of(tables.values()));
      if (task instanceof Task.Stats stats && stats.splitsByRows()) {
        warnings.addAll(StoredTable.conform(tables.values()));
      }
    } catch (RuntimeException e) {
      close();
      throw e;
    }
  }

  /** What some options say of single cells. */
  static ReadRules cellRules(Options options) {
    Map<String, LevelsAs> levels = new HashMap<>();
    options
        .levelsAs()
        .forEach(
            (column, how) -> levels.put(column, LevelsAs.valueOf(how.toUpperCase(Locale.ROOT))));
    return ReadRules.DEFAULTS
        .withMissingIn(options.missingIn())
        .withLevelsAs(levels)
        .withDateOrder(
            options
                .dateOrder()
                .map(order -> DateOrder.valueOf(order.toUpperCase(Locale.ROOT)))
                .orElse(null));
  }

  private static StoredTable read(String name, Matrix matrix, Task task, Options options) {
    ReadRules rules = cellRules(options).withStatistics(task instanceof Task.Stats);
    if (options.dropsMissing()) {
      rules = rules.withMissing(ReadRules.Missing.DROP);
    }
    if (options.joins()) {
      rules =
          rules
              .withKeys(
                  options.joinsExactly()
                      ? ReadRules.Keys.JOINED_EXACTLY
                      : options.joinsNumerically()
                          ? ReadRules.Keys.JOINED_AS_NUMBERS
                          : ReadRules.Keys.JOINED)
              .withRepeats(options.repeatingInput().equals(Optional.of(name)));
    }
    boolean keyed = options.checksKeys() || options.joins();
    Table table = new MatrixTable(name, matrix, keyed, rules, find(matrix, options.categories()));
    return StoredTable.read(table, options.decimals());
  }

  private static List<Integer> find(Matrix matrix, List<String> wanted) {
    List<String> names = matrix.columnNames();
    return IntStream.range(0, names.size())
        .filter(column -> wanted.stream().anyMatch(names.get(column)::equalsIgnoreCase))
        .boxed()
        .toList();
  }

  /** What the caller should be told of cells that were accepted. */
  public List<String> warnings() {
    return List.copyOf(warnings);
  }

  public Map<String, StoredTable> tables() {
    return tables;
  }

  @Override
  public void close() {
    tables.values().forEach(StoredTable::close);
  }
}

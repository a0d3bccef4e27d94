package org.agecmpc.internal.local;

import java.math.BigInteger;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import org.agecmpc.Matrix;
import org.agecmpc.internal.dataset.DatasetColumn;
import org.agecmpc.internal.dataset.DatasetKey;
import org.agecmpc.internal.dataset.DatasetRows;
import org.agecmpc.internal.dataset.DatasetSchema;
import org.agecmpc.internal.dataset.Privacy;
import org.agecmpc.internal.job.Task;
import org.agecmpc.internal.sql.syntax.SqlText;
import org.agecmpc.internal.table.Attribute;
import org.agecmpc.internal.table.Type;
import org.agecmpc.internal.table.plain.ReadRules;

/**
 * A padded table whose schema does not follow from its cells. A row has the keys id and site, a
 * number x and a level t, any of which may be null.
 *
 * @param repeats the most rows of one id, which stands for a person
 * @param room the rows with the padding
 */
record KeyedRows(String name, int repeats, int room, List<Object[]> rows) {
  static KeyedRows of(String name, int repeats, int rows, IntFunction<Object[]> row) {
    return new KeyedRows(name, repeats, rows, IntStream.range(0, rows).mapToObj(row).toList());
  }

  static Object[] row(Object... cells) {
    return cells;
  }

  private DatasetRows read() {
    List<DatasetColumn> columns =
        List.of(
                new Attribute("id", new Type.Key(), true),
                new Attribute("site", new Type.Key(), true),
                new Attribute("x", new Type.Decimal(0, BigInteger.valueOf(100)), true),
                new Attribute("t", new Type.Level(List.of("a", "b")), true))
            .stream()
            .map(
                attribute ->
                    new DatasetColumn(attribute, attribute.name().equals("x"), false, List.of()))
            .toList();
    List<DatasetKey> keys =
        List.of(
            new DatasetKey(List.of("id"), ReadRules.Keys.JOINED, repeats),
            new DatasetKey(List.of("site"), ReadRules.Keys.JOINED, room));
    return DatasetRows.read(
        name,
        Matrix.ofCells(rows.toArray(Object[][]::new)).withColumnNames("id", "site", "x", "t"),
        new DatasetSchema(name, List.of("owner"), room, true, keys, columns),
        ReadRules.DEFAULTS);
  }

  /** Plans a query on some tables, and uses that plan while they are open. */
  static <T> T with(
      String sql, List<KeyedRows> tables, int z, int minCount, Function<LocalTables, T> use) {
    return with(new Task.Query(SqlText.parse(sql)), tables, z, minCount, use);
  }

  /** The same for any task. */
  static <T> T with(
      Task.OnTables task,
      List<KeyedRows> tables,
      int z,
      int minCount,
      Function<LocalTables, T> use) {
    return with(task, tables, z, minCount, name -> 1, use);
  }

  /** The same under the minimum count that each table's owner asks for. */
  static <T> T with(
      Task.OnTables task,
      List<KeyedRows> tables,
      int z,
      int minCount,
      ToIntFunction<String> people,
      Function<LocalTables, T> use) {
    Map<String, DatasetRows> read = new HashMap<>();
    try {
      tables.forEach(table -> read.put(table.name, table.read()));
      return use.apply(new LocalTables(task, read, z, minCount, people, name -> Privacy.NONE));
    } finally {
      read.values().forEach(DatasetRows::close);
    }
  }
}

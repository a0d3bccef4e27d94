package org.agecmpc.internal.net.oracle;

import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.agecmpc.Matrix;
import org.agecmpc.internal.net.config.DatasetFile;

/** A small table with nulls, ties, negative numbers and the calendar's hard days. */
record SampleTable(Shape shape, List<List<Object>> rows, boolean padded) {
  /** A table's name and keys. Only its first key can be unique. */
  record Shape(String name, List<String> keys, boolean unique, List<Column> columns) {
    List<String> names() {
      return Stream.concat(keys.stream(), columns.stream().map(Column::name)).toList();
    }
  }

  /** A column, with its type in DuckDB and in a data set's file. */
  record Column(String name, String sqlType, String declared) {}

  static final List<String> TEXTS = List.of("B", "a", "ab", "b_", "it's", "é");
  static final List<String> DAYS =
      List.of(
          "1900-03-01",
          "1969-12-31",
          "2000-02-29",
          "2023-01-31",
          "2023-02-28",
          "2023-03-01",
          "2023-12-31",
          "2024-01-01",
          "2024-02-29",
          "2024-03-31");
  private static final List<Column> COLUMNS =
      List.of(
          new Column("x", "BIGINT", "type = 'number', decimals = 0, bound = 1000, negative = true"),
          new Column(
              "y", "DECIMAL(9, 2)", "type = 'number', decimals = 2, bound = 100, negative = true"),
          new Column("d", "DATE", "type = 'date'"),
          new Column("t", "VARCHAR", "type = 'level', levels = "),
          new Column("b", "BOOLEAN", "type = 'boolean', words = ['false', 'true']"),
          new Column("g", "BIGINT", "type = 'level', levels = ['-1', '2', '10']"));
  static final List<Shape> SHAPES =
      List.of(
          new Shape("people", List.of("id", "site"), true, COLUMNS),
          new Shape("others", List.of("id", "site"), true, COLUMNS),
          new Shape("visits", List.of("id", "site"), false, COLUMNS),
          new Shape("sites", List.of("site"), true, COLUMNS),
          new Shape("members", List.of("id"), true, List.of()));
  private static final int MOST_ROWS = 12;

  /** Without being full, a table may have a single row, and a column no values. */
  static List<SampleTable> all(Random random, boolean full) {
    return SHAPES.stream().map(shape -> of(shape, random, full)).toList();
  }

  private static SampleTable of(Shape shape, Random random, boolean full) {
    List<Integer> unique =
        new ArrayList<>(
            IntStream.rangeClosed(1, shape.name.equals("sites") ? 5 : MOST_ROWS).boxed().toList());
    Collections.shuffle(unique, random);
    int count =
        full || random.nextInt(12) > 0
            ? unique.size() - 1 - random.nextInt(3)
            : 1 + random.nextInt(2);
    List<List<Object>> rows = Stream.<List<Object>>generate(ArrayList::new).limit(count).toList();
    for (String name : shape.names()) {
      int nullsOfFive = random.nextInt(3) == 0 ? 0 : full || random.nextInt(30) > 0 ? 1 : 5;
      for (int row = 0; row < count; row++) {
        Object cell =
            shape.unique && name.equals(shape.keys.get(0))
                ? unique.get(row)
                : cell(shape, name, random);
        rows.get(row).add(random.nextInt(5) < nullsOfFive ? null : cell);
      }
    }
    return new SampleTable(shape, rows, random.nextBoolean());
  }

  private static Object cell(Shape shape, String column, Random random) {
    boolean far = random.nextInt(6) == 0;
    return switch (column) {
      case "id" -> 1 + random.nextInt(6);
      case "site" -> 1 + random.nextInt(4);
      case "x" -> far ? 1000 * random.nextInt(-1, 2) : random.nextInt(-3, 5);
      case "y" ->
          BigDecimal.valueOf(far ? random.nextInt(-10_000, 10_001) : 50 * random.nextInt(-4, 6), 2);
      case "d" ->
          LocalDate.parse(DAYS.get(random.nextInt(DAYS.size())))
              .plusDays(far ? random.nextInt(400) : 0);
      case "t" -> levels(shape).get(random.nextInt(3));
      case "b" -> random.nextBoolean();
      default -> List.of(-1, 2, 10).get(random.nextInt(3));
    };
  }

  /** Each table has some levels of its own. */
  private static List<String> levels(Shape shape) {
    return TEXTS.subList(SHAPES.indexOf(shape), SHAPES.indexOf(shape) + 3);
  }

  Matrix matrix() {
    return Matrix.ofCells(rows.stream().map(List::toArray).toArray(Object[][]::new))
        .withColumnNames(shape.names().toArray(String[]::new));
  }

  /** The file of a data set, which states gaps only where there are some. */
  DatasetFile file(String source, int z) {
    StringBuilder text = new StringBuilder();
    text.append(
        "name = '%s'\nsources = ['%s']\nrows = %s\npad = %s\nz = %s\n"
            .formatted(shape.name, source, MOST_ROWS + 1, padded, z));
    for (String key : shape.keys) {
      boolean unique = shape.unique && key.equals(shape.keys.get(0));
      text.append(
          "[[keys]]\ncolumns = ['%s']\nrows-per-value = %s\n"
              .formatted(key, unique ? 1 : MOST_ROWS));
    }
    text.append("[columns]\n");
    for (int at = 0; at < shape.names().size(); at++) {
      int column = at;
      String type =
          at < shape.keys.size()
              ? "type = 'key'"
              : shape.columns.get(at - shape.keys.size()).declared;
      text.append(
          "%s = { %s%s, gaps = %s }\n"
              .formatted(
                  shape.names().get(at),
                  type,
                  type.endsWith("= ")
                      ? levels(shape).stream().map(level -> '"' + level + '"').toList()
                      : "",
                  rows.stream().anyMatch(row -> row.get(column) == null)));
    }
    text.append(
        "[policy]\nallow = ['tables']\nmin-count = 1\nwith = "
            + SHAPES.stream().map(other -> "'" + other.name + "'").toList());
    return new DatasetFile(shape.name + ".toml", text.toString());
  }
}

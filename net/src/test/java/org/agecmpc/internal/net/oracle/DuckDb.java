package org.agecmpc.internal.net.oracle;

import static java.util.stream.Collectors.joining;

import java.math.BigDecimal;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The oracle, in memory. */
final class DuckDb implements AutoCloseable {
  private final Connection connection = DriverManager.getConnection("jdbc:duckdb:");

  DuckDb() throws SQLException {
    // A division by 0 is null, and not infinite.
    execute(
        "SET ieee_floating_point_ops = false; SET threads = 1; SET autoinstall_known_extensions = false");
    // Its optimiser takes x BETWEEN y AND x for true or null, also where y is greater.
    execute("PRAGMA disable_optimizer");
  }

  void load(List<SampleTable> tables) throws SQLException {
    for (SampleTable table : tables) {
      SampleTable.Shape shape = table.shape();
      execute(
          Stream.concat(
                  shape.keys().stream().map(key -> key + " BIGINT"),
                  shape.columns().stream().map(column -> column.name() + " " + column.sqlType()))
              .collect(joining(", ", "CREATE OR REPLACE TABLE " + shape.name() + " (", ")")));
      if (!table.rows().isEmpty()) {
        execute(
            table.rows().stream()
                .map(
                    row ->
                        row.stream()
                            .map(
                                cell ->
                                    cell == null
                                        ? "NULL"
                                        : "'" + cell.toString().replace("'", "''") + "'")
                            .collect(joining(", ", "(", ")")))
                .collect(joining(", ", "INSERT INTO " + shape.name() + " VALUES ", "")));
      }
    }
  }

  void execute(String sql) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      statement.execute(sql);
    }
  }

  /** Nothing, if a number is too large for its types. */
  Optional<List<List<Object>>> rows(String sql) throws SQLException {
    try (Statement statement = connection.createStatement();
        ResultSet result = statement.executeQuery(sql)) {
      List<List<Object>> rows = new ArrayList<>();
      while (result.next()) {
        List<Object> row = new ArrayList<>();
        while (row.size() < result.getMetaData().getColumnCount()) {
          row.add(result.getObject(row.size() + 1));
        }
        rows.add(row);
      }
      return Optional.of(rows);
    } catch (SQLException e) {
      if (e.getMessage()
          .matches("(?s).*(Overflow|[Oo]ut of [Rr]ange|(Could not cast|Casting) value).*")) {
        return Optional.empty();
      }
      throw new SQLException(sql, e);
    }
  }

  /**
   * Whether two results have the same rows. Only what DuckDB has as a float may differ a little.
   */
  static boolean agree(List<List<Object>> expected, List<List<Object>> found, boolean ordered) {
    List<List<Object>> left = new ArrayList<>(found);
    for (List<Object> row : expected) {
      int at =
          IntStream.range(0, left.size())
              .filter(other -> same(row, left.get(other)))
              .findFirst()
              .orElse(-1);
      if (at < 0 || (ordered && at > 0)) {
        return false;
      }
      left.remove(at);
    }
    return left.isEmpty();
  }

  static boolean agreeButForNulls(List<Object> expected, List<Object> found) {
    return IntStream.range(0, expected.size())
        .allMatch(at -> found.get(at) == null || sameCell(expected.get(at), found.get(at)));
  }

  private static boolean same(List<Object> expected, List<Object> found) {
    return expected.size() == found.size()
        && IntStream.range(0, found.size())
            .allMatch(at -> sameCell(expected.get(at), found.get(at)));
  }

  private static boolean sameCell(Object expected, Object found) {
    if (expected instanceof Double real && found instanceof BigDecimal number) {
      return Math.abs(real - number.doubleValue()) <= 1e-9 * Math.max(1, Math.abs(real));
    } else if (expected instanceof Number exact && found instanceof BigDecimal number) {
      return new BigDecimal(exact.toString()).compareTo(number) == 0;
    }
    return Objects.equals(expected, found);
  }

  @Override
  public void close() throws SQLException {
    connection.close();
  }
}

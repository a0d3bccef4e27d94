package org.agecmpc.internal.table.plain;

import java.math.BigDecimal;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.agecmpc.Matrix;
import org.jspecify.annotations.Nullable;

/** Rows in memory as a table for a data set. A cell is a BigDecimal, a Double, a String or null. */
public final class ChosenRows implements Table {

  private final String name;
  private final ChosenColumns chosen;
  private final Iterator<@Nullable Object[]> rows;
  private final List<Integer> parts;
  private final ColumnRoles roles;
  private final RowBuilder builder;
  private long line;

  /** For rows that follow so many others. */
  public ChosenRows(
      String name, ChosenColumns chosen, Iterator<@Nullable Object[]> rows, long rowsBefore) {
    this.name = name;
    this.chosen = chosen;
    this.rows = rows;
    line = rowsBefore;
    parts = chosen.parts();
    roles = chosen.roles();
    builder = RowBuilder.of(this);
  }

  /**
   * Reads the columns of a matrix that a chooser picks.
   *
   * @param keyNames the columns of the keys. The row names stand for the first that is no column.
   */
  public static ChosenRows of(
      String name, Matrix matrix, List<String> keyNames, ColumnChooser chooser) {
    List<String> rowNames = matrix.rowNames();
    List<String> called = ChosenColumns.called(matrix.columns(), matrix.columnNames());
    List<String> index =
        keyNames.stream()
            .filter(key -> !rowNames.isEmpty())
            .filter(
                key ->
                    called.stream().map(CellText::folded).noneMatch(CellText.folded(key)::equals))
            .limit(1)
            .toList();
    List<String> names =
        index.isEmpty()
            ? matrix.columnNames()
            : Stream.concat(called.stream(), index.stream()).toList();
    int width = matrix.columns() + index.size();
    Matrix cells = matrix instanceof Labelled labelled ? labelled.cells() : matrix;
    IntFunction<@Nullable Object[]> read =
        row -> {
          @Nullable Object[] values = new Object[width];
          for (int at = 0; at < width; at++) {
            values[at] = at < cells.columns() ? cell(cells, row, at) : rowNames.get(row);
          }
          return values;
        };
    return new ChosenRows(
        name,
        chooser.choose(name, width, names),
        IntStream.range(0, matrix.rows()).mapToObj(read).iterator(),
        0);
  }

  private static @Nullable Object cell(Matrix cells, int row, int column) {
    if (cells instanceof MixedCells mixed) {
      return mixed.cell(row, column);
    } else if (cells instanceof Cells stored && stored.floats != null) {
      return stored.floats[row][column];
    }
    return cells.get(row, column);
  }

  /** In a matrix a string means what it says, unless the rules list words for no value. */
  public static ReadRules literal(ReadRules rules) {
    return rules.missingWords().equals(ReadRules.USUAL_MISSING_WORDS)
        ? rules.withMissingWords(Set.of())
        : rules;
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public int columns() {
    return chosen.values().size();
  }

  @Override
  public List<String> columnNames() {
    return chosen.values().stream().map(chosen.names()::get).toList();
  }

  @Override
  public ColumnRoles roles() {
    return roles;
  }

  @Override
  public void read(Rows batch) {
    while (!batch.isFull() && rows.hasNext()) {
      @Nullable Object[] row = rows.next();
      builder.start(batch, ++line);
      for (int column = 0; column < batch.columns(); column++) {
        builder.cell(column, row[chosen.values().get(column)]);
      }
      for (int part = 0; part < parts.size(); part++) {
        Object cell = row[parts.get(part)];
        if (cell instanceof Double binary) {
          builder.key(part, binary, FloatWidth.DOUBLE);
        } else if (cell instanceof BigDecimal number) {
          builder.key(part, number.stripTrailingZeros().toPlainString());
        } else {
          builder.key(part, Objects.toString(cell, ""));
        }
      }
      builder.finish();
    }
  }
}

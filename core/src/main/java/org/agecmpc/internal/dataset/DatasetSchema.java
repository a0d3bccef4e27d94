package org.agecmpc.internal.dataset;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.agecmpc.internal.table.Schema;
import org.agecmpc.internal.table.plain.Column;
import org.agecmpc.internal.table.plain.Declaration;

/**
 * The public shape of a data set. An upload is its mask, if it is padded, and then the columns of
 * {@link #schema}. Stored shares depend on this layout, so it is fixed for good.
 *
 * @param name in lower case
 * @param sources the parties that each publish some of its rows
 * @param rows the most rows of one upload
 * @param padded whether every upload is filled up to that many, which hides how many it has
 * @param keys of which the first identifies people; without one, each row is a person
 * @param columns in the order of the owner's file, with those of the keys
 */
public record DatasetSchema(
    String name,
    List<String> sources,
    int rows,
    boolean padded,
    List<DatasetKey> keys,
    List<DatasetColumn> columns) {

  public static final int MAX_KEYS = 8;

  private static final Pattern NUMBERED = Pattern.compile("column\\d+");

  /** The most integers of a row. */
  public static final int MAX_WIDTH = 10_000;

  public DatasetSchema {
    sources = List.copyOf(sources);
    keys = List.copyOf(keys);
    columns = List.copyOf(columns);
  }

  /** The most that {@code rows} may be. */
  public static int mostRows(boolean keyed) {
    return keyed ? Declaration.MAX_JOINED_ROWS : Declaration.MAX_ROWS;
  }

  /** Whether a name is that of a table which an analyst brings to its own query. */
  public static boolean isOwnTable(String name) {
    return name.startsWith("~");
  }

  /** An attribute for each column. */
  public Schema schema() {
    return new Schema(columns.stream().map(DatasetColumn::attribute).toList());
  }

  /** Whether its table had a header. The columns of one without are called by their numbers. */
  public boolean hasNames() {
    return !columns.stream().allMatch(column -> isUnnamed(column.name()));
  }

  /** Whether a column is called by its number. */
  public static boolean isUnnamed(String column) {
    return NUMBERED.matcher(column).matches();
  }

  /** The most rows of one person in an upload. */
  public int rowsPerPerson() {
    return keys.isEmpty() ? 1 : keys.get(0).mostRows();
  }

  /** The table of numbers that is shared. A table of keys alone shares a mask, to have a column. */
  public Declaration upload(int uploadedRows) {
    Schema schema = schema();
    List<Column> shared = new ArrayList<>(isMasked() ? List.of(Declaration.INDICATOR) : List.of());
    for (int column = 0; column < schema.width(); column++) {
      int scale = schema.scale(column);
      shared.add(new Column(scale, new BigDecimal(schema.bound(column), scale), false));
    }
    return new Declaration(name, uploadedRows, shared, List.of(), isMasked(), List.of());
  }

  /** Whether an upload starts with a column that is 1 in a row of the owner's, and 0 in padding. */
  public boolean isMasked() {
    return padded || columns.stream().allMatch(column -> column.attribute().width() == 0);
  }
}

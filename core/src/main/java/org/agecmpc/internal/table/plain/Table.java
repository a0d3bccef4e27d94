package org.agecmpc.internal.table.plain;

import java.util.List;
import org.agecmpc.BadInputException;

/**
 * A table that is read once, in batches of rows. File formats and in-memory matrices supply one.
 */
public interface Table extends AutoCloseable {
  /** What messages call this table, such as its file name. */
  String name();

  /** The number of columns that {@link #read} fills, after any selection and without the key. */
  int columns();

  /** One name per column, or an empty list. */
  List<String> columnNames();

  /** The keys, the categories and the rules. A table that has any fills rows by a RowBuilder. */
  default ColumnRoles roles() {
    return ColumnRoles.NUMBERS;
  }

  /**
   * Fills an empty batch until it is full or the table ends. A batch that is left with fewer rows
   * than its capacity is the last one.
   *
   * @throws BadInputException if a cell is not a number, naming its row and column
   */
  void read(Rows batch);

  /** The order that the source gives a category's levels, as pandas does, or none. */
  default List<String> levelOrder(int column) {
    return List.of();
  }

  /** What was decided while reading, for the summary line: "a.csv: header", say. May be empty. */
  default String remarks() {
    return "";
  }

  @Override
  default void close() {}
}

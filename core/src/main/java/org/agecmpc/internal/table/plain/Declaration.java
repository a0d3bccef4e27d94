package org.agecmpc.internal.table.plain;

import java.math.BigDecimal;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * What is public about a private input: the table of numbers that is shared.
 *
 * @param name its name in the expression
 * @param rows with presence, an upper limit to which the table is padded
 * @param columnNames one per column, or none
 * @param presence whether column 0 is 1 in a used row, and 0 in a dropped or padding row, whose
 *     other cells are all 0
 * @param categories the runs of columns that stand for levels, from left to right
 */
public record Declaration(
    String name,
    int rows,
    List<Column> columns,
    List<String> columnNames,
    boolean presence,
    List<Category> categories) {
  /** The most rows of an input. */
  public static final int MAX_ROWS = 1_000_000_000;

  /** The most rows of an input that is joined. */
  public static final int MAX_JOINED_ROWS = 50_000_000;

  /** The name of the presence column, in a table whose columns have names. */
  public static final String PRESENCE = "(present)";

  /** The presence column, and the column of a level. */
  public static final Column INDICATOR = new Column(0, BigDecimal.ONE, false);

  public Declaration {
    columns = List.copyOf(columns);
    columnNames = List.copyOf(columnNames);
    categories = List.copyOf(categories);
    int free = presence ? 1 : 0;
    for (Category category : categories) {
      if (category.firstColumn() < free || category.levels().isEmpty()) {
        throw new IllegalArgumentException("categories must have levels, and must not overlap");
      }
      free = category.firstColumn() + category.levels().size();
    }
    if (free > columns.size()) {
      throw new IllegalArgumentException("the levels and the presence column must be columns");
    }
  }

  /** A table of numbers whose rows are all used. */
  public Declaration(String name, int rows, List<Column> columns, List<String> columnNames) {
    this(name, rows, columns, columnNames, false, List.of());
  }

  /** For each column of the owner's own table, its first column in the shared one. */
  public List<Integer> sourceColumns() {
    List<Integer> starts = new ArrayList<>();
    int column = presence ? 1 : 0;
    for (Category category : categories) {
      IntStream.rangeClosed(column, category.firstColumn()).forEach(starts::add);
      column = category.firstColumn() + category.levels().size();
    }
    IntStream.range(column, columns.size()).forEach(starts::add);
    return List.copyOf(starts);
  }

  /** For each category, its position among the columns of the owner's own table. */
  public List<Integer> sourceCategories() {
    List<Integer> starts = sourceColumns();
    return categories.stream().map(category -> starts.indexOf(category.firstColumn())).toList();
  }

  /** The names of the columns of the owner's own table, or none. */
  public List<String> sourceNames() {
    if (columnNames.isEmpty()) {
      return List.of();
    }
    List<String> names = new ArrayList<>(columnNames);
    categories.forEach(category -> names.set(category.firstColumn(), category.name()));
    return sourceColumns().stream().map(names::get).toList();
  }

  /** Whether an owner's columns have these names, in whichever Unicode form. */
  public boolean hasSourceNames(List<String> names) {
    return composed(names).equals(composed(sourceNames()));
  }

  boolean hasSourceNamesInAnyOrder(List<String> names) {
    return Set.copyOf(composed(names)).equals(Set.copyOf(composed(sourceNames())));
  }

  private static List<String> composed(List<String> names) {
    return names.stream().map(name -> Normalizer.normalize(name, Normalizer.Form.NFC)).toList();
  }
}

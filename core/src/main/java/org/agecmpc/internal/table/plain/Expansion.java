package org.agecmpc.internal.table.plain;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.message.Setting;

/**
 * The way from an owner's table to the one that is shared, with its presence column and a column
 * for each level. A row keeps only a mark and its levels' codes, so levels cost no memory.
 */
final class Expansion implements AutoCloseable {
  private static final short DROPPED = 1;
  private static final int MAX_WIDTH = 100_000;

  final List<Levels> categories;
  boolean presence;

  private final String table;
  private final List<String> names;
  private final int columns;
  private final int rowBytes;
  private final boolean marked;
  private final BatchStore marks = new BatchStore();
  private int dropped;

  Expansion(Table table, boolean presence, List<Levels> categories) {
    this.table = table.name();
    this.names = table.columnNames();
    this.columns = table.columns();
    this.presence = presence;
    this.categories = categories;
    this.rowBytes = Short.BYTES * (1 + categories.size());
    this.marked = !isIdentity();
  }

  boolean isIdentity() {
    return !presence && categories.isEmpty();
  }

  /** Notes which rows of a batch are dropped, and the levels of the others. */
  void add(Rows batch, int firstRow) {
    if (!marked && batch.dropped == null) {
      return;
    }
    ByteBuffer bytes = ByteBuffer.allocate(batch.size() * rowBytes);
    boolean allZero = batch.dropped == null && categories.isEmpty();
    for (int row = 0; !allZero && row < batch.size(); row++) {
      bytes.position(row * rowBytes);
      if (!batch.isDropped(row)) {
        bytes.putShort((short) 0);
        for (Levels levels : categories) {
          bytes.putShort(code(levels, batch, row, firstRow));
        }
      } else if (presence) {
        bytes.putShort(DROPPED);
        dropped++;
      } else {
        throw new BadInputException(
            table
                + " row "
                + batch.line(row, firstRow)
                + " lacks a cell, but the job drops no rows; fill it in, or set missing = \"drop\""
                + " in every party's job file");
      }
    }
    marks.add(bytes.array());
  }

  private short code(Levels levels, Rows batch, int row, int firstRow) {
    int code = levels.code(Objects.requireNonNull(batch.level(row * columns + levels.column)));
    if (code < 0) {
      String label = ColumnRoles.label(names, levels.column);
      throw RowBuilder.refusal(table, batch.line(row, firstRow), label, levels.refusal());
    }
    return (short) code;
  }

  /**
   * Gives each table the levels of all, and a presence column if any has one. Returns what is new
   * to warn of.
   */
  static List<String> unite(List<Expansion> tables) {
    List<String> warnings = new ArrayList<>();
    boolean presence = tables.stream().anyMatch(table -> table.presence);
    for (Expansion table : tables) {
      Expansion first = tables.get(0);
      if (!table.categoryColumns().equals(first.categoryColumns())) {
        throw new BadInputException(
            first.table
                + " and "
                + table.table
                + " have their categories in different columns; give all files the same"
                + " "
                + Setting.CATEGORIES
                + ", and one order with "
                + Setting.COLUMNS);
      }
      table.presence = presence;
    }
    for (int index = 0; !tables.isEmpty() && index < tables.get(0).categories.size(); index++) {
      List<Levels> owners = new ArrayList<>();
      for (Expansion table : tables) {
        owners.add(table.categories.get(index));
      }
      String label = ColumnRoles.label(tables.get(0).names, owners.get(0).column);
      String name = CellNotes.name(label);
      List<String> known = owners.stream().flatMap(own -> own.warnings(name).stream()).toList();
      Levels.settle(owners);
      String place = "column " + label + " of all files: ";
      if (owners.get(0).ordered().size() > Category.MAX_LEVELS) {
        throw new BadInputException(place + owners.get(0).refusal());
      }
      owners.stream()
          .flatMap(own -> own.warnings(name).stream())
          .distinct()
          .filter(cause -> !known.contains(cause))
          .forEach(cause -> warnings.add(place + cause));
    }
    tables.forEach(Expansion::requireRoom);
    return warnings;
  }

  private List<Integer> categoryColumns() {
    return categories.stream().map(levels -> levels.column).toList();
  }

  void requireRoom() {
    if (!categories.isEmpty() && width() > MAX_WIDTH) {
      throw new BadInputException(
          table + " has more than " + MAX_WIDTH + " columns and levels; merge or leave out some");
    }
  }

  List<String> warnings() {
    List<String> found = new ArrayList<>();
    for (Levels levels : categories) {
      String label = ColumnRoles.label(names, levels.column);
      levels
          .warnings(CellNotes.name(label))
          .forEach(cause -> found.add(table + ", column " + label + ": " + cause));
    }
    return found;
  }

  int dropped() {
    return dropped;
  }

  /** The number of shared columns. */
  int width() {
    int width = columns + (presence ? 1 : 0);
    for (Levels levels : categories) {
      width += levels.ordered().size() - 1;
    }
    return width;
  }

  /** Spreads the residues of some rows of one batch over zeros. */
  void spread(int[] own, int batch, int skipped, int rows, int[] into, int offset) {
    if (categories.isEmpty() && dropped == 0) {
      Loops.afterOnes(own, columns, rows, into, offset);
      return;
    }
    ByteBuffer bytes = marked ? marks.get(batch) : ByteBuffer.allocate(0);
    int width = width();
    for (int row = 0; row < rows; row++) {
      if (marked && bytes.position((skipped + row) * rowBytes).getShort() == DROPPED) {
        continue;
      }
      int at = offset + row * width;
      if (presence) {
        into[at++] = 1;
      }
      int column = 0;
      for (Levels levels : categories) {
        System.arraycopy(own, row * columns + column, into, at, levels.column - column);
        at += levels.column - column;
        into[at + levels.place(bytes.getShort())] = 1;
        at += levels.ordered().size();
        column = levels.column + 1;
      }
      System.arraycopy(own, row * columns + column, into, at, columns - column);
    }
  }

  private static final class Loops {
    static void afterOnes(int[] own, int columns, int rows, int[] into, int offset) {
      for (int row = 0, at = offset; row < rows; row++, at += columns + 1) {
        into[at] = 1;
        System.arraycopy(own, row * columns, into, at + 1, columns);
      }
    }
  }

  /** Describes the shared table, given the columns of the owner's own. */
  Declaration declare(String input, int rows, List<Column> own) {
    Levels[] byColumn = new Levels[columns];
    categories.forEach(levels -> byColumn[levels.column] = levels);
    List<Column> shared = new ArrayList<>(presence ? List.of(Declaration.INDICATOR) : List.of());
    List<String> terms = new ArrayList<>(presence ? List.of(Declaration.PRESENCE) : List.of());
    List<Category> found = new ArrayList<>();
    for (int column = 0; column < columns; column++) {
      String name = names.isEmpty() ? "" : names.get(column);
      if (byColumn[column] == null) {
        shared.add(own.get(column));
        terms.add(name);
        continue;
      }
      String called = name.isEmpty() ? "column" + (column + 1) : name;
      Category category = new Category(called, shared.size(), byColumn[column].ordered());
      found.add(category);
      for (int level = 0; level < category.levels().size(); level++) {
        shared.add(Declaration.INDICATOR);
        terms.add(category.term(level));
      }
    }
    boolean named = !names.isEmpty() || !found.isEmpty();
    return new Declaration(input, rows, shared, named ? terms : List.of(), presence, found);
  }

  long memory() {
    return marks.memory();
  }

  @Override
  public void close() {
    marks.close();
  }
}

package org.agecmpc.internal.table.plain;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.agecmpc.BadInputException;
import org.agecmpc.Matrix;
import org.agecmpc.internal.field.Block;
import org.agecmpc.internal.field.Field;
import org.jspecify.annotations.Nullable;

/**
 * A table read to its end and kept as exact decimals. So every cell is checked before anything is
 * shared, and each prime sees the same data even if the file changes. Memory stays bounded.
 */
public final class StoredTable implements Secret, AutoCloseable {
  private final String name;
  private final List<String> columnNames;
  private final int columns;
  private final ColumnRoles roles;
  private final StoredNumbers numbers;
  private final StoredKeys keys;
  private final Expansion expansion;
  private int rowsRead;
  private int rows;
  private int rowsPerBatch;
  private String remarks = "";
  private @Nullable SmallGram smallGram;
  private @Nullable CellNotes notes;

  private StoredTable(Table table, KeyCheck check, boolean presence, List<Levels> categories) {
    name = table.name();
    columnNames = table.columnNames();
    columns = table.columns();
    roles = table.roles();
    numbers = new StoredNumbers(columns);
    keys = new StoredKeys(name, roles, check);
    expansion = new Expansion(table, presence, categories);
  }

  /**
   * Reads a table whose decimals, bounds and levels may be taken from its data, as on one machine.
   * It gets a presence column if its rules join or drop rows.
   *
   * @param decimals what to round to; otherwise text is exact and floats keep 12 digits
   */
  public static StoredTable read(Table table, OptionalInt decimals) {
    ReadRules rules = table.roles().rules();
    boolean presence = rules.joins() || rules.missing() == ReadRules.Missing.DROP;
    List<Levels> categories =
        table.roles().categories().stream()
            .map(column -> new Levels(column, List.of(), table.roles()))
            .toList();
    return new StoredTable(table, KeyCheck.ONE_MACHINE, presence, categories)
        .orClose(
            stored -> {
              int limit = rules.joins() ? Declaration.MAX_JOINED_ROWS : Declaration.MAX_ROWS;
              stored.ingest(table, limit, "the limit is " + limit + "; split the table");
              if (stored.rowsUsed() == 0) {
                throw new BadInputException(
                    table.name()
                        + " has no complete row; leave out the columns that are mostly missing");
              }
              stored.numbers.round(decimals);
            });
  }

  /** Reads a table for a version-1 job. */
  public static StoredTable read(Table table, Declaration declared) {
    return read(table, declared, KeyCheck.VERSION_1);
  }

  /**
   * Reads a table that must fit what a job declares, and pads it if it has a presence column.
   * Binary floats are rounded to the declared decimals; any other misfit is refused by row and
   * column.
   */
  public static StoredTable read(Table table, Declaration declared, KeyCheck check) {
    Conformance job = new Conformance(table, declared);
    return new StoredTable(table, check, declared.presence(), job.levels())
        .orClose(
            stored -> {
              stored.ingest(table, declared.rows(), job.rowLimit());
              job.checkRows(stored.rowsRead);
              stored.rows = declared.rows();
              stored.numbers.conform(job);
            });
  }

  private StoredTable orClose(Consumer<StoredTable> reading) {
    try {
      reading.accept(this);
      return this;
    } catch (RuntimeException e) {
      close();
      throw e;
    }
  }

  private void ingest(Table table, int maxRows, String limit) {
    Rows batch = new Rows(columns);
    rowsPerBatch = batch.capacity();
    rowsRead =
        Batches.read(
            table,
            batch,
            maxRows,
            limit,
            firstRow -> {
              keys.add(batch);
              expansion.add(batch, firstRow);
              numbers.add(batch);
            });
    notes = batch.notes;
    keys.finish();
    expansion.categories.forEach(levels -> levels.prefer(table.levelOrder(levels.column)));
    expansion.categories.forEach(levels -> Levels.settle(List.of(levels)));
    expansion.requireRoom();
    rows = rowsRead;
    remarks = table.remarks();
  }

  /**
   * Gives tables that hold different rows of the same columns the same shared columns: every level
   * that any of them has, and a presence column if any has one. Call it before {@link #declare}.
   *
   * @return warnings of levels that look alike across the tables
   */
  public static List<String> conform(Collection<StoredTable> tables) {
    return Expansion.unite(tables.stream().map(table -> table.expansion).toList());
  }

  /** Gives the table a presence column, if it has none. Call it before {@link #declare}. */
  public void addPresence() {
    expansion.presence = true;
  }

  /** The shape, decimals, bounds and levels that the data has. */
  public Declaration declare(String inputName) {
    return expansion.declare(inputName, rows, numbers.columns());
  }

  /** The table as a matrix in memory, for one that is public, small and only numbers. */
  public Matrix toMatrix() {
    if (!expansion.isIdentity()) {
      throw new BadInputException(
          name + " is public, so it can have no categories or dropped rows");
    }
    BigDecimal[][] cells = new BigDecimal[rows][columns];
    numbers.forEachBatch(
        (batch, firstRow) -> {
          for (int cell = 0; cell < batch.size() * columns; cell++) {
            cells[firstRow + cell / columns][cell % columns] = batch.get(cell);
          }
        });
    return Labelled.of(Cells.of(cells), List.of(), columnNames);
  }

  @Override
  public void residues(Field field, int firstRow, int count, int[] into) {
    Objects.checkFromIndexSize(firstRow, count, rows);
    DecimalResidues decimals = new DecimalResidues(field);
    boolean direct = expansion.isIdentity();
    int width = expansion.width();
    int[] own = direct ? into : new int[Math.min(count, rowsPerBatch) * columns];
    if (!direct) {
      Arrays.fill(into, 0, count * width, 0);
    }
    int real = Math.min(count, rowsRead - firstRow);
    for (int done = 0; done < real; ) {
      int batch = (firstRow + done) / rowsPerBatch;
      int skipped = (firstRow + done) % rowsPerBatch;
      int taken = Math.min(real - done, rowsPerBatch - skipped);
      numbers.residues(decimals, batch, skipped, taken, own, direct ? done * columns : 0);
      if (!direct) {
        expansion.spread(own, batch, skipped, taken, into, done * width);
      }
      done += taken;
    }
  }

  @Override
  public synchronized Optional<Block> quickGram(Field field) {
    if (smallGram == null) {
      List<Column> shared = declare(name).columns();
      if (!SmallGram.suits(shared)) {
        return Optional.empty();
      }
      smallGram = new SmallGram(this, rowsRead, shared);
    }
    return Optional.of(smallGram.in(field, rows));
  }

  @Override
  public KeyDigest keys() {
    return keys.digest();
  }

  @Override
  public void keyHashes(int firstRow, int count, byte[] into) {
    Objects.checkFromIndexSize(firstRow, count, rows);
    keys.hashes(firstRow, count, into);
  }

  /** What messages call this table. */
  public String name() {
    return name;
  }

  /** The names of the owner's own columns, or none. */
  public List<String> columnNames() {
    return columnNames;
  }

  public ColumnRoles roles() {
    return roles;
  }

  /** The rows that are shared, with any padding. */
  public int rows() {
    return rows;
  }

  /** The rows of the owner's table, with those that are dropped. */
  public int rowsRead() {
    return rowsRead;
  }

  /** The rows that are neither dropped nor padding. */
  public int rowsUsed() {
    return rowsRead - expansion.dropped();
  }

  /** Whether any value was rounded. */
  public boolean isRounded() {
    return numbers.columns().stream().anyMatch(Column::rounded);
  }

  /** The word, yes or true, that a column of this name had for 1. */
  public Optional<String> wordForOne(String column) {
    return Optional.ofNullable(notes).flatMap(known -> known.wordForOne(column));
  }

  /** What the reader decided, for the summary line. */
  public String remarks() {
    return remarks;
  }

  /** What the owner should be told, although the table was accepted. */
  public List<String> warnings() {
    return warnings(Stream.ofNullable(notes).toList());
  }

  List<String> warnings(List<CellNotes> tables) {
    if (rowsRead == 0) {
      return List.of(EmptyTable.warning(name));
    }
    List<String> cells = notes == null ? List.of() : notes.warnings(name, roles.rules(), tables);
    return Stream.of(keys.warnings(), cells, expansion.warnings()).flatMap(List::stream).toList();
  }

  @Nullable CellNotes notes() {
    return notes;
  }

  void settleDates(List<CellNotes> tables) {
    keys.settleDates(tables);
  }

  /** The bytes of heap that the table occupies. */
  public long memory() {
    return numbers.memory() + keys.memory() + expansion.memory();
  }

  @Override
  public void close() {
    numbers.close();
    keys.close();
    expansion.close();
  }
}

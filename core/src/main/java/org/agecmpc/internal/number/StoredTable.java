package org.agecmpc.internal.number;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.function.ObjIntConsumer;
import org.agecmpc.BadInputException;
import org.agecmpc.Matrix;
import org.agecmpc.internal.field.Field;

/**
 * A table read to its end and kept as exact decimals. So every cell is checked before anything is
 * shared, and each prime sees the same data even if the file changes. Memory stays bounded.
 */
public final class StoredTable implements Secret, AutoCloseable {
  private final String name;
  private final List<String> columnNames;
  private final int columns;
  private final KeyDigest keys = new KeyDigest();
  private final boolean[] rounded;
  private BatchStore store = new BatchStore();
  private Survey survey;
  private int[] roundedTo = new int[0];
  private int rows;
  private int rowsPerBatch;
  private String remarks = "";

  private StoredTable(Table table) {
    name = table.name();
    columnNames = table.columnNames();
    columns = table.columns();
    rounded = new boolean[columns];
    survey = new Survey(columns);
  }

  /**
   * Reads a table whose decimals and bounds may be taken from its data, as on one machine.
   *
   * @param decimals what to round to; otherwise text is exact and floats keep 12 digits
   */
  public static StoredTable read(Table table, OptionalInt decimals) {
    StoredTable stored = new StoredTable(table);
    try {
      stored.ingest(table, Declaration.MAX_ROWS, "the limit is ");
      int[] wanted = new int[stored.columns];
      for (int column = 0; column < wanted.length; column++) {
        int exact = stored.survey.decimals(column);
        int natural =
            exact == Integer.MAX_VALUE ? Rounding.floatDecimals(stored.survey.peak(column)) : exact;
        wanted[column] = Math.min(exact, decimals.orElse(natural));
      }
      stored.round(wanted);
      return stored;
    } catch (RuntimeException e) {
      stored.close();
      throw e;
    }
  }

  /**
   * Reads a table that must fit what a job declares. Binary floats are rounded to the declared
   * decimals; any other value that does not fit is refused by row and column.
   */
  public static StoredTable read(Table table, Declaration declared) {
    Conformance conformance = new Conformance(table.name(), table.columnNames(), declared);
    conformance.checkColumns(table.columns());
    StoredTable stored = new StoredTable(table);
    try {
      stored.ingest(table, declared.rows(), "the job declares ");
      conformance.checkRows(stored.rows);
      if (stored.survey.binary()) {
        stored.round(declared.columns().stream().mapToInt(Column::decimals).toArray());
      }
      if (!conformance.admits(stored.survey)) {
        stored.forEachBatch(stored.store, conformance::checkCells);
      }
      return stored;
    } catch (RuntimeException e) {
      stored.close();
      throw e;
    }
  }

  private void ingest(Table table, int maxRows, String whose) {
    Rows batch = new Rows(columns);
    rowsPerBatch = batch.capacity();
    do {
      batch.clear();
      table.read(batch);
      if (batch.size() > maxRows - rows) {
        throw new BadInputException(name + " has too many rows: " + whose + maxRows);
      }
      for (int row = 0; batch.keys != null && row < batch.size(); row++) {
        keys.add(rows + row, Objects.requireNonNull(batch.key(row)));
      }
      rows += batch.size();
      keep(batch);
    } while (batch.isFull());
    if (rows == 0) {
      throw new BadInputException(name + " has no rows of data");
    }
    remarks = table.remarks();
  }

  private void keep(Rows batch) {
    boolean uniform = CommonScale.apply(batch);
    survey.add(batch, uniform);
    store.add(BatchCodec.encode(batch, uniform));
  }

  private void round(int[] decimals) {
    boolean needed = survey.binary();
    for (int column = 0; column < columns; column++) {
      rounded[column] = survey.decimals(column) > decimals[column];
      needed |= rounded[column];
    }
    if (needed) {
      roundedTo = decimals;
      try (BatchStore unrounded = store) {
        store = new BatchStore();
        survey = new Survey(columns);
        forEachBatch(
            unrounded,
            (batch, firstRow) -> {
              Rounding.apply(batch, decimals);
              keep(batch);
            });
      }
    }
  }

  private void forEachBatch(BatchStore batches, ObjIntConsumer<Rows> action) {
    Rows batch = new Rows(columns);
    for (int index = 0; index < batches.size(); index++) {
      BatchCodec.decode(batches.get(index), batch);
      action.accept(batch, index * rowsPerBatch);
    }
  }

  /** The shape, decimals and bounds that the data has. */
  public Declaration declare(String inputName) {
    List<Column> found = new ArrayList<>();
    for (int column = 0; column < columns; column++) {
      int decimals = rounded[column] ? roundedTo[column] : survey.decimals(column);
      found.add(new Column(decimals, survey.peak(column), rounded[column]));
    }
    return new Declaration(inputName, rows, found, columnNames);
  }

  /** The table as a matrix in memory, for one that is public and small. */
  public Matrix toMatrix() {
    BigDecimal[][] cells = new BigDecimal[rows][columns];
    forEachBatch(
        store,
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
    for (int done = 0; done < count; ) {
      int row = firstRow + done;
      int skipped = row % rowsPerBatch;
      int taken = Math.min(count - done, rowsPerBatch - skipped);
      byte[] batch = store.get(row / rowsPerBatch);
      BatchCodec.residues(
          batch, decimals, skipped * columns, taken * columns, into, done * columns);
      done += taken;
    }
  }

  @Override
  public KeyDigest keys() {
    return keys;
  }

  /** What messages call this table. */
  public String name() {
    return name;
  }

  public int rows() {
    return rows;
  }

  /** Whether any value was rounded. */
  public boolean isRounded() {
    return declare(name).columns().stream().anyMatch(Column::rounded);
  }

  /** What the reader decided, for the summary line. */
  public String remarks() {
    return remarks;
  }

  /** The bytes of heap that the table occupies. */
  public long memory() {
    return store.memory();
  }

  @Override
  public void close() {
    store.close();
  }
}

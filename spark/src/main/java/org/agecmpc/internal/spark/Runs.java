package org.agecmpc.internal.spark;

import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import org.agecmpc.internal.field.Field;
import org.agecmpc.internal.number.Declaration;
import org.agecmpc.internal.number.KeyDigest;
import org.agecmpc.internal.number.Rows;
import org.agecmpc.internal.number.Secret;
import org.agecmpc.internal.number.StoredTable;
import org.agecmpc.internal.number.Table;
import org.apache.spark.sql.Row;

/**
 * Some runs of the table's rows, under their numbers in the whole table. Sharing reads them once
 * for each prime, so they are stored, on disk if they outgrow their part of the heap.
 */
final class Runs implements Secret, AutoCloseable {
  /** For the first row of each run, its place among the stored rows. */
  private final NavigableMap<Integer, Integer> places = new TreeMap<>();

  private final StoredTable stored;

  /**
   * Takes as many rows as the runs have.
   *
   * @param ends for the first row of each run, its end
   */
  Runs(Sender sender, NavigableMap<Integer, Integer> ends, Iterator<Row> rows) {
    int count = 0;
    for (Map.Entry<Integer, Integer> run : ends.entrySet()) {
      places.put(run.getKey(), count);
      count += run.getValue() - run.getKey();
    }
    Declaration whole = sender.declared();
    Declaration part = new Declaration(whole.name(), count, whole.columns(), List.of());
    stored = StoredTable.read(new RowTable(part, sender.cells(), rows), part);
  }

  @Override
  public void residues(Field field, int firstRow, int rows, int[] into) {
    Map.Entry<Integer, Integer> run = Objects.requireNonNull(places.floorEntry(firstRow));
    stored.residues(field, run.getValue() + firstRow - run.getKey(), rows, into);
  }

  @Override
  public KeyDigest keys() {
    throw new IllegalStateException("only the driver has the digest of all keys");
  }

  @Override
  public void close() {
    stored.close();
  }

  private static final class RowTable implements Table {
    private final Declaration declared;
    private final CellReader cells;
    private final Iterator<Row> rows;
    private int taken;

    RowTable(Declaration declared, CellReader cells, Iterator<Row> rows) {
      this.declared = declared;
      this.cells = cells;
      this.rows = rows;
    }

    @Override
    public String name() {
      return declared.name();
    }

    @Override
    public int columns() {
      return declared.columns().size();
    }

    @Override
    public List<String> columnNames() {
      return List.of();
    }

    @Override
    public void read(Rows batch) {
      for (; !batch.isFull() && taken < declared.rows(); taken++) {
        cells.append(rows.next(), batch);
      }
    }
  }
}

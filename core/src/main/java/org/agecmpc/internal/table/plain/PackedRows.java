package org.agecmpc.internal.table.plain;

import java.nio.ByteBuffer;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import org.agecmpc.internal.field.Field;

/**
 * Some rows of a table that other processes have read and checked, under their numbers in the whole
 * table. Memory stays bounded, as in a {@link StoredTable}.
 */
public final class PackedRows implements Secret, AutoCloseable {
  private record Batch(int index, int endRow) {}

  private final int columns;
  private final BatchStore store = new BatchStore();
  private final NavigableMap<Integer, Batch> byFirstRow = new TreeMap<>();

  public PackedRows(int columns) {
    this.columns = columns;
  }

  /**
   * The bytes of a batch of exact decimals. They are as private as its cells, and so is their
   * count.
   */
  public static byte[] pack(Rows batch) {
    return BatchCodec.encode(batch, CommonScale.apply(batch), ByteBuffer.allocate(0)).array();
  }

  public void add(int firstRow, int rows, byte[] packed) {
    byFirstRow.put(firstRow, new Batch(store.size(), firstRow + rows));
    store.add(packed);
  }

  @Override
  public void residues(Field field, int firstRow, int rows, int[] into) {
    DecimalResidues decimals = new DecimalResidues(field);
    for (int done = 0; done < rows; ) {
      int row = firstRow + done;
      Map.Entry<Integer, Batch> found = Objects.requireNonNull(byFirstRow.floorEntry(row));
      Batch batch = found.getValue();
      Objects.checkIndex(row, batch.endRow);
      int taken = Math.min(rows - done, batch.endRow - row);
      int first = (row - found.getKey()) * columns;
      BatchCodec.residues(
          store.get(batch.index), decimals, first, taken * columns, into, done * columns);
      done += taken;
    }
  }

  @Override
  public KeyDigest keys() {
    throw new IllegalStateException("some rows do not make the digest of all keys");
  }

  @Override
  public void close() {
    store.close();
  }
}

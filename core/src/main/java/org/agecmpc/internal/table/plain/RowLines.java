package org.agecmpc.internal.table.plain;

import java.nio.ByteBuffer;

/** What messages call each row of a stored table: its line in the file. */
final class RowLines implements AutoCloseable {

  private final BatchStore store = new BatchStore();
  private long last;
  private int rowsPerBatch = 1;

  /** Gives every row of a batch its line. One that the reader did not name follows the last. */
  void add(Rows batch) {
    ByteBuffer lines = ByteBuffer.allocate(batch.size() * Long.BYTES);
    for (int row = 0; row < batch.size(); row++) {
      last = batch.lineOr(row, last + 1);
      batch.setLine(row, last);
      lines.putLong(last);
    }
    boolean unbroken = batch.size() > 0 && last - lines.getLong(0) == batch.size() - 1;
    store.add(unbroken ? lines.flip().limit(Long.BYTES) : lines.flip());
    rowsPerBatch = batch.capacity();
  }

  long of(int row) {
    ByteBuffer lines = store.get(row / rowsPerBatch);
    int inBatch = row % rowsPerBatch;
    return lines.remaining() == Long.BYTES
        ? lines.getLong(0) + inBatch
        : lines.getLong(inBatch * Long.BYTES);
  }

  @Override
  public void close() {
    store.close();
  }
}

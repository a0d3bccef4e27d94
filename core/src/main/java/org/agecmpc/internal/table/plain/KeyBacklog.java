package org.agecmpc.internal.table.plain;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;

/**
 * Keys that wait for their table's last row, which may be the one that shows the order of dates.
 */
final class KeyBacklog implements AutoCloseable {
  private final BatchStore store = new BatchStore();
  private int capacity;

  void add(Rows batch) {
    byte[][] keys = new byte[batch.size()][];
    int length = 0;
    for (int row = 0; row < keys.length; row++) {
      keys[row] = Objects.requireNonNull(batch.key(row)).getBytes(StandardCharsets.UTF_8);
      length += Long.BYTES + 1 + Integer.BYTES + keys[row].length;
    }
    ByteBuffer bytes = ByteBuffer.allocate(length);
    for (int row = 0; row < keys.length; row++) {
      bytes.putLong(batch.line(row, 0)).put((byte) (batch.isDropped(row) ? 1 : 0));
      bytes.putInt(keys[row].length).put(keys[row]);
    }
    store.add(bytes.array());
    capacity = batch.capacity();
  }

  /** Gives back the batches, with nothing but their keys in a new form. */
  void replay(UnaryOperator<String> form, Consumer<Rows> into) {
    for (int index = 0; index < store.size(); index++) {
      Rows batch = new Rows(0, capacity);
      for (ByteBuffer bytes = store.get(index); bytes.hasRemaining(); batch.addRows(1)) {
        batch.setLine(batch.size(), bytes.getLong());
        if (bytes.get() == 1) {
          batch.drop(batch.size());
        }
        byte[] key = new byte[bytes.getInt()];
        bytes.get(key);
        batch.setKey(batch.size(), form.apply(new String(key, StandardCharsets.UTF_8)));
      }
      into.accept(batch);
    }
  }

  @Override
  public void close() {
    store.close();
  }
}

package org.agecmpc.internal.table.plain;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Feeds a table's cells, levels and keys to a digest, row by row, as they are read. */
public record DigestedTable(Table table, MessageDigest digest) implements Table {
  @Override
  public void read(Rows batch) {
    int first = batch.size();
    table.read(batch);
    ByteBuffer numbers = ByteBuffer.allocate(batch.columns() * (Long.BYTES + Short.BYTES));
    for (int row = first; row < batch.size(); row++) {
      numbers.clear();
      for (int cell = row * batch.columns(); numbers.hasRemaining(); cell++) {
        numbers.putLong(batch.mantissas[cell]);
        numbers.putShort(batch.binary ? Rows.FLOAT : batch.scales[cell]);
        text(batch.wide == null ? null : batch.wide[cell]);
        text(batch.isDropped(row) ? null : batch.level(cell));
      }
      digest.update(numbers.flip());
      text(batch.isDropped(row) ? "" : batch.key(row));
    }
  }

  private void text(@Nullable Object value) {
    if (value != null) {
      String text = value.toString();
      digest.update((text.length() + ":" + text).getBytes(StandardCharsets.UTF_8));
    }
  }

  @Override
  public String name() {
    return table.name();
  }

  @Override
  public int columns() {
    return table.columns();
  }

  @Override
  public List<String> columnNames() {
    return table.columnNames();
  }

  @Override
  public ColumnRoles roles() {
    return table.roles();
  }

  @Override
  public List<String> levelOrder(int column) {
    return table.levelOrder(column);
  }

  @Override
  public String remarks() {
    return table.remarks();
  }

  @Override
  public void close() {
    table.close();
  }
}

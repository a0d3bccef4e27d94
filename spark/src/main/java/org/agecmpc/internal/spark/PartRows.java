package org.agecmpc.internal.spark;

import java.util.Arrays;
import java.util.Iterator;
import java.util.Objects;
import org.agecmpc.internal.field.Field;
import org.agecmpc.internal.table.plain.JoinHashes;
import org.agecmpc.internal.table.plain.KeyDigest;
import org.agecmpc.internal.table.plain.PackedRows;
import org.agecmpc.internal.table.plain.Secret;
import scala.Tuple2;

/** A run of a table's rows, under their numbers in the whole, with any padding after the last. */
final class PartRows implements Secret, AutoCloseable {
  private final int first;
  private final int end;
  private final int realEnd;
  private final int columns;
  private final boolean joins;
  private final PackedRows cells;
  private final KeyDigest digest;
  private final JoinHashes hashes = new JoinHashes();

  /**
   * Makes room for the rows from first to before end.
   *
   * @param realRows the rows of the whole table without padding, which no worker may learn
   */
  PartRows(ExecutorSource source, int first, int end, int realRows) {
    this.first = first;
    this.end = end;
    this.realEnd = Math.max(first, Math.min(end, realRows));
    this.columns = source.declared().columns().size();
    this.joins = source.contract().protocol().joins();
    this.cells = new PackedRows(columns);
    this.digest = source.newKeyDigest();
  }

  static PartRows of(ExecutorSource source, int part, int realRows) {
    PartBoundaries parts = source.parts();
    return new PartRows(source, parts.first(part), parts.end(part), realRows);
  }

  /** Takes all its chunks, in order. A lost one must never pass for padding. */
  void load(Iterator<Tuple2<Integer, byte[]>> chunks) {
    int next = first;
    while (chunks.hasNext()) {
      Tuple2<Integer, byte[]> numbered = chunks.next();
      requireRow(next, numbered._1());
      RowChunk chunk = JavaSerialization.unpack(numbered._2(), RowChunk.class);
      cells.add(next, chunk.rows, chunk.cells);
      for (int row = 0; row < chunk.keys.length; row++) {
        if (joins) {
          hashes.add(chunk.keys[row]);
        } else {
          digest.add(next + row, Objects.requireNonNull(chunk.keys[row]));
        }
      }
      next += chunk.rows;
    }
    requireRow(realEnd, next);
  }

  private static void requireRow(int expected, int found) {
    if (expected != found) {
      throw new IllegalStateException("the chunks of a part do not fit together");
    }
  }

  @Override
  public void residues(Field field, int firstRow, int rows, int[] into) {
    Objects.checkFromIndexSize(firstRow - first, rows, end - first);
    int real = Math.max(0, Math.min(rows, realEnd - firstRow));
    cells.residues(field, firstRow, real, into);
    Arrays.fill(into, real * columns, rows * columns, 0);
  }

  /** The digest of these rows' keys. That of less than the whole table is only good for adding. */
  @Override
  public KeyDigest keys() {
    return digest;
  }

  @Override
  public void keyHashes(int firstRow, int rows, byte[] into) {
    Objects.checkFromIndexSize(firstRow - first, rows, end - first);
    hashes.read(firstRow - first, rows, into);
  }

  @Override
  public void close() {
    cells.close();
    hashes.close();
  }
}

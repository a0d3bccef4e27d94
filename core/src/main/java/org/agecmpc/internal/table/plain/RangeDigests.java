package org.agecmpc.internal.table.plain;

import java.io.IOException;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * A hash list: SHA-256 over the length-prefixed keys of each range of {@link KeyDigest#RANGE_ROWS}
 * rows, and SHA-256 over those digests in order.
 */
final class RangeDigests implements Serializable {
  private static final long serialVersionUID = 1L;

  private final TreeMap<Integer, Range> ranges = new TreeMap<>();
  private transient @Nullable MessageDigest open;
  private transient int nextRow;

  /** Serializable, since Spark's tasks return their ranges. */
  private static final class Range implements Serializable {
    private static final long serialVersionUID = 1L;
    final int rows;
    final byte[] digest;

    Range(int rows, byte[] digest) {
      this.rows = rows;
      this.digest = digest;
    }
  }

  void add(int row, byte[] key) {
    if (row % KeyDigest.RANGE_ROWS == 0) {
      seal();
      open = KeyDigest.sha256();
    } else if (open == null || row != nextRow) {
      throw new IllegalStateException("a range of keys must be digested whole and in order");
    }
    open.update(ByteBuffer.allocate(Integer.BYTES + key.length).putInt(key.length).put(key).flip());
    nextRow = row + 1;
  }

  void add(RangeDigests part) {
    part.seal();
    part.ranges.forEach(this::put);
  }

  byte[] digest() {
    seal();
    MessageDigest whole = KeyDigest.sha256();
    long rows = 0;
    for (Map.Entry<Integer, Range> range : ranges.entrySet()) {
      if (rows != (long) range.getKey() * KeyDigest.RANGE_ROWS) {
        throw new IllegalStateException("some keys were not digested");
      }
      whole.update(range.getValue().digest);
      rows += range.getValue().rows;
    }
    return whole.digest();
  }

  private void seal() {
    if (open != null) {
      int last = nextRow - 1;
      put(last / KeyDigest.RANGE_ROWS, new Range(last % KeyDigest.RANGE_ROWS + 1, open.digest()));
      open = null;
    }
  }

  private void put(int index, Range range) {
    if (ranges.put(index, range) != null) {
      throw new IllegalStateException("a range of keys was digested twice");
    }
  }

  private void writeObject(ObjectOutputStream out) throws IOException {
    seal();
    out.defaultWriteObject();
  }
}

package org.agecmpc.internal.formats.mtx;

import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.util.Arrays;
import org.agecmpc.internal.formats.input.InputBytes;
import org.jspecify.annotations.Nullable;

/** Cells that arrive in any order, kept by panel of rows and spilled to a temporary file. */
final class PanelSpill implements AutoCloseable {
  private static final int CHUNK = 4096;

  /** A chunk starts with the position of its bucket's previous chunk, and its own length. */
  private static final int CHUNK_HEADER = Long.BYTES + Integer.BYTES;

  private static final int ENTRY_HEADER = Integer.BYTES + 2 * Short.BYTES;
  private static final long NO_CHUNK = -1;

  private final @Nullable ByteBuffer[] open;
  private @Nullable FileChannel spill;

  PanelSpill(int count) {
    this.open = new ByteBuffer[count];
  }

  void add(int bucket, int cell, BigDecimal value) throws IOException {
    byte[] mantissa = value.unscaledValue().toByteArray();
    ByteBuffer chunk = open[bucket];
    if (chunk == null) {
      chunk = ByteBuffer.allocate(CHUNK).putLong(NO_CHUNK).putInt(0);
      open[bucket] = chunk;
    }
    if (chunk.remaining() < ENTRY_HEADER + mantissa.length) {
      if (spill == null) {
        spill = InputBytes.scratch();
      }
      long position = spill.position();
      chunk.putInt(Long.BYTES, chunk.position()).clear();
      while (chunk.hasRemaining()) {
        spill.write(chunk);
      }
      chunk.clear().putLong(position).putInt(0);
    }
    chunk
        .putInt(cell)
        .putShort((short) value.scale())
        .putShort((short) mantissa.length)
        .put(mantissa);
  }

  /** Empties a bucket into a panel, adding up the cells that were given more than once. */
  void drain(int bucket, BigDecimal[] panel) throws IOException {
    Arrays.fill(panel, BigDecimal.ZERO);
    ByteBuffer chunk = open[bucket];
    open[bucket] = null;
    if (chunk == null) {
      return;
    }
    chunk.putInt(Long.BYTES, chunk.position());
    while (true) {
      chunk.limit(chunk.getInt(Long.BYTES)).position(CHUNK_HEADER);
      while (chunk.hasRemaining()) {
        int cell = chunk.getInt();
        int scale = chunk.getShort();
        byte[] mantissa = new byte[chunk.getShort()];
        chunk.get(mantissa);
        panel[cell] = panel[cell].add(new BigDecimal(new BigInteger(mantissa), scale));
      }
      long previous = chunk.getLong(0);
      if (previous == NO_CHUNK || spill == null) {
        return;
      }
      chunk.clear();
      while (chunk.hasRemaining()) {
        if (spill.read(chunk, previous + chunk.position()) < 0) {
          throw new IOException("its temporary copy was cut short");
        }
      }
    }
  }

  @Override
  public void close() throws IOException {
    if (spill != null) {
      spill.close();
    }
  }
}

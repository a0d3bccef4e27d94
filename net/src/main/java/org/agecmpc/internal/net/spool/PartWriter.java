package org.agecmpc.internal.net.spool;

import com.google.protobuf.ByteString;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.zip.CRC32C;
import org.agecmpc.BadInputException;
import org.jspecify.annotations.Nullable;

/** Writes a part's residues, which may arrive in pieces of any size, as {@link Pages}. */
public final class PartWriter implements AutoCloseable {
  /** Whole and aligned blocks cost the system least. They share the heap's limit. */
  private static final int BLOCK_BYTES =
      Runtime.getRuntime().maxMemory() > 200 << 20 ? 1 << 20 : 256 << 10;

  /** Direct buffers, which only the garbage collector could free, so a few serve again. */
  private static final Queue<ByteBuffer> SPARE = new ArrayBlockingQueue<>(8);

  private final Pages pages;
  private final PartFile file;
  private final Runnable ifUncached;
  private @Nullable ByteBuffer block;
  private CRC32C crc;
  private long written;

  /**
   * Creates the file.
   *
   * @param ifUncached runs if the finished part mostly passed the page cache by
   */
  PartWriter(Pages pages, CachePolicy policy, Runnable ifUncached) throws IOException {
    this.pages = pages;
    this.file = new PartFile(pages.file, policy);
    this.ifUncached = ifUncached;
    this.crc = pages.checksum(0);
  }

  /** Takes the next bytes, and keeps no reference to them. */
  public void write(ByteString residues) throws IOException {
    if (residues.size() > pages.bytes - written) {
      throw new BadInputException("a part is longer than its header says");
    }
    ByteBuffer buffer = block();
    for (int done = 0; done < residues.size(); ) {
      int count = (int) Math.min(residues.size() - done, Pages.SIZE - written % Pages.SIZE);
      residues.substring(done, done + count).copyTo(buffer);
      crc.update(buffer.slice(buffer.position() - count, count));
      done += count;
      written += count;
      if (written % Pages.SIZE == 0 || written == pages.bytes) {
        buffer.putInt((int) crc.getValue());
        crc = pages.checksum(written / Pages.SIZE);
      }
      if (buffer.position() >= BLOCK_BYTES) {
        file.append(buffer.slice(0, BLOCK_BYTES));
        buffer.flip().position(BLOCK_BYTES).compact();
      }
    }
  }

  private ByteBuffer block() {
    if (block == null) {
      block =
          Objects.requireNonNullElseGet(
              SPARE.poll(), () -> Uncached.allocate(BLOCK_BYTES + Pages.STRIDE));
    }
    return block;
  }

  /** Makes the complete part durable. */
  public void finish() throws IOException {
    if (written != pages.bytes) {
      throw new BadInputException("a part is shorter than its header says");
    }
    file.finish(block().flip());
    if (file.isUncached()) {
      ifUncached.run();
    }
  }

  @Override
  public void close() throws IOException {
    if (block != null) {
      SPARE.offer(block.clear());
      block = null;
    }
    file.close();
  }
}

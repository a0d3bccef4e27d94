package org.agecmpc.internal.net.spool;

import com.google.protobuf.ByteString;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.zip.CRC32C;
import org.agecmpc.BadInputException;
import org.jspecify.annotations.Nullable;

/** Writes a part's residues, which may arrive in pieces of any size, as {@link Pages}. */
public final class PartWriter implements AutoCloseable {
  private final Pages pages;
  private final PartFile file;
  private final Runnable ifUncached;
  private @Nullable WriteBlock block;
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
    ByteBuffer buffer = block().bytes;
    int size = block().size;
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
      if (buffer.position() >= size) {
        file.append(buffer.slice(0, size));
        buffer.flip().position(size).compact();
      }
    }
  }

  private WriteBlock block() {
    if (block == null) {
      block = WriteBlock.take(pages.bytes);
    }
    return block;
  }

  /** Makes the complete part durable. */
  public void finish() throws IOException {
    if (written != pages.bytes) {
      throw new BadInputException("a part is shorter than its header says");
    }
    file.finish(block().bytes.flip());
    if (file.isUncached()) {
      ifUncached.run();
    }
  }

  @Override
  public void close() throws IOException {
    if (block != null) {
      block.giveBack();
      block = null;
    }
    file.close();
  }
}

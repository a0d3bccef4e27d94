package org.agecmpc.internal.net.spool;

import com.google.protobuf.ByteString;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.util.zip.CRC32C;
import org.agecmpc.BadInputException;

/** Writes a part's residues, which may arrive in pieces of any size, as {@link Pages}. */
public final class PartWriter implements AutoCloseable {
  private final Pages pages;
  private final FileChannel channel;
  private CRC32C crc;
  private long written;

  PartWriter(Pages pages) throws IOException {
    this.pages = pages;
    this.channel = JobDirectory.create(pages.file());
    this.crc = pages.checksum(0);
  }

  public void write(ByteString residues) throws IOException {
    if (residues.size() > pages.bytes() - written) {
      throw new BadInputException("a part is longer than its header says");
    }
    ByteBuffer buffer = Pages.BUFFER.get().clear();
    for (int done = 0; done < residues.size(); ) {
      if (buffer.remaining() < Pages.STRIDE) {
        flush(buffer);
      }
      int count = (int) Math.min(residues.size() - done, Pages.SIZE - written % Pages.SIZE);
      residues.substring(done, done + count).copyTo(buffer);
      crc.update(buffer.slice(buffer.position() - count, count));
      done += count;
      written += count;
      if (written % Pages.SIZE == 0 || written == pages.bytes()) {
        buffer.putInt((int) crc.getValue());
        crc = pages.checksum(written / Pages.SIZE);
      }
    }
    flush(buffer);
  }

  private void flush(ByteBuffer buffer) throws IOException {
    for (buffer.flip(); buffer.hasRemaining(); ) {
      channel.write(buffer);
    }
    buffer.clear();
  }

  /** Makes the complete part durable. */
  public void finish() throws IOException {
    if (written != pages.bytes()) {
      throw new BadInputException("a part is shorter than its header says");
    }
    channel.force(false);
  }

  @Override
  public void close() throws IOException {
    channel.close();
  }
}

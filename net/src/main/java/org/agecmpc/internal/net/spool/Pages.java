package org.agecmpc.internal.net.spool;

import java.io.IOException;
import java.io.StreamCorruptedException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.zip.CRC32C;

/**
 * A part's file: pages of 16 KiB, each followed by its CRC32C. The checksum also covers the part,
 * the worker and the page's number, so a page is valid in its own place only.
 */
record Pages(Path file, String owner, long bytes) {
  static final int SIZE = 1 << 14;
  static final int STRIDE = SIZE + Integer.BYTES;
  private static final int AT_ONCE = 16;

  /** Direct, so that the JDK makes no copy of its own. */
  private static final ThreadLocal<ByteBuffer> BUFFER =
      ThreadLocal.withInitial(() -> ByteBuffer.allocateDirect(AT_ONCE * STRIDE));

  static long fileSize(long bytes) {
    return bytes + (bytes + SIZE - 1) / SIZE * Integer.BYTES;
  }

  CRC32C checksum(long page) {
    CRC32C crc = new CRC32C();
    crc.update(owner.getBytes(StandardCharsets.UTF_8));
    crc.update(ByteBuffer.allocate(Long.BYTES).putLong(page).array());
    return crc;
  }

  /** Reads residues from any offset, and throws unless all their pages are intact. */
  void read(long offset, int length, byte[] into, int at) throws IOException {
    try (FileChannel channel = FileChannel.open(file)) {
      if (channel.size() != fileSize(bytes)) {
        throw new StreamCorruptedException("a spool file has the wrong length");
      }
      ByteBuffer buffer = BUFFER.get();
      long end = offset + length;
      for (long page = offset / SIZE; page * SIZE < end; ) {
        long pages = Math.min(AT_ONCE, (end - 1) / SIZE + 1 - page);
        long position = page * STRIDE;
        int filled = (int) Math.min(pages * STRIDE, fileSize(bytes) - position);
        for (buffer.clear().limit(filled); buffer.hasRemaining(); ) {
          if (channel.read(buffer, position + buffer.position()) < 0) {
            throw new StreamCorruptedException("a spool file ends early");
          }
        }
        for (int start = 0; start < filled; start += STRIDE, page++) {
          int size = Math.min(STRIDE, filled - start) - Integer.BYTES;
          CRC32C crc = checksum(page);
          crc.update(buffer.slice(start, size));
          if ((int) crc.getValue() != buffer.getInt(start + size)) {
            throw new StreamCorruptedException("a spool file fails its checksum");
          }
          long from = Math.max(offset, page * SIZE);
          int count = (int) (Math.min(end, page * SIZE + size) - from);
          buffer.get(start + (int) (from - page * SIZE), into, at + (int) (from - offset), count);
        }
      }
    }
  }

  void verify() throws IOException {
    byte[] scratch = new byte[(int) Math.min(bytes, AT_ONCE * SIZE)];
    for (long offset = 0; offset < bytes; offset += scratch.length) {
      read(offset, (int) Math.min(scratch.length, bytes - offset), scratch, 0);
    }
  }
}

package org.agecmpc.internal.net.spool;

import java.io.IOException;
import java.io.StreamCorruptedException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.zip.CRC32C;

/**
 * A part's file: pages of 16 KiB, each followed by its CRC32C. The checksum also covers the part,
 * the worker and the page's number, so a page is valid in its own place only.
 */
final class Pages {
  static final int SIZE = 1 << 14;
  static final int STRIDE = SIZE + Integer.BYTES;

  final Path file;
  final long bytes;

  /** Whether to read it past the page cache, as it was written. */
  final boolean uncached;

  private final byte[] owner;

  Pages(Path file, String owner, long bytes, boolean uncached) {
    this.file = file;
    this.owner = owner.getBytes(StandardCharsets.UTF_8);
    this.bytes = bytes;
    this.uncached = uncached;
  }

  static long fileSize(long bytes) {
    return bytes + (bytes + SIZE - 1) / SIZE * Integer.BYTES;
  }

  CRC32C checksum(long page) {
    CRC32C crc = new CRC32C();
    crc.update(owner);
    crc.update(ByteBuffer.allocate(Long.BYTES).putLong(page).array());
    return crc;
  }

  FileChannel open() throws IOException {
    return uncached ? Uncached.open(file, StandardOpenOption.READ) : FileChannel.open(file);
  }

  /** Reads residues from any offset, and throws unless all their pages are intact. */
  void read(long offset, int length, byte[] into, int at) throws IOException {
    long end = offset + length;
    for (long page = offset / SIZE; page * SIZE < end; ) {
      ByteBuffer held = PageWindow.from(this, page, (end - 1) / SIZE + 1 - page);
      for (int start = 0; start < held.limit() && page * SIZE < end; start += STRIDE, page++) {
        int size = Math.min(STRIDE, held.limit() - start) - Integer.BYTES;
        CRC32C crc = checksum(page);
        crc.update(held.slice(start, size));
        if ((int) crc.getValue() != held.getInt(start + size)) {
          throw new StreamCorruptedException("a spool file fails its checksum");
        }
        long from = Math.max(offset, page * SIZE);
        int count = (int) (Math.min(end, page * SIZE + size) - from);
        held.get(start + (int) (from - page * SIZE), into, at + (int) (from - offset), count);
      }
    }
  }

  void verify() throws IOException {
    byte[] scratch = new byte[(int) Math.min(bytes, PageWindow.FEW_PAGES * SIZE)];
    for (long offset = 0; offset < bytes; offset += scratch.length) {
      read(offset, (int) Math.min(scratch.length, bytes - offset), scratch, 0);
    }
  }
}

package org.agecmpc.internal.net.spool;

import java.io.IOException;
import java.io.StreamCorruptedException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.zip.CRC32C;
import org.agecmpc.internal.net.config.FileNumbers;
import org.agecmpc.internal.net.wire.LedgerEntry;

/**
 * A worker's ledger on disk: a line with the version, and then a frame for each entry. A frame is
 * the entry's length, a CRC-32C of that, the entry, and a CRC-32C of it. For one thread at a time.
 */
public final class LedgerFile {
  private static final byte[] MAGIC = "cmpc ledger 1\n".getBytes(StandardCharsets.US_ASCII);
  private static final int HEAD = 2 * Integer.BYTES;

  private final Path file;
  private final FileNumbers numbers = new FileNumbers();

  /** The bytes up to the end of the last whole frame; 0 while there is no file. */
  private long length;

  public LedgerFile(Path file) {
    this.file = file;
  }

  /**
   * Reads every entry. A last frame that a crash cut short was never confirmed, and is left out.
   *
   * @throws StreamCorruptedException if any other is damaged, or the file is from a later release
   */
  public List<LedgerEntry> read() throws IOException {
    List<LedgerEntry> entries = new ArrayList<>();
    if (!Files.exists(file)) {
      return entries;
    }
    ByteBuffer bytes = ByteBuffer.wrap(Files.readAllBytes(file));
    if (bytes.limit() < MAGIC.length
        || !bytes.slice(0, MAGIC.length).equals(ByteBuffer.wrap(MAGIC))) {
      throw new StreamCorruptedException(file + " is damaged, or from a later version of cmpc");
    }
    int at = MAGIC.length;
    while (bytes.limit() - at >= HEAD && !isBlank(bytes, at + HEAD - 1)) {
      int size = bytes.getInt(at);
      require(
          checksum(bytes.slice(at, Integer.BYTES)) == bytes.getInt(at + Integer.BYTES)
              && size >= 0);
      if (size > bytes.limit() - at - HEAD - Integer.BYTES) {
        break;
      }
      int end = at + HEAD + size;
      boolean whole = checksum(bytes.slice(at + HEAD, size)) == bytes.getInt(end);
      if (!whole && isBlank(bytes, end + Integer.BYTES - 1)) {
        break;
      }
      require(whole);
      entries.add(numbers.restored(LedgerEntry.parseFrom(bytes.slice(at + HEAD, size))));
      at = end + Integer.BYTES;
    }
    length = at;
    return entries;
  }

  /** Some file systems grow a file before they fill it. */
  private static boolean isBlank(ByteBuffer bytes, int from) {
    return IntStream.range(from, bytes.limit()).allMatch(at -> bytes.get(at) == 0);
  }

  private void require(boolean intact) throws StreamCorruptedException {
    if (!intact) {
      throw new StreamCorruptedException(file + " is damaged");
    }
  }

  private static int checksum(ByteBuffer bytes) {
    CRC32C crc = new CRC32C();
    crc.update(bytes);
    return (int) crc.getValue();
  }

  /** Returns once the entry is durable. Call {@link #read} first. */
  public void append(LedgerEntry entry) throws IOException {
    if (length == 0) {
      JobDirectory.replace(file, MAGIC);
      length = MAGIC.length;
    }
    byte[] body = numbers.shortened(entry).toByteArray();
    ByteBuffer frame = ByteBuffer.allocate(HEAD + body.length + Integer.BYTES).putInt(body.length);
    frame
        .putInt(checksum(frame.slice(0, Integer.BYTES)))
        .put(body)
        .putInt(checksum(ByteBuffer.wrap(body)))
        .flip();
    try (FileChannel channel = FileChannel.open(file, StandardOpenOption.WRITE)) {
      channel.truncate(length);
      while (frame.hasRemaining()) {
        channel.write(frame, length + frame.position());
      }
      channel.force(true);
    }
    length += frame.limit();
    numbers.note(entry);
  }
}

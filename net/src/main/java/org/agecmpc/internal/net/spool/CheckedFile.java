package org.agecmpc.internal.net.spool;

import java.io.IOException;
import java.io.InputStream;
import java.io.StreamCorruptedException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;

/**
 * A small file that is replaced whole: a line with its format's version, a body, and a CRC-32C.
 *
 * @param what what messages call it
 */
record CheckedFile(String firstLine, String what, int mostBytes) {

  private byte[] magic() {
    return (firstLine + "\n").getBytes(StandardCharsets.US_ASCII);
  }

  /** Replaces the file, atomically and durably. */
  void write(Path file, byte[] body) throws IOException {
    byte[] magic = magic();
    ByteBuffer bytes = ByteBuffer.allocate(magic.length + body.length + Integer.BYTES);
    bytes.put(magic).put(body).putInt(JobDirectory.checksum(bytes.array()));
    JobDirectory.replace(file, bytes.array());
  }

  /**
   * Returns the body.
   *
   * @throws StreamCorruptedException if it is damaged, or from a later release
   */
  ByteBuffer read(Path file) throws IOException {
    byte[] bytes;
    try (InputStream in = Files.newInputStream(file)) {
      bytes = in.readNBytes(mostBytes);
    }
    byte[] magic = magic();
    int body = bytes.length - magic.length - Integer.BYTES;
    if (body < 0
        || ByteBuffer.wrap(bytes).getInt(magic.length + body) != JobDirectory.checksum(bytes)
        || !Arrays.equals(bytes, 0, magic.length, magic, 0, magic.length)) {
      throw new StreamCorruptedException(what + " is damaged, or from a later version of cmpc");
    }
    return ByteBuffer.wrap(bytes, magic.length, body);
  }
}

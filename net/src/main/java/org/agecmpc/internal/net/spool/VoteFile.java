package org.agecmpc.internal.net.spool;

import java.io.IOException;
import java.io.InputStream;
import java.io.StreamCorruptedException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.agecmpc.internal.net.config.PlanFormat;
import org.agecmpc.internal.net.wire.Vote;

/** A worker's vote on a job's plan on disk: a line with the version, the message and a checksum. */
public final class VoteFile {
  private static final byte[] MAGIC = "cmpc plan 1\n".getBytes(StandardCharsets.US_ASCII);

  private VoteFile() {}

  /** Replaces the file, atomically and durably. */
  public static void write(Path file, Vote vote) throws IOException {
    byte[] body = vote.toByteArray();
    ByteBuffer bytes = ByteBuffer.allocate(MAGIC.length + body.length + Integer.BYTES);
    bytes.put(MAGIC).put(body).putInt(JobDirectory.checksum(bytes.array()));
    JobDirectory.replace(file, bytes.array());
  }

  /**
   * Reads a file that exists.
   *
   * @throws StreamCorruptedException if it is damaged, or from a later release
   */
  public static Vote read(Path file) throws IOException {
    byte[] bytes;
    try (InputStream in = Files.newInputStream(file)) {
      bytes = in.readNBytes(2 * PlanFormat.MAX_BYTES);
    }
    int body = bytes.length - MAGIC.length - Integer.BYTES;
    if (body < 0
        || ByteBuffer.wrap(bytes).getInt(MAGIC.length + body) != JobDirectory.checksum(bytes)
        || !Arrays.equals(bytes, 0, MAGIC.length, MAGIC, 0, MAGIC.length)) {
      throw new StreamCorruptedException("its plan is damaged, or from a later version of cmpc");
    }
    return Vote.parseFrom(ByteBuffer.wrap(bytes, MAGIC.length, body));
  }
}

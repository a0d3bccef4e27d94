package org.agecmpc.internal.net.spool;

import java.io.IOException;
import java.io.StreamCorruptedException;
import java.nio.file.Path;
import org.agecmpc.internal.net.config.PlanFormat;
import org.agecmpc.internal.net.wire.Vote;

/** A worker's vote on a job's plan on disk: a line with the version, the message and a checksum. */
public final class VoteFile {
  private static final CheckedFile FORMAT =
      new CheckedFile("cmpc plan 1", "its plan", 2 * PlanFormat.MAX_BYTES);

  private VoteFile() {}

  /** Replaces the file, atomically and durably. */
  public static void write(Path file, Vote vote) throws IOException {
    FORMAT.write(file, vote.toByteArray());
  }

  /**
   * Reads a file that exists.
   *
   * @throws StreamCorruptedException if it is damaged, or from a later release
   */
  public static Vote read(Path file) throws IOException {
    return Vote.parseFrom(FORMAT.read(file));
  }
}

package org.agecmpc.internal.disk;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Set;

/** A new name is part of its directory, which has to reach the disk like the file itself. */
public final class Directories {
  /** EINVAL, ENOTSUP and EBADF, with which file systems say that they sync no directory. */
  private static final Set<String> NOT_OFFERED =
      Set.of("Invalid argument", "Operation not supported", "Not supported", "Bad file descriptor");

  private Directories() {}

  /**
   * Makes a directory's entries durable, where the system offers that. Windows, some network file
   * systems and a directory that may be written but not read do not.
   *
   * @throws IOException if the disk fails
   */
  public static void sync(Path directory) throws IOException {
    try (FileChannel channel = FileChannel.open(directory)) {
      channel.force(true);
    } catch (AccessDeniedException cannotBeOpened) {
      // Nothing more can be done for it.
    } catch (IOException failure) {
      String reason = String.valueOf(failure.getMessage());
      if (!NOT_OFFERED.contains(reason) && !isLocalEinval(reason)) {
        throw failure;
      }
    }
  }

  /** Makes the name of a file or directory durable, behind any links. */
  public static void syncNameOf(Path file) throws IOException {
    Path real = file.toRealPath();
    sync(Objects.requireNonNullElse(real.getParent(), real));
  }

  /**
   * Java gives only an error's text, in the system's language. Syncing /dev/null gives EINVAL's.
   */
  private static boolean isLocalEinval(String reason) {
    try (FileChannel device = FileChannel.open(Path.of("/dev/null"))) {
      device.force(true);
      return false;
    } catch (IOException einval) {
      return reason.equals(einval.getMessage());
    }
  }
}

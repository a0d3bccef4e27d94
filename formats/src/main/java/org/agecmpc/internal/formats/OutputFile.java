package org.agecmpc.internal.formats;

import java.io.BufferedOutputStream;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFileAttributeView;
import java.util.Random;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.disk.Directories;

/**
 * Writes a file whole or not at all, by renaming a finished copy over it. A symbolic link is
 * followed. Devices, pipes and "-" (standard output) cannot be replaced, and are written directly.
 */
public final class OutputFile {
  private static final int MAX_LINKS = 40;

  /** The bytes of a file. */
  @FunctionalInterface
  public interface Content {
    /** Writes to a buffered stream, which need not be flushed or closed. */
    void writeTo(OutputStream out) throws IOException;
  }

  private OutputFile() {}

  public static void write(Path path, byte[] bytes) {
    write(path, out -> out.write(bytes));
  }

  /** Writes the content, or throws a {@link BadInputException} and leaves the path as it was. */
  public static void write(Path path, Content content) {
    try {
      if (isStandardOutput(path)) {
        OutputStream out = new BufferedOutputStream(System.out, 1 << 16);
        content.writeTo(out);
        out.flush();
        if (System.out.checkError()) {
          throw new IOException("standard output is closed or full");
        }
        return;
      }
      Path target = resolve(path);
      if (isStream(target)) {
        fill(target, StandardOpenOption.APPEND, content);
        return;
      }
      Path draft = createDraft(target);
      try {
        fill(draft, StandardOpenOption.WRITE, content);
        Files.move(draft, target, StandardCopyOption.ATOMIC_MOVE);
      } finally {
        Files.deleteIfExists(draft);
      }
    } catch (IOException failure) {
      throw unwritable(path, failure);
    }
  }

  /** Refuses a path that {@link #write} could not write, so that no work is done in vain. */
  public static void checkWritable(Path path) {
    try {
      if (!isStandardOutput(path)) {
        Path target = resolve(path);
        if (!isStream(target)) {
          Files.delete(createDraft(target));
        }
      }
    } catch (IOException failure) {
      throw unwritable(path, failure);
    }
  }

  /**
   * Returns once what was written to the path would survive a loss of power, or throws. A pipe or a
   * terminal has no disk behind it, and passes.
   */
  public static void sync(Path path) {
    Path named = isStandardOutput(path) ? Path.of("/dev/stdout") : path;
    try {
      if (isStandardOutput(path)) {
        syncStandardOutput(Files.isRegularFile(named));
      } else if (Files.isRegularFile(named)) {
        try (FileChannel file = FileChannel.open(named, StandardOpenOption.WRITE)) {
          file.force(true);
        }
      }
      if (Files.isRegularFile(named)) {
        syncDirectoryOf(named);
      }
    } catch (IOException failure) {
      throw unwritable(path, failure);
    }
  }

  /** Windows cannot tell whether standard output is a file, so the attempt is always made. */
  private static void syncStandardOutput(boolean isFile) throws IOException {
    try {
      new FileOutputStream(FileDescriptor.out).getChannel().force(true);
    } catch (IOException failure) {
      if (isFile) {
        throw failure;
      }
    }
  }

  private static void syncDirectoryOf(Path file) throws IOException {
    try {
      Directories.syncNameOf(file);
    } catch (AccessDeniedException | NoSuchFileException nameless) {
      // A redirected output may have no name, or one that this user cannot look up.
    }
  }

  private static boolean isStandardOutput(Path path) {
    return path.toString().equals("-") || path.toString().equals("/dev/stdout");
  }

  private static void fill(Path path, StandardOpenOption mode, Content content) throws IOException {
    try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(path, mode), 1 << 16)) {
      content.writeTo(out);
    }
  }

  /** Follows links, dangling ones too, but not those that stand for an open descriptor. */
  private static Path resolve(Path path) throws IOException {
    Path target = path.toAbsolutePath();
    for (int links = 0; links < MAX_LINKS; links++) {
      Path directory = target.getParent();
      if (directory == null || Files.isDirectory(target)) {
        throw new IOException("it is a directory");
      }
      if (!Files.isDirectory(directory)) {
        throw new IOException("there is no directory " + directory);
      }
      target = directory.toRealPath().resolve(target.getFileName());
      if (isDescriptor(target) || !Files.isSymbolicLink(target)) {
        if ((Files.exists(target) || isDescriptor(target)) && !Files.isWritable(target)) {
          throw new IOException("permission denied");
        }
        return target;
      }
      target = target.resolveSibling(Files.readSymbolicLink(target));
    }
    throw new IOException("its symbolic links form a loop");
  }

  private static boolean isDescriptor(Path target) {
    return target.startsWith("/proc") || target.startsWith("/dev/fd");
  }

  private static boolean isStream(Path target) {
    return isDescriptor(target) || (Files.exists(target) && !Files.isRegularFile(target));
  }

  /** The draft takes the old file's permissions while it is still empty. */
  private static Path createDraft(Path target) throws IOException {
    String unique = Long.toHexString(new Random().nextLong());
    Path draft = Files.createFile(target.resolveSibling(".cmpc-" + unique + ".tmp"));
    draft.toFile().deleteOnExit();
    PosixFileAttributeView old = Files.getFileAttributeView(target, PosixFileAttributeView.class);
    if (old != null && Files.exists(target)) {
      Files.setPosixFilePermissions(draft, old.readAttributes().permissions());
    }
    return draft;
  }

  private static BadInputException unwritable(Path path, IOException failure) {
    return new BadInputException(
        "cannot write " + path + ": " + ReadErrors.reason(failure) + "; choose another output",
        failure);
  }
}

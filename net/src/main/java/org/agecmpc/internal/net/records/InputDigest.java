package org.agecmpc.internal.net.records;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;
import org.agecmpc.internal.net.config.Texts;
import org.jspecify.annotations.Nullable;

/**
 * What an owner submitted, without its content.
 *
 * @param file where it came from, if that has a name
 * @param sha256 in hex, unless the kind is {@link Kind#NONE}
 */
public record InputDigest(@Nullable String file, Kind kind, @Nullable String sha256) {
  /** What was digested. */
  public enum Kind {
    /** The bytes of a file or of standard input. */
    BYTES,
    /** What {@code sha256sum *} prints in a folder, without the names that start with _. */
    FOLDER,
    /** The cells and keys as they were read, where there are no bytes to read again. */
    CELLS,
    /** Nothing, since no one process saw the table. */
    NONE
  }

  public static InputDigest of(@Nullable String file, Kind kind, MessageDigest digest) {
    return new InputDigest(file, kind, HexFormat.of().formatHex(digest.digest()));
  }

  /** Digests a regular file or a flat folder. */
  public static InputDigest ofFiles(Path path) throws IOException {
    String name = path.toAbsolutePath().normalize().toString();
    if (!Files.isDirectory(path)) {
      return of(name, Kind.BYTES, read(path));
    }
    MessageDigest listing = Texts.sha256();
    for (Path part : files(path)) {
      String line = HexFormat.of().formatHex(read(part).digest()) + "  " + part.getFileName();
      listing.update((line + "\n").getBytes(StandardCharsets.UTF_8));
    }
    return of(name, Kind.FOLDER, listing);
  }

  /** The file itself, or the parts of a folder in the order of their names. */
  public static List<Path> files(Path path) throws IOException {
    if (!Files.isDirectory(path)) {
      return List.of(path);
    }
    try (Stream<Path> entries = Files.list(path)) {
      return entries
          .filter(entry -> !String.valueOf(entry.getFileName()).matches("(?s)[_.].*"))
          .filter(Files::isRegularFile)
          .sorted()
          .toList();
    }
  }

  private static MessageDigest read(Path file) throws IOException {
    MessageDigest digest = Texts.sha256();
    // A channel, unlike a stream, stops when its thread is interrupted.
    try (FileChannel in = FileChannel.open(file)) {
      for (ByteBuffer chunk = ByteBuffer.allocate(1 << 16); in.read(chunk) >= 0; chunk.clear()) {
        digest.update(chunk.flip());
      }
    }
    return digest;
  }
}

package org.agecmpc.internal.formats.parquet;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.formats.ReadErrors;

/** Lists the files of a folder that together hold one table. */
final class PartFiles {
  private static final Pattern DIGITS = Pattern.compile("\\d+");

  /** No file name has a longer number. */
  private static final int PADDED = 255;

  private PartFiles() {}

  /**
   * In the order of their names, with part-2 before part-10. Markers and checksums are left out.
   */
  static List<Path> of(Path folder) throws IOException {
    List<Path> entries;
    try (Stream<Path> listed = Files.list(folder)) {
      entries = listed.toList();
    }
    Map<String, Path> parts = new TreeMap<>();
    for (Path entry : entries) {
      String name = String.valueOf(entry.getFileName());
      if (name.equals("_temporary")) {
        throw new BadInputException(
            folder
                + " holds _temporary, so it is still being written or its job failed; wait, or write it again");
      } else if (name.equals("_delta_log") || name.equals(".hoodie")) {
        throw new BadInputException(
            folder
                + " is a Delta or Hudi table, whose files include deleted rows; export its current rows as plain Parquet");
      } else if (name.startsWith("_") || name.startsWith(".")) {
        continue;
      } else if (Files.isDirectory(entry)) {
        throw new BadInputException(
            folder
                + " holds the folder "
                + ReadErrors.quote(name)
                + ", but only a flat folder of Parquet files is read; name one partition, or write the table without partitions");
      } else if (!isParquet(entry)) {
        throw new BadInputException(
            folder
                + " is a directory, and "
                + ReadErrors.quote(name)
                + " in it is not Parquet; name a file, or a folder of Parquet files alone");
      }
      parts.put(padded(name) + '/' + name, entry);
    }
    if (parts.isEmpty()) {
      throw new BadInputException(folder + " is a directory without Parquet files; name a file");
    }
    return List.copyOf(parts.values());
  }

  private static boolean isParquet(Path file) throws IOException {
    if (!Files.isRegularFile(file)) {
      return false;
    }
    try (InputStream in = Files.newInputStream(file)) {
      return new String(in.readNBytes(3), StandardCharsets.ISO_8859_1).equals("PAR");
    }
  }

  private static String padded(String name) {
    return DIGITS
        .matcher(name)
        .replaceAll(
            number -> "0".repeat(Math.max(0, PADDED - number.group().length())) + number.group());
  }
}

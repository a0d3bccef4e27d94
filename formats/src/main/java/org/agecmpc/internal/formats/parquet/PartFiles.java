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
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.formats.ReadErrors;

/**
 * The files of a folder that together hold one table.
 *
 * @param paths in the order of their names, with part-2 before part-10
 * @param uncommitted how many more are left over from failed, running or replaced writes
 */
record PartFiles(List<Path> paths, int uncommitted) {
  private static final Pattern DIGITS = Pattern.compile("\\d+");

  /** No file name has a longer number. */
  private static final int PADDED = 255;

  /** Markers and checksums are left out. */
  static PartFiles of(Path folder) throws IOException {
    List<Path> entries = entries(folder);
    CommitLog log = new CommitLog(entries);
    int uncommitted = 0;
    Map<String, Path> parts = new TreeMap<>();
    for (Path entry : entries) {
      String name = nameOf(entry);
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
      } else if (!log.counts(name)) {
        uncommitted++;
        continue;
      } else if (!isParquet(entry)) {
        throw new BadInputException(
            folder
                + " is a directory, and "
                + ReadErrors.quote(name)
                + " in it is not Parquet; name a file, or a folder of Parquet files alone");
      }
      parts.put(padded(name) + '/' + name, entry);
    }
    log.requireAll(folder, entries.stream().map(PartFiles::nameOf).collect(Collectors.toSet()));
    if (parts.isEmpty() && uncommitted > 0) {
      throw new BadInputException(
          folder
              + " has no committed part, so it is still being written or its job failed; wait, or write it again");
    } else if (parts.isEmpty()) {
      throw new BadInputException(folder + " is a directory without Parquet files; name a file");
    }
    return new PartFiles(List.copyOf(parts.values()), uncommitted);
  }

  static List<Path> entries(Path folder) throws IOException {
    try (Stream<Path> listed = Files.list(folder)) {
      return listed.toList();
    }
  }

  static String nameOf(Path entry) {
    return String.valueOf(entry.getFileName());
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

package org.agecmpc.internal.formats.parquet;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.formats.ReadErrors;
import org.agecmpc.internal.formats.ReadLimits;

/**
 * Which parts of a folder count. Databricks and Spark's streams leave the parts of failed and
 * replaced writes in place, and list the good ones beside them.
 */
final class CommitLog {
  private static final String STARTED = "_started_";
  private static final String COMMITTED = "_committed_";
  private static final Pattern TRANSACTION = Pattern.compile("-tid-(\\d+)-");

  /** The writes that have a marker. Those of old writes are deleted, and their parts count. */
  private final Set<String> marked = new HashSet<>();

  private final Set<String> added = new TreeSet<>();
  private final Set<String> removed = new HashSet<>();
  private boolean stream;

  CommitLog(List<Path> entries) throws IOException {
    for (Path entry : entries) {
      String name = PartFiles.nameOf(entry);
      if (name.startsWith(STARTED)) {
        marked.add(name.substring(STARTED.length()));
      } else if (name.startsWith(COMMITTED)) {
        marked.add(name.substring(COMMITTED.length()));
        MetadataJson commit = MetadataJson.parse(read(entry), ReadErrors.quote(name));
        commit.get("added").items().forEach(part -> added.add(part.text()));
        commit.get("removed").items().forEach(part -> removed.add(part.text()));
      } else if (name.equals("_spark_metadata")) {
        stream = true;
        for (Path batch : PartFiles.entries(entry)) {
          readBatch(batch);
        }
      }
    }
  }

  /** A version, and then a line for each part. */
  private void readBatch(Path batch) throws IOException {
    if (PartFiles.nameOf(batch).matches("\\d+(\\.compact)?")) {
      for (String line : read(batch).lines().skip(1).toList()) {
        MetadataJson part = MetadataJson.parse(line, "its log _spark_metadata");
        String path = part.get("path").text();
        String name = path.substring(path.lastIndexOf('/') + 1);
        (part.get("action").text().equals("delete") ? removed : added).add(name);
      }
    }
  }

  private static String read(Path marker) throws IOException {
    ParquetFile.require(
        Files.isRegularFile(marker) && Files.size(marker) <= ReadLimits.PARQUET_FOOTER_BYTES,
        ReadErrors.quote(PartFiles.nameOf(marker)) + " is no list of parts");
    return new String(Files.readAllBytes(marker), StandardCharsets.UTF_8);
  }

  boolean counts(String part) {
    Matcher write = TRANSACTION.matcher(part);
    boolean logged = stream || (write.find() && marked.contains(write.group(1)));
    return !removed.contains(part) && (added.contains(part) || !logged);
  }

  /** Refuses a folder that has lost a part. */
  void requireAll(Path folder, Set<String> present) {
    for (String part : added) {
      if (!removed.contains(part) && !present.contains(part)) {
        throw new BadInputException(
            folder
                + " lacks the part "
                + ReadErrors.quote(part)
                + ", which its log of commits lists; copy the whole folder again");
      }
    }
  }
}

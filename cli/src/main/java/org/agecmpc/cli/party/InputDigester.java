package org.agecmpc.cli.party;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestInputStream;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import org.agecmpc.BadInputException;
import org.agecmpc.IncompleteException;
import org.agecmpc.internal.dataset.DatasetRows;
import org.agecmpc.internal.field.Daemons;
import org.agecmpc.internal.net.config.Texts;
import org.agecmpc.internal.net.records.InputDigest;
import org.agecmpc.internal.table.plain.DigestedTable;
import org.agecmpc.internal.table.plain.Table;
import org.jspecify.annotations.Nullable;

/**
 * Digests what an owner reads, while it reads it: a file or a folder on a second thread, standard
 * input as it passes, and any other pipe by its cells.
 */
final class InputDigester implements AutoCloseable {
  private final String name;
  private final MessageDigest passing = Texts.sha256();
  private final InputStream standardInput = System.in;
  private final @Nullable Path path;
  private final @Nullable FutureTask<InputDigest> files;
  private final List<Object> before;

  /** Must come before the input is opened. */
  InputDigester(String name) {
    this.name = name;
    Path found = name.equals("-") ? null : onDisk(name);
    this.path = found;
    this.before = stamps(found);
    this.files = found == null ? null : new FutureTask<>(() -> InputDigest.ofFiles(found));
    if (files != null) {
      Daemons.start("cmpc-digest", files);
    } else if (name.equals("-")) {
      System.setIn(new DigestInputStream(standardInput, passing));
    }
  }

  /** The file or folder that a name stands for, which may end in #sheet. */
  private static @Nullable Path onDisk(String name) {
    File file = new File(name);
    if (file.exists()) {
      return file.isFile() || file.isDirectory() ? file.toPath() : null;
    }
    for (int hash = name.indexOf('#'); hash > 0; hash = name.indexOf('#', hash + 1)) {
      File book = new File(name.substring(0, hash));
      if (book.isFile()) {
        return book.toPath();
      }
    }
    return null;
  }

  private static List<Object> stamps(@Nullable Path path) {
    List<Object> stamps = new ArrayList<>();
    try {
      for (Path file : path == null ? List.<Path>of() : InputDigest.files(path)) {
        stamps.add(file + " " + Files.size(file) + " " + Files.getLastModifiedTime(file));
      }
    } catch (IOException unreadable) {
      // The table's reader has the better words for it.
      stamps.clear();
    }
    return stamps;
  }

  /** The table to read in the place of the one that was opened. */
  Table watch(Table table) {
    return files != null || name.equals("-") ? table : new DigestedTable(table, passing);
  }

  /** The digest of a data set's rows, which were read without {@link #watch}. */
  InputDigest finish(DatasetRows rows) {
    return files != null || name.equals("-")
        ? finish()
        : new InputDigest(name, InputDigest.Kind.CELLS, rows.fingerprint());
  }

  /** The digest, once the table has been read to its end. */
  InputDigest finish() {
    if (files == null) {
      return InputDigest.of(
          name, name.equals("-") ? InputDigest.Kind.BYTES : InputDigest.Kind.CELLS, passing);
    }
    try {
      InputDigest digest = files.get();
      if (before.equals(stamps(path))) {
        return digest;
      }
      throw new BadInputException(
          name + " changed while it was read, so nothing was sent; try again once it is complete");
    } catch (ExecutionException e) {
      throw new BadInputException("cannot read " + name + " a second time, to digest it", e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IncompleteException("interrupted before anything was sent", e);
    }
  }

  @Override
  public void close() {
    System.setIn(standardInput);
    if (files != null) {
      files.cancel(true);
    }
  }
}

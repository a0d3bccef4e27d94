package org.agecmpc.internal.table.plain;

import java.security.MessageDigest;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;

/** One key of a {@link TypedTable}: its hashes, and how many rows share one. */
public final class TypedKey implements AutoCloseable {

  /** The first row of a value, and the row with which it became too frequent. */
  public record Excess(long first, long row) {}

  /** A way to spell ids that another owner may not share, as in 007, P17 and p17. */
  public enum Habit {
    LEADING_ZEROS,
    CAPITALS,
    SMALL_LETTERS
  }

  private final int firstPart;
  private final int parts;
  private final StoredKeys hashes;
  private final RowLines lines;

  TypedKey(String table, ColumnRoles roles, int firstPart, int parts, RowLines lines) {
    this.firstPart = firstPart;
    this.parts = parts;
    this.lines = lines;
    ColumnRoles own =
        new ColumnRoles(
            roles.keyRules(firstPart).withRepeats(true),
            roles.keys().subList(firstPart, firstPart + parts),
            List.of());
    hashes = new StoredKeys(table, own, KeyCheck.VERSION_2);
  }

  void add(Rows batch) {
    Rows keys = new Rows(0, batch.capacity());
    String[] key = new String[parts];
    for (int row = 0; row < batch.size(); row++) {
      boolean whole = true;
      for (int part = 0; part < parts; part++) {
        String text = batch.part(row, firstPart + part);
        whole &= text != null;
        key[part] = text == null ? "" : text;
      }
      keys.setKey(row, whole ? KeyText.joined(key) : KeyText.NONE);
      keys.setLine(row, batch.line(row, 0));
      if (!whole) {
        keys.drop(row);
      }
    }
    keys.addRows(batch.size());
    hashes.add(
        keys, Objects.requireNonNull(batch.notes).keys.subList(firstPart, firstPart + parts));
  }

  void finish() {
    hashes.finish();
  }

  void digestInto(MessageDigest digest) {
    hashes.digestInto(digest);
  }

  /** Those that some of its values have. */
  public Set<Habit> habits() {
    return hashes.habits();
  }

  /** The most rows that share a value, and at least 1. */
  public int mostRows() {
    try (RepeatFinder finder = hashes.count()) {
      return finder.most();
    }
  }

  /** The first value that has more than so many rows. */
  public Optional<Excess> firstBeyond(int allowed) {
    try (RepeatFinder finder = hashes.count()) {
      return finder
          .first(allowed)
          .map(
              rows ->
                  new Excess(lines.of((int) rows.first() - 1), lines.of((int) rows.second() - 1)));
    }
  }

  /** As {@link Secret#keyHashes}. Rows past the last are padding. */
  public void hashes(int firstRow, int rows, byte[] into) {
    hashes.hashes(firstRow, rows, into);
  }

  @Override
  public void close() {
    hashes.close();
  }
}

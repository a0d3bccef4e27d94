package org.agecmpc.internal.table.plain;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.SecureRandom;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.message.Setting;
import org.agecmpc.internal.table.plain.ReadRules.DateOrder;
import org.jspecify.annotations.Nullable;

/** What is kept of a table's keys: their digest for a check, or their hashes for a join. */
final class StoredKeys implements AutoCloseable {
  private static final int BYTES = Secret.KEY_HASH_BYTES;

  /** What is stored for a dropped row. No key has this hash. */
  private static final byte[] NO_HASH = new byte[BYTES];

  private final String table;
  private final ColumnRoles roles;
  private final KeyCheck check;
  private final KeyDigest digest;
  private final BatchStore hashes = new BatchStore();
  private final List<TruncatedIds> truncated;
  private final List<String> warnings = new ArrayList<>();
  private RepeatFinder repeats = new RepeatFinder();
  private @Nullable KeyBacklog backlog;
  private List<KeyColumn> columns = List.of();
  private int rows;
  private int rowsPerBatch;

  StoredKeys(String table, ColumnRoles roles, KeyCheck check) {
    if (roles.rules().joins() && roles.keys().isEmpty()) {
      throw new BadInputException(
          table + " has no key to join on; name its column with " + Setting.JOIN);
    }
    this.table = table;
    this.roles = roles;
    this.check = check;
    this.digest = new KeyDigest(check);
    this.truncated = Stream.generate(TruncatedIds::new).limit(roles.keys().size()).toList();
  }

  void add(Rows batch) {
    if (batch.keys != null) {
      add(batch, batch.notes == null ? columns : batch.notes.keys);
    }
  }

  /** Adds a batch with keys, given what its reader has noticed in their columns so far. */
  void add(Rows batch, List<KeyColumn> noticed) {
    columns = noticed;
    if (backlog == null && columns.stream().anyMatch(column -> column.dates.needsOrder())) {
      backlog = new KeyBacklog();
    }
    if (backlog == null) {
      keep(batch);
    } else {
      backlog.add(batch);
    }
  }

  private void keep(Rows batch) {
    boolean joins = roles.rules().joins();
    MessageDigest sha256 = KeyDigest.sha256();
    ByteBuffer kept = ByteBuffer.allocate(joins ? batch.size() * BYTES : 0);
    for (int row = 0; row < batch.size(); row++) {
      String key = Objects.requireNonNull(batch.key(row));
      long line = batch.line(row, rows);
      ByteBuffer hash = ByteBuffer.wrap(sha256.digest(key.getBytes(StandardCharsets.UTF_8)));
      if (joins) {
        kept.put(batch.isDropped(row) ? NO_HASH : hash.array(), 0, BYTES);
      } else {
        digest.add(rows + row, key);
      }
      if (!joins || !(roles.rules().repeats() || key.equals(KeyText.NONE))) {
        repeats.add(hash.getLong(0), hash.getLong(Long.BYTES), line);
      }
      if (key.length() > KeyText.SPREADSHEET_DIGITS) {
        List<String> parts = KeyText.hasLengths(roles) ? KeyText.parts(key) : List.of(key);
        for (int part = 0; part < truncated.size(); part++) {
          truncated.get(part).add(parts.get(part), line);
        }
      }
    }
    if (joins) {
      hashes.add(kept.array());
    }
    rows += batch.size();
    rowsPerBatch = batch.capacity();
  }

  /** Follows the last row. On one machine, dates whose order is open wait for the other tables. */
  void finish() {
    if (backlog == null) {
      checkColumns();
    } else if (check != KeyCheck.ONE_MACHINE
        || columns.stream().noneMatch(column -> column.dates.isOpen())) {
      settleDates(List.of());
    }
  }

  /** Keeps the keys that waited, given the notes of all tables that are read with this one. */
  void settleDates(List<CellNotes> tables) {
    if (backlog == null) {
      return;
    }
    List<DateOrder> orders =
        IntStream.range(0, columns.size()).mapToObj(part -> order(part, tables)).toList();
    try (KeyBacklog waiting = backlog) {
      backlog = null;
      waiting.replay(key -> KeyText.dated(roles, key, orders::get), this::keep);
    }
    checkColumns();
  }

  private DateOrder order(int part, List<CellNotes> tables) {
    DateColumn own = columns.get(part).dates;
    String label = roles.keys().get(part);
    if (own.hasBothOrders() && own.needsOrder()) {
      throw RowBuilder.refusal(
          table,
          label,
          "some dates start with the day and some with the month; spell them alike, best as 2024-01-31");
    } else if (!own.isOpen()) {
      return Objects.requireNonNullElse(own.order(), DateOrder.DMY);
    }
    List<DateColumn> all =
        tables.stream()
            .filter(notes -> part < notes.keys.size())
            .map(notes -> notes.keys.get(part).dates)
            .toList();
    DateOrder common = DateColumn.commonOrder(all);
    String open = "no date shows whether the day or the month comes first";
    String setting = "pass " + Setting.DATE_ORDER.to("dmy") + " or " + Setting.DATE_ORDER.to("mdy");
    if (all.isEmpty() || (common == null && DateColumn.anySettled(all))) {
      throw RowBuilder.refusal(table, label, open + "; " + setting);
    }
    warnings.add(
        "%s, column %s: %s, so all tables are taken to agree in that; to settle it, %s"
            .formatted(table, label, open, setting));
    // If no table shows the order, either one matches the same rows.
    return Objects.requireNonNullElse(common, DateOrder.DMY);
  }

  /** Refuses or warns of what only the whole column shows. */
  private void checkColumns() {
    for (int part = 0; part < truncated.size(); part++) {
      TruncatedIds ids = truncated.get(part);
      if (ids.found()) {
        throw RowBuilder.refusal(
            table, ids.firstLine(), roles.keys().get(part), TruncatedIds.CAUSE);
      }
    }
    try (RepeatFinder finder = repeats) {
      repeats = new RepeatFinder();
      if (rows > 0) {
        finder.first(1).ifPresent(this::report);
      }
    }
  }

  private void report(RepeatFinder.Repeat repeat) {
    String place = table + " row " + repeat.second() + " repeats the key of row " + repeat.first();
    if (roles.rules().joins()) {
      throw new BadInputException(
          place
              + (roles.rules().keys() != ReadRules.Keys.JOINED_EXACTLY
                  ? " (case, surrounding spaces and leading zeros count only with "
                      + Setting.KEYS.to("exact")
                      + ")"
                  : "")
              + "; remove one, add a column that tells them apart to "
              + Setting.JOIN
              + ", or pass "
              + Setting.REPEATS
              + " if"
              + " this input may hold a key several times");
    }
    String unchecked = place + ", so the order of rows with equal keys is unchecked; add a column";
    if (check == KeyCheck.VERSION_2) {
      throw new BadInputException(unchecked + " that tells them apart to the job's key");
    }
    warnings.add(
        unchecked + " that tells them apart to the key, as in " + Setting.KEY.to("id,visit"));
  }

  /** Rows past the last are padding. */
  void hashes(int firstRow, int count, byte[] into) {
    if (!roles.rules().joins()) {
      throw new IllegalStateException(table + " was not read for a join");
    }
    requireSettled();
    int real = Math.max(0, Math.min(count, rows - firstRow));
    for (int done = 0; done < real; ) {
      int skipped = (firstRow + done) % rowsPerBatch;
      int taken = Math.min(real - done, rowsPerBatch - skipped);
      ByteBuffer batch = hashes.get((firstRow + done) / rowsPerBatch);
      batch.get(skipped * BYTES, into, done * BYTES, taken * BYTES);
      done += taken;
    }
    Arrays.fill(into, real * BYTES, count * BYTES, (byte) 0);
    SecureRandom random = new SecureRandom();
    ByteBuffer noise = ByteBuffer.allocate(256 * BYTES).position(256 * BYTES);
    for (int at = 0; at < count * BYTES; at += BYTES) {
      if (into[at] == 0 && Arrays.equals(into, at, at + BYTES, NO_HASH, 0, BYTES)) {
        if (!noise.hasRemaining()) {
          random.nextBytes(noise.clear().array());
        }
        noise.get(into, at, BYTES);
      }
    }
  }

  /** A finder of the hashes, whose lines are the rows from 1. The caller closes it. */
  RepeatFinder count() {
    RepeatFinder finder = new RepeatFinder();
    long row = 0;
    for (int index = 0; index < hashes.size(); index++) {
      for (ByteBuffer batch = hashes.get(index); batch.hasRemaining(); ) {
        long high = batch.getLong();
        long low = batch.getLong();
        row++;
        if (high != 0 || low != 0) {
          finder.add(high, low, row);
        }
      }
    }
    return finder;
  }

  KeyDigest digest() {
    if (roles.rules().joins()) {
      throw new IllegalStateException(table + " was read for a join, so its keys have no digest");
    }
    requireSettled();
    return digest;
  }

  private void requireSettled() {
    if (backlog != null) {
      throw new IllegalStateException(table + " has dates that wait for its TableReview");
    }
  }

  Set<TypedKey.Habit> habits() {
    Set<TypedKey.Habit> habits = EnumSet.noneOf(TypedKey.Habit.class);
    columns.forEach(column -> column.addHabits(habits));
    return habits;
  }

  List<String> warnings() {
    return List.copyOf(warnings);
  }

  void digestInto(MessageDigest into) {
    hashes.digestInto(into);
  }

  long memory() {
    return hashes.memory();
  }

  @Override
  public void close() {
    if (backlog != null) {
      backlog.close();
    }
    repeats.close();
    hashes.close();
  }
}

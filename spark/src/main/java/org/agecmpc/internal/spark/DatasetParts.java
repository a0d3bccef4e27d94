package org.agecmpc.internal.spark;

import java.io.Serializable;
import java.nio.charset.StandardCharsets;
import java.util.Collections;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.dataset.DatasetColumn;
import org.agecmpc.internal.dataset.DatasetRows;
import org.agecmpc.internal.dataset.DatasetSchema;
import org.agecmpc.internal.dataset.DeclaredColumns;
import org.agecmpc.internal.field.Field;
import org.agecmpc.internal.message.Setting;
import org.agecmpc.internal.net.config.DatasetFile;
import org.agecmpc.internal.net.config.Texts;
import org.agecmpc.internal.table.plain.CellText;
import org.agecmpc.internal.table.plain.ChosenColumns;
import org.agecmpc.internal.table.plain.ChosenRows;
import org.agecmpc.internal.table.plain.ReadRules;
import org.agecmpc.internal.table.plain.Secret;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/**
 * What tasks do with the parts of a publication. Each reads its part as the command reads a file.
 *
 * @param dataset the text of the data set's file
 * @param title what messages call the table, whose rows they count
 * @param realRows those of the whole table without padding, which no worker may learn
 */
record DatasetParts(String dataset, String title, int rows, int realRows, int rowsPerPart)
    implements Serializable {

  /** What Spark reads in place of bytes that are not UTF-8. */
  private static final char UNREADABLE = 0xfffd;

  /**
   * What the first pass found in a part.
   *
   * @param fault the first thing wrong with it. Were it thrown, Spark would try the task again.
   */
  record Checked(String fingerprint, List<String> warnings, @Nullable String fault)
      implements Serializable {}

  /** Returns one packed {@link Checked}. */
  Iterator<byte[]> check(int part, Iterator<Tuple2<Integer, byte[]>> chunks) {
    Checked checked;
    try (DatasetRows own = read(part, chunks)) {
      checked = new Checked(own.fingerprint(), own.warnings(), null);
    } catch (BadInputException e) {
      checked = new Checked("", List.of(), e.getMessage());
    }
    return List.of(JavaSerialization.pack(checked)).iterator();
  }

  /** The hash of one key in each of a part's rows, with a count of 1 and the row's number. */
  Iterator<Tuple2<String, int[]>> hashes(
      int key, int part, Iterator<Tuple2<Integer, byte[]>> chunks) {
    int length = Secret.KEY_HASH_BYTES;
    try (DatasetRows own = read(part, chunks)) {
      byte[] all = new byte[own.rowsRead() * length];
      own.keyHashes(key, 0, own.rowsRead(), all);
      return IntStream.range(0, own.rowsRead())
          .mapToObj(
              row ->
                  new Tuple2<>(
                      new String(all, row * length, length, StandardCharsets.ISO_8859_1),
                      new int[] {1, part * rowsPerPart + row + 1}))
          .iterator();
    }
  }

  /** Reads a part, which must be as it was checked, and hands it on under its rows' numbers. */
  <T> T with(
      int part,
      Iterator<Tuple2<Integer, byte[]>> chunks,
      String fingerprint,
      Function<Secret, T> use) {
    try (DatasetRows own = read(part, chunks)) {
      if (!own.fingerprint().equals(fingerprint)) {
        throw changed();
      }
      return use.apply(new Shifted(own, part * rowsPerPart));
    }
  }

  private DatasetRows read(int part, Iterator<Tuple2<Integer, byte[]>> chunks) {
    DatasetFile file = new DatasetFile("the data set", dataset);
    DatasetSchema whole = file.schema();
    int first = part * rowsPerPart;
    int size = Math.min(rowsPerPart, rows - first);
    DatasetSchema schema =
        new DatasetSchema(
            whole.name(), whole.sources(), size, whole.padded(), whole.keys(), whole.columns());
    List<String> names = whole.columns().stream().map(DatasetColumn::name).toList();
    ChosenColumns chosen =
        new DeclaredColumns(schema, file.rules().withMayBeEmpty(true))
            .choose(title, names.size(), names);
    Cells cells =
        new Cells(chunks, chosen, first, Math.max(first, Math.min(first + size, realRows)));
    return DatasetRows.read(new ChosenRows(title, chosen, cells, first), schema);
  }

  private BadInputException changed() {
    return new BadInputException(
        title + " changed while Spark read it, and is not published; publish a snapshot of it");
  }

  /** The rows of one part. A lost one must never pass for padding. */
  private final class Cells implements Iterator<@Nullable Object[]> {
    private final Iterator<Tuple2<Integer, byte[]>> chunks;
    private final ChosenColumns chosen;
    private final List<Integer> keys;
    private final Set<Integer> dated;
    private final int end;
    private Iterator<String[]> run = Collections.emptyIterator();
    private int next;

    Cells(Iterator<Tuple2<Integer, byte[]>> chunks, ChosenColumns chosen, int first, int end) {
      this.chunks = chunks;
      this.chosen = chosen;
      this.next = first;
      this.end = end;
      keys = chosen.parts();
      dated = new HashSet<>(chosen.dates());
      chosen.keys().stream()
          .filter(key -> key.comparison() != ReadRules.Keys.JOINED_EXACTLY)
          .forEach(key -> dated.addAll(key.parts()));
    }

    @Override
    public boolean hasNext() {
      if (!run.hasNext() && chunks.hasNext()) {
        Tuple2<Integer, byte[]> chunk = chunks.next();
        if (chunk._1() != next) {
          throw changed();
        }
        run = List.of(JavaSerialization.unpack(chunk._2(), String[][].class)).iterator();
      }
      if (run.hasNext() != (next < end)) {
        throw changed();
      }
      return run.hasNext();
    }

    @Override
    public @Nullable Object[] next() {
      String[] row = run.next();
      next++;
      for (int column : keys) {
        if (row[column].indexOf(UNREADABLE) >= 0) {
          throw refusal(
              column,
              "the key has lost a character, and could match another; read the table in its own encoding");
        }
      }
      // No part sees the whole column, which might show the order.
      for (int column : dated) {
        if (!CellText.hasOrder(row[column], chosen.rules().dateOrder())) {
          throw refusal(
              column,
              "the date does not start with its year, so all such dates must be in one stated order; pass "
                  + Setting.DATE_ORDER.to("dmy")
                  + " or "
                  + Setting.DATE_ORDER.to("mdy"));
        }
      }
      return row;
    }

    private BadInputException refusal(int column, String cause) {
      return new BadInputException(
          "%s row %s, column %s: %s"
              .formatted(title, next, Texts.quote(chosen.names().get(column)), cause));
    }
  }

  private record Shifted(DatasetRows own, int first) implements Secret {
    @Override
    public void residues(Field field, int firstRow, int rows, int[] into) {
      own.residues(field, firstRow - first, rows, into);
    }

    @Override
    public void keyHashes(int key, int firstRow, int rows, byte[] into) {
      own.keyHashes(key, firstRow - first, rows, into);
    }
  }
}

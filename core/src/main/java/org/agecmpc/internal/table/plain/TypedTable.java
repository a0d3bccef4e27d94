package org.agecmpc.internal.table.plain;

import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Predicate;
import org.agecmpc.internal.field.Field;

/**
 * A table of {@link ChosenColumns}, read to its end and kept as a {@link StoredTable} is, but with
 * its gaps, its dates and any number of keys. Its columns are the chosen values, from 0.
 */
public final class TypedTable implements AutoCloseable {

  /** A cell, by its column and by what messages call its row. */
  public record Cell(long row, int column) {}

  private final String name;
  private final ChosenColumns chosen;
  private final int columns;
  private final StoredNumbers numbers;
  private final TypedCells cells;
  private final RowLines lines = new RowLines();
  private final List<TypedKey> keys = new ArrayList<>();
  private final List<String> warnings = new ArrayList<>();
  private int rows;
  private int rowsPerBatch;
  private String remarks = "";

  private TypedTable(Table table) {
    ColumnRoles roles = table.roles();
    name = table.name();
    chosen = Objects.requireNonNull(roles.chosen(), "the table was not opened for a data set");
    columns = table.columns();
    numbers = new StoredNumbers(columns);
    cells = new TypedCells(name, chosen, roles);
    int part = 0;
    for (ChosenColumns.Key key : chosen.keys()) {
      keys.add(new TypedKey(name, roles, part, key.parts().size(), lines));
      part += key.parts().size();
    }
  }

  /**
   * Reads a table that was opened with a {@link ColumnChooser}.
   *
   * @param limit why it may have no more than so many rows, and the way out
   */
  public static TypedTable read(Table table, int maxRows, String limit) {
    TypedTable typed = new TypedTable(table);
    try {
      typed.ingest(table, maxRows, limit);
      return typed;
    } catch (RuntimeException e) {
      typed.close();
      throw e;
    }
  }

  private void ingest(Table table, int maxRows, String limit) {
    Rows batch = new Rows(columns);
    rowsPerBatch = batch.capacity();
    rows =
        Batches.read(
            table,
            batch,
            maxRows,
            limit,
            firstRow -> {
              lines.add(batch);
              if (batch.size() > 0) {
                keys.forEach(key -> key.add(batch));
                cells.add(batch);
                numbers.add(batch);
              }
            });
    keys.forEach(TypedKey::finish);
    if (batch.notes != null) {
      warnings.addAll(batch.notes.review(name, table.roles().rules()));
    }
    warnings.addAll(cells.finish(table));
    if (startsWithARowOfGaps()) {
      warnings.add(
          "%s row %s has no value in any column, and counts as a row of gaps; if it holds units or a line of dashes, delete it"
              .formatted(name, lines.of(0)));
    }
    remarks = table.remarks();
  }

  private boolean startsWithARowOfGaps() {
    return rows > 1
        && cells.findings.length > 1
        && Arrays.stream(cells.findings).allMatch(found -> found.firstGap() == lines.of(0));
  }

  /** What messages call this table. */
  public String name() {
    return name;
  }

  public ChosenColumns chosen() {
    return chosen;
  }

  public int rows() {
    return rows;
  }

  /** What a column has shown. The parts of the keys count on from the last value. */
  public ColumnFindings findings(int column) {
    return cells.findings[column];
  }

  /** The levels of a column that was chosen to hold them. */
  public Optional<FoundLevels> levels(int column) {
    return Optional.ofNullable(cells.levels[column]);
  }

  public TypedKey key(int key) {
    return keys.get(key);
  }

  /** The decimals and the largest value of each column, as its numbers now are. */
  public List<Column> numbers() {
    return numbers.columns();
  }

  /** Whether a column holds binary floats that have not been rounded. */
  public boolean isBinary(int column) {
    return numbers.isBinary(column);
  }

  /** Rounds as {@link StoredTable#read(Table, OptionalInt)} does. */
  public void round(OptionalInt decimals) {
    numbers.round(decimals);
  }

  /** Reads floats as the decimals that they print as, if none has more than so many. */
  public void shortenFloats(int most) {
    numbers.shortenFloats(most);
  }

  /** The decimals that leave text exact, and 12 digits of the largest float in any column. */
  public int commonDecimals() {
    return numbers.commonDecimals();
  }

  /** Rounds each column to its decimals. */
  public void round(int[] decimals) {
    numbers.round(decimals);
  }

  /** The first cell that a test for its column holds for. */
  public Optional<Cell> first(Map<Integer, Predicate<BigDecimal>> tests) {
    return numbers
        .first(tests)
        .map(cell -> new Cell(lines.of((int) (cell / columns)), (int) (cell % columns)));
  }

  /** As {@link Secret#residues}, once all numbers are rounded. Rows past the last are zeros. */
  public void residues(Field field, RowLayout layout, int firstRow, int count, int[] into) {
    DecimalResidues decimals = new DecimalResidues(field);
    int width = layout.width();
    int[] places = layout.numbers();
    int[] own = new int[Math.min(count, rowsPerBatch) * columns];
    Arrays.fill(into, 0, count * width, 0);
    int real = Math.min(count, rows - firstRow);
    for (int done = 0; done < real; ) {
      int batch = (firstRow + done) / rowsPerBatch;
      int skipped = (firstRow + done) % rowsPerBatch;
      int taken = Math.min(real - done, rowsPerBatch - skipped);
      numbers.residues(decimals, batch, skipped, taken, own, 0);
      for (int row = 0, start = done * width; row < taken; row++, start += width) {
        if (layout.masked()) {
          into[start] = 1;
        }
        for (int column = 0; column < columns; column++) {
          if (places[column] >= 0) {
            into[start + places[column]] = own[row * columns + column];
          }
        }
      }
      cells.spread(field, layout, batch, skipped, taken, into, done * width);
      done += taken;
    }
  }

  /** SHA-256 of all that a layout shares, in hex. Guessed cells can be tested against it. */
  public String fingerprint(RowLayout layout) {
    MessageDigest digest = KeyDigest.sha256();
    numbers.digestInto(digest);
    cells.digestInto(digest);
    keys.forEach(key -> key.digestInto(digest));
    Object[] places = {rows, layout.numbers(), layout.levels(), layout.validities()};
    digest.update(Arrays.deepToString(places).getBytes(StandardCharsets.UTF_8));
    return HexFormat.of().formatHex(digest.digest());
  }

  /** What the reader decided, for the summary line. */
  public String remarks() {
    return remarks;
  }

  /** What the owner should be told, although the table was accepted. */
  public List<String> warnings() {
    return warnings.stream().distinct().toList();
  }

  @Override
  public void close() {
    numbers.close();
    cells.close();
    lines.close();
    keys.forEach(TypedKey::close);
  }
}

package org.agecmpc.internal.table.plain;

import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.ShortBuffer;
import java.security.MessageDigest;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.agecmpc.internal.field.Field;
import org.jspecify.annotations.Nullable;

/** The gaps, days and levels of a table, which its batches of numbers hold as zeros. */
final class TypedCells implements AutoCloseable {

  /** A date is its cell, and its day in each order. */
  private static final int DATE_BYTES = 3 * Integer.BYTES;

  /** The most numbers or days that become levels unasked, since each takes a column. */
  private static final int MOST_LISTED = 256;

  /** For each value, and then for each part of the keys. */
  final ColumnFindings[] findings;

  /** For each value; null unless it holds levels. */
  final @Nullable FoundLevels[] levels;

  private final String table;
  private final List<String> names;
  private final int columns;
  private final ChosenColumns chosen;

  /** Those that hold levels, or may turn out to. */
  private final int[] levelColumns;

  /** Those whose numbers or days are so far few enough to be levels. */
  private final BitSet listed = new BitSet();

  private final BatchStore gaps = new BatchStore();
  private final BatchStore dates = new BatchStore();
  private final BatchStore codes = new BatchStore();
  private ByteBuffer days = ByteBuffer.allocate(0);

  TypedCells(String table, ChosenColumns chosen, ColumnRoles roles) {
    this.table = table;
    this.chosen = chosen;
    names = chosen.values().stream().map(chosen.names()::get).toList();
    columns = names.size();
    findings = new ColumnFindings[columns + roles.keys().size()];
    Arrays.setAll(findings, unused -> new ColumnFindings(roles.rules()));
    levelColumns =
        IntStream.range(0, columns)
            .filter(
                column ->
                    isCategory(column)
                        || (chosen.forSql()
                            && !chosen.unread().contains(chosen.values().get(column))))
            .toArray();
    levels = new FoundLevels[columns];
    for (int column : levelColumns) {
      levels[column] = new FoundLevels(column, roles);
      listed.set(column, chosen.listed().contains(chosen.values().get(column)));
    }
  }

  private boolean isCategory(int column) {
    return chosen.levels().contains(chosen.values().get(column));
  }

  void add(Rows batch) {
    BitSet absent = new BitSet();
    days.clear();
    for (int row = 0; row < batch.size(); row++) {
      addNumbers(batch, row);
      if (batch.marks != null) {
        addMarks(batch, row, absent);
      }
      for (int at = columns; at < findings.length; at++) {
        if (batch.part(row, at - columns) == null) {
          addGap(batch, row, at, absent);
        }
      }
    }
    gaps.add(absent.toByteArray());
    dates.add(days.flip());
    codes.add(codes(batch));
  }

  private void addNumbers(Rows batch, int row) {
    for (int column = 0, cell = row * columns; column < columns; column++, cell++) {
      ColumnFindings found = findings[column];
      if (found.digits == 0 && batch.mark(cell) == null) {
        found.digits = batch.line(row, 0);
      }
      if (found.negative == 0
          && (batch.mantissas[cell] < 0 || batch.wide != null)
          && batch.get(cell).signum() < 0) {
        found.negative = batch.line(row, 0);
      }
    }
  }

  private void addMarks(Rows batch, int row, BitSet absent) {
    for (int column = 0, cell = row * columns; column < columns; column++, cell++) {
      Object mark = batch.mark(cell);
      if (mark == Rows.GAP) {
        addGap(batch, row, column, absent);
      } else if (mark == Rows.WORD && findings[column].word == 0) {
        findings[column].word = batch.line(row, 0);
      } else if (mark instanceof String truth) {
        findings[column].truths.add(truth);
      } else if (mark instanceof DayText day) {
        findings[column].add(day, batch.line(row, 0));
        if (days.capacity() == 0) {
          days = ByteBuffer.allocate(batch.capacity() * columns * DATE_BYTES);
        }
        days.putInt(cell).putInt(day.dayFirst()).putInt(day.monthFirst());
      }
    }
  }

  private void addGap(Rows batch, int row, int column, BitSet absent) {
    absent.set(row * findings.length + column);
    if (findings[column].gap == 0) {
      findings[column].gap = batch.line(row, 0);
    }
  }

  /** Column by column, with -1 for a gap. */
  private ByteBuffer codes(Rows batch) {
    ByteBuffer bytes = ByteBuffer.allocate(batch.size() * levelColumns.length * Short.BYTES);
    for (int column : levelColumns) {
      FoundLevels found = Objects.requireNonNull(levels[column]);
      boolean category = isCategory(column);
      for (int row = 0, cell = column; row < batch.size(); row++, cell += columns) {
        int code = -1;
        Object mark = batch.mark(cell);
        String level =
            mark instanceof String truth
                ? truth
                : mark == Rows.WORD || (category && mark != Rows.GAP)
                    ? batch.level(cell)
                    : listed.get(column) ? listedValue(batch, cell, column) : null;
        if (level != null) {
          code = found.add(level, batch.line(row, 0));
          if (code >= MOST_LISTED) {
            listed.clear(column);
          }
          if (code < 0) {
            throw RowBuilder.refusal(
                table, batch.line(row, 0), label(column), found.levels.refusal());
          }
        }
        bytes.putShort((short) code);
      }
    }
    return bytes.flip();
  }

  /** Null for a gap. A day whose order is open, or that has a time, ends the column's list. */
  private @Nullable String listedValue(Rows batch, int cell, int column) {
    if (batch.mark(cell) instanceof DayText day) {
      listed.set(column, day.dayFirst() == day.monthFirst() && !day.timed());
      return LocalDate.ofEpochDay(day.dayFirst()).toString();
    } else if (batch.mark(cell) != null) {
      return null;
    }
    BigDecimal value =
        batch.binary || batch.scales[cell] == Rows.FLOAT
            ? BigDecimal.valueOf(batch.get(cell).doubleValue())
            : batch.get(cell);
    return value.stripTrailingZeros().toPlainString();
  }

  /** Follows the last row, and returns what there is to warn of. */
  List<String> finish(Table read) {
    List<String> warnings = new ArrayList<>();
    for (int column = 0; column < columns; column++) {
      findings[column].check(table, label(column));
      if (!isCategory(column)
          && findings[column].word == 0
          && !(listed.get(column) && findings[column].truths.isEmpty())) {
        levels[column] = null;
      }
      FoundLevels found = levels[column];
      if (found != null) {
        found.levels.prefer(read.levelOrder(column));
        if (chosen.forSql()) {
          found.levels.settleByValue();
        } else {
          Levels.settle(List.of(found.levels));
        }
        for (String cause : found.levels.warnings(names.get(column))) {
          warnings.add(table + ", column " + label(column) + ": " + cause);
        }
      }
    }
    return warnings;
  }

  void digestInto(MessageDigest digest) {
    List.of(gaps, dates, codes).forEach(store -> store.digestInto(digest));
    for (ColumnFindings found : findings) {
      digest.update((byte) (found.dates.order() == ReadRules.DateOrder.MDY ? 1 : 0));
    }
  }

  private String label(int column) {
    return ColumnRoles.label(names, column);
  }

  /** Writes all but the numbers of some rows of one batch over zeros. */
  void spread(
      Field field, RowLayout layout, int batch, int skipped, int rows, int[] into, int offset) {
    int width = layout.width();
    int first = offset - skipped * width;
    BitSet absent = BitSet.valueOf(gaps.get(batch));
    for (int column = 0; column < findings.length; column++) {
      int validity = layout.validities()[column];
      for (int row = skipped; validity >= 0 && row < skipped + rows; row++) {
        into[first + row * width + validity] = absent.get(row * findings.length + column) ? 0 : 1;
      }
    }
    ShortBuffer coded = codes.get(batch).asShortBuffer();
    for (int index = 0; index < levelColumns.length; index++) {
      int[] places = layout.levels()[levelColumns[index]];
      int start = index * (coded.limit() / levelColumns.length);
      for (int row = skipped; places.length > 0 && row < skipped + rows; row++) {
        int code = coded.get(start + row);
        if (code >= 0 && places[code] >= 0) {
          into[first + row * width + places[code]] = 1;
        }
      }
    }
    ByteBuffer dated = dates.get(batch);
    for (int at = 0; at < dated.limit(); at += DATE_BYTES) {
      int row = dated.getInt(at) / columns;
      int column = dated.getInt(at) % columns;
      if (row >= skipped && row < skipped + rows && layout.numbers()[column] >= 0) {
        boolean monthFirst = findings[column].dates.order() == ReadRules.DateOrder.MDY;
        long day = dated.getInt(at + (monthFirst ? 2 : 1) * Integer.BYTES);
        into[first + row * width + layout.numbers()[column]] = field.reduce(day);
      }
    }
  }

  @Override
  public void close() {
    gaps.close();
    dates.close();
    codes.close();
  }
}

package org.agecmpc.internal.spark;

import java.math.BigDecimal;
import java.util.List;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.net.config.JobInput;
import org.agecmpc.internal.table.plain.CellNotes;
import org.agecmpc.internal.table.plain.DeclaredRow;
import org.agecmpc.internal.table.plain.FloatWidth;
import org.agecmpc.internal.table.plain.LongIds;
import org.agecmpc.internal.table.plain.RowBuilder;
import org.agecmpc.internal.table.plain.Rows;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;

/**
 * From version 2 on: hands cells to the reader of cmpc submit, which knows what the job makes of
 * them.
 */
final class RuleConverter implements RowConverter {
  /** What Spark reads in place of bytes that are not UTF-8. */
  private static final char UNREADABLE = 0xfffd;

  private final String input;
  private final KeyColumns keys;
  private final int comparedKeys;
  private final boolean dropsKeyless;
  private final DeclaredRow reader;
  private @Nullable Row current;

  RuleConverter(JobInput wanted, KeyColumns keys, List<String> names, OptionalInt yesNoColumn) {
    this.input = wanted.name();
    this.keys = keys;
    this.dropsKeyless = wanted.reading().rules().dropsKeyless();
    this.comparedKeys = wanted.reading().keys().size();
    this.reader =
        new DeclaredRow(
            wanted.declared(),
            wanted.reading().rules(),
            wanted.reading().keys(),
            names,
            yesNoColumn,
            this::place);
  }

  private String place() {
    return input + " key " + keys.quote(Objects.requireNonNull(current));
  }

  @Override
  public void append(Row row, Rows batch) {
    current = row;
    RowBuilder builder = reader.start();
    for (int part = 0; part < comparedKeys; part++) {
      String text = KeyColumns.text(row, part);
      if (text.indexOf(UNREADABLE) >= 0) {
        throw new BadInputException(
            place()
                + ": the key has lost a character, and could match another; read the table in its own encoding");
      }
      builder.key(part, text);
    }
    for (int column = 0; column < row.size() - keys.count(); column++) {
      set(builder, column, row.get(keys.count() + column));
    }
    reader.finish(batch);
  }

  private static void set(RowBuilder builder, int column, @Nullable Object value) {
    if (value == null) {
      builder.missing(column);
    } else if (value instanceof BigDecimal decimal) {
      builder.number(column, decimal);
    } else if (value instanceof Double binary) {
      builder.binary(column, binary);
    } else if (value instanceof Float binary) {
      builder.binary(column, binary.doubleValue(), FloatWidth.SINGLE);
    } else if (value instanceof Number whole) {
      builder.number(column, BigDecimal.valueOf(whole.longValue()));
    } else {
      builder.text(column, value.toString());
    }
  }

  @Override
  public LongIds ids() {
    return reader.ids();
  }

  @Override
  public CellNotes notes() {
    return reader.notes();
  }

  @Override
  public boolean dropsForKey(Row row) {
    return dropsKeyless
        && IntStream.range(0, comparedKeys)
            .anyMatch(part -> reader.lacksKey(part, KeyColumns.text(row, part)));
  }
}

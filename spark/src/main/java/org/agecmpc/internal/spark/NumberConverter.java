package org.agecmpc.internal.spark;

import java.math.BigDecimal;
import java.util.List;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.net.config.Texts;
import org.agecmpc.internal.table.plain.ColumnRule;
import org.agecmpc.internal.table.plain.Declaration;
import org.agecmpc.internal.table.plain.LongIds;
import org.agecmpc.internal.table.plain.Rows;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;

/** For version 1, whose cells are all numbers, and whose keys are digested as they are spelled. */
final class NumberConverter implements RowConverter {
  private final String input;
  private final List<String> names;
  private final ColumnRule[] rules;
  private final boolean keyed;

  /** The names, like each row, start with the key. */
  NumberConverter(Declaration declared, List<String> names, boolean keyed) {
    this.keyed = keyed;
    this.input = declared.name();
    this.names = names;
    this.rules = declared.columns().stream().map(ColumnRule::new).toArray(ColumnRule[]::new);
  }

  @Override
  public void append(Row row, Rows batch) {
    int start = batch.size() * rules.length;
    for (int index = 0; index < rules.length; index++) {
      String fault = set(rules[index], batch, start + index, row.get(index + 1));
      if (fault != null) {
        throw new BadInputException(
            "%s key %s, column %s: the value %s"
                .formatted(
                    input,
                    Texts.quote(KeyColumns.text(row, 0)),
                    Texts.quote(names.get(index + 1)),
                    fault));
      }
    }
    if (keyed) {
      batch.setKey(batch.size(), KeyColumns.text(row, 0));
    }
    batch.addRows(1);
  }

  @Override
  public LongIds ids() {
    return new LongIds(0);
  }

  private static @Nullable String set(
      ColumnRule rule, Rows batch, int cell, @Nullable Object value) {
    if (value == null) {
      return "is null; fill in the true value, or leave the row out at every owner";
    } else if (value instanceof BigDecimal decimal) {
      return rule.setExact(batch, cell, decimal);
    } else if (value instanceof String text) {
      return rule.setText(batch, cell, text);
    } else if (value instanceof Double || value instanceof Float) {
      return rule.setBinary(batch, cell, ((Number) value).doubleValue());
    }
    return rule.setWhole(batch, cell, ((Number) value).longValue());
  }
}

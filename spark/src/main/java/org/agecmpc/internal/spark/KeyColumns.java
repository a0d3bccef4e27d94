package org.agecmpc.internal.spark;

import java.math.BigDecimal;
import java.sql.Timestamp;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.net.config.JobFile;
import org.agecmpc.internal.net.config.Texts;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;

/** The columns that order a table, and lead each of its selected rows. */
record KeyColumns(List<String> names) {
  /** The job's keys, or else the owner's choice. Version 1 checks whichever column is chosen. */
  static KeyColumns of(JobFile job, int input, @Nullable String orderBy) {
    List<String> keys = job.inputs().get(input).reading().keys();
    if (orderBy == null && keys.isEmpty()) {
      throw new BadInputException(
          "a DataFrame's rows have no order, and the job has no key; pass --order-by COLUMN");
    }
    if (orderBy == null || keys.equals(List.of(orderBy))) {
      return new KeyColumns(keys);
    }
    if (job.version() >= 2 && !keys.isEmpty()) {
      throw new BadInputException(
          "the job's key %s orders the rows, and not %s; name no column to order by"
              .formatted(keys, Texts.quote(orderBy)));
    }
    return new KeyColumns(List.of(orderBy));
  }

  int count() {
    return names.size();
  }

  /** A column of the key as a file would spell it, so that it agrees with cmpc submit's. */
  static String text(Row row, int part) {
    Object key = row.get(part);
    if (key == null) {
      return "";
    } else if (key instanceof Timestamp moment) {
      // Its own text is in the executor's time zone.
      return moment.toInstant().toString();
    }
    return key instanceof BigDecimal decimal ? decimal.toPlainString() : key.toString();
  }

  /** A row's key, for a message. */
  String quote(Row row) {
    return IntStream.range(0, count())
        .mapToObj(part -> Texts.quote(text(row, part)))
        .collect(Collectors.joining(", "));
  }

  /** The columns, for a message. */
  String place(String input) {
    return names.stream()
        .map(Texts::quote)
        .collect(Collectors.joining(", ", input + (count() == 1 ? " column " : " columns "), ""));
  }
}

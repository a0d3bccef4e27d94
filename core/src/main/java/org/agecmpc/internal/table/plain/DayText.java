package org.agecmpc.internal.table.plain;

import java.time.LocalDate;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The day that a cell names, counted from 1970, in each order of day and month.
 *
 * @param timed whether it also has a time of day other than midnight
 */
record DayText(Moment moment, int dayFirst, int monthFirst, boolean timed) {

  private static final int ISO_LENGTH = "2024-01-31".length();

  /** Null for other text, for a time without a date, and outside the years 1 to 9999. */
  static @Nullable DayText parse(String text) {
    Moment moment = Moment.parse(text);
    String dmy = moment == null ? null : moment.in(ReadRules.DateOrder.DMY);
    String mdy = moment == null ? null : moment.in(ReadRules.DateOrder.MDY);
    if (moment == null || dmy == null || mdy == null || !isDay(dmy) || !isDay(mdy)) {
      return null;
    }
    return new DayText(moment, count(dmy), count(mdy), dmy.length() > ISO_LENGTH);
  }

  private static boolean isDay(String moment) {
    return moment.indexOf('-') == 4 && !moment.startsWith("0000");
  }

  private static int count(String moment) {
    return (int) LocalDate.parse(moment.substring(0, ISO_LENGTH)).toEpochDay();
  }

  /** Remembers what texts mean, since a column has few days and many rows. */
  static final class Memo {
    private static final int MOST = 1 << 16;

    private final Map<String, DayText> known = new HashMap<>();

    @Nullable DayText parse(String text) {
      if (known.size() == MOST) {
        known.clear();
      }
      return known.computeIfAbsent(text, DayText::parse);
    }
  }
}

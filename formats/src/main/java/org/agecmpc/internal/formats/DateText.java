package org.agecmpc.internal.formats;

import java.time.Duration;
import java.time.LocalDateTime;
import java.time.LocalTime;

/** Dates and times as one text, whichever format stored them, so that keys match across formats. */
public final class DateText {
  private DateText() {}

  /** 2024-01-31 at midnight, and otherwise 2024-01-31 09:30:00. */
  public static String of(LocalDateTime moment) {
    LocalTime time = moment.toLocalTime();
    return moment.toLocalDate() + (time.equals(LocalTime.MIDNIGHT) ? "" : " " + of(time));
  }

  /** A time since midnight, which goes on past a day, as in 36:00:00, and may be negative. */
  public static String of(Duration time) {
    Duration size = time.abs();
    long hours = size.toHours();
    String withinHour = of(LocalTime.MIDNIGHT.plus(size.minusHours(hours))).substring(2);
    return (time.isNegative() ? "-" : "") + (hours < 10 ? "0" : "") + hours + withinHour;
  }

  public static String of(LocalTime time) {
    return time + (time.getSecond() == 0 && time.getNano() == 0 ? ":00" : "");
  }
}

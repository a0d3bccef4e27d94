package org.agecmpc.internal.table.plain;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.Month;
import java.time.ZoneOffset;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.agecmpc.internal.table.plain.ReadRules.DateOrder;
import org.jspecify.annotations.Nullable;

/**
 * A date or a time in its one spelling: 2024-01-31 at midnight, otherwise 2024-01-31 09:30:00, and
 * in UTC if it has a zone.
 *
 * @param dayFirst what the text means if the day comes before the month; null if it cannot
 * @param monthFirst likewise; both are the same if the year comes first, or there is no date
 * @param separator what stands between the numbers of a date that ends with its year, or else 0
 */
record Moment(@Nullable String dayFirst, @Nullable String monthFirst, char separator) {
  private static final String TIME =
      "(?<hour>\\d\\d?):(?<minute>\\d\\d)(?::(?<second>\\d\\d)(?:[.,](?<part>\\d{1,9})0*)?)?"
          + "(?: ?(?<half>[ap])m)?";
  private static final String ZONE = " ?(?:z|utc|(?<zone>[-+]\\d\\d(?::?\\d\\d)?))?";
  private static final Pattern CLOCK = Pattern.compile(TIME, Pattern.CASE_INSENSITIVE);
  private static final Pattern DATE =
      Pattern.compile(
          "(\\d{4}|\\d\\d?)([-/.])(\\d\\d?)\\2(\\d{4}|\\d\\d?)(?:(?:t|,? +)" + TIME + ZONE + ")?",
          Pattern.CASE_INSENSITIVE);
  private static final Pattern COMPACT =
      Pattern.compile("(\\d{4})(\\d\\d)(\\d\\d)[Tt](\\d\\d)(\\d\\d)(\\d\\d)(.*)");

  private static final Pattern DAY_AND_NAME =
      Pattern.compile(
          "(?<day>\\d\\d?)[-. ]{0,2}(?<month>[a-zA-Z]{3,9})[-., ]{0,2}(?<year>\\d{4})(?<rest>.*)");
  private static final Pattern NAME_AND_DAY =
      Pattern.compile("(?<month>[a-zA-Z]{3,9})\\.? (?<day>\\d\\d?),? (?<year>\\d{4})(?<rest>.*)");

  /** Null for any other text. */
  static @Nullable Moment parse(String text) {
    int digits = 0;
    while (digits < text.length() && CellText.all(text, digits, digits + 1, '9')) {
      digits++;
    }
    if (digits == text.length() || digits > 8 || (digits == 0 && text.indexOf(' ') < 0)) {
      return null;
    }
    try {
      if (digits == 0) {
        return ofMonthName(NAME_AND_DAY.matcher(text));
      } else if (digits == 8) {
        Matcher compact = COMPACT.matcher(text);
        return compact.matches() ? ofDate(compact.replaceFirst("$1-$2-$3 $4:$5:$6$7")) : null;
      }
      Moment moment = text.charAt(digits) == ':' ? ofClock(text) : ofDate(text);
      return moment == null && digits <= 2 ? ofMonthName(DAY_AND_NAME.matcher(text)) : moment;
    } catch (DateTimeException noSuchTime) {
      return null;
    }
  }

  /** The month is in English, in full or cut short. */
  private static @Nullable Moment ofMonthName(Matcher date) {
    for (Month month : date.matches() ? Month.values() : new Month[0]) {
      if (month.name().startsWith(date.group("month").toUpperCase(Locale.ROOT))) {
        return ofDate(date.replaceFirst("${year}-" + month.getValue() + "-${day}${rest}"));
      }
    }
    return null;
  }

  private static @Nullable Moment ofClock(String text) {
    Matcher clock = CLOCK.matcher(text);
    String time = clock.matches() ? spell(time(clock)) : null;
    return time == null ? null : new Moment(time, time, (char) 0);
  }

  private static @Nullable Moment ofDate(String text) {
    Matcher date = DATE.matcher(text);
    if (!date.matches() || (date.group(1).length() == 4) == (date.group(4).length() == 4)) {
      return null;
    }
    int first = Integer.parseInt(date.group(1));
    int second = Integer.parseInt(date.group(3));
    int third = Integer.parseInt(date.group(4));
    boolean yearFirst = date.group(1).length() == 4;
    String dayFirst =
        yearFirst ? spell(date, first, second, third) : spell(date, third, second, first);
    String monthFirst = yearFirst ? dayFirst : spell(date, third, first, second);
    return dayFirst == null && monthFirst == null
        ? null
        : new Moment(dayFirst, monthFirst, yearFirst ? 0 : date.group(2).charAt(0));
  }

  private static @Nullable String spell(Matcher text, int year, int month, int day) {
    if (month < 1 || month > 12 || day < 1 || day > LocalDate.of(year, month, 1).lengthOfMonth()) {
      return null;
    }
    LocalDateTime moment =
        LocalDate.of(year, month, day)
            .atTime(text.group("hour") == null ? LocalTime.MIDNIGHT : time(text));
    if (text.group("zone") != null) {
      moment = moment.minusSeconds(ZoneOffset.of(text.group("zone")).getTotalSeconds());
    }
    LocalTime time = moment.toLocalTime();
    return moment.toLocalDate() + (time.equals(LocalTime.MIDNIGHT) ? "" : " " + spell(time));
  }

  private static String spell(LocalTime time) {
    return time + (time.getSecond() == 0 && time.getNano() == 0 ? ":00" : "");
  }

  private static LocalTime time(Matcher text) {
    int hour = Integer.parseInt(text.group("hour"));
    if (text.group("half") != null) {
      hour = hour % 12 + (text.group("half").equalsIgnoreCase("p") ? 12 : 0);
    }
    String second = text.group("second");
    String part = text.group("part");
    return LocalTime.of(
        hour,
        Integer.parseInt(text.group("minute")),
        second == null ? 0 : Integer.parseInt(second),
        part == null ? 0 : Integer.parseInt((part + "00000000").substring(0, 9)));
  }

  boolean isAmbiguous() {
    return dayFirst != null && monthFirst != null && !dayFirst.equals(monthFirst);
  }

  /** The one spelling; null if that takes an order, and none is given. */
  @Nullable String in(@Nullable DateOrder order) {
    if (isAmbiguous()) {
      return order == null ? null : order == DateOrder.DMY ? dayFirst : monthFirst;
    }
    return dayFirst == null ? monthFirst : dayFirst;
  }
}

package org.agecmpc.internal.table.plain;

import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.agecmpc.internal.message.Setting;

/**
 * What one column of a {@link TypedTable} has shown. For each kind of cell it has the first row, as
 * messages count rows, or 0 if there is none.
 */
public final class ColumnFindings {

  long gap;
  long digits;
  long negative;
  long date;
  long time;
  long ambiguous;
  long word;
  final DateColumn dates;

  /** The spellings of yes, no, true and false, of which there are few. */
  final Set<String> truths = new TreeSet<>();

  ColumnFindings(ReadRules rules) {
    dates = new DateColumn(rules.dateOrder());
  }

  void add(DayText day, long line) {
    dates.add(day.moment());
    date = date == 0 ? line : date;
    time = time == 0 && day.timed() ? line : time;
    ambiguous = ambiguous == 0 && day.dayFirst() != day.monthFirst() ? line : ambiguous;
  }

  public long firstGap() {
    return gap;
  }

  /** The first number in digits. */
  public long firstNumber() {
    return digits;
  }

  public long firstNegative() {
    return negative;
  }

  public long firstDate() {
    return date;
  }

  /** The first date with a time of day. */
  public long firstTime() {
    return time;
  }

  /** The words that stood for 0 and 1, as they were typed. */
  public List<String> truths() {
    return List.copyOf(truths);
  }

  /** Refuses dates that could mean two things, and a column of dates and numbers. */
  void check(String table, String label) {
    if (word > 0 && (digits > 0 || date > 0)) {
      throw RowBuilder.refusal(
          table,
          word,
          label,
          "the cell is text, but row %s has a %s; correct it, list the word in %s if it stands for no value, or name the column in %s if it is all text"
              .formatted(
                  date > 0 ? date : digits,
                  date > 0 ? "date" : "number",
                  Setting.NA_IN,
                  Setting.CATEGORIES));
    } else if (date > 0 && (digits > 0 || !truths.isEmpty())) {
      throw RowBuilder.refusal(
          table,
          Math.max(date, digits),
          label,
          "the column has both dates and numbers; write all dates like 2024-01-31, list a code for no"
              + " value in "
              + Setting.NA_IN
              + ", or leave the column out with "
              + Setting.COLUMNS);
    } else if (dates.hasBothOrders() && dates.needsOrder()) {
      throw RowBuilder.refusal(
          table,
          ambiguous,
          label,
          "some dates start with the day and some with the month, and this one could do either;"
              + " spell them alike, best as 2024-01-31");
    } else if (dates.isOpen()) {
      throw RowBuilder.refusal(
          table,
          ambiguous,
          label,
          "no date shows whether the day or the month comes first; pass %s or %s"
              .formatted(Setting.DATE_ORDER.to("dmy"), Setting.DATE_ORDER.to("mdy")));
    }
  }
}

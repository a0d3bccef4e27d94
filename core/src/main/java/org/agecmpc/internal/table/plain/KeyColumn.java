package org.agecmpc.internal.table.plain;

import java.io.Serializable;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.agecmpc.internal.message.Setting;
import org.agecmpc.internal.table.plain.ReadRules.Keys;
import org.jspecify.annotations.Nullable;

/**
 * Puts one column's keys into the form in which they are compared, and notices spellings that would
 * miss another owner's keys, or meet the wrong ones.
 */
final class KeyColumn implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final Pattern WITH_COMMA = Pattern.compile("[-+]?[\\d.]*+,[\\d.,]++");

  final DateColumn dates;

  private boolean notDates;
  private boolean anyDate;
  private boolean words;
  private boolean oddNumbers;
  private boolean unreadNumbers;
  private boolean oddDates;
  private boolean mixedCode;
  private boolean upperCode;
  private boolean lowerCode;
  private int narrowest = Integer.MAX_VALUE;
  private int widestPadded;

  KeyColumn(ReadRules rules) {
    dates = new DateColumn(rules.dateOrder());
  }

  /**
   * A date that can be read in two ways stays text, until its whole column is known.
   *
   * @param number the plain spelling of a key that the reader can read as a number
   */
  String form(ReadRules rules, String typed, String text, @Nullable String number) {
    if (rules.keys() == Keys.JOINED_EXACTLY) {
      return typed;
    }
    Moment moment = Moment.parse(text);
    String meant = moment == null ? CellText.bit(text) : moment.in(null);
    if (rules.frozen()) {
      oddDates |= moment != null && !text.equals(meant);
    } else if (moment != null) {
      anyDate = true;
      dates.add(moment);
      return meant == null ? text : meant;
    } else if (meant != null) {
      return meant;
    }
    if (rules.keys() == Keys.CHECKED) {
      return KeyText.checked(number == null || KeyText.isCode(text) ? typed : number);
    }
    notDates = true;
    if (rules.keys() == Keys.JOINED_AS_IN_SQL) {
      return asInSql(text, number);
    }
    String folded = KeyText.folded(text);
    if (CellText.all(text, 0, text.length(), '9')) {
      narrowest = Math.min(narrowest, text.length());
      widestPadded = folded.equals(text) ? widestPadded : Math.max(widestPadded, text.length());
      return folded;
    }
    BigDecimal value = value(number == null ? text : number);
    if (value == null) {
      boolean comma = text.indexOf(',') >= 0 && WITH_COMMA.matcher(text).matches();
      unreadNumbers |= comma;
      words |= !comma;
      noteCase(text);
      return folded;
    }
    String plain = value.stripTrailingZeros().toPlainString();
    oddNumbers |= !plain.equals(folded);
    return rules.keys() == Keys.JOINED_AS_NUMBERS ? plain : folded;
  }

  private String asInSql(String text, @Nullable String number) {
    if (KeyText.isPadded(text)) {
      widestPadded = Math.max(widestPadded, text.length());
      return text;
    } else if (CellText.all(text, 0, text.length(), '9')) {
      return text;
    }
    BigDecimal value = value(number == null ? text : number);
    String plain = value == null ? text : value.stripTrailingZeros().toPlainString();
    words |= value == null;
    if (value == null) {
      noteCase(text);
    }
    oddNumbers |= !plain.equals(text);
    return plain;
  }

  /** Adds the ways of spelling that some of its keys have. */
  void addHabits(Set<TypedKey.Habit> habits) {
    if (widestPadded > 0) {
      habits.add(TypedKey.Habit.LEADING_ZEROS);
    }
    if (upperCode) {
      habits.add(TypedKey.Habit.CAPITALS);
    }
    if (lowerCode) {
      habits.add(TypedKey.Habit.SMALL_LETTERS);
    }
  }

  private static @Nullable BigDecimal value(String text) {
    return text.charAt(0) > '9' ? null : CellText.number(text);
  }

  /** A name or an address has a capital by chance. In a code such as 003Kx0AbC it may count. */
  private void noteCase(String text) {
    boolean digit = false;
    boolean upper = false;
    boolean lower = false;
    boolean innerUpper = false;
    int rises = 0;
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c >= 'A' && c <= 'Z') {
        innerUpper |= upper || lower;
        rises += i > 0 && text.charAt(i - 1) >= 'a' ? 1 : 0;
        upper = true;
      } else if (c >= 'a' && c <= 'z') {
        lower = true;
      } else if (c >= '0' && c <= '9') {
        digit = true;
      } else if ("-_+/=".indexOf(c) < 0) {
        return;
      }
    }
    mixedCode |= lower && ((digit && innerUpper) || rises > 1);
    upperCode |= digit && upper && !lower;
    lowerCode |= digit && lower && !upper;
  }

  /** Adds what another piece of the table showed. */
  void add(KeyColumn piece) {
    notDates |= piece.notDates;
    anyDate |= piece.anyDate;
    words |= piece.words;
    oddNumbers |= piece.oddNumbers;
    unreadNumbers |= piece.unreadNumbers;
    oddDates |= piece.oddDates;
    mixedCode |= piece.mixedCode;
    upperCode |= piece.upperCode;
    lowerCode |= piece.lowerCode;
    narrowest = Math.min(narrowest, piece.narrowest);
    widestPadded = Math.max(widestPadded, piece.widestPadded);
  }

  /** None of them quotes a key. */
  List<String> warnings(ReadRules rules) {
    List<String> found = new ArrayList<>();
    if (!rules.joins()) {
      return found;
    }
    if (rules.keys() == Keys.JOINED && (oddNumbers || unreadNumbers) && !words) {
      found.add(
          "the keys are numbers, but are compared as text, so that 2.50 misses 2.5 and 3e3 misses"
              + " 3000; to match them by value, pass "
              + Setting.KEYS.to("numbers"));
    } else if (rules.keys() == Keys.JOINED_AS_IN_SQL && oddNumbers && words) {
      found.add(
          "some keys are text, and others are numbers that are matched by value, so that 2.50 is 2.5; if all are text, pass "
              + Setting.KEYS.to("exact"));
    } else if (rules.keys() == Keys.JOINED_AS_NUMBERS && unreadNumbers) {
      found.add("keys with a comma are compared as text; write them like 1234.5");
    }
    boolean cased =
        rules.keys() != Keys.JOINED_AS_IN_SQL && (mixedCode || (upperCode && lowerCode));
    if (cased || (rules.keys() == Keys.JOINED && narrowest < widestPadded)) {
      found.add(
          (cased
                  ? "the keys look like codes in mixed case, but are matched whatever their case"
                  : "the keys have leading zeros of unequal width, but are matched without them")
              + "; if that tells them apart, pass "
              + Setting.KEYS.to("exact"));
    }
    if (anyDate && notDates) {
      found.add(
          "some keys are matched as dates or times, and the others as text; if all are dates, spell them like 2024-01-31, and if none is, pass "
              + Setting.KEYS.to("exact"));
    }
    if (oddDates) {
      found.add(
          "this job compares dates and times as text, so they miss those that another owner spells"
              + " otherwise; a job file of version 3 matches them by value");
    }
    return found;
  }
}

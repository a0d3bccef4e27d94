package org.agecmpc.internal.sql.syntax;

import java.time.LocalDate;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.agecmpc.internal.sql.syntax.Word.Kind;

/**
 * Tells keywords from names, and makes one word of each date and interval. Few words are reserved,
 * so a column may be called year, date, key or value.
 */
final class Phrases {
  private static final Set<String> KEYWORDS =
      Set.of(
          ("all and as asc between by case desc distinct else end exists false from group having"
                  + " ilike in inner is join left like limit not null offset on or order outer select"
                  + " then true union using when where with")
              .split(" "));
  private static final Pattern INTERVAL =
      Pattern.compile(" *([+-]?[0-9]{1,7}) +(day|week|month|year)s? *");
  private static final Pattern UNIT =
      Pattern.compile("(day|week|month|quarter|year|hour|minute|second)s?");

  private final List<Word> words;
  private final List<Word> read = new ArrayList<>();
  private int at;

  private Phrases(List<Word> words) {
    this.words = words;
  }

  /** The words of one statement, without its semicolon. */
  static List<Word> of(List<Word> words) {
    Phrases phrases = new Phrases(words);
    while (phrases.at < words.size()) {
      phrases.next();
    }
    return phrases.read;
  }

  static boolean isReserved(String name) {
    String lower = name.toLowerCase(Locale.ROOT);
    return KEYWORDS.contains(lower) || Unsupported.isReserved(lower);
  }

  private void next() {
    Word word = ahead(0);
    if (word.is(";")) {
      if (ahead(1).kind() != Kind.END) {
        throw ahead(1)
            .place()
            .error(
                "a query is one statement. Run each by itself, or name the earlier ones in WITH");
      }
      at++;
    } else if (word.kind() == Kind.NAME && (ahead(-1).is(".") || follows("as"))) {
      keep(word);
    } else if (word.is("date") && ahead(1).kind() == Kind.TEXT) {
      date(ahead(1), 2);
    } else if (word.kind() == Kind.TEXT && starts(1, "::", "date")) {
      date(word, 3);
    } else if (starts(0, "cast", "(")
        && ahead(2).kind() == Kind.TEXT
        && starts(3, "as", "date", ")")) {
      date(ahead(2), 6);
    } else if (word.is("interval") && (isAmount(ahead(1)) || ahead(1).is("("))) {
      interval();
    } else if (starts(0, "extract", "(") && ahead(3).is("from")) {
      keep(word);
      mark(Kind.SYNTAX, 1);
      mark(Kind.FILLER, 2);
    } else if (starts(0, ")", "within", "group", "(", "order", "by")) {
      mark(Kind.FILLER, 4);

    } else if (starts(0, ")", "filter", "(")) {
      mark(Kind.SYNTAX, 3);
    } else if (starts(0, "nulls", "first") || starts(0, "nulls", "last")) {
      mark(Kind.SYNTAX, 2);
    } else {
      Unsupported.refuse(ahead(-1), word, ahead(1));
      keep(
          word.kind() == Kind.NAME && KEYWORDS.contains(word.lowerCase())
              ? word.as(Kind.SYNTAX)
              : word);
    }
  }

  private void date(Word text, int length) {
    try {
      if (text.value().matches("(?!0000)[0-9]{4}-[0-9]{2}-[0-9]{2}")) {
        fold(Kind.DATE, LocalDate.parse(text.value()).toString(), length);
        return;
      }
    } catch (DateTimeParseException e) {
      throw text.place().error("the calendar has no day " + text.written());
    }
    throw text.place().error("write a date as year, month and day, as in DATE '2024-01-31'");
  }

  private void interval() {
    String amount = ahead(1).value();
    int length = 2;
    if (ahead(2).kind() == Kind.NAME && UNIT.matcher(ahead(2).lowerCase()).matches()) {
      amount += " " + ahead(2).value();
      // A precision, as in DAY (3), only bounds the digits of the amount.
      length = ahead(3).is("(") && ahead(4).kind() == Kind.NUMBER && ahead(5).is(")") ? 6 : 3;
    }
    Matcher parts = INTERVAL.matcher(amount.toLowerCase(Locale.ROOT));
    if (!parts.matches()) {
      throw ahead(0)
          .place()
          .error(
              "write an interval as a whole number, of at most 7 digits, and one of DAY, WEEK, MONTH and YEAR, as in INTERVAL '90' DAY. A column of days can be added to a date as it is");
    }
    long count = Long.parseLong(parts.group(1));
    switch (parts.group(2)) {
      case "day" -> fold(Kind.DAYS, Long.toString(count), length);
      case "week" -> fold(Kind.DAYS, Long.toString(7 * count), length);
      case "month" -> fold(Kind.MONTHS, Long.toString(count), length);
      default -> fold(Kind.MONTHS, Long.toString(12 * count), length);
    }
  }

  private static boolean isAmount(Word word) {
    return word.kind() == Kind.TEXT || word.kind() == Kind.NUMBER;
  }

  private void fold(Kind kind, String value, int length) {
    read.add(new Word(ahead(0).place(), kind, value, Word.spell(words.subList(at, at + length))));
    at += length;
  }

  private void mark(Kind syntax, int count) {
    for (int i = 0; i < count; i++) {
      Word word = ahead(0);
      if (word.kind() != Kind.NAME && !word.isSyntax()) {
        throw word.unexpected();
      }
      keep(word.as(syntax));
    }
  }

  private void keep(Word word) {
    read.add(word);
    at++;
  }

  private boolean follows(String keyword) {
    return at > 0 && ahead(-1).is(keyword) && read.get(read.size() - 1).isSyntax();
  }

  private boolean starts(int offset, String... spellings) {
    for (int i = 0; i < spellings.length; i++) {
      if (!ahead(offset + i).is(spellings[i])) {
        return false;
      }
    }
    return true;
  }

  /** The word so far from here, or the end if there is none. */
  private Word ahead(int offset) {
    int index = at + offset;
    return words.get(index >= 0 && index < words.size() ? index : words.size() - 1);
  }
}

package org.agecmpc.internal.sql.syntax;

import java.util.List;
import java.util.Locale;
import org.agecmpc.BadInputException;

/**
 * The least part of a query's text that has a meaning.
 *
 * @param value a name or a text without quotes, a constant as {@link Term.Literal} holds it, or a
 *     keyword in lower case
 */
record Word(Place place, Kind kind, String value, String written) {
  enum Kind {
    NAME,
    QUOTED_NAME,
    /** A keyword or a symbol. */
    SYNTAX,
    /** Syntax of a special form, without which it reads as a call. The grammar does not see it. */
    FILLER,
    NUMBER,
    TEXT,
    DATE,
    DAYS,
    MONTHS,
    END
  }

  /** Whether it is this symbol, or this word without quotes. */
  boolean is(String spelling) {
    return (kind == Kind.NAME || isSyntax()) && lowerCase().equals(spelling);
  }

  boolean isSyntax() {
    return kind == Kind.SYNTAX || kind == Kind.FILLER;
  }

  boolean isName() {
    return kind == Kind.NAME || kind == Kind.QUOTED_NAME;
  }

  String lowerCase() {
    return value.toLowerCase(Locale.ROOT);
  }

  Word as(Kind syntax) {
    return new Word(place, syntax, lowerCase(), written);
  }

  BadInputException unexpected() {
    if (kind == Kind.END) {
      return place.error("the query ends too early");
    }
    boolean keyword = isSyntax() && Character.isLetter(value.charAt(0));
    return place.error(
        "%s cannot stand here. Check the text before it%s"
            .formatted(
                written.length() > 40 ? written.substring(0, 40) + "..." : written,
                keyword ? ", or write \"%s\" if it is a name".formatted(written) : ""));
  }

  /** The words on one line, with plain spacing. */
  static String spell(List<Word> words) {
    StringBuilder text = new StringBuilder();
    for (int i = 0; i < words.size(); i++) {
      text.append(i == 0 || touch(words, i) ? "" : " ").append(words.get(i).written);
    }
    return text.toString();
  }

  private static boolean touch(List<Word> words, int i) {
    Word before = words.get(i - 1);
    Word word = words.get(i);
    boolean sign =
        before.is("-") && (i == 1 || (words.get(i - 2).isSyntax() && !words.get(i - 2).ends()));
    return before.is("(")
        || before.is(".")
        || word.is(")")
        || word.is(",")
        || word.is(".")
        || (word.is("(") && before.isName())
        || (sign && !word.isSyntax());
  }

  /** Whether an expression can end with it. */
  boolean ends() {
    return !isSyntax() || List.of(")", "end", "null", "true", "false").contains(value);
  }
}

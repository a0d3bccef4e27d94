package org.agecmpc.internal.sql.syntax;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.sql.syntax.Word.Kind;

/** Cuts a text into words, and drops its comments. Keywords still count as names. */
final class Lexer {
  static final int MOST_CHARACTERS = 50_000;
  static final int MOST_WORDS = 4_000;
  private static final int MOST_DIGITS = 38;
  private static final Pattern NAME = Pattern.compile("[\\p{L}_][\\p{L}\\p{M}\\p{N}_]*+");
  private static final Pattern NUMBER_OR_WORSE =
      Pattern.compile("\\.?[0-9][0-9.]*+(?:[eE][+-][0-9])?[\\p{L}\\p{N}_.]*+");
  private static final Pattern NUMBER =
      Pattern.compile("(?:[0-9]++\\.?+[0-9]*+|\\.[0-9]++)(?:[eE][+-]?[0-9]{1,3})?");
  private static final Pattern SYMBOL =
      Pattern.compile("<>|!=|<=|>=|==|::|(?!//|\\*\\*)[-+*/=<>(),.;]");
  private static final Pattern BLANK = Pattern.compile("[\\s\\p{Z}\\uFEFF]++|--[^\\r\\n]*+");
  private static final Pattern CONTROL = Pattern.compile("[\\p{Cc}\\p{Cs}\\p{Zl}\\p{Zp}]");

  private final String text;
  private final List<Word> words = new ArrayList<>();
  private int at;
  private int line = 1;
  private int column = 1;

  private Lexer(String text) {
    this.text = text;
  }

  /** The words of a text, of which the last is its end. */
  static List<Word> words(String text) {
    checkLength(text);
    Lexer lexer = new Lexer(text);
    while (lexer.at < text.length()) {
      lexer.next();
    }
    lexer.words.add(new Word(lexer.place(), Kind.END, "", ""));
    return lexer.words;
  }

  static void checkLength(String text) {
    if (text.length() > MOST_CHARACTERS) {
      throw new BadInputException(
          "a query may have %s characters, and this one has %s"
              .formatted(MOST_CHARACTERS, text.length()));
    }
  }

  private void next() {
    String blank = match(BLANK);
    String name = match(NAME);
    String number = match(NUMBER_OR_WORSE);
    String symbol = match(SYMBOL);
    if (!blank.isEmpty()) {
      skip(blank.length());
    } else if (text.startsWith("/*", at)) {
      comment();
    } else if (text.startsWith("'", at)) {
      quoted(Kind.TEXT, "'");
    } else if (text.startsWith("\"", at)) {
      quoted(Kind.QUOTED_NAME, "\"");
    } else if (!name.isEmpty()) {
      add(Kind.NAME, name, name);
    } else if (!number.isEmpty()) {
      add(Kind.NUMBER, decimal(number), number);
    } else if (!symbol.isEmpty()) {
      add(Kind.SYNTAX, symbol.replace("!=", "<>").replace("==", "="), symbol);
    } else {
      throw place().error(stray());
    }
  }

  private String stray() {
    int symbol = text.codePointAt(at);
    return switch (symbol) {
      case '`' -> "write a name in double quotes, as in \"first name\"";
      case '[' -> "write a name in double quotes, as in \"first name\", and a list as IN (1, 2)";
      case '‘', '’', '“', '”' -> "write straight quotes: 'text' or \"name\"";
      case '/' -> "// is not supported. Divide with /, and start a comment with --";
      case '*', '^' -> "powers are not supported. Write x * x";
      case '%' -> "% is not supported. For x % 10, write x - 10 * floor(x / 10)";
      case '|', '&' ->
          "%c is not supported. Join conditions with AND and OR, and group by two columns to combine texts"
              .formatted(symbol);
      case '!', '~' -> "%c is not supported. Write NOT, <> or LIKE".formatted(symbol);
      case '?', '$', ':', '@' -> "parameters are not supported. Write the value itself";
      case '#' -> "start a comment with --";
      default ->
          (symbol > ' ' && symbol < 127 ? "%c" : "the character U+%04X").formatted(symbol)
              + " has no meaning in a query. Put a text in single quotes, and a name in double quotes";
    };
  }

  private void comment() {
    int end = text.indexOf("*/", at + 2);
    int inner = text.indexOf("/*", at + 2);
    if (end < 0) {
      throw place().error("this comment never ends. Close it with */");
    } else if (inner >= 0 && inner < end) {
      throw place().error("dialects disagree on a /* inside a comment. Take it out");
    } else if (text.startsWith("/*+", at) || text.startsWith("/*!", at)) {
      throw place().error("hints are not supported. Take this one out");
    }
    skip(end + 2 - at);
  }

  private void quoted(Kind kind, String quote) {
    int end = text.indexOf(quote, at + 1);
    while (end >= 0 && text.startsWith(quote, end + 1)) {
      end = text.indexOf(quote, end + 2);
    }
    if (end < 0) {
      throw place().error("this %s is never closed. Write one inside as two".formatted(quote));
    }
    String value = text.substring(at + 1, end).replace(quote + quote, quote);
    if (CONTROL.matcher(value).find()) {
      throw place()
          .error(
              "quotes cannot hold a line break or a control character. Check that this %s is closed"
                  .formatted(quote));
    } else if (value.isEmpty() && kind == Kind.QUOTED_NAME) {
      throw place().error("a name cannot be empty. Write a text in single quotes");
    }
    add(kind, value, text.substring(at, end + 1));
  }

  private String decimal(String written) {
    if (!NUMBER.matcher(written).matches()) {
      throw place()
          .error(
              "write a number with digits and a point, as in 1000.5, and a name that starts with a digit in double quotes");
    }
    String plain =
        written.length() > 2 * MOST_DIGITS ? written : new BigDecimal(written).toPlainString();
    if (plain.replace(".", "").length() > MOST_DIGITS) {
      throw place().error("a number may have %s digits".formatted(MOST_DIGITS));
    }
    return plain;
  }

  private String match(Pattern pattern) {
    Matcher matcher = pattern.matcher(text).region(at, text.length());
    return matcher.lookingAt() ? matcher.group() : "";
  }

  private void add(Kind kind, String value, String written) {
    if (words.size() == MOST_WORDS) {
      throw place()
          .error(
              "a query may have %s words and symbols. Shorten its lists, as with BETWEEN or LIKE"
                  .formatted(MOST_WORDS));
    }
    words.add(new Word(place(), kind, value, written));
    skip(written.length());
  }

  private void skip(int characters) {
    for (int end = at + characters; at < end; at++) {
      char passed = text.charAt(at);
      if (passed == '\n' || (passed == '\r' && !text.startsWith("\n", at + 1))) {
        line++;
        column = 1;
      } else if (!Character.isLowSurrogate(passed)) {
        column++;
      }
    }
  }

  private Place place() {
    return new Place(line, column);
  }
}

package org.agecmpc.internal.formula;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.agecmpc.BadInputException;

/**
 * The words of a formula: names, numbers and signs. A name with other characters stands in
 * backticks.
 */
final class Tokens {
  private static final Pattern TOKEN =
      Pattern.compile(
          "\\s*(?:`([^`]+)`|(\\d+\\.?\\d*|\\.\\d+)(?![\\p{L}_])|([\\p{L}_][\\p{L}\\p{M}\\p{N}_.]*)|(\\S))");
  private static final int MAX_LENGTH = 20_000;
  private static final int MAX_DEPTH = 30;

  /** What a word is. */
  enum Kind {
    NAME,
    NUMBER,
    SIGN,
    END
  }

  record Token(Kind kind, String text, int column) {}

  private final List<Token> all = new ArrayList<>();
  private int next;
  private int depth;

  Tokens(String text) {
    if (text.length() > MAX_LENGTH) {
      throw new BadInputException(
          "a formula may have up to " + MAX_LENGTH + " characters; write . for all other columns");
    }
    Matcher found = TOKEN.matcher(text);
    while (found.lookingAt()) {
      int group =
          IntStream.rangeClosed(1, 4)
              .filter(at -> found.group(at) != null)
              .findFirst()
              .orElseThrow();
      all.add(
          new Token(
              group == 2 ? Kind.NUMBER : group == 4 ? Kind.SIGN : Kind.NAME,
              found.group(group),
              found.start(group) + 1));
      found.region(found.end(), text.length());
    }
    all.add(new Token(Kind.END, "", text.length() + 1));
  }

  Token peek() {
    return all.get(next);
  }

  /** Passes over a sign if it comes next. */
  boolean takes(String sign) {
    boolean found = peek().kind == Kind.SIGN && peek().text.equals(sign);
    next += found ? 1 : 0;
    return found;
  }

  void expect(String sign) {
    if (!takes(sign)) {
      throw unexpected('"' + sign + '"');
    }
  }

  String take(Kind kind, String wanted) {
    if (peek().kind != kind) {
      throw unexpected(wanted);
    }
    return all.get(next++).text;
  }

  /** A whole number from 1 up to a limit. */
  int exponent(int most) {
    if (!peek().text.matches("[1-9]\\d?") || Integer.parseInt(peek().text) > most) {
      throw unexpected("a whole power from 1 to " + most);
    }
    return Integer.parseInt(take(Kind.NUMBER, "a power"));
  }

  /** Reads up to a closing bracket, after an opening one. */
  <T> T enclosed(Supplier<T> inside) {
    if (++depth > MAX_DEPTH) {
      throw error("there are more than " + MAX_DEPTH + " brackets in each other; simplify it");
    }
    T value = inside.get();
    expect(")");
    depth--;
    return value;
  }

  int position() {
    return next;
  }

  /** The words from a position on, without spaces. */
  String since(int position) {
    return all.subList(position, next).stream().map(Token::text).collect(Collectors.joining());
  }

  BadInputException unexpected(String wanted) {
    return error(
        "expected %s, but %s"
            .formatted(
                wanted, peek().kind == Kind.END ? "it ends" : "found \"" + peek().text + "\""));
  }

  BadInputException error(String problem) {
    return new BadInputException("the formula, at character " + peek().column + ": " + problem);
  }
}

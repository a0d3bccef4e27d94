package org.agecmpc.internal.coded.expression;

import org.agecmpc.BadInputException;

/** The text of an expression and a position in it, for reading tokens and pointing at faults. */
final class Text {
  private static final int CONTEXT = 60;

  private final String source;
  private int position;

  Text(String source) {
    this.source = source;
  }

  /** Skips white space and returns the position of the next token. */
  int position() {
    while (position < source.length() && Character.isWhitespace(source.charAt(position))) {
      position++;
    }
    return position;
  }

  boolean atEnd() {
    return position() == source.length();
  }

  /** Consumes the token if it is next. */
  boolean take(String token) {
    boolean found = source.startsWith(token, position());
    position += found ? token.length() : 0;
    return found;
  }

  void expect(String token, String hint) {
    if (!take(token)) {
      throw fault(position(), "expected " + token + hint);
    }
  }

  /** Consumes a name, or returns the empty string. */
  String name() {
    int start = position();
    while (isLetter(peek(0)) || (position > start && isDigit(peek(0)))) {
      position++;
    }
    return source.substring(start, position);
  }

  /** Consumes an unsigned number, or returns the empty string. */
  String number() {
    int start = position();
    skipDigits();
    if (peek(0) == '.' && isDigit(peek(1))) {
      position++;
      skipDigits();
    }
    if (position > start && (peek(0) == 'e' || peek(0) == 'E')) {
      int sign = peek(1) == '-' || peek(1) == '+' ? 1 : 0;
      if (isDigit(peek(1 + sign))) {
        position += 1 + sign;
        skipDigits();
      }
    }
    return source.substring(start, position);
  }

  private void skipDigits() {
    while (isDigit(peek(0))) {
      position++;
    }
  }

  private char peek(int ahead) {
    return position + ahead < source.length() ? source.charAt(position + ahead) : '\0';
  }

  private static boolean isDigit(char c) {
    return c >= '0' && c <= '9';
  }

  private static boolean isLetter(char c) {
    return c == '_' || (Character.isLetter(c) && c != 'ᵀ');
  }

  /** An error that shows the expression with a caret under a position. */
  BadInputException fault(int at, String cause) {
    int from = Math.max(0, at - CONTEXT);
    String excerpt = source.substring(from, Math.min(source.length(), at + CONTEXT));
    return new BadInputException(
        "in the expression, at character "
            + (at + 1)
            + ": "
            + cause
            + "\n  "
            + excerpt.replaceAll("\\s", " ")
            + "\n  "
            + " ".repeat(at - from)
            + "^");
  }
}

package org.agecmpc.internal.sql.syntax;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import org.agecmpc.BadInputException;

/**
 * Follows the words while the library's tree is read. Each word must be taken in its turn, so
 * whatever the readers do not know is refused at its place, and never dropped.
 */
final class Cursor {
  private final List<Word> words;
  private int at;

  Cursor(List<Word> words) {
    this.words = words;
  }

  Word peek() {
    return words.get(at);
  }

  Place place() {
    return peek().place();
  }

  BadInputException unexpected() {
    return peek().unexpected();
  }

  boolean sees(String syntax) {
    return peek().isSyntax() && peek().value().equals(syntax);
  }

  /** Whether a bracket opens here, and another closes right after it does. */
  boolean seesBracketsThatEndAList() {
    int depth = 0;
    for (int i = at; sees("(") && i + 1 < words.size(); i++) {
      depth += words.get(i).is("(") ? 1 : words.get(i).is(")") ? -1 : 0;
      if (depth == 0) {
        return words.get(i + 1).is(")");
      }
    }
    return false;
  }

  /** Takes this keyword or symbol if it comes next. */
  boolean skip(String syntax) {
    boolean seen = sees(syntax);
    at += seen ? 1 : 0;
    return seen;
  }

  /** Takes keywords and symbols, and tells where the first stood. */
  Place take(String... syntax) {
    Place place = place();
    for (String expected : syntax) {
      if (!skip(expected)) {
        throw unexpected();
      }
    }
    return place;
  }

  /** Takes the name or constant that the library knows by this placeholder. */
  Word word(String placeholder) {
    if (!placeholder.equals(Grammar.placeholder(at))) {
      throw unexpected();
    }
    return words.get(at++);
  }

  String name() {
    if (!peek().isName()) {
      throw unexpected();
    }
    return words.get(at++).value();
  }

  long wholeNumber() {
    if (peek().kind() != Word.Kind.NUMBER || !peek().value().matches("[0-9]{1,18}")) {
      throw place().error("write a whole number here, as in LIMIT 10 OFFSET 20");
    }
    return Long.parseLong(words.get(at++).value());
  }

  /** Reads things that have commas between them. */
  <S, T> List<T> list(List<? extends S> things, Function<S, T> read) {
    List<T> list = new ArrayList<>();
    for (S thing : things) {
      if (!list.isEmpty()) {
        take(",");
      }
      list.add(read.apply(thing));
    }
    return List.copyOf(list);
  }

  <T> T inBrackets(Supplier<T> read) {
    take("(");
    T inner = read.get();
    take(")");
    return inner;
  }

  int position() {
    return at;
  }

  /** The text from an earlier position up to here. */
  String since(int position) {
    return Word.spell(words.subList(position, at));
  }
}

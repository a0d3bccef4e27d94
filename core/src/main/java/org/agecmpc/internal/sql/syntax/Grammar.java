package org.agecmpc.internal.sql.syntax;

import java.util.List;
import java.util.Set;
import net.sf.jsqlparser.parser.CCJSqlParser;
import net.sf.jsqlparser.parser.ParseException;
import net.sf.jsqlparser.parser.StringProvider;
import net.sf.jsqlparser.parser.Token;

/**
 * Finds the structure of a query with JSqlParser. The library knows many dialects, so it is shown
 * only our keywords and symbols, and a placeholder for each name and constant. Each takes the same
 * width, so a column tells the word.
 */
final class Grammar {
  static final int MOST_NESTING = 32;
  private static final int WIDTH = 10;
  private static final Set<String> PREFIXES = Set.of("not", "-", "+", "exists");
  private static final Set<String> BEFORE_NOT =
      Set.of("select distinct where on having by case when then else and or not is ( ,".split(" "));

  private Grammar() {}

  static net.sf.jsqlparser.statement.select.Select parse(List<Word> words) {
    Word first = words.get(0);
    if (!first.is("select") && !first.is("with") && !first.is("(")) {
      throw first
          .place()
          .error("a query starts with SELECT or WITH, as in SELECT count(*) FROM visits");
    }
    checkNesting(words);
    StringBuilder shown = new StringBuilder();
    for (int i = 0; i < words.size(); i++) {
      Word word = words.get(i);
      shown.append(
          switch (word.kind()) {
            case SYNTAX -> word.value();
            case FILLER, END -> "";
            default -> placeholder(i);
          });
      shown.append(" ".repeat((i + 1) * WIDTH - shown.length()));
    }
    CCJSqlParser parser = new CCJSqlParser(new StringProvider(shown.toString()));
    try {
      return parser.withAllowComplexParsing(true).Select();
    } catch (ParseException | RuntimeException e) {
      Token next = parser.getToken(1);
      int word = next.kind == CCJSqlParser.EOF ? words.size() - 1 : next.beginColumn / WIDTH;
      throw words.get(word).unexpected();
    }
  }

  static String placeholder(int word) {
    return "w" + word;
  }

  /** Bounds how deep the library can recurse. */
  private static void checkNesting(List<Word> words) {
    int depth = 0;
    int prefixes = 0;
    Word before = words.get(0);
    for (Word word : words) {
      String syntax = word.isSyntax() ? word.value() : "";
      depth += syntax.equals("(") || syntax.equals("case") ? 1 : 0;
      depth -= syntax.equals(")") || syntax.equals("end") ? 1 : 0;
      prefixes = PREFIXES.contains(syntax) ? prefixes + 1 : 0;
      if (depth < 0) {
        throw word.unexpected();
      } else if (depth + prefixes > MOST_NESTING) {
        throw word.place()
            .error(
                "brackets, CASE, NOT and signs may nest %s deep. Name an inner part in WITH"
                    .formatted(MOST_NESTING));
      } else if (syntax.equals("not") && !before.ends() && !BEFORE_NOT.contains(before.value())) {
        throw word.place().error("put NOT and its condition in brackets here");
      }
      before = word;
    }
  }
}

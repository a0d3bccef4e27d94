package org.agecmpc.internal.message;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The value of a setting for one column, written {@code health=8,9}. A name with = in it, or a word
 * with a comma, stands in double quotes, as in a CSV file.
 */
public record ForColumn(String column, List<String> words) {
  private static final String QUOTED = "\"((?:[^\"]|\"\")*+)\"";
  private static final Pattern COLUMN = Pattern.compile("(?:" + QUOTED + "|([^=]+))=");
  private static final Pattern WORD = Pattern.compile("(?:" + QUOTED + "|([^,]*))(,|\\z)");

  public ForColumn {
    words = List.copyOf(words);
  }

  /** Returns null if the text names no column. */
  public static @Nullable ForColumn parse(String text) {
    Matcher column = COLUMN.matcher(text);
    if (!column.lookingAt()) {
      return null;
    }
    List<String> words = new ArrayList<>();
    Matcher word = WORD.matcher(text.substring(column.end()));
    for (boolean more = true; more && word.find(); more = !word.group(3).isEmpty()) {
      words.add(unquoted(word));
    }
    return new ForColumn(unquoted(column), words);
  }

  private static String unquoted(Matcher item) {
    return item.group(1) == null ? item.group(2).strip() : item.group(1).replace("\"\"", "\"");
  }

  /** Returns the words as a list in a program or a job file, without its brackets. */
  public String listed(UnaryOperator<String> literal) {
    return words.stream().map(literal).collect(Collectors.joining(", "));
  }

  /** Returns a string literal of Java or Python. */
  public static String literal(String text) {
    return '"' + text.replace("\\", "\\\\").replace("\"", "\\\"") + '"';
  }

  @Override
  public String toString() {
    return quoted(column, "=")
        + "="
        + words.stream().map(word -> quoted(word, ",")).collect(Collectors.joining(","));
  }

  private static String quoted(String text, String separator) {
    return text.contains(separator) || text.startsWith("\"")
        ? '"' + text.replace("\"", "\"\"") + '"'
        : text;
  }
}

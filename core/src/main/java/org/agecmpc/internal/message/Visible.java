package org.agecmpc.internal.message;

import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Spells out the characters that steer a terminal, reorder a line or cannot be seen, since names,
 * levels and messages come from other people. The spelling is TOML's escape, so a quoted string of
 * a job file keeps its value.
 */
public final class Visible {
  /** Controls, format characters, separators, and the fillers that are letters without a shape. */
  private static final String HIDDEN =
      "[\\p{Cc}\\p{Cf}\\p{Cs}\\p{Zl}\\p{Zp}\\x{34F}\\x{115F}\\x{1160}\\x{3164}\\x{FFA0}\\x{FFFE}\\x{FFFF}]";

  private static final Pattern IN_LINE = Pattern.compile(HIDDEN);
  private static final Pattern IN_MESSAGE = Pattern.compile("(?!\n  |\\A\t)" + HIDDEN);
  private static final Pattern IN_LINES = Pattern.compile("(?!\n)" + HIDDEN);

  private Visible() {}

  /** Returns a name, or anything else that must stay on one line. */
  public static String line(String text) {
    return escape(IN_LINE, text);
  }

  /** Returns a message. Its further lines are indented, so none passes for a message of its own. */
  public static String message(String text) {
    return escape(IN_MESSAGE, text);
  }

  /** Returns a text whose line breaks are all the writer's own. */
  public static String lines(String text) {
    return escape(IN_LINES, text);
  }

  private static String escape(Pattern hidden, String text) {
    return hidden
        .matcher(text)
        .replaceAll(
            found -> {
              int code = found.group().codePointAt(0);
              String form = Character.isBmpCodePoint(code) ? "\\u%04X" : "\\U%08X";
              return Matcher.quoteReplacement(String.format(Locale.ROOT, form, code));
            });
  }
}

package org.agecmpc.internal.message;

import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * What a message may advise the user to change. The message mentions it in a neutral form, such as
 * {@code `min-count = 1`}, which can be read as it is, and survives being quoted by another message
 * or sent to another party. The front end that shows it has a {@link Wording}.
 */
public enum Setting {
  ALLOW_UNPROVEN,
  CATEGORIES,
  COLUMNS,
  DATE_ORDER,
  DECIMALS,
  GAP,
  JOIN,
  KEY,
  KEYS,
  LEVELS_AS,
  MIN_COUNT,
  MISSING,
  MODULUS,
  NA,
  NA_IN,
  REPEATS,
  RIDGE,
  SCHEME,
  SPLIT,
  VERIFY;

  /** Returns the name in lower case, with dashes. */
  public String word() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** Mentions the setting with a value: a number, a word, or words between commas. */
  public String to(Object value) {
    return "`" + word() + " = " + value + "`";
  }

  /** Mentions the setting with its value for one column. */
  public String in(String column, String word) {
    return to(new ForColumn(column, List.of(word)));
  }

  /** Returns a mention's value for one column, or null if this setting is for all columns. */
  public @Nullable ForColumn forColumn(@Nullable String value) {
    return value != null && (this == NA_IN || this == LEVELS_AS) ? ForColumn.parse(value) : null;
  }

  /** Mentions the setting. */
  @Override
  public String toString() {
    return "`" + word() + "`";
  }
}

package org.agecmpc.internal.message;

import java.util.Locale;

/**
 * What a message may advise the user to change. The message mentions it in a neutral form, such as
 * {@code `min-count = 1`}, which can be read as it is, and survives being quoted by another message
 * or sent to another party. The front end that shows it has a {@link Wording}.
 */
public enum Setting {
  ALLOW_UNPROVEN,
  CATEGORIES,
  COLUMNS,
  DECIMALS,
  GAP,
  JOIN,
  KEY,
  KEYS,
  MIN_COUNT,
  MISSING,
  MODULUS,
  NA,
  REPEATS,
  RIDGE,
  SCHEME,
  SPLIT;

  /** Returns the name in lower case, with dashes. */
  public String word() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** Mentions the setting with a value: a number, a word, or words between commas. */
  public String to(Object value) {
    return "`" + word() + " = " + value + "`";
  }

  /** Mentions the setting. */
  @Override
  public String toString() {
    return "`" + word() + "`";
  }
}

package org.agecmpc.internal.table.plain;

import java.math.BigDecimal;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import org.agecmpc.internal.table.plain.ReadRules.LevelsAs;
import org.jspecify.annotations.Nullable;

/** The words and numbers that stand for no value in one column: the table's, and its own. */
final class MissingWords {
  private final ReadRules rules;
  private final LevelsAs levelsAs;
  private final Map<BigDecimal, String> tableNumbers = new TreeMap<>();
  private final Map<BigDecimal, String> ownNumbers = new TreeMap<>();
  private final Map<String, String> own = new HashMap<>();

  MissingWords(ReadRules rules, Set<String> ownWords, LevelsAs levelsAs) {
    this.rules = rules;
    this.levelsAs = levelsAs;
    rules.missingWords().forEach(word -> addNumber(word, tableNumbers));
    for (String word : ownWords) {
      own.put(meaning(CellText.trim(word)), word);
      addNumber(CellText.trim(word), ownNumbers);
    }
  }

  private static void addNumber(String word, Map<BigDecimal, String> into) {
    BigDecimal value = CellText.number(word);
    if (value != null) {
      into.put(value, word);
    }
  }

  /** A word stands for every spelling of its level, but 042 does not stand for 42. */
  private String meaning(String text) {
    String level = levelsAs.plain(text);
    if (levelsAs == LevelsAs.TEXT) {
      return level;
    }
    Moment moment = Moment.parse(level);
    return Objects.requireNonNullElse(
        moment == null ? CellText.bit(level) : moment.in(rules.dateOrder()),
        CellText.truth(level) == null ? level : level.toLowerCase(Locale.ROOT));
  }

  /** Whether a number may stand for no value. True and false count as 1 and 0. */
  boolean hasNumbers() {
    return !tableNumbers.isEmpty()
        || !ownNumbers.isEmpty()
        || own.containsKey("0")
        || own.containsKey("1");
  }

  boolean isOwn(String text) {
    return !own.isEmpty() && own.containsKey(meaning(text));
  }

  boolean isOwn(BigDecimal value) {
    return !own.isEmpty()
        && (ownNumbers.containsKey(value) || isOwn(value.stripTrailingZeros().toPlainString()));
  }

  boolean isOwn(double value, FloatWidth width) {
    return stored(ownNumbers, value, width) != null;
  }

  /** The word of the whole table that a float of this width would be stored as, if any. */
  @Nullable String ofTable(double value, FloatWidth width) {
    return stored(tableNumbers, value, width);
  }

  private static @Nullable String stored(
      Map<BigDecimal, String> words, double value, FloatWidth width) {
    for (Map.Entry<BigDecimal, String> word : words.entrySet()) {
      if (width.stores(word.getKey(), value)) {
        return word.getValue();
      }
    }
    return null;
  }

  /** The word of the whole table that has this value, if any. */
  @Nullable String ofTable(@Nullable BigDecimal value) {
    return value == null ? null : tableNumbers.get(value);
  }
}

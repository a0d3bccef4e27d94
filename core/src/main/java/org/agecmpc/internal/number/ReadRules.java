package org.agecmpc.internal.number;

import java.util.Set;

/**
 * What the cells of a table mean, whatever its format.
 *
 * @param missingWords the words and numbers that stand for no value, besides an empty cell
 * @param repeats whether a join key may occur several times
 * @param statistics whether the table is for statistics, which zeros for missing cells distort
 */
public record ReadRules(
    Missing missing, Set<String> missingWords, Keys keys, boolean repeats, boolean statistics) {
  /** What to do about a missing cell. */
  public enum Missing {
    ERROR,
    ZERO,
    DROP
  }

  /** What a table's keys are for. */
  public enum Keys {
    /** They must agree row by row. */
    CHECKED,
    /** Rows are matched on them, whatever their case, composition, padding and leading zeros. */
    JOINED,
    /** Rows are matched on them as they were typed. */
    JOINED_EXACTLY
  }

  public static final Set<String> USUAL_MISSING_WORDS =
      Set.of(
          "NA", "na", "N/A", "n/a", "n.a.", "#N/A", "#NA", "<NA>", "NaN", "nan", "NAN", "-nan",
          "NULL", "null", "None", "\\N", "-", "?", ".");

  public static final ReadRules DEFAULTS =
      new ReadRules(Missing.ERROR, USUAL_MISSING_WORDS, Keys.CHECKED, false, false);

  public ReadRules {
    missingWords = Set.copyOf(missingWords);
  }

  public ReadRules withMissing(Missing missing) {
    return new ReadRules(missing, missingWords, keys, repeats, statistics);
  }

  public ReadRules withMissingWords(Set<String> missingWords) {
    return new ReadRules(missing, missingWords, keys, repeats, statistics);
  }

  public ReadRules withKeys(Keys keys) {
    return new ReadRules(missing, missingWords, keys, repeats, statistics);
  }

  public ReadRules withRepeats(boolean repeats) {
    return new ReadRules(missing, missingWords, keys, repeats, statistics);
  }

  public ReadRules withStatistics(boolean statistics) {
    return new ReadRules(missing, missingWords, keys, repeats, statistics);
  }

  public boolean joins() {
    return keys != Keys.CHECKED;
  }

  /** Whether a trimmed cell stands for no value. */
  public boolean isMissing(String text) {
    return text.isEmpty() || missingWords.contains(text);
  }

  /** The way out of a missing number. */
  public String missingAdvice() {
    return "fill it in, or pass --missing " + (statistics ? "drop to leave out such rows" : "zero");
  }
}

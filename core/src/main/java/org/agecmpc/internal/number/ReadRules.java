package org.agecmpc.internal.number;

import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * What the cells of a table mean, whatever its format.
 *
 * @param frozen whether these are the rules of job files of versions 1 and 2. They never change,
 *     since another owner may have submitted its keys and levels with any earlier release.
 * @param missingWords the words and numbers that stand for no value, besides an empty cell
 * @param missingIn more of them, by the name of the one column in which they do
 * @param repeats whether a join key may occur several times
 * @param dateOrder how to read 03/04/2024 in a column that does not show it
 * @param statistics whether the table is for statistics, which zeros for missing cells distort
 */
public record ReadRules(
    boolean frozen,
    Missing missing,
    Set<String> missingWords,
    Map<String, Set<String>> missingIn,
    Keys keys,
    boolean repeats,
    @Nullable DateOrder dateOrder,
    boolean statistics) {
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

  /** Whether the day or the month comes first in a date that ends with its year. */
  public enum DateOrder {
    DMY,
    MDY
  }

  public static final Set<String> USUAL_MISSING_WORDS =
      Set.of(
          "NA", "na", "N/A", "n/a", "n.a.", "#N/A", "#NA", "<NA>", "NaN", "nan", "NAN", "-nan",
          "NULL", "null", "None", "\\N", "-", "?", ".");

  /** The newest rules, for runs on one machine and job files of version 3. */
  public static final ReadRules DEFAULTS =
      new ReadRules(
          false, Missing.ERROR, USUAL_MISSING_WORDS, Map.of(), Keys.CHECKED, false, null, false);

  public ReadRules {
    missingWords = Set.copyOf(missingWords);
    missingIn = Map.copyOf(missingIn);
  }

  /** The rules of a job file of this version that has no settings. */
  public static ReadRules ofJob(int version) {
    return DEFAULTS.with(draft -> draft.frozen = version < 3);
  }

  public ReadRules withMissing(Missing missing) {
    return with(draft -> draft.missing = missing);
  }

  public ReadRules withMissingWords(Set<String> missingWords) {
    return with(draft -> draft.missingWords = missingWords);
  }

  public ReadRules withMissingIn(Map<String, Set<String>> missingIn) {
    return with(draft -> draft.missingIn = missingIn);
  }

  public ReadRules withKeys(Keys keys) {
    return with(draft -> draft.keys = keys);
  }

  public ReadRules withRepeats(boolean repeats) {
    return with(draft -> draft.repeats = repeats);
  }

  public ReadRules withDateOrder(@Nullable DateOrder dateOrder) {
    return with(draft -> draft.dateOrder = dateOrder);
  }

  public ReadRules withStatistics(boolean statistics) {
    return with(draft -> draft.statistics = statistics);
  }

  public boolean joins() {
    return keys != Keys.CHECKED;
  }

  /** Whether a trimmed cell stands for no value, in whichever column. */
  public boolean isMissing(String text) {
    return text.isEmpty() || missingWords.contains(text);
  }

  /** The way out of a missing number. */
  public String missingAdvice() {
    return "fill it in, or pass --missing " + (statistics ? "drop to leave out such rows" : "zero");
  }

  private ReadRules with(Consumer<Draft> change) {
    Draft draft = new Draft();
    change.accept(draft);
    return new ReadRules(
        draft.frozen,
        draft.missing,
        draft.missingWords,
        draft.missingIn,
        draft.keys,
        draft.repeats,
        draft.dateOrder,
        draft.statistics);
  }

  /** A copy whose settings can be changed. */
  private final class Draft {
    boolean frozen = frozen();
    Missing missing = missing();
    Set<String> missingWords = missingWords();
    Map<String, Set<String>> missingIn = missingIn();
    Keys keys = keys();
    boolean repeats = repeats();
    @Nullable DateOrder dateOrder = dateOrder();
    boolean statistics = statistics();
  }
}

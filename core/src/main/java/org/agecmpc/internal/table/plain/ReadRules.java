package org.agecmpc.internal.table.plain;

import java.math.BigDecimal;
import java.text.Normalizer;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.agecmpc.internal.message.Setting;
import org.jspecify.annotations.Nullable;

/**
 * What the cells of a table mean, whatever its format.
 *
 * @param frozen whether these are the rules of job files of versions 1 and 2. They never change,
 *     since another owner may have submitted its keys and levels with any earlier release.
 * @param missingWords the words and numbers that stand for no value, besides an empty cell
 * @param missingIn more of them, by the name of the one column in which they do
 * @param levelsAs how levels are compared, by the name of their column
 * @param repeats whether a join key may occur several times
 * @param dateOrder how to read 03/04/2024 in a column that does not show it
 * @param statistics whether the table is for statistics, which zeros for missing cells distort
 * @param mayBeEmpty whether a table may have its columns and no rows, as one part of a split by
 *     rows
 */
public record ReadRules(
    boolean frozen,
    Missing missing,
    Set<String> missingWords,
    Map<String, Set<String>> missingIn,
    Map<String, LevelsAs> levelsAs,
    Keys keys,
    boolean repeats,
    @Nullable DateOrder dateOrder,
    boolean statistics,
    boolean mayBeEmpty) {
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
    JOINED_EXACTLY,
    /** As {@link #JOINED}, but numbers are matched by value. */
    JOINED_AS_NUMBERS,
    /**
     * Numbers are matched by value, and text as it is. Leading zeros make text. No file states it.
     */
    JOINED_AS_IN_SQL;

    /** The way to join that a user calls loose, exact or numbers; null for another word. */
    public static @Nullable Keys ofJoin(String word) {
      return Map.of("loose", JOINED, "exact", JOINED_EXACTLY, "numbers", JOINED_AS_NUMBERS)
          .get(word);
    }
  }

  /** Which spellings are one level. */
  public enum LevelsAs {
    /** Those of a whole number with and without .0, of a truth value, and of a date. */
    USUAL,
    /** None: 250 and 250.0 are different codes. */
    TEXT,
    /** Also those of any number: 0.5 is 0.50, and 042 is 42. */
    NUMBERS;

    /** The level that a trimmed cell has by itself. */
    public String plain(String text) {
      BigDecimal value = this == NUMBERS ? CellText.number(text) : null;
      if (value != null) {
        return value.stripTrailingZeros().toPlainString();
      }
      return this == TEXT ? Normalizer.normalize(text, Normalizer.Form.NFC) : CellText.level(text);
    }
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
          false,
          Missing.ERROR,
          USUAL_MISSING_WORDS,
          Map.of(),
          Map.of(),
          Keys.CHECKED,
          false,
          null,
          false,
          false);

  public ReadRules {
    missingWords = Set.copyOf(missingWords);
    missingIn = Map.copyOf(missingIn);
    levelsAs = Map.copyOf(levelsAs);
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

  public ReadRules withLevelsAs(Map<String, LevelsAs> levelsAs) {
    return with(draft -> draft.levelsAs = levelsAs);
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

  public ReadRules withMayBeEmpty(boolean mayBeEmpty) {
    return with(draft -> draft.mayBeEmpty = mayBeEmpty);
  }

  public boolean joins() {
    return keys != Keys.CHECKED;
  }

  /** Whether a row without its key is left out, and not refused. */
  public boolean dropsKeyless() {
    return !frozen && joins() && missing == Missing.DROP;
  }

  /** The columns that have a setting of their own. */
  public Set<String> namedColumns() {
    Set<String> names = new TreeSet<>(missingIn.keySet());
    names.addAll(levelsAs.keySet());
    return names;
  }

  /** Whether a trimmed cell stands for no value, in whichever column. */
  public boolean isMissing(String text) {
    return text.isEmpty()
        || missingWords.contains(text)
        || (isDotCode(text) && !frozen && missingWords.equals(USUAL_MISSING_WORDS));
  }

  /** Stata's .a to .z, and those of SAS in capitals, which say why a value is missing. */
  private static boolean isDotCode(String text) {
    return text.length() == 2 && text.charAt(0) == '.' && text.matches("\\.[a-zA-Z_]");
  }

  /** The way out of a missing number. */
  public String missingAdvice() {
    return "fill it in, or pass "
        + (statistics
            ? Setting.MISSING.to("drop") + " to leave out such rows"
            : Setting.MISSING.to("zero"));
  }

  private ReadRules with(Consumer<Draft> change) {
    Draft draft = new Draft();
    change.accept(draft);
    return new ReadRules(
        draft.frozen,
        draft.missing,
        draft.missingWords,
        draft.missingIn,
        draft.levelsAs,
        draft.keys,
        draft.repeats,
        draft.dateOrder,
        draft.statistics,
        draft.mayBeEmpty);
  }

  /** A copy whose settings can be changed. */
  private final class Draft {
    boolean frozen = frozen();
    Missing missing = missing();
    Set<String> missingWords = missingWords();
    Map<String, Set<String>> missingIn = missingIn();
    Map<String, LevelsAs> levelsAs = levelsAs();
    Keys keys = keys();
    boolean repeats = repeats();
    @Nullable DateOrder dateOrder = dateOrder();
    boolean statistics = statistics();
    boolean mayBeEmpty = mayBeEmpty();
  }
}

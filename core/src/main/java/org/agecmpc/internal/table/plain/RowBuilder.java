package org.agecmpc.internal.table.plain;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.LongFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.message.Setting;
import org.agecmpc.internal.table.plain.ReadRules.Keys;
import org.agecmpc.internal.table.plain.ReadRules.LevelsAs;
import org.agecmpc.internal.table.plain.ReadRules.Missing;
import org.jspecify.annotations.Nullable;

/**
 * The way from a reader's cells into a batch, and the one place that knows what missing cells,
 * truth values, levels and keys mean. For each row, call {@link #start}, then one method for each
 * cell and each key column, then {@link #finish}. Messages give places, never values.
 */
public final class RowBuilder {
  static final String ROUNDED =
      "a spreadsheet or a floating-point type has rounded this id; export the table again from its"
          + " source, with the ids as text";

  private static final int LONGEST_LEVEL = 200;

  private final LongFunction<String> place;
  private final List<String> labels;
  private final ColumnRoles roles;
  private final ReadRules rules;
  private final boolean[] categorical;
  private final LevelsAs[] levelsAs;
  private final MissingWords[] words;
  private final MissingWords[] keyWords;
  private final boolean missingNumbers;
  private final CellNotes notes;
  private final String[] key;
  private final ReadRules[] keyRules;

  /** Null unless the table is read for a data set, which keeps gaps and dates. */
  private final @Nullable ChosenColumns chosen;

  private final boolean[] dates;
  private final boolean[] unread;
  private final DayText.Memo days = new DayText.Memo();
  private Rows batch = new Rows(1, 0);
  private long line;
  private boolean incomplete;
  private boolean keyless;
  private long zeroed;
  private long dropped;
  private long droppedKeyless;

  /** For a table whose name, columns and roles are settled. */
  public static RowBuilder of(Table table) {
    List<String> names = table.columnNames();
    List<String> labels =
        IntStream.range(0, table.columns()).mapToObj(c -> ColumnRoles.label(names, c)).toList();
    return new RowBuilder(table.name(), labels, table.roles());
  }

  /** For a table whose columns have these labels in messages. */
  public RowBuilder(String table, List<String> labels, ColumnRoles roles) {
    this(line -> table + " row " + line, labels, roles);
  }

  /** For a table whose rows are called otherwise than by their numbers. */
  RowBuilder(LongFunction<String> place, List<String> labels, ColumnRoles roles) {
    this.place = place;
    this.labels = labels;
    this.roles = roles;
    this.rules = roles.rules();
    this.key = new String[roles.keys().size()];
    this.keyRules =
        IntStream.range(0, key.length).mapToObj(roles::keyRules).toArray(ReadRules[]::new);
    this.chosen = roles.chosen();
    this.dates = new boolean[labels.size()];
    this.unread = new boolean[labels.size()];
    for (int column = 0; chosen != null && column < dates.length; column++) {
      dates[column] = chosen.dates().contains(chosen.values().get(column));
      unread[column] = chosen.unread().contains(chosen.values().get(column));
    }
    this.categorical = new boolean[labels.size()];
    roles.categories().forEach(column -> categorical[column] = true);
    this.levelsAs = new LevelsAs[labels.size()];
    Arrays.fill(levelsAs, LevelsAs.USUAL);
    roles.categories().forEach(column -> levelsAs[column] = roles.levelsAs(column));
    this.words = new MissingWords[labels.size()];
    Arrays.fill(words, new MissingWords(rules, Set.of(), LevelsAs.USUAL));
    roles.named().values().stream()
        .flatMap(List::stream)
        .filter(column -> column >= 0)
        .forEach(
            column ->
                words[column] = new MissingWords(rules, roles.missingIn(column), levelsAs[column]));
    this.keyWords = new MissingWords[key.length];
    Arrays.setAll(
        keyWords,
        part ->
            new MissingWords(rules, roles.missingIn(ColumnRoles.keyPlace(part)), LevelsAs.USUAL));
    this.missingNumbers = Stream.of(words).anyMatch(MissingWords::hasNumbers);
    this.notes = new CellNotes(roles, labels);
  }

  /** Whether a number may stand for no value. If not, a reader may put numbers in the batch. */
  public boolean hasMissingNumbers() {
    return missingNumbers;
  }

  public boolean isCategory(int column) {
    return categorical[column];
  }

  /** Starts the batch's next row, which messages call by this number. */
  public void start(Rows batch, long line) {
    this.batch = batch;
    this.line = line;
    incomplete = false;
    keyless = false;
    batch.notes = notes;
  }

  /** An exact number. */
  public void number(int column, BigDecimal value) {
    if (Math.abs((long) value.scale()) > Rows.MAX_SCALE) {
      throw refusal(column, "the exponent is past the limit of " + Rows.MAX_SCALE);
    } else if (hasMissingNumbers() && isMissing(column, value)) {
      missing(column);
    } else if (categorical[column]) {
      level(column, value.stripTrailingZeros().toPlainString());
    } else {
      batch.set(cell(column), value);
    }
  }

  /** A binary float, which is rounded later. NaN is missing. */
  public void binary(int column, double value) {
    binary(column, value, FloatWidth.DOUBLE);
  }

  /** Likewise, for one that may have been stored with fewer bits. */
  public void binary(int column, double value, FloatWidth width) {
    if (Double.isInfinite(value)) {
      throw refusal(column, "the value is infinite; replace it with a number");
    } else if (Double.isNaN(value) || isMissing(column, value, width)) {
      missing(column);
    } else if (categorical[column]) {
      boolean narrow = width != FloatWidth.DOUBLE && !rules.frozen();
      number(column, narrow ? width.shortest(value) : BigDecimal.valueOf(value));
    } else {
      batch.setFloat(cell(column), value);
    }
  }

  /** Whether a float is what its type makes of a number that stands for no value. */
  public boolean isMissing(int column, double value, FloatWidth width) {
    return hasMissingNumbers()
        && (words[column].isOwn(value, width)
            || noteMissing(column, words[column].ofTable(value, width)));
  }

  /** Any text: a level, a word for no value, a truth value, or a number with a decimal point. */
  public void text(int column, String typed) {
    String text = CellText.trim(typed);
    if (!word(column, text)) {
      BigDecimal value = CellText.number(text);
      if (value == null) {
        throw refusal(
            column,
            "the text is not a number; if the column holds levels, pass " + Setting.CATEGORIES);
      }
      number(column, value);
    }
  }

  /** Takes trimmed text unless it should be a number, for readers that parse those themselves. */
  public boolean word(int column, String text) {
    if (isMissing(column, text)) {
      missing(column);
    } else if (dates[column] || unread[column]) {
      level(column, text);
    } else if (categorical[column]) {
      level(column, levelsAs[column].plain(text));
      notes.level(labels.get(column), text);
    } else {
      Boolean truth = CellText.truth(text);
      if (truth == null) {
        return chosen != null
            && !chosen.declared()
            && (day(column, text) || (chosen.forSql() && foundText(column, text)));
      } else if (chosen != null) {
        batch.setMark(cell(column), text);
      }
      if (truth) {
        notes.one(labels.get(column), text);
      }
      batch.set(cell(column), truth ? 1 : 0, 0);
    }
    return true;
  }

  /** A BigDecimal, a Double, a String or null, as a table in memory has them. */
  void cell(int column, @Nullable Object cell) {
    if (cell instanceof BigDecimal number) {
      number(column, number);
    } else if (cell instanceof Double binary) {
      binary(column, binary);
    } else if (cell instanceof String text) {
      text(column, text);
    } else {
      missing(column);
    }
  }

  private boolean foundText(int column, String text) {
    if (CellText.number(text) != null) {
      return false;
    }
    level(column, CellText.level(text));
    batch.setMark(cell(column), Rows.WORD);
    return true;
  }

  private boolean day(int column, String text) {
    DayText day = days.parse(text);
    if (day != null) {
      batch.set(cell(column), 0, 0);
      batch.setMark(cell(column), day);
    }
    return day != null;
  }

  /** A cell without a value. */
  public void missing(int column) {
    if (chosen != null && (rules.missing() != Missing.ZERO || categorical[column])) {
      batch.setMark(cell(column), Rows.GAP);
    } else if (rules.missing() == Missing.DROP) {
      incomplete = true;
    } else if (categorical[column]) {
      throw refusal(
          column,
          "the level is missing; fill it in, pass "
              + Setting.MISSING.to("drop")
              + " to leave out such rows, or, if a"
              + " word such as None is a level here, list the words for no value with "
              + Setting.NA);
    } else if (rules.missing() == Missing.ZERO) {
      zeroed++;
    } else {
      throw refusal(column, "the value is missing; " + rules.missingAdvice());
    }
    batch.set(cell(column), 0, 0);
  }

  /** One column of the key, as it was typed; empty if it is missing. */
  public void key(int part, String typed) {
    key(part, typed, null);
  }

  /** Likewise, with the plain spelling of a key that the reader can read as a number. */
  public void key(int part, String typed, @Nullable String number) {
    String text = CellText.trim(typed);
    if (text.isEmpty() || keyWords[part].isOwn(text)) {
      missingKey(part, "the key is missing; fill it in, or remove the row");
      return;
    } else if (rules.isMissing(text)) {
      notes.missing(roles.keys().get(part), text);
      missingKey(
          part,
          "the key is missing, since a word such as NA stands for no value; if it is a real key,"
              + " pass "
              + Setting.NA.to("")
              + " or list other words with "
              + Setting.NA
              + "; if not, fill it in or remove the row");
      return;
    } else if (KeyText.isRounded(text)) {
      throw roundedKey(part);
    } else if (keyRules[part].keys() == Keys.JOINED && KeyText.hasSignedPower(text)) {
      throw keyRefusal(
          part,
          "the key is a number with a power of ten, which would not match the same id in digits; save"
              + " the ids as text, or pass "
              + Setting.KEYS.to("numbers")
              + ", or "
              + Setting.KEYS.to("exact")
              + " if every owner spells them so");
    }
    key[part] = notes.keys.get(part).form(keyRules[part], typed, text, number);
  }

  boolean isMissingKey(int part, String text) {
    return rules.isMissing(text) || keyWords[part].isOwn(text);
  }

  private void missingKey(int part, String cause) {
    if (chosen != null) {
      key[part] = KeyText.NONE;
      return;
    } else if (!rules.dropsKeyless()) {
      String drop = Setting.MISSING.to("drop") + (rules.frozen() ? " with version = 3" : "");
      throw keyRefusal(part, cause + (rules.joins() ? ", which " + drop + " does" : ""));
    }
    keyless = true;
  }

  /** A float that is a key, as a file of text would spell it. */
  public void key(int part, double value, FloatWidth width) {
    if (!Double.isFinite(value)) {
      key(part, "");
    } else if (width.isCoarse(value)) {
      throw roundedKey(part);
    } else {
      BigDecimal decimal = (rules.frozen() ? FloatWidth.DOUBLE : width).shortest(value);
      key(part, decimal.stripTrailingZeros().toPlainString());
    }
  }

  /** For a key that the reader knows to have lost digits. */
  public BadInputException roundedKey(int part) {
    return keyRefusal(part, ROUNDED);
  }

  /** Counts the row. */
  public void finish() {
    int row = batch.size();
    if (chosen != null) {
      batch.setParts(row, key);
    } else if (key.length > 0) {
      batch.setKey(
          row, keyless ? KeyText.NONE : KeyText.hasLengths(roles) ? KeyText.joined(key) : key[0]);
    }
    if (incomplete || keyless) {
      batch.drop(row);
      dropped++;
      droppedKeyless += keyless ? 1 : 0;
    }
    batch.setLine(row, line);
    batch.addRows(1);
  }

  /** What became of missing cells, for the summary line. */
  public List<String> remarks() {
    List<String> remarks = new ArrayList<>();
    if (zeroed > 0) {
      remarks.add(zeroed + (zeroed == 1 ? " missing cell" : " missing cells") + " read as 0");
    }
    if (dropped > 0) {
      remarks.add(
          dropped
              + (dropped == 1 ? " incomplete row" : " incomplete rows")
              + " dropped"
              + (droppedKeyless > 0 ? " (" + droppedKeyless + " without a key)" : ""));
    }
    return remarks;
  }

  private void level(int column, String level) {
    if (unread[column]) {
      batch.set(cell(column), 0, 0);
      return;
    } else if (dates[column]) {
      if (!day(column, level)) {
        throw refusal(
            column,
            "the value is no date from the year 1 to 9999; write it like 2024-01-31, or list it in "
                + Setting.NA_IN
                + " if it stands for no value");
      }
      return;
    } else if (level.length() > LONGEST_LEVEL) {
      throw refusal(column, "a level may have at most " + LONGEST_LEVEL + " characters");
    }
    for (int i = 0; i < level.length(); i++) {
      // Levels are printed, in job files and on terminals.
      if (Character.isISOControl(level.charAt(i))) {
        throw refusal(column, "the level holds a line break or a control character; remove it");
      }
    }
    batch.setLevel(cell(column), level);
  }

  private boolean isMissing(int column, BigDecimal value) {
    return words[column].isOwn(value) || noteMissing(column, words[column].ofTable(value));
  }

  private boolean isMissing(int column, String text) {
    if (words[column].isOwn(text)) {
      return true;
    } else if (rules.isMissing(text)) {
      return noteMissing(column, text);
    }
    return categorical[column]
        && hasMissingNumbers()
        && noteMissing(column, words[column].ofTable(CellText.number(text)));
  }

  private boolean noteMissing(int column, @Nullable String word) {
    if (word != null) {
      notes.missing(labels.get(column), word);
    }
    return word != null;
  }

  CellNotes notes() {
    return notes;
  }

  private int cell(int column) {
    return batch.size() * batch.columns() + column;
  }

  private BadInputException refusal(int column, String cause) {
    return refusal(place.apply(line), labels.get(column), cause);
  }

  private BadInputException keyRefusal(int part, String cause) {
    return refusal(place.apply(line), roles.keys().get(part), cause);
  }

  static BadInputException refusal(String table, long line, String label, String cause) {
    return refusal(table + " row " + line, label, cause);
  }

  static BadInputException refusal(String row, String label, String cause) {
    return new BadInputException(row + ", column " + label + ": " + cause);
  }
}

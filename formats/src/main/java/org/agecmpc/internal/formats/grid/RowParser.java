package org.agecmpc.internal.formats.grid;

import java.math.BigDecimal;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.formats.Decimals;
import org.agecmpc.internal.formats.ReadErrors;
import org.agecmpc.internal.formats.ReadOptions;
import org.agecmpc.internal.formats.Selection;
import org.agecmpc.internal.message.Setting;
import org.agecmpc.internal.table.plain.CellText;
import org.agecmpc.internal.table.plain.ChosenColumns;
import org.agecmpc.internal.table.plain.ReadRules;
import org.agecmpc.internal.table.plain.RowBuilder;
import org.agecmpc.internal.table.plain.Rows;

/** Turns the cells of one row into numbers, levels and a key, or says why it cannot. */
public final class RowParser {
  private static final int LONGEST_HINTED = 100;

  /** A sheet's number of more than 15 digits that ends like this was cut short. */
  private static final Pattern CUT_SHORT = Pattern.compile("\\d{10,}0{6}");

  private final TableOutline layout;
  private final Selection selection;
  private final DecimalMark mark;
  private final ReadOptions options;
  private final ReadRules rules;
  private final RowBuilder builder;
  private final ReadRules[] keyRules;

  public RowParser(
      TableOutline layout, Selection selection, DecimalMark mark, ReadOptions options) {
    this.layout = layout;
    this.selection = selection;
    this.mark = mark;
    this.options = options;
    this.rules = options.rules();
    this.builder = selection.newBuilder();
    this.keyRules =
        IntStream.range(0, selection.keys.length)
            .mapToObj(selection.roles::keyRules)
            .toArray(ReadRules[]::new);
  }

  /** Whether numbers mean nothing but themselves, so that they need not pass through here. */
  public boolean takesNumbersAsTheyAre() {
    return !builder.hasMissingNumbers();
  }

  List<String> remarks() {
    return builder.remarks();
  }

  void addRow(GridLine row, Rows batch) {
    builder.start(batch, row.number);
    for (int column = 0; column < selection.positions.length; column++) {
      int cell = layout.first + selection.positions[column];
      if (builder.isCategory(column)) {
        requireResult(row, selection.positions[column]);
        level(row.number, column, row.cell(cell), row.isTyped(cell));
      } else {
        number(row, column);
      }
    }
    for (int part = 0; part < selection.keys.length; part++) {
      int cell = layout.first + selection.keys[part];
      requireResult(row, selection.keys[part]);
      boolean exact = keyRules[part].keys() == ReadRules.Keys.JOINED_EXACTLY;
      key(row.number, part, exact ? row.paddedCell(cell) : row.cell(cell), row.isTyped(cell));
    }
    builder.finish();
  }

  /** Completes a row whose numbers are in the batch, given its levels and then its key. */
  public void finishRow(long line, String[] texts, Rows batch) {
    builder.start(batch, line);
    int next = 0;
    for (int column : selection.roles.categories()) {
      level(line, column, texts[next++], false);
    }
    for (int part = 0; part < selection.keys.length; part++) {
      key(line, part, texts[next++], false);
    }
    builder.finish();
  }

  private void number(GridLine row, int column) {
    int position = selection.positions[column];
    String text = row.cell(layout.first + position);
    String plain = mark.normalize(row, layout.first + position);
    BigDecimal value = plain == null ? null : NumberText.value(plain);
    boolean refused =
        selection.roles.chosen() == null
            && rules.missing() == ReadRules.Missing.ERROR
            && rules.isMissing(text);
    if (value != null) {
      builder.number(column, value);
    } else if (refused || isNoText(row, position) || !builder.word(column, text)) {
      String cause = plain == null ? explain(position, text) : NumberText.pastLimits(text);
      throw new BadInputException(selection.locate(row.number, position) + ": " + cause);
    }
  }

  /** Where any column may be text, a number that cannot be read must not pass for that. */
  private boolean isNoText(GridLine row, int position) {
    ChosenColumns chosen = selection.roles.chosen();
    String text = row.cell(layout.first + position);
    return chosen != null
        && chosen.forSql()
        && !rules.isMissing(text)
        && !rules.missingIn().getOrDefault(chosen.names().get(position), Set.of()).contains(text)
        && !CellText.isDay(text)
        && (NumberText.isNumber(text)
            || NumberText.isError(text)
            || (row.isTyped(layout.first + position) && text.startsWith("=")));
  }

  private void level(long line, int column, String text, boolean typed) {
    requireNoError(line, selection.positions[column], text, "level");
    boolean byValue = selection.roles.levelsAs(column) == ReadRules.LevelsAs.NUMBERS;
    String plain = byValue ? mark.normalize(text, typed) : null;
    if (byValue && plain == null && NumberText.isNumber(text)) {
      throw new BadInputException(
          selection.locate(line, selection.positions[column]) + ": " + mark.explain(text));
    }
    builder.text(column, plain == null ? text : plain);
  }

  private void key(long line, int part, String text, boolean typed) {
    requireNoError(line, selection.keys[part], text, "key");
    if (typed && CUT_SHORT.matcher(text).matches()) {
      throw builder.roundedKey(part);
    }
    boolean byValue =
        !keyRules[part].joins()
            || keyRules[part].keys() == ReadRules.Keys.JOINED_AS_NUMBERS
            || keyRules[part].keys() == ReadRules.Keys.JOINED_AS_IN_SQL;
    if (!byValue || rules.isMissing(text)) {
      builder.key(part, text);
      return;
    }
    String plain = mark.normalize(text, typed);
    if (plain == null && mark.get() == DecimalMark.UNKNOWN && NumberText.isNumber(text)) {
      throw new BadInputException(
          selection.locate(line, selection.keys[part]) + ": " + mark.explain(text));
    }
    BigDecimal value = plain == null ? null : NumberText.value(plain);
    builder.key(part, text, value == null ? null : Decimals.plain(value));
  }

  /** A sheet marks a formula without its result as typed, which sets it apart from text. */
  private void requireResult(GridLine row, int position) {
    String text = row.cell(layout.first + position);
    if (row.isTyped(layout.first + position) && text.startsWith("=")) {
      throw new BadInputException(
          selection.locate(row.number, position) + ": " + explain(position, text));
    }
  }

  private void requireNoError(long line, int position, String text, String what) {
    if (text.startsWith("#") && NumberText.isError(text) && !rules.isMissing(text)) {
      throw new BadInputException(
          selection.locate(line, position)
              + ": the "
              + what
              + " is missing ("
              + ReadErrors.quote(text)
              + "); fill it in, or remove the row");
    }
  }

  private String explain(int position, String text) {
    String quoted = ReadErrors.quote(text);
    String select = "choose the columns of numbers with " + options.columnsFlag();
    if (rules.isMissing(text)) {
      return (text.isEmpty() ? "the cell is empty" : quoted + " is not a number")
          + "; "
          + rules.missingAdvice();
    }
    if (NumberText.isNumber(text)) {
      return mark.explain(text);
    }
    if (NumberText.isInfinite(text) || NumberText.isError(text)) {
      return quoted
          + " is not a number but "
          + (text.startsWith("#") ? "a spreadsheet's error" : "infinity")
          + "; correct the cell";
    }
    if (text.startsWith("=")) {
      return quoted
          + " is not a number but a formula without its result; open the file in a spreadsheet, recalculate it and save it again";
    }
    ChosenColumns chosen = selection.roles.chosen();
    if (chosen != null && chosen.declared()) {
      return quoted
          + " is not a number; correct the cell, list the word in "
          + Setting.NA_IN
          + " if it means no value, or change the column's type in the data set's file";
    }
    return text.length() > LONGEST_HINTED
        ? quoted + " is not a number; " + select
        : hint(position, text, select);
  }

  /** For a new data set, all chosen columns that start with text, so that one try finds them. */
  private String textColumns() {
    ChosenColumns chosen = selection.roles.chosen();
    if (chosen == null) {
      return "";
    }
    List<String> names =
        chosen.values().stream()
            .filter(position -> !chosen.levels().contains(position) && holdsText(position))
            .map(chosen.names()::get)
            .toList();
    return names.size() < 2 ? "" : "; the columns of text are " + ReadErrors.list(names);
  }

  private boolean holdsText(int position) {
    int cell = layout.first + position;
    return !layout.isNumeric(cell)
        && layout.rows.stream()
            .filter(row -> row.kind(cell) == NumberText.Kind.TEXT)
            .map(row -> row.cell(cell))
            .anyMatch(text -> CellText.truth(text) == null && !CellText.isDay(text));
  }

  /** Names the kind of text, since each has its own way out. */
  private String hint(int position, String text, String select) {
    String quoted = ReadErrors.quote(text);
    if (text.matches("\\d{1,4}[-/.]\\w{1,3}[-/.]\\d{1,4}([ T].*)?|\\d{1,2}:\\d\\d.*")) {
      return selection.roles.chosen() == null
          ? quoted + " is not a number but a date or time; " + select
          : quoted
              + " is no day with a year of four digits; write it like 2024-01-31, name the column in --categories, or leave it out with "
              + options.columnsFlag();
    }
    if (text.matches("\\([\\d., ]+\\)|[\\d., ]+-")) {
      return quoted + " is not a number; write a negative one with a minus sign in front";
    }
    if (text.matches("[-+−]?(\\p{Sc} ?-?[\\d.,]+|[\\d.,]+\\h?[\\p{Sc}%\\p{L}°]{1,5})")) {
      return quoted
          + " is not a number; remove the unit or symbol, name the column in --categories if it holds levels, or "
          + select;
    }
    if (text.matches("[\\p{Nd}\\p{P}]+") && text.matches(".*[\\p{Nd}&&[^0-9]].*")) {
      return quoted + " is not a number in plain digits; type it with 0 to 9";
    }
    if (!layout.isNumeric(layout.first + position)) {
      return quoted
          + " is not a number; "
          + select
          + ", or name columns of levels in --categories"
          + textColumns();
    }
    return quoted
        + " is not a number; correct the cell, remove the row if it is a note, list the word in "
        + Setting.NA_IN
        + " if it means no value or the column in --categories if it holds levels, or "
        + select;
  }
}

package org.agecmpc.internal.formats;

import java.nio.charset.Charset;
import java.util.List;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.table.plain.ColumnChooser;
import org.agecmpc.internal.table.plain.ReadRules;
import org.jspecify.annotations.Nullable;

/**
 * How to read one table. Whatever is null is detected from the file.
 *
 * @param columns names, 1-based numbers and ranges; empty for all
 * @param columnsFlag what messages call the flag that selects columns
 * @param keys the columns that identify rows, which are not among the table's columns
 * @param categories the columns that hold levels; a name that the table lacks may be another's
 * @param declaredCategories more of them, by their place among the selected columns, from 0
 * @param declaredNames what a job calls the selected columns, which its rules go by; or none
 * @param index whether the first column holds row labels, which are dropped
 * @param delimiter a space stands for any run of spaces and tabs
 * @param skipRows the number of lines or sheet rows to pass over first
 * @param skipTotals whether rows labelled "Total" are left out; null refuses them
 * @param chooser for a data set, what picks the columns in place of the lists above
 */
public record ReadOptions(
    List<String> columns,
    String columnsFlag,
    List<String> keys,
    List<String> categories,
    List<Integer> declaredCategories,
    List<String> declaredNames,
    ReadRules rules,
    @Nullable Boolean header,
    @Nullable Boolean index,
    @Nullable Character delimiter,
    @Nullable Character decimalMark,
    @Nullable Charset encoding,
    @Nullable String sheet,
    @Nullable Integer skipRows,
    @Nullable Boolean skipTotals,
    @Nullable ColumnChooser chooser) {

  public ReadOptions {
    columns = List.copyOf(columns);
    keys = List.copyOf(keys);
    categories = List.copyOf(categories);
    declaredCategories = List.copyOf(declaredCategories);
    declaredNames = List.copyOf(declaredNames);
    if (skipRows != null && skipRows < 0) {
      throw new BadInputException("--skip-rows must be 0 or more, not " + skipRows);
    }
    if (decimalMark != null && decimalMark != '.' && decimalMark != ',') {
      throw new BadInputException("--decimal-mark must be point or comma");
    }
    if (delimiter != null && !canDelimit(delimiter)) {
      throw new BadInputException(
          "--delimiter must be comma, semicolon, tab, space or an ASCII sign that no number, quote or comment uses");
    }
  }

  public static ReadOptions defaults() {
    return new ReadOptions(
        List.of(),
        "--columns",
        List.of(),
        List.of(),
        List.of(),
        List.of(),
        ReadRules.DEFAULTS,
        null,
        null,
        null,
        null,
        null,
        null,
        null,
        null,
        null);
  }

  public ReadOptions withColumns(List<String> columns) {
    Draft draft = new Draft();
    draft.columns = columns;
    return draft.build();
  }

  public ReadOptions withColumnsFlag(String columnsFlag) {
    Draft draft = new Draft();
    draft.columnsFlag = columnsFlag;
    return draft.build();
  }

  public ReadOptions withKeys(List<String> keys) {
    Draft draft = new Draft();
    draft.keys = keys;
    return draft.build();
  }

  public ReadOptions withCategories(List<String> categories) {
    Draft draft = new Draft();
    draft.categories = categories;
    return draft.build();
  }

  public ReadOptions withDeclaredCategories(List<Integer> declaredCategories) {
    Draft draft = new Draft();
    draft.declaredCategories = declaredCategories;
    return draft.build();
  }

  public ReadOptions withDeclaredNames(List<String> declaredNames) {
    Draft draft = new Draft();
    draft.declaredNames = declaredNames;
    return draft.build();
  }

  public ReadOptions withRules(ReadRules rules) {
    Draft draft = new Draft();
    draft.rules = rules;
    return draft.build();
  }

  public ReadOptions withHeader(@Nullable Boolean header) {
    Draft draft = new Draft();
    draft.header = header;
    return draft.build();
  }

  public ReadOptions withIndex(@Nullable Boolean index) {
    Draft draft = new Draft();
    draft.index = index;
    return draft.build();
  }

  public ReadOptions withDelimiter(@Nullable Character delimiter) {
    Draft draft = new Draft();
    draft.delimiter = delimiter;
    return draft.build();
  }

  public ReadOptions withDecimalMark(@Nullable Character decimalMark) {
    Draft draft = new Draft();
    draft.decimalMark = decimalMark;
    return draft.build();
  }

  public ReadOptions withEncoding(@Nullable Charset encoding) {
    Draft draft = new Draft();
    draft.encoding = encoding;
    return draft.build();
  }

  public ReadOptions withSheet(@Nullable String sheet) {
    Draft draft = new Draft();
    draft.sheet = sheet;
    return draft.build();
  }

  public ReadOptions withSkipRows(@Nullable Integer skipRows) {
    Draft draft = new Draft();
    draft.skipRows = skipRows;
    return draft.build();
  }

  public ReadOptions withSkipTotals(@Nullable Boolean skipTotals) {
    Draft draft = new Draft();
    draft.skipTotals = skipTotals;
    return draft.build();
  }

  public ReadOptions withChooser(@Nullable ColumnChooser chooser) {
    Draft draft = new Draft();
    draft.chooser = chooser;
    return draft.build();
  }

  /** Takes the key's columns as one list with commas, or null for no key. */
  public ReadOptions withKey(@Nullable String list) {
    return withKeys(list == null ? List.of() : List.of(list.split(",", -1)));
  }

  public ReadOptions withMissingAsZero(boolean zero) {
    return withRules(rules.withMissing(zero ? ReadRules.Missing.ZERO : ReadRules.Missing.ERROR));
  }

  public boolean missingAsZero() {
    return rules.missing() == ReadRules.Missing.ZERO;
  }

  /** A copy whose settings can be changed. */
  private final class Draft {
    List<String> columns = columns();
    String columnsFlag = columnsFlag();
    List<String> keys = keys();
    List<String> categories = categories();
    List<Integer> declaredCategories = declaredCategories();
    List<String> declaredNames = declaredNames();
    ReadRules rules = rules();
    @Nullable Boolean header = header();
    @Nullable Boolean index = index();
    @Nullable Character delimiter = delimiter();
    @Nullable Character decimalMark = decimalMark();
    @Nullable Charset encoding = encoding();
    @Nullable String sheet = sheet();
    @Nullable Integer skipRows = skipRows();
    @Nullable Boolean skipTotals = skipTotals();
    @Nullable ColumnChooser chooser = chooser();

    ReadOptions build() {
      return new ReadOptions(
          columns,
          columnsFlag,
          keys,
          categories,
          declaredCategories,
          declaredNames,
          rules,
          header,
          index,
          delimiter,
          decimalMark,
          encoding,
          sheet,
          skipRows,
          skipTotals,
          chooser);
    }
  }

  public static boolean canDelimit(char sign) {
    return sign <= '~' && !Character.isLetterOrDigit(sign) && "\"\r\n.+-#".indexOf(sign) < 0;
  }
}

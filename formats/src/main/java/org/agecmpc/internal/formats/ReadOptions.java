package org.agecmpc.internal.formats;

import java.nio.charset.Charset;
import java.util.List;
import org.agecmpc.BadInputException;
import org.jspecify.annotations.Nullable;

/**
 * How to read one table. Whatever is null is detected from the file.
 *
 * @param columns names, 1-based numbers and ranges; empty for all
 * @param columnsFlag what messages call the flag that selects columns
 * @param key the column that identifies rows, which is not one of the table's columns
 * @param index whether the first column holds row labels, which are dropped
 * @param delimiter a space stands for any run of spaces and tabs
 * @param skipRows the number of lines or sheet rows to pass over first
 * @param skipTotals whether rows labelled "Total" are left out; null refuses them
 */
public record ReadOptions(
    List<String> columns,
    String columnsFlag,
    @Nullable String key,
    boolean missingAsZero,
    @Nullable Boolean header,
    @Nullable Boolean index,
    @Nullable Character delimiter,
    @Nullable Character decimalMark,
    @Nullable Charset encoding,
    @Nullable String sheet,
    @Nullable Integer skipRows,
    @Nullable Boolean skipTotals) {

  public ReadOptions {
    columns = List.copyOf(columns);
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
        List.of(), "--columns", null, false, null, null, null, null, null, null, null, null);
  }

  public ReadOptions withColumns(List<String> columns) {
    return new ReadOptions(
        columns,
        columnsFlag,
        key,
        missingAsZero,
        header,
        index,
        delimiter,
        decimalMark,
        encoding,
        sheet,
        skipRows,
        skipTotals);
  }

  public ReadOptions withColumnsFlag(String columnsFlag) {
    return new ReadOptions(
        columns,
        columnsFlag,
        key,
        missingAsZero,
        header,
        index,
        delimiter,
        decimalMark,
        encoding,
        sheet,
        skipRows,
        skipTotals);
  }

  public ReadOptions withKey(@Nullable String key) {
    return new ReadOptions(
        columns,
        columnsFlag,
        key,
        missingAsZero,
        header,
        index,
        delimiter,
        decimalMark,
        encoding,
        sheet,
        skipRows,
        skipTotals);
  }

  public ReadOptions withMissingAsZero(boolean missingAsZero) {
    return new ReadOptions(
        columns,
        columnsFlag,
        key,
        missingAsZero,
        header,
        index,
        delimiter,
        decimalMark,
        encoding,
        sheet,
        skipRows,
        skipTotals);
  }

  public ReadOptions withHeader(@Nullable Boolean header) {
    return new ReadOptions(
        columns,
        columnsFlag,
        key,
        missingAsZero,
        header,
        index,
        delimiter,
        decimalMark,
        encoding,
        sheet,
        skipRows,
        skipTotals);
  }

  public ReadOptions withIndex(@Nullable Boolean index) {
    return new ReadOptions(
        columns,
        columnsFlag,
        key,
        missingAsZero,
        header,
        index,
        delimiter,
        decimalMark,
        encoding,
        sheet,
        skipRows,
        skipTotals);
  }

  public ReadOptions withDelimiter(@Nullable Character delimiter) {
    return new ReadOptions(
        columns,
        columnsFlag,
        key,
        missingAsZero,
        header,
        index,
        delimiter,
        decimalMark,
        encoding,
        sheet,
        skipRows,
        skipTotals);
  }

  public ReadOptions withDecimalMark(@Nullable Character decimalMark) {
    return new ReadOptions(
        columns,
        columnsFlag,
        key,
        missingAsZero,
        header,
        index,
        delimiter,
        decimalMark,
        encoding,
        sheet,
        skipRows,
        skipTotals);
  }

  public ReadOptions withEncoding(@Nullable Charset encoding) {
    return new ReadOptions(
        columns,
        columnsFlag,
        key,
        missingAsZero,
        header,
        index,
        delimiter,
        decimalMark,
        encoding,
        sheet,
        skipRows,
        skipTotals);
  }

  public ReadOptions withSheet(@Nullable String sheet) {
    return new ReadOptions(
        columns,
        columnsFlag,
        key,
        missingAsZero,
        header,
        index,
        delimiter,
        decimalMark,
        encoding,
        sheet,
        skipRows,
        skipTotals);
  }

  public ReadOptions withSkipRows(@Nullable Integer skipRows) {
    return new ReadOptions(
        columns,
        columnsFlag,
        key,
        missingAsZero,
        header,
        index,
        delimiter,
        decimalMark,
        encoding,
        sheet,
        skipRows,
        skipTotals);
  }

  public ReadOptions withSkipTotals(@Nullable Boolean skipTotals) {
    return new ReadOptions(
        columns,
        columnsFlag,
        key,
        missingAsZero,
        header,
        index,
        delimiter,
        decimalMark,
        encoding,
        sheet,
        skipRows,
        skipTotals);
  }

  public static boolean canDelimit(char sign) {
    return sign <= '~' && !Character.isLetterOrDigit(sign) && "\"\r\n.+-#".indexOf(sign) < 0;
  }
}

package org.agecmpc.internal.formats;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.agecmpc.internal.formats.input.InputBytes;
import org.agecmpc.internal.table.plain.Rows;
import org.agecmpc.internal.table.plain.Table;

/** All that a table gave. */
public record Read(
    List<String> names, List<List<BigDecimal>> rows, List<String> keys, String remarks) {
  public static final ReadOptions DEFAULTS = ReadOptions.defaults();

  public static Read of(Table table) {
    try (table) {
      List<List<BigDecimal>> rows = new ArrayList<>();
      List<String> keys = new ArrayList<>();
      Rows batch = new Rows(table.columns());
      do {
        batch.clear();
        table.read(batch);
        for (int row = 0; row < batch.size(); row++) {
          List<BigDecimal> cells = new ArrayList<>();
          for (int column = 0; column < table.columns(); column++) {
            cells.add(batch.get(row * table.columns() + column));
          }
          rows.add(cells);
          keys.add(batch.key(row));
        }
      } while (batch.isFull());
      return new Read(table.columnNames(), rows, keys, table.remarks());
    }
  }

  public static Read file(Object file, ReadOptions options) {
    return of(Tables.open(file.toString(), options));
  }

  /** Reads bytes as if they came through a pipe. */
  public static Read bytes(byte[] bytes, ReadOptions options) {
    return of(open(bytes, options));
  }

  public static Read text(String text, ReadOptions options) {
    return bytes(text.getBytes(StandardCharsets.UTF_8), options);
  }

  static Table open(byte[] bytes, ReadOptions options) {
    try {
      return Readers.open(new InputBytes("t", new ByteArrayInputStream(bytes), null), options);
    } catch (IOException failure) {
      throw ReadErrors.unreadable("t", failure);
    }
  }

  /** Options from words such as "header=no columns=a,b". */
  public static ReadOptions options(String words) {
    ReadOptions options = DEFAULTS;
    for (String word : words.isEmpty() ? new String[0] : words.split(" ")) {
      String value = word.substring(word.indexOf('=') + 1);
      options =
          switch (word.substring(0, word.indexOf('='))) {
            case "columns" -> options.withColumns(List.of(value.split(",")));
            case "key" -> options.withKey(value);
            case "missing" -> options.withMissingAsZero(true);
            case "header" -> options.withHeader(value.equals("yes"));
            case "index" -> options.withIndex(value.equals("yes"));
            case "totals" -> options.withSkipTotals(value.equals("skip"));
            case "skip" -> options.withSkipRows(Integer.parseInt(value));
            case "mark" -> options.withDecimalMark(value.charAt(0));
            case "delimiter" -> options.withDelimiter(value.charAt(0));
            case "sheet" -> options.withSheet(value);
            default -> throw new IllegalArgumentException(word);
          };
    }
    return options;
  }

  /** The table as "a b: 1 2 / 3 4". */
  public String shown() {
    return (names.isEmpty() ? "" : String.join(" ", names) + ": ")
        + rows.stream()
            .map(
                row ->
                    row.stream()
                        .map(cell -> cell.stripTrailingZeros().toPlainString())
                        .collect(Collectors.joining(" ")))
            .collect(Collectors.joining(" / "));
  }
}

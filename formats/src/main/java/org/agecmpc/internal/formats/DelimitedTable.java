package org.agecmpc.internal.formats;

import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import java.math.BigDecimal;
import java.util.Iterator;
import java.util.List;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.number.Rows;
import org.agecmpc.internal.number.Table;
import org.jspecify.annotations.Nullable;

/** Plain CSV with commas or semicolons. The first row is a header if it holds no number. */
final class DelimitedTable implements Table {
  private final Input input;
  private final Iterator<CsvRecord> records;
  private final Selection selection;
  private final int width;
  private final boolean header;
  private final boolean missingAsZero;
  private @Nullable CsvRecord next;

  DelimitedTable(Input input, ReadOptions options) {
    this.input = input;
    records =
        CsvReader.builder()
            .fieldSeparator(input.start().contains(";") ? ';' : ',')
            .allowExtraFields(true)
            .allowMissingFields(true)
            .ofCsvRecord(input.stream)
            .iterator();
    if (!records.hasNext()) {
      throw Messages.noRows(input.name);
    }
    CsvRecord first = records.next();
    boolean text = first.getFields().stream().allMatch(cell -> number(cell) == null);
    header = options.header() == null ? text : options.header();
    if (header && !records.hasNext()) {
      throw Messages.noRows(input.name);
    }
    next = header ? records.next() : first;
    width = first.getFieldCount();
    missingAsZero = options.missingAsZero();
    selection = new Selection(input.name, width, header ? first.getFields() : List.of(), options);
  }

  private static @Nullable BigDecimal number(String cell) {
    try {
      BigDecimal value = new BigDecimal(cell.strip());
      return Math.abs((long) value.scale()) > Limits.EXPONENT ? null : value;
    } catch (NumberFormatException text) {
      return null;
    }
  }

  @Override
  public void read(Rows batch) {
    while (next != null && !batch.isFull()) {
      long row = next.getStartingLineNumber();
      if (next.getFieldCount() != width) {
        throw new BadInputException(
            name() + " row " + row + " has " + next.getFieldCount() + " cells, not " + width);
      }
      for (int i = 0; i < columns(); i++) {
        String cell = next.getField(selection.positions[i]);
        BigDecimal value =
            missingAsZero && (cell.isBlank() || cell.equals("NA")) ? BigDecimal.ZERO : number(cell);
        if (value == null) {
          throw new BadInputException(
              selection.locate(row, selection.positions[i])
                  + ": "
                  + Messages.quote(cell)
                  + " is not a number");
        }
        batch.set(batch.size() * columns() + i, value);
      }
      if (selection.key != Selection.NO_KEY) {
        String key = next.getField(selection.key).strip();
        BigDecimal value = number(key);
        batch.setKey(batch.size(), value == null ? key : Decimals.plain(value));
      }
      batch.addRows(1);
      next = records.hasNext() ? records.next() : null;
    }
  }

  @Override
  public String name() {
    return input.name;
  }

  @Override
  public int columns() {
    return selection.positions.length;
  }

  @Override
  public List<String> columnNames() {
    return selection.names();
  }

  @Override
  public String remarks() {
    return name() + (header ? ": header" : ": no header");
  }

  @Override
  public void close() {
    input.close();
  }
}

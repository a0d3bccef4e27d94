package org.agecmpc.internal.formats.xlsx;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.formats.ReadErrors;
import org.agecmpc.internal.formats.ReadOptions;
import org.agecmpc.internal.formats.Selection;
import org.agecmpc.internal.formats.grid.GridLine;
import org.agecmpc.internal.formats.grid.GridLines;
import org.agecmpc.internal.formats.grid.NumberText;
import org.agecmpc.internal.formats.input.InputBytes;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Row;
import org.dhatim.fastexcel.reader.Sheet;
import org.dhatim.fastexcel.reader.SheetVisibility;
import org.jspecify.annotations.Nullable;

/** The rows of one sheet of a workbook. */
public final class XlsxLines implements GridLines {
  private static final int LAST_ROW = 1 << 20;
  private static final int SEARCHED_ROWS = 200;

  private final InputBytes input;
  private final ReadableWorkbook book;
  private final String name;
  private final Iterator<Row> rows;
  private final List<String> remarks = new ArrayList<>();

  /** The next row that the sheet stores; it leaves out empty ones. */
  private @Nullable GridLine stored;

  private long storedNumber;
  private long number;
  private long hidden;

  private XlsxLines(InputBytes input, ReadableWorkbook book, ReadOptions options)
      throws IOException {
    this.input = input;
    this.book = book;
    List<Sheet> sheets = book.getSheets().toList();
    Sheet sheet =
        options.sheet() == null ? firstWithNumbers(sheets) : find(sheets, options.sheet());
    this.name = sheets.size() == 1 ? input.name : input.name + "#" + sheet.getName();
    this.rows = sheet.openStream().iterator();
    this.number = Objects.requireNonNullElse(options.skipRows(), 0);
    if (sheets.size() > 1 && options.sheet() == null) {
      remarks.add(
          "sheet "
              + (sheets.indexOf(sheet) + 1)
              + " of "
              + sheets.size()
              + " (--sheet picks another)");
    }
  }

  public static GridLines open(InputBytes input, ReadOptions options) throws IOException {
    ReadableWorkbook book = guarded(input.name, () -> openBook(input));
    try {
      return guarded(input.name, () -> new XlsxLines(input, book, options));
    } catch (RuntimeException failure) {
      book.close();
      throw failure;
    }
  }

  /** A ZIP archive is read from its end, so one that comes through a pipe is copied first. */
  private static ReadableWorkbook openBook(InputBytes input) throws IOException {
    if (input.file != null) {
      return openBook(input.name, input.file);
    }
    Path copy = Files.createTempFile("cmpc", ".xlsx");
    copy.toFile().deleteOnExit();
    try {
      try (OutputStream out = Files.newOutputStream(copy)) {
        input.stream.transferTo(out);
      }
      return openBook(input.name, copy);
    } finally {
      // Windows keeps an open file, until the exit.
      var unused = copy.toFile().delete();
    }
  }

  private static ReadableWorkbook openBook(String name, Path file) throws IOException {
    return new ReadableWorkbook(
        file.toFile(), new ReadingOptions(new XlsxArchive(name, file).hasStyles(), false));
  }

  private Sheet firstWithNumbers(List<Sheet> sheets) throws IOException {
    List<Sheet> visible =
        sheets.stream().filter(sheet -> sheet.getVisibility() == SheetVisibility.VISIBLE).toList();
    for (Sheet sheet : visible.size() > 1 ? visible : List.<Sheet>of()) {
      try (Stream<Row> start = sheet.openStream()) {
        if (start
            .limit(SEARCHED_ROWS)
            .anyMatch(
                row ->
                    XlsxCells.line(input.name, row.getRowNum(), row).count(NumberText.Kind.NUMBER)
                        > 0)) {
          return sheet;
        }
      }
    }
    return (visible.isEmpty() ? sheets : visible).get(0);
  }

  private Sheet find(List<Sheet> sheets, String wanted) {
    List<String> names = sheets.stream().map(Sheet::getName).toList();
    int index = names.stream().map(Selection::fold).toList().indexOf(Selection.fold(wanted));
    if (index < 0 && wanted.matches("\\d{1,5}")) {
      index = Integer.parseInt(wanted) - 1;
    }
    if (index < 0 || index >= sheets.size()) {
      throw new BadInputException(
          input.name
              + " has no sheet "
              + ReadErrors.quote(wanted)
              + "; its sheets are "
              + ReadErrors.list(names));
    }
    return sheets.get(index);
  }

  @Override
  public @Nullable GridLine next() {
    while (stored == null || stored.number <= number) {
      if (!guarded(name, rows::hasNext)) {
        return null;
      }
      stored = guarded(name, this::nextStored);
    }
    number++;
    return stored.number == number ? stored : new GridLine(number, GridLine.Type.EMPTY, List.of());
  }

  private GridLine nextStored() {
    Row row = rows.next();
    // Row numbers are optional, and the library counts from 0 without them.
    storedNumber = Math.max(row.getRowNum(), storedNumber + 1);
    if (storedNumber > LAST_ROW) {
      throw new BadInputException(
          name + " is past the limit of " + LAST_ROW + " rows in a sheet; save it as CSV");
    }
    GridLine line = XlsxCells.line(name, storedNumber, row);
    hidden += row.isHidden() && line.type == GridLine.Type.CELLS ? 1 : 0;
    return line;
  }

  /**
   * The library reports a damaged file through any unchecked exception, or by exhausting memory.
   */
  private static <T> T guarded(String name, Callable<T> step) {
    try {
      return step.call();
    } catch (BadInputException refusal) {
      throw refusal;
    } catch (OutOfMemoryError tooLarge) {
      throw new BadInputException(
          name + " does not fit in memory; save the table alone as CSV", tooLarge);
    } catch (Exception failure) {
      throw new BadInputException(
          "cannot read "
              + name
              + " as .xlsx ("
              + ReadErrors.reason(failure).lines().findFirst().orElse("damaged")
              + "); save it again from a spreadsheet, or as CSV",
          failure);
    }
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public char delimiter() {
    return NO_DELIMITER;
  }

  @Override
  public boolean isSheet() {
    return true;
  }

  @Override
  public List<String> remarks() {
    List<String> all = new ArrayList<>(remarks);
    if (hidden > 0) {
      all.add(ReadErrors.count(hidden, "hidden row") + " included");
    }
    return all;
  }

  @Override
  public void close() {
    try (input) {
      book.close();
    } catch (IOException failure) {
      throw ReadErrors.unreadable(name, failure);
    }
  }
}

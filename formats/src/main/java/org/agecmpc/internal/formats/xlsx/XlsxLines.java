package org.agecmpc.internal.formats.xlsx;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Callable;
import javax.xml.stream.XMLStreamException;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.formats.ReadErrors;
import org.agecmpc.internal.formats.ReadOptions;
import org.agecmpc.internal.formats.Selection;
import org.agecmpc.internal.formats.grid.GridLine;
import org.agecmpc.internal.formats.grid.GridLines;
import org.agecmpc.internal.formats.grid.NumberText;
import org.agecmpc.internal.formats.input.InputBytes;
import org.agecmpc.internal.formats.xlsx.XlsxBook.Sheet;
import org.jspecify.annotations.Nullable;

/** The rows of one sheet of a workbook. */
public final class XlsxLines implements GridLines {
  private static final int SEARCHED_ROWS = 200;

  private final InputBytes input;
  private final XlsxBook book;
  private final String name;
  private final SheetRows rows;
  private final MergedCells merged;
  private final List<String> remarks = new ArrayList<>();

  /** The next row that the sheet stores; it leaves out empty ones. */
  private @Nullable GridLine stored;

  private long number;

  private XlsxLines(InputBytes input, XlsxBook book, ReadOptions options)
      throws IOException, XMLStreamException {
    this.input = input;
    this.book = book;
    List<Sheet> sheets = book.sheets;
    Sheet sheet =
        options.sheet() == null ? firstWithNumbers(sheets) : find(sheets, options.sheet());
    this.name = sheets.size() == 1 ? input.name : input.name + "#" + sheet.name();
    this.merged = MergedCells.of(book.archive, sheet.part());
    this.rows = new SheetRows(book, sheet, name, merged);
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
    XlsxArchive archive = guarded(input.name, () -> XlsxArchive.open(input));
    try {
      return guarded(
          input.name,
          () -> new XlsxLines(input, new XlsxBook(archive, options.rules().frozen()), options));
    } catch (RuntimeException failure) {
      archive.close();
      throw failure;
    }
  }

  /** A formula without its result counts as a number, so that its sheet is not passed over. */
  private Sheet firstWithNumbers(List<Sheet> sheets) throws IOException, XMLStreamException {
    List<Sheet> visible = sheets.stream().filter(Sheet::visible).toList();
    for (Sheet sheet : visible.size() > 1 ? visible : List.<Sheet>of()) {
      SheetRows start = new SheetRows(book, sheet, input.name, new MergedCells());
      GridLine line;
      for (int row = 0; row < SEARCHED_ROWS && (line = start.next()) != null; row++) {
        if (line.count(NumberText.Kind.NUMBER) > 0 || start.hasPendingFormulas()) {
          return sheet;
        }
      }
    }
    return (visible.isEmpty() ? sheets : visible).get(0);
  }

  private Sheet find(List<Sheet> sheets, String wanted) {
    List<String> names = sheets.stream().map(Sheet::name).toList();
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
      stored = guarded(name, () -> Optional.ofNullable(rows.next())).orElse(null);
      if (stored == null) {
        return null;
      }
    }
    number++;
    return stored.number == number ? stored : new GridLine(number, GridLine.Type.EMPTY, List.of());
  }

  /** The ZIP and XML libraries report a damaged file through unchecked exceptions too. */
  private static <T> T guarded(String name, Callable<T> step) {
    try {
      return step.call();
    } catch (BadInputException refusal) {
      throw refusal;
    } catch (OutOfMemoryError tooLarge) {
      throw new BadInputException(
          name + " does not fit in memory; save the table alone as CSV", tooLarge);
    } catch (Exception failure) {
      // The parsers' own messages may quote a cell.
      Throwable cause = failure.getCause() instanceof IOException io ? io : failure;
      throw new BadInputException(
          "cannot read "
              + name
              + " as .xlsx ("
              + (cause instanceof IOException io ? ReadErrors.reason(io) : "its XML is damaged")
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
    if (rows.hiddenRows() > 0) {
      all.add(ReadErrors.count(rows.hiddenRows(), "hidden row") + " included");
    }
    if (merged.filled() > 0) {
      all.add(ReadErrors.count(merged.filled(), "cell") + " filled from merged cells");
    }
    if (book.dates.hasDatesBefore1900()) {
      all.add("dates before 1900 counted back from 30 December 1899, as in LibreOffice");
    }
    return all;
  }

  @Override
  public void close() {
    try (input) {
      book.archive.close();
    } catch (IOException failure) {
      throw ReadErrors.unreadable(name, failure);
    }
  }
}

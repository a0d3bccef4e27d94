package org.agecmpc.internal.formats.csv;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecordHandler;
import java.util.List;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.formats.ReadLimits;
import org.agecmpc.internal.formats.input.TextWindow;

/**
 * Reads a row that holds quotes. The row is first brought into the strict form of RFC 4180, without
 * padding around its quotes, and gathered from as many lines as its quoted cells span.
 */
final class QuotedCells {
  private final TextWindow text;
  private final char delimiter;
  private final CsvReader.CsvReaderBuilder parser;
  private final CsvRecordHandler handler =
      CsvRecordHandler.builder().maxFields(ReadLimits.ROW_CELLS + 1).build();

  QuotedCells(TextWindow text, char delimiter) {
    this.text = text;
    this.delimiter = delimiter;
    this.parser = CsvReader.builder().fieldSeparator(delimiter).skipEmptyLines(false);
  }

  List<String> split(String firstLine) {
    long row = text.line;
    String strict = gather(firstLine, row);
    try {
      return parser.ofSingleCsvRecord(handler, strict).getFields();
    } catch (CsvParseException failure) {
      throw new BadInputException(
          text.name + " row " + row + " is not valid CSV: " + failure.getMessage(), failure);
    }
  }

  private String gather(String firstLine, long row) {
    StringBuilder strict = new StringBuilder();
    String line = firstLine;
    int at = 0;
    for (int cells = 0; cells < ReadLimits.ROW_CELLS; cells++) {
      int padding = at;
      at = skipPadding(line, at);
      if (line.startsWith("\"", at)) {
        int start = strict.length();
        int close = Delimiter.closingQuote(line, at + 1);
        while (close < 0) {
          strict.append(line, at, line.length()).append('\n');
          String more = text.nextLine();
          if (more == null
              || strict.length() - start > ReadLimits.CELL_CHARACTERS
              || strict.length() > ReadLimits.ROW_BYTES) {
            throw malformed(
                row,
                cells,
                "a quote opens here and does not close within the file or the limit of "
                    + ReadLimits.CELL_CHARACTERS
                    + " characters; close or remove it");
          }
          line = more;
          at = 0;
          close = Delimiter.closingQuote(line, 0);
        }
        strict.append(line, at, close + 1);
        at = delimiter == ' ' ? close + 1 : skipPadding(line, close + 1);
        if (at < line.length() && !isDelimiter(line.charAt(at))) {
          throw malformed(
              row,
              cells,
              "text follows a closing quote; double the quotes inside a cell, or pass --delimiter or --skip-rows");
        }
      } else {
        at = delimiter == ' ' ? at : padding;
        while (at < line.length() && !isDelimiter(line.charAt(at))) {
          strict.append(line.charAt(at++));
        }
      }
      if ((delimiter == ' ' ? skipPadding(line, at) : at) == line.length()) {
        return strict.toString();
      }
      strict.append(delimiter);
      at++;
    }
    throw ReadLimits.tooManyColumns(text.name + " row " + row);
  }

  private boolean isDelimiter(char c) {
    return c == delimiter || (delimiter == ' ' && c == '\t');
  }

  private int skipPadding(String line, int from) {
    int at = from;
    while (at < line.length()
        && (line.charAt(at) == ' ' || (line.charAt(at) == '\t' && delimiter != '\t'))) {
      at++;
    }
    return at;
  }

  private BadInputException malformed(long row, int cell, String cause) {
    return new BadInputException(
        text.name + " row " + row + ", column " + (cell + 1) + ": " + cause);
  }
}

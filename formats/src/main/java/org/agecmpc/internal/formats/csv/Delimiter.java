package org.agecmpc.internal.formats.csv;

import java.util.ArrayList;
import java.util.List;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.formats.ReadErrors;
import org.agecmpc.internal.formats.ReadLimits;
import org.agecmpc.internal.formats.ReadOptions;
import org.agecmpc.internal.formats.grid.GridLine;
import org.agecmpc.internal.formats.grid.GridLines;
import org.agecmpc.internal.formats.grid.NumberText;

/** Finds the delimiter of a text: the one that leaves the most digits inside numbers. */
public final class Delimiter {
  /** Earlier ones win ties: a comma may also be a decimal mark, a tab never is. */
  private static final String SIGNS = "\t;|,";

  /** Judging the last lines of the sample keeps a long preamble out of the vote. */
  private static final int JUDGED_LINES = 20;

  private final List<String> lines = new ArrayList<>();

  /** The last lines that hold a number under some delimiter; all lines if none does. */
  private final List<String> rows = new ArrayList<>();

  /** What one delimiter makes of the sample. */
  private record Score(char sign, boolean splitsMost, long digits, int alike, boolean onlyNumbers) {
    boolean beats(Score other) {
      return splitsMost && (digits != other.digits ? digits > other.digits : alike > other.alike);
    }
  }

  Delimiter(String sample) {
    for (String line : withoutQuotes(sample).split("\n", 0)) {
      String trimmed = NumberText.trim(line);
      if (!trimmed.isEmpty() && !GridLine.startsComment(trimmed)) {
        // A tab at either end may stand beside an empty cell.
        lines.add(line.indexOf('\t') < 0 ? trimmed : line);
      }
    }
    for (int i = lines.size() - 1; i >= 0 && rows.size() < JUDGED_LINES; i--) {
      if (holdsNumber(lines.get(i))) {
        rows.add(lines.get(i));
      }
    }
    if (rows.isEmpty()) {
      rows.addAll(lines);
    }
  }

  char choose(String file, ReadOptions options) {
    Score best = new Score(GridLines.NO_DELIMITER, true, -1, 0, false);
    for (int i = 0; i < SIGNS.length(); i++) {
      Score score = score(SIGNS.charAt(i));
      best = score.beats(best) ? score : best;
    }
    Score spaces = score(' ');
    if (spaces.splitsMost
        && (best.digits < 0
            || (spaces.onlyNumbers && spaces.digits > best.digits && spaces.alike >= best.alike))) {
      best = spaces;
    }
    if (!couldBeOneColumn(best.sign)) {
      return best.sign;
    }
    boolean grouped = true;
    boolean padded = false;
    for (String row : rows) {
      grouped &= NumberText.normalize(row, '.') != null;
      int comma = row.indexOf(',');
      padded |= comma > 0 && row.startsWith("0", comma + 1) && comma + 2 < row.length();
    }
    if (options.decimalMark() != null && (grouped || options.decimalMark() == ',')) {
      return GridLines.NO_DELIMITER;
    }
    boolean oneName =
        lines.size() > rows.size() && !holdsNumber(lines.get(0)) && options.index() == null;
    if (grouped || padded || oneName) {
      throw new BadInputException(
          file
              + ": "
              + ReadErrors.quote(rows.get(rows.size() - 1))
              + " may be one number or several; for one column pass"
              + " --decimal-mark comma or point, and for several --delimiter "
              + (best.sign == ',' ? "comma" : "space"));
    }
    return best.sign;
  }

  /** Whether every row is also one number, such as 1,5 or 1 234, and no header says otherwise. */
  boolean couldBeOneColumn(char sign) {
    if (sign != ',' && sign != ' ') {
      return false;
    }
    for (String row : rows) {
      if (!NumberText.isNumber(row)) {
        return false;
      }
    }
    for (String line : lines) {
      if (!NumberText.isNumber(line) && line.indexOf(sign) >= 0) {
        return false;
      }
    }
    return true;
  }

  private Score score(char sign) {
    int splits = 0;
    int numeric = 0;
    long digits = 0;
    for (String row : rows) {
      List<String> cells = split(row, sign);
      boolean all = true;
      for (int i = 0; i < cells.size() && cells.size() > 1; i++) {
        boolean number = NumberText.isNumber(cells.get(i));
        digits += number ? digits(cells.get(i)) : 0;
        all &= number;
      }
      splits += cells.size() > 1 ? 1 : 0;
      numeric += all ? 1 : 0;
    }
    if (splits == 0) {
      return new Score(sign, false, 0, 0, false);
    }
    int width = split(rows.get(0), sign).size();
    int alike = 0;
    for (String line : lines) {
      alike += split(line, sign).size() == width ? 1 : 0;
    }
    // A name such as "Year 2020" over one number does not make spaces a delimiter.
    boolean most =
        sign == ' '
            ? 2 * splits > rows.size() || numeric == rows.size()
            : 2 * splits >= rows.size();
    return new Score(sign, most, digits, alike, 2 * numeric > rows.size());
  }

  private static int digits(String cell) {
    int digits = 0;
    for (int i = 0; i < cell.length(); i++) {
      digits += Character.isDigit(cell.charAt(i)) ? 1 : 0;
    }
    return digits;
  }

  private static boolean holdsNumber(String line) {
    for (int i = 0; i <= SIGNS.length(); i++) {
      for (String cell : split(line, i < SIGNS.length() ? SIGNS.charAt(i) : ' ')) {
        if (NumberText.isNumber(cell)) {
          return true;
        }
      }
    }
    return false;
  }

  /** Replaces each quoted cell by a stand-in that holds no delimiter and joins no neighbour. */
  private static String withoutQuotes(String sample) {
    String text = sample.replace('\r', '\n');
    StringBuilder bare = new StringBuilder();
    int at = 0;
    while (at < text.length()) {
      boolean opens =
          text.charAt(at) == '"' && (at == 0 || (SIGNS + " \n").indexOf(text.charAt(at - 1)) >= 0);
      int close = opens ? closingQuote(text, at + 1) : -1;
      if (close < 0) {
        bare.append(text.charAt(at++));
      } else {
        bare.append(
            NumberText.isNumber(NumberText.trim(text.substring(at + 1, close))) ? "+1e0" : "x");
        at = close + 1;
      }
    }
    return bare.toString();
  }

  /** The next quote that is not doubled, or -1. */
  static int closingQuote(String text, int from) {
    int quote = text.indexOf('"', from);
    while (quote >= 0 && text.startsWith("\"", quote + 1)) {
      quote = text.indexOf('"', quote + 2);
    }
    return quote;
  }

  /**
   * Splits text without quotes into trimmed cells. It stops just past the limit on columns, so that
   * a caller can refuse the line without holding all of its cells.
   */
  public static List<String> split(String text, char sign) {
    List<String> cells = splitPadded(text, sign);
    cells.replaceAll(NumberText::trim);
    return cells;
  }

  /** The cells of a line without quotes, with their surrounding spaces. */
  static List<String> splitPadded(String text, char sign) {
    String line = sign == ' ' ? NumberText.trim(text).replace('\t', ' ') : text;
    List<String> cells = new ArrayList<>();
    int from = 0;
    while (from <= line.length() && cells.size() <= ReadLimits.ROW_CELLS) {
      int next = line.indexOf(sign, from);
      int to = next < 0 ? line.length() : next;
      if (sign != ' ' || to > from) {
        cells.add(line.substring(from, to));
      }
      from = to + 1;
    }
    return cells;
  }
}

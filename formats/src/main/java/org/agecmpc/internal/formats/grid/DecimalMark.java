package org.agecmpc.internal.formats.grid;

import java.util.List;
import java.util.Objects;
import org.agecmpc.internal.formats.ReadErrors;
import org.agecmpc.internal.formats.ReadOptions;
import org.agecmpc.internal.formats.Selection;
import org.jspecify.annotations.Nullable;

/**
 * The decimal mark of one table. The first number that can be read in only one way settles it;
 * until then a number such as 1,234, which can be read in two, is refused.
 */
public final class DecimalMark {
  public static final char UNKNOWN = 0;

  private final boolean given;

  /** Text that is split at commas or spaces comes from places where 1.234 is not a thousand. */
  private final boolean prefersPoint;

  private char mark;
  private boolean assumed;

  public DecimalMark(
      GridLines lines, TableOutline layout, Selection selection, ReadOptions options) {
    given = options.decimalMark() != null;
    prefersPoint = lines.delimiter() == ',' || lines.delimiter() == ' ';
    mark = Objects.requireNonNullElse(options.decimalMark(), UNKNOWN);
    for (GridLine row : layout.rows) {
      for (int position : selection.positions) {
        learn(row, layout.first + position);
      }
    }
    for (GridLine row : layout.rows) {
      for (int cell = layout.first; cell < layout.end; cell++) {
        if (layout.isNumeric(cell)) {
          learn(row, cell);
        }
      }
    }
    if (mark == UNKNOWN
        && lines.delimiter() != ';'
        && !prefersPoint
        && isFixedPoint(layout, selection)) {
      mark = '.';
      assumed = true;
    }
  }

  private void learn(GridLine row, int cell) {
    if (!row.isTyped(cell)) {
      learn(row.cell(cell));
    }
  }

  private void learn(String text) {
    if (mark == UNKNOWN && (text.indexOf('.') >= 0 || text.indexOf(',') >= 0)) {
      boolean point = NumberText.normalize(text, '.') != null;
      if (point != (NumberText.normalize(text, ',') != null)) {
        mark = point ? '.' : ',';
      }
    }
  }

  /** Whether some columns have a point in every number, and the others in none, as %.3f gives. */
  private static boolean isFixedPoint(TableOutline layout, Selection selection) {
    boolean any = false;
    for (int position : selection.positions) {
      boolean with = false;
      boolean without = false;
      for (GridLine row : layout.rows) {
        int cell = layout.first + position;
        if (row.kind(cell) == NumberText.Kind.NUMBER) {
          boolean point = row.cell(cell).indexOf('.') >= 0 && !row.isTyped(cell);
          with |= point;
          without |= !point;
        }
      }
      if (with && without) {
        return false;
      }
      any |= with;
    }
    return any;
  }

  char get() {
    return mark;
  }

  /** The cell as BigDecimal spells it; null if it is no number, or could be two different ones. */
  @Nullable String normalize(GridLine row, int cell) {
    return normalize(row.cell(cell), row.isTyped(cell));
  }

  @Nullable String normalize(String text, boolean typed) {
    if (typed) {
      return NumberText.normalize(text, '.');
    }
    learn(text);
    if (mark != UNKNOWN) {
      return NumberText.normalize(text, mark);
    }
    String plain = NumberText.normalize(text, '.');
    if (plain == null || text.indexOf(',') >= 0) {
      return null;
    }
    if (text.indexOf('.') >= 0) {
      mark = prefersPoint ? '.' : UNKNOWN;
      return prefersPoint ? plain : null;
    }
    return plain;
  }

  /** Why {@link #normalize} gave nothing for text that is a number under some mark. */
  String explain(String text) {
    if (mark == UNKNOWN) {
      return ReadErrors.quote(text)
          + " may have a decimal mark or a thousands separator; pass --decimal-mark point or --decimal-mark comma";
    }
    return ReadErrors.quote(text)
        + " does not fit the decimal "
        + (mark == '.' ? "point" : "comma")
        + (given ? " that --decimal-mark names" : " of the file's other numbers")
        + "; write all numbers alike, or pass --decimal-mark "
        + (mark == '.' ? "comma" : "point");
  }

  List<String> remarks() {
    return mark == ','
        ? List.of("decimal comma")
        : assumed ? List.of("decimal point assumed") : List.of();
  }
}

package org.agecmpc.internal.coded.expression;

import java.math.BigDecimal;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * An atom, scaled and placed in a larger matrix that is zero elsewhere.
 *
 * @param rows the rows that it covers, after any transposition
 * @param columns the columns that it covers, after any transposition
 */
public record Term(
    Atom atom, boolean transposed, BigDecimal factor, int row, int column, int rows, int columns) {

  Term times(BigDecimal scalar) {
    return new Term(atom, transposed, factor.multiply(scalar), row, column, rows, columns);
  }

  Term moved(int down, int across) {
    return new Term(atom, transposed, factor, row + down, column + across, rows, columns);
  }

  Term with(Atom other) {
    return new Term(other, transposed, factor, row, column, rows, columns);
  }

  public boolean isPublic() {
    return !(atom instanceof Atom.Owned || atom instanceof Atom.Held);
  }

  /** Whether the term covers all of a matrix of this shape. */
  public boolean fills(int allRows, int allColumns) {
    return rows == allRows && columns == allColumns;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Term that
        && atom.equals(that.atom)
        && transposed == that.transposed
        && factor.equals(that.factor)
        && row == that.row
        && column == that.column
        && rows == that.rows
        && columns == that.columns;
  }

  @Override
  public int hashCode() {
    return Objects.hash(atom, transposed, factor, row, column, rows, columns);
  }
}

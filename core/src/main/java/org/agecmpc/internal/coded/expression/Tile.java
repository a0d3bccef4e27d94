package org.agecmpc.internal.coded.expression;

/**
 * A rectangle of the result. Cells outside all tiles are zero.
 *
 * @param form its cells, with any checksums
 * @param mirrored whether its transpose also stands at the transposed place
 */
public record Tile(Linear form, int row, int column, boolean mirrored, Guard guard) {

  Tile(Linear form, int row, int column, boolean mirrored) {
    this(form, row, column, mirrored, new Guard.None());
  }

  /** Its rows in the result. */
  public int rows() {
    return guard instanceof Guard.Border border ? border.rows() : form.rows();
  }

  /** Its columns in the result. */
  public int columns() {
    return guard instanceof Guard.Border border
        ? border.columns()
        : guard instanceof Guard.Multiples multiples ? multiples.columns() : form.columns();
  }

  Tile with(Linear other) {
    return guarded(other, guard);
  }

  Tile guarded(Linear other, Guard by) {
    return new Tile(other, row, column, mirrored, by);
  }
}

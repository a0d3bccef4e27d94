package org.agecmpc.internal.coded.expression;

/**
 * A rectangle of the result. Cells outside all tiles are zero.
 *
 * @param mirrored whether its transpose also stands at the transposed place
 */
public record Tile(Linear form, int row, int column, boolean mirrored) {
  Tile with(Linear other) {
    return new Tile(other, row, column, mirrored);
  }
}

package org.agecmpc.internal.mpc;

import java.util.ArrayList;
import java.util.List;

/** A sum of symmetric products AᵀB. It forms only the tiles on and below the diagonal. */
public final class Triangle {
  private static final int TILE = 128;

  private final int size;
  private final List<ProductSum> tiles = new ArrayList<>();

  /** Starts at zero, with so many rows and columns. */
  public Triangle(Evaluator evaluator, Basis basis, int size) {
    this.size = size;
    for (int row = 0; row < size; row += TILE) {
      for (int column = 0; column <= row; column += TILE) {
        tiles.add(new ProductSum(evaluator, basis, span(row), span(column)));
      }
    }
  }

  /** The number of cells on and below the diagonal. */
  public static int cells(int size) {
    return size * (size + 1) / 2;
  }

  /** Where {@link #packed} has a cell, or its mirror image. */
  public static int index(int row, int column) {
    return cells(Math.max(row, column)) + Math.min(row, column);
  }

  private int span(int first) {
    return Math.min(TILE, size - first);
  }

  public void add(Residues a, Residues b) {
    List<Residues> left = panels(a);
    List<Residues> right = a.equals(b) ? left : panels(b);
    for (int row = 0; row < left.size(); row++) {
      for (int column = 0; column <= row; column++) {
        tiles.get(index(row, column)).add(left.get(row), right.get(column));
      }
    }
  }

  private List<Residues> panels(Residues rows) {
    List<Residues> panels = new ArrayList<>();
    for (int first = 0; first < size; first += TILE) {
      panels.add(rows.columns(first, span(first)));
    }
    return panels;
  }

  /** The cells on and below the diagonal, row by row, as one column that is not yet reshared. */
  public Residues packed() {
    List<Residues> rows = new ArrayList<>();
    for (int band = 0; band * TILE < size; band++) {
      List<ProductSum> across = tiles.subList(cells(band), cells(band + 1));
      Residues wide = Residues.beside(across.stream().map(ProductSum::value).toList());
      for (int row = 0; row < wide.rows(); row++) {
        rows.add(wide.slice(row * wide.columns(), band * TILE + row + 1, 1));
      }
    }
    return Residues.concat(rows);
  }
}

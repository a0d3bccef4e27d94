package org.agecmpc.internal.analysis;

import java.util.ArrayList;
import java.util.List;
import org.agecmpc.internal.shamir.Basis;
import org.agecmpc.internal.shamir.Degree;
import org.agecmpc.internal.shamir.Shares;

/** A sum of symmetric products AᵀB. It forms only the tiles on and below the diagonal. */
public final class Triangle {
  private static final int TILE = 128;

  private final Basis basis;
  private final int size;
  private final List<Shares> tiles = new ArrayList<>();

  /** Starts at zero, with so many rows and columns. */
  public Triangle(Basis basis, int size) {
    this.basis = basis;
    this.size = size;
    for (int row = 0; row < size; row += TILE) {
      for (int column = 0; column <= row; column += TILE) {
        tiles.add(new Shares(basis, Degree.DOUBLE, span(row), span(column)));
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

  public void add(Shares a, Shares b) {
    List<Shares> left = panels(a);
    List<Shares> right = a.equals(b) ? left : panels(b);
    for (int row = 0; row < left.size(); row++) {
      for (int column = 0; column <= row; column++) {
        tiles.get(index(row, column)).addProduct(left.get(row), right.get(column));
      }
    }
  }

  private List<Shares> panels(Shares rows) {
    if (size <= TILE) {
      return List.of(rows);
    }
    List<Shares> panels = new ArrayList<>();
    for (int first = 0; first < size; first += TILE) {
      panels.add(rows.columns(first, span(first)));
    }
    return panels;
  }

  /** The cells on and below the diagonal, row by row, as one column at degree 2z. */
  public Shares packed() {
    Shares packed = new Shares(basis, Degree.DOUBLE, cells(size), 1);
    for (int prime = 0; prime < basis.primes(); prime++) {
      for (int row = 0; row < size; row++) {
        for (int column = 0; column <= row; column += TILE) {
          Shares tile = tiles.get(index(row / TILE, column / TILE));
          System.arraycopy(
              tile.cells(prime),
              row % TILE * tile.columns(),
              packed.cells(prime),
              index(row, column),
              Math.min(TILE, row + 1 - column));
        }
      }
    }
    return packed;
  }
}

package org.agecmpc.internal.coded.code;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.agecmpc.internal.field.Field;
import org.jspecify.annotations.Nullable;

/** Three ways to a {@link Decoder}. Each returns null where the values do not determine H. */
final class Interpolation {
  private Interpolation() {}

  /** For exponents 0..count−1 at distinct points: Lagrange's formula, in O(N²). */
  static Decoder dense(Field field, int[] points, int count, int[] wanted) {
    int[] product = Polynomials.withRoots(field, Arrays.copyOf(points, count));
    int[][] weights = new int[wanted.length][points.length];
    for (int n = 0; n < count; n++) {
      int[] basis = Polynomials.lagrange(field, product, points[n]);
      for (int w = 0; w < wanted.length; w++) {
        weights[w][n] = basis[wanted[w]];
      }
    }
    // Row r is the top divided difference of x^r·H, which is 0 while that has too low a degree.
    int[][] parity = new int[points.length - count][points.length];
    for (int n = 0; parity.length > 0 && n < points.length; n++) {
      int differences = 1;
      for (int m = 0; m < points.length; m++) {
        differences = m == n ? differences : field.multiply(differences, points[n] - points[m]);
      }
      int entry = field.inverse(differences);
      for (int[] row : parity) {
        row[n] = entry;
        entry = field.multiply(entry, points[n]);
      }
    }
    return new Decoder(weights, parity);
  }

  /**
   * For the points αⁿ, n &lt; size. H(αⁿ) = Σ c_e·(α^e)ⁿ is a Vandermonde system in the nodes α^e
   * whatever the exponents, which takes O(N²); on roots of unity it is the inverse DFT.
   *
   * @param product the polynomial whose simple roots are the nodes
   */
  static Decoder geometric(Field field, int[] product, int[] wantedNodes, int size) {
    int[][] weights = new int[wantedNodes.length][];
    for (int w = 0; w < weights.length; w++) {
      weights[w] = Arrays.copyOf(Polynomials.lagrange(field, product, wantedNodes[w]), size);
    }
    int[][] parity = new int[size + 1 - product.length][size];
    for (int shift = 0; shift < parity.length; shift++) {
      System.arraycopy(product, 0, parity[shift], shift, product.length);
    }
    return new Decoder(weights, parity);
  }

  /**
   * Keeps the given columns, spending one parity row to cancel each other one. Consumes its input.
   */
  static @Nullable Decoder restrict(Field field, Decoder full, int size, int[] workers) {
    BitSet present = new BitSet();
    for (int worker : workers) {
      present.set(worker);
    }
    List<int[]> parity = new ArrayList<>(Arrays.asList(full.parity()));
    for (int gone = present.nextClearBit(0); gone < size; gone = present.nextClearBit(gone + 1)) {
      int found = 0;
      while (found < parity.size() && parity.get(found)[gone] == 0) {
        found++;
      }
      if (found == parity.size()) {
        return null;
      }
      int[] pivot = parity.remove(found);
      cancel(field, parity, pivot, gone);
      cancel(field, Arrays.asList(full.weights()), pivot, gone);
    }
    return new Decoder(columns(Arrays.asList(full.weights()), workers), columns(parity, workers));
  }

  private static void cancel(Field field, List<int[]> rows, int[] pivot, int column) {
    int inverse = field.inverse(pivot[column]);
    for (int[] row : rows) {
      long factor = field.multiply(row[column], inverse);
      for (int n = 0; factor != 0 && n < row.length; n++) {
        row[n] = field.reduce(row[n] - factor * pivot[n]);
      }
    }
  }

  private static int[][] columns(List<int[]> rows, int[] columns) {
    int[][] picked = new int[rows.size()][columns.length];
    for (int r = 0; r < picked.length; r++) {
      int[] row = rows.get(r);
      for (int n = 0; n < columns.length; n++) {
        picked[r][n] = row[columns[n]];
      }
    }
    return picked;
  }

  /** For any points and exponents: solves Σ weight·point^e = [e is wanted] in O(N³). */
  static @Nullable Decoder general(Field field, int[] points, int[] exponents, int[] wanted) {
    int size = points.length;
    long[][] system = new long[exponents.length][size + wanted.length];
    for (int n = 0; n < size; n++) {
      int[] powers = Polynomials.powers(field, points[n], exponents);
      for (int e = 0; e < exponents.length; e++) {
        system[e][n] = powers[e];
      }
    }
    for (int e = 0; e < exponents.length; e++) {
      for (int w = 0; w < wanted.length; w++) {
        system[e][size + w] = exponents[e] == wanted[w] ? 1 : 0;
      }
    }
    int[] pivots = Elimination.reduce(field, system, size);
    if (pivots.length < exponents.length) {
      return null;
    }
    int[][] weights = new int[wanted.length][size];
    for (int w = 0; w < wanted.length; w++) {
      for (int e = 0; e < pivots.length; e++) {
        weights[w][pivots[e]] = field.reduce(system[e][size + w]);
      }
    }
    int[][] parity = new int[size - pivots.length][size];
    int row = 0;
    for (int free = 0; free < size; free++) {
      if (Arrays.binarySearch(pivots, free) < 0) {
        parity[row][free] = 1;
        for (int e = 0; e < pivots.length; e++) {
          parity[row][pivots[e]] = field.reduce(-system[e][free]);
        }
        row++;
      }
    }
    return new Decoder(weights, parity);
  }
}

package org.agecmpc.internal.mpc;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.agecmpc.internal.field.Arithmetic;
import org.agecmpc.internal.field.Field;

/** A sum of shares with public weights, which is formed in one pass. */
public final class Combination {
  private final List<BigInteger> weights = new ArrayList<>();
  private final List<Residues> parts = new ArrayList<>();
  private BigInteger constant = BigInteger.ZERO;

  public Combination plus(BigInteger weight, Residues part) {
    Residues first = parts.isEmpty() ? part : parts.get(0);
    Residues.require(
        part.rows() == first.rows()
            && part.columns() == first.columns()
            && part.basis().equals(first.basis()),
        first,
        part);
    weights.add(weight);
    parts.add(part);
    return this;
  }

  public Combination plus(long weight, Residues part) {
    return plus(BigInteger.valueOf(weight), part);
  }

  /** Adds a number to every cell. */
  public Combination plus(BigInteger number) {
    constant = constant.add(number);
    return this;
  }

  public Residues sum() {
    Degree degree = Degree.PUBLIC;
    Bound bound = new Bound(constant.abs());
    for (int k = 0; k < parts.size(); k++) {
      degree = degree.plus(parts.get(k).degree);
      bound = bound.plus(parts.get(k).bound.times(weights.get(k)));
    }
    Residues first = parts.get(0);
    Residues sum = new Residues(first.basis(), degree, bound, first.rows(), first.columns());
    int count = parts.size() + (constant.signum() == 0 ? 0 : 1);
    for (int prime = 0; prime < sum.cells.length; prime++) {
      Field field = sum.basis().field(prime);
      int[] factors = new int[count];
      int[][] cells = new int[count][];
      for (int k = 0; k < parts.size(); k++) {
        factors[k] = field.reduce(weights.get(k));
        cells[k] = parts.get(k).cells[prime];
      }
      if (count > parts.size()) {
        Arrays.fill(sum.cells[prime], field.reduce(constant));
        factors[count - 1] = 1;
        cells[count - 1] = sum.cells[prime];
      }
      Arithmetic.combine(field, factors, cells, new int[count], sum.cells[prime], 0, sum.size());
    }
    return sum;
  }
}

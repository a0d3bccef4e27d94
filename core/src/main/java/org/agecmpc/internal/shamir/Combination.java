package org.agecmpc.internal.shamir;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.agecmpc.internal.field.Arithmetic;
import org.agecmpc.internal.field.Field;

/** A sum of shares with public weights, which is formed in one pass. */
public final class Combination {
  private final List<BigInteger> weights = new ArrayList<>();
  private final List<Shares> terms = new ArrayList<>();
  private BigInteger constant = BigInteger.ZERO;

  public Combination plus(BigInteger weight, Shares term) {
    if (!terms.isEmpty()
        && (term.size() != terms.get(0).size() || !term.basis().equals(terms.get(0).basis()))) {
      throw new IllegalArgumentException("these do not fit: " + terms.get(0) + " and " + term);
    }
    weights.add(weight);
    terms.add(term);
    return this;
  }

  public Combination plus(long weight, Shares term) {
    return plus(BigInteger.valueOf(weight), term);
  }

  /** Adds a number to every cell. */
  public Combination plus(BigInteger number) {
    constant = constant.add(number);
    return this;
  }

  public Shares sum() {
    return over(1);
  }

  /** The sum over a number that divides it. */
  public Shares over(long divisor) {
    Shares first = terms.get(0);
    Degree degree = terms.stream().map(Shares::degree).reduce(Degree.PUBLIC, Degree::plus);
    Shares sum = new Shares(first.basis(), degree, first.rows(), first.columns());
    int count = terms.size() + (constant.signum() == 0 ? 0 : 1);
    for (int prime = 0; prime < sum.basis().primes(); prime++) {
      Field field = sum.basis().field(prime);
      int inverse = field.inverse(field.reduce(divisor));
      int[] factors = new int[count];
      int[][] cells = new int[count][];
      for (int k = 0; k < terms.size(); k++) {
        factors[k] = field.multiply(field.reduce(weights.get(k)), inverse);
        cells[k] = terms.get(k).cells(prime);
      }
      if (count > terms.size()) {
        Arrays.fill(sum.cells(prime), field.reduce(constant));
        factors[count - 1] = inverse;
        cells[count - 1] = sum.cells(prime);
      }
      Arithmetic.combine(field, factors, cells, new int[count], sum.cells(prime), 0, sum.size());
    }
    return sum;
  }
}

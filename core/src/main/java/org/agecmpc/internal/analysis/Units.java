package org.agecmpc.internal.analysis;

import java.util.Arrays;
import org.agecmpc.internal.field.Field;
import org.agecmpc.internal.shamir.Degree;
import org.agecmpc.internal.shamir.Shares;

/** Turns residues of decimals into those of integers, which alone the primes can give back. */
final class Units {
  private Units() {}

  /** Multiplies each cell of a column by 10 to the power of its decimals. */
  static Shares of(Shares column, int[] decimals) {
    Shares factors = new Shares(column.basis(), Degree.PUBLIC, decimals.length, 1);
    int[] powers = new int[Arrays.stream(decimals).max().orElse(0) + 1];
    for (int prime = 0; prime < column.basis().primes(); prime++) {
      Field field = column.basis().field(prime);
      Arrays.setAll(powers, exponent -> field.power(10, exponent));
      Arrays.setAll(factors.cells(prime), cell -> powers[decimals[cell]]);
    }
    return column.times(factors);
  }
}

package org.agecmpc.internal.shamir;

import org.agecmpc.internal.field.Arithmetic;
import org.agecmpc.internal.field.Field;

/**
 * Fresh sharings of zero at degree 2z, without traffic: of each pair's common draw, one adds it and
 * the other subtracts it. To any z workers, the others' shares are uniform but for their sum.
 */
final class Zeros {
  private Zeros() {}

  static Shares draw(Ring ring, Basis basis, int rows, int columns) {
    Shares zero = new Shares(basis, Degree.DOUBLE, rows, columns);
    int[] drawn = new int[zero.size()];
    for (int prime = 0; prime < basis.primes(); prime++) {
      Field field = basis.field(prime);
      int unweight = field.inverse(ring.ownWeight(basis, prime));
      for (int steps = -ring.z; steps <= ring.z; steps++) {
        if (steps != 0) {
          ring.draws(steps).residues(field, drawn, 0, drawn.length);
          int weight = Integer.signum(steps) * unweight;
          Arithmetic.addScaled(field, weight, drawn, 0, zero.cells(prime), 0, drawn.length);
        }
      }
    }
    return zero;
  }
}

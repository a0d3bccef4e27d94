package org.agecmpc.internal.shamir;

import java.util.Arrays;
import org.agecmpc.internal.field.Arithmetic;
import org.agecmpc.internal.field.Block;
import org.agecmpc.internal.field.Field;

/**
 * From degree 2z to z, as by Gennaro, Rabin and Rabin (1998): each worker shares its weighted share
 * afresh, and adds up the pieces that it gets. The pieces for the z workers ahead come from seeds
 * and fix the polynomial, so only those for the z behind are sent. It leaks nothing.
 */
final class Reshare {
  private Reshare() {}

  static Shares run(Ring ring, Shares value) {
    Basis basis = value.basis();
    int z = ring.z;
    Shares fresh = new Shares(basis, Degree.SINGLE, value.rows(), value.columns());
    int[][] known = new int[z + 1][Math.min(Messages.MOST, value.size())];
    Block piece = new Block();
    Messages.forEach(
        basis,
        value.size(),
        (prime, first, count) -> {
          Field field = basis.field(prime);
          int[] sum = fresh.cells(prime);
          for (int steps = 1; steps <= z; steps++) {
            ring.draws(steps).residues(field, known[steps - 1], 0, count);
          }
          System.arraycopy(value.cells(prime), first, known[z], 0, count);
          int[] nodes = Arrays.copyOf(basis.pointsOf(prime, ring.workers(1, z)), z + 1);
          int ownWeight = ring.ownWeight(basis, prime);
          piece.resize(count, 1);
          for (int steps = -z; steps <= 0; steps++) {
            int point = basis.points().get(prime).point(ring.worker(steps));
            int[] weights = Basis.lagrange(field, nodes, point);
            weights[z] = field.multiply(weights[z], ownWeight);
            if (steps == 0) {
              Arithmetic.combine(field, weights, known, new int[z + 1], sum, first, count);
            } else {
              Arithmetic.combine(field, weights, known, new int[z + 1], piece.cells(), 0, count);
              ring.context.send(ring.party(steps), piece);
            }
          }
          for (int steps = 1; steps <= z; steps++) {
            ring.draws(-steps).residues(field, piece.cells(), 0, count);
            Arithmetic.addScaled(field, 1, piece.cells(), 0, sum, first, count);
            ring.context.receive(ring.party(steps), field, piece);
            Arithmetic.addScaled(field, 1, piece.cells(), 0, sum, first, count);
          }
        });
    return fresh;
  }
}

package org.agecmpc.internal.shamir;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.agecmpc.internal.field.Arithmetic;
import org.agecmpc.internal.field.Block;
import org.agecmpc.internal.field.Field;

/**
 * Some z+1 neighbours in the ring, of whom any z workers lack one. Each holds a vector in the clear
 * and shares it, as in {@link Reshare}: z pieces come from seeds, and z are sent.
 *
 * @param lead how many steps ahead of this worker the first holder sits
 */
record Holders(Ring ring, int lead) {
  /** A holder's own vector. */
  interface Source {
    void residues(Field field, int first, int count, int[] into);
  }

  /** The holders that start at the member with this place in the round. */
  static Holders from(Ring ring, int seat) {
    int own = Arrays.binarySearch(ring.context.members(), ring.worker(0));
    return new Holders(ring, nearest(seat - own, ring.z));
  }

  private static int nearest(int steps, int z) {
    return Math.floorMod(steps + z, 2 * z + 1) - z;
  }

  boolean includeSelf() {
    return lead <= 0;
  }

  /** Shares of each holder's vector. Only a holder's source is called. */
  List<Shares> shareEach(Basis basis, int size, Source own) {
    List<Shares> each = new ArrayList<>();
    for (int holder = 0; holder <= ring.z; holder++) {
      each.add(new Shares(basis, Degree.SINGLE, size, 1));
    }
    addShares(each, own);
    return each;
  }

  /** Shares of the sum of the holders' vectors. */
  Shares shareSum(Basis basis, int rows, int columns, Source own) {
    Shares sum = new Shares(basis, Degree.SINGLE, rows, columns);
    addShares(Collections.nCopies(ring.z + 1, sum), own);
    return sum;
  }

  private void addShares(List<Shares> into, Source own) {
    Basis basis = into.get(0).basis();
    int size = into.get(0).size();
    int[][] known = new int[includeSelf() ? ring.z + 1 : 0][Math.min(Messages.MOST, size)];
    Block piece = new Block();
    Messages.forEach(
        basis,
        size,
        (prime, first, count) -> {
          Field field = basis.field(prime);
          piece.resize(count, 1);
          if (includeSelf()) {
            own.residues(field, first, count, known[ring.z]);
            deal(basis, prime, known, piece);
            int[] sum = into.get(-lead).cells(prime);
            Arithmetic.addScaled(field, 1, piece.cells(), 0, sum, first, count);
          }
          for (int holder = 0; holder <= ring.z; holder++) {
            int steps = nearest(lead + holder, ring.z);
            if (steps < 0) {
              ring.draws(steps).residues(field, piece.cells(), 0, count);
            } else if (steps > 0) {
              ring.context.receive(ring.party(steps), field, piece);
            } else {
              continue;
            }
            int[] sum = into.get(holder).cells(prime);
            Arithmetic.addScaled(field, 1, piece.cells(), 0, sum, first, count);
          }
        });
  }

  /** Sends the pieces of the secret in known[z], and leaves this worker's own in the block. */
  private void deal(Basis basis, int prime, int[][] known, Block piece) {
    Field field = basis.field(prime);
    int z = ring.z;
    for (int steps = 1; steps <= z; steps++) {
      ring.draws(steps).residues(field, known[steps - 1], 0, piece.size());
    }
    int[] nodes = Arrays.copyOf(basis.pointsOf(prime, ring.workers(1, z)), z + 1);
    for (int steps = -z; steps <= 0; steps++) {
      int point = basis.points().get(prime).point(ring.worker(steps));
      int[] weights = Basis.lagrange(field, nodes, point);
      Arithmetic.combine(field, weights, known, new int[z + 1], piece.cells(), 0, piece.size());
      if (steps < 0) {
        ring.context.send(ring.party(steps), piece);
      }
    }
  }
}

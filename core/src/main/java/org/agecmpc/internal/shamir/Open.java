package org.agecmpc.internal.shamir;

import org.agecmpc.internal.field.Arithmetic;
import org.agecmpc.internal.field.Block;
import org.agecmpc.internal.field.Field;

/**
 * Tells a value to all workers, and leaks nothing else. At degree z, the value and z shares already
 * fix the polynomial. At degree 2z they do not, so a fresh sharing of zero hides the rest of it.
 */
final class Open {
  private Open() {}

  static Shares run(Ring ring, Shares value) {
    Basis basis = value.basis();
    boolean product = value.degree() == Degree.DOUBLE;
    Shares sent =
        product ? value.plus(Zeros.draw(ring, basis, value.rows(), value.columns())) : value;
    int others = product ? 2 * ring.z : ring.z;
    Shares opened = new Shares(basis, Degree.PUBLIC, value.rows(), value.columns());
    Block piece = new Block();
    Messages.forEach(
        basis,
        value.size(),
        (prime, first, count) -> {
          Field field = basis.field(prime);
          System.arraycopy(sent.cells(prime), first, piece.resize(count, 1).cells(), 0, count);
          for (int steps = 1; steps <= others; steps++) {
            ring.context.send(ring.party(-steps), piece);
          }
          int[] weights = basis.weights(prime, ring.workers(0, others));
          for (int steps = 0; steps <= others; steps++) {
            if (steps > 0) {
              ring.context.receive(ring.party(steps), field, piece);
            }
            Arithmetic.addScaled(
                field, weights[steps], piece.cells(), 0, opened.cells(prime), first, count);
          }
        });
    return opened;
  }
}

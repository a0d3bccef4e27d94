package org.agecmpc.internal.shamir;

import org.agecmpc.internal.field.Arithmetic;
import org.agecmpc.internal.field.Block;
import org.agecmpc.internal.field.Field;
import org.agecmpc.internal.party.Context;
import org.agecmpc.internal.party.PartyId;

/**
 * Tells a value to the master alone. Each share goes under a fresh sharing of zero, so the master
 * learns nothing else of the polynomial, however many rounds it runs.
 */
final class Reveal {
  private Reveal() {}

  static void send(Ring ring, Shares value) {
    Block piece = new Block();
    Messages.forEach(
        value.basis(),
        value.size(),
        (prime, first, count) -> {
          Basis one = value.basis().part(prime, 1);
          piece.takeOver(Zeros.draw(ring, one, count, 1).block(0));
          Arithmetic.addScaled(one.field(0), 1, value.cells(prime), first, piece.cells(), 0, count);
          ring.context.send(PartyId.MASTER, piece);
        });
  }

  static Shares receive(Context context, Basis basis, int rows, int columns) {
    Shares value = new Shares(basis, Degree.PUBLIC, rows, columns);
    int[] members = context.members();
    Block piece = new Block();
    Messages.forEach(
        basis,
        value.size(),
        (prime, first, count) -> {
          Field field = basis.field(prime);
          int[] weights = basis.weights(prime, members);
          for (int seat = 0; seat < members.length; seat++) {
            context.receive(PartyId.worker(members[seat]), field, piece.resize(count, 1));
            Arithmetic.addScaled(
                field, weights[seat], piece.cells(), 0, value.cells(prime), first, count);
          }
        });
    return value;
  }
}

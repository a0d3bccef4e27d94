package org.agecmpc.internal.shamir;

import java.util.List;
import org.agecmpc.internal.field.Block;
import org.agecmpc.internal.party.Context;
import org.agecmpc.internal.party.Draws;
import org.agecmpc.internal.party.PartyId;

/** The master shares a value of its own among the workers. Any z of them learn only its shape. */
final class Input {
  private Input() {}

  static void send(Context context, Shares value) {
    int[] members = context.members();
    Draws draws = context.entropy().ownDraws();
    Block piece = new Block();
    Messages.forEach(
        value.basis(),
        value.size(),
        (prime, first, count) -> {
          System.arraycopy(value.cells(prime), first, piece.resize(count, 1).cells(), 0, count);
          List<Block> dealt = value.basis().deal(prime, piece, members, draws);
          for (int seat = 0; seat < members.length; seat++) {
            context.send(PartyId.worker(members[seat]), dealt.get(seat));
          }
        });
  }

  static Shares receive(Context context, Basis basis, int rows, int columns) {
    Shares value = new Shares(basis, Degree.SINGLE, rows, columns);
    Block piece = new Block();
    Messages.forEach(
        basis,
        value.size(),
        (prime, first, count) -> {
          context.receive(PartyId.MASTER, basis.field(prime), piece.resize(count, 1));
          System.arraycopy(piece.cells(), 0, value.cells(prime), first, count);
        });
    return value;
  }
}

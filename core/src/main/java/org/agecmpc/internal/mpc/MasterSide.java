package org.agecmpc.internal.mpc;

import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.util.HashSet;
import java.util.OptionalInt;
import java.util.Set;
import org.agecmpc.internal.party.Context;
import org.agecmpc.internal.party.PartyId;
import org.agecmpc.internal.party.WrongAnswerException;

/** The master's side of a round on whole shares. */
public record MasterSide(Context context, Basis basis) {
  /** The same in some first primes. */
  public MasterSide in(Basis first) {
    return new MasterSide(context, first);
  }

  /** Takes what the workers give to {@link Evaluator#reveal}, as public residues. */
  public Residues revealed(int rows, int columns) {
    return MasterLink.revealed(context, basis, rows, columns);
  }

  /** Shares integers among the workers, who call {@link Evaluator#input}. */
  public void input(BigInteger... values) {
    MasterLink.share(context, Residues.of(basis, values.length, 1, values));
  }

  /** Takes what the workers give to {@link Evaluator#tell}, and insists that they agree. */
  public int told() {
    Set<Integer> heard = new HashSet<>();
    byte[] bytes = new byte[Integer.BYTES];
    for (int worker : context.members()) {
      context.receive(PartyId.worker(worker), bytes, bytes.length);
      heard.add(ByteBuffer.wrap(bytes).getInt());
    }
    if (heard.size() != 1) {
      throw new WrongAnswerException(OptionalInt.empty());
    }
    return heard.iterator().next();
  }

  /** Tells the workers whether to go on; they call {@link Evaluator#isAskedToGoOn}. */
  public void askToGoOn(boolean more) {
    for (int worker : context.members()) {
      context.send(PartyId.worker(worker), new byte[] {(byte) (more ? 1 : 0)}, 1);
    }
  }
}

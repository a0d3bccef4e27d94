package org.agecmpc.bench.order;

import java.nio.ByteBuffer;
import org.agecmpc.internal.mpc.Basis;
import org.agecmpc.internal.party.Context;
import org.agecmpc.internal.party.PartyId;

/** What one round does. The master announces it first. */
record Step(Phase phase, Operation operation, int rows) {
  /** Only the middle one is measured. */
  enum Phase {
    SHARE,
    RUN,
    REVEAL
  }

  private static final int BYTES = 3 * Integer.BYTES;

  Basis basis() {
    return operation.basis(rows);
  }

  @SuppressWarnings("EnumOrdinal") // Both ends are of one build.
  void announce(Context master) {
    ByteBuffer bytes = ByteBuffer.allocate(BYTES);
    bytes.putInt(phase.ordinal()).putInt(operation.ordinal()).putInt(rows);
    for (int worker : master.members()) {
      master.send(PartyId.worker(worker), bytes.array(), BYTES);
    }
  }

  @SuppressWarnings("EnumOrdinal") // Both ends are of one build.
  static Step announced(Context worker) {
    ByteBuffer bytes = ByteBuffer.allocate(BYTES);
    worker.receive(PartyId.MASTER, bytes.array(), BYTES);
    return new Step(
        Phase.values()[bytes.getInt()], Operation.values()[bytes.getInt()], bytes.getInt());
  }
}

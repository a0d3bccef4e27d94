package org.agecmpc.internal.local;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.agecmpc.internal.field.Block;
import org.agecmpc.internal.field.Field;
import org.agecmpc.internal.field.KeyStream;
import org.agecmpc.internal.job.Protocol;
import org.agecmpc.internal.party.PartyId;

/** The bytes between workers in each stage, and the cells that one worker gives the master. */
class StageTraffic implements Observer {
  final Map<String, Long> bytes = new ConcurrentHashMap<>();
  final int prime;
  long cells;

  StageTraffic(Protocol protocol) {
    prime = protocol.plan().points().get(0).field().prime();
  }

  @Override
  public boolean residues(Envelope envelope, Field field, Block residues) {
    if (envelope.to().equals(PartyId.MASTER)
        && envelope.from().index() == 0
        && field.prime() == prime) {
      cells += residues.size();
    }
    return true;
  }

  @Override
  public boolean bytes(Envelope envelope, byte[] message) {
    if (!envelope.to().equals(PartyId.MASTER)) {
      bytes.merge(envelope.stage(), (long) message.length, Long::sum);
    } else if (envelope.from().index() == 0 && message.length != KeyStream.SEED_BYTES) {
      cells += message.length / Integer.BYTES;
    }
    return true;
  }
}

package org.agecmpc.internal.net.worker;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.agecmpc.internal.party.Context;
import org.agecmpc.internal.party.PartyId;

/** What the members of a round tell each other that depends on no data. */
final class Gossip {
  private Gossip() {}

  /** Gives every other member some bytes after their length, and returns theirs. */
  static List<byte[]> exchange(Context context, byte[] own) {
    List<PartyId> others =
        Arrays.stream(context.members())
            .mapToObj(PartyId::worker)
            .filter(member -> !member.equals(context.self()))
            .toList();
    byte[] length = ByteBuffer.allocate(Integer.BYTES).putInt(own.length).array();
    others.forEach(other -> context.send(other, length.clone(), Integer.BYTES));
    List<byte[]> theirs = new ArrayList<>();
    for (PartyId other : others) {
      context.receive(other, length, Integer.BYTES);
      theirs.add(
          new byte
              [Math.max(0, Math.min(ByteBuffer.wrap(length).getInt(), Context.MAX_MESSAGE_BYTES))]);
    }
    others.stream()
        .filter(any -> own.length > 0)
        .forEach(other -> context.send(other, own, own.length));
    for (int at = 0; at < others.size(); at++) {
      if (theirs.get(at).length > 0) {
        context.receive(others.get(at), theirs.get(at), theirs.get(at).length);
      }
    }
    return theirs;
  }
}

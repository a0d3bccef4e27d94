package org.agecmpc.internal.party;

import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.agecmpc.internal.field.KeyStream;

/**
 * Randomness that a group of workers shares for one round. The group's first worker draws a seed
 * and sends it to the others, so nobody outside the group learns it.
 */
public final class GroupSeeds {
  private GroupSeeds() {}

  /**
   * Agrees on a new seed for each group. All members of the round call it with the same groups.
   *
   * @return by position in the list, the draws of those groups that hold this worker
   */
  public static Map<Integer, Draws> agree(Context context, List<int[]> groups) {
    int self = context.self().index();
    Map<Integer, Draws> agreed = new TreeMap<>();
    Map<Integer, ByteArrayOutputStream> outgoing = new TreeMap<>();
    Map<Integer, List<Integer>> incoming = new TreeMap<>();
    for (int k = 0; k < groups.size(); k++) {
      int[] group = groups.get(k);
      if (group[0] == self) {
        byte[] seed = context.entropy().freshSeed();
        agreed.put(k, new Draws(context.entropy().expand(seed)));
        for (int n = 1; n < group.length; n++) {
          outgoing
              .computeIfAbsent(group[n], unused -> new ByteArrayOutputStream())
              .writeBytes(seed);
        }
      } else if (Arrays.stream(group).anyMatch(worker -> worker == self)) {
        incoming.computeIfAbsent(group[0], unused -> new ArrayList<>()).add(k);
      }
    }
    outgoing.forEach(
        (to, seeds) -> context.send(PartyId.worker(to), seeds.toByteArray(), seeds.size()));
    incoming.forEach(
        (from, led) -> {
          byte[] seeds = new byte[led.size() * KeyStream.SEED_BYTES];
          context.receive(PartyId.worker(from), seeds, seeds.length);
          for (int n = 0; n < led.size(); n++) {
            int at = n * KeyStream.SEED_BYTES;
            byte[] seed = Arrays.copyOfRange(seeds, at, at + KeyStream.SEED_BYTES);
            agreed.put(led.get(n), new Draws(context.entropy().expand(seed)));
          }
        });
    return agreed;
  }
}

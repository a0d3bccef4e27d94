package org.agecmpc.internal.shamir;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.agecmpc.internal.party.Context;
import org.agecmpc.internal.party.Draws;
import org.agecmpc.internal.party.GroupSeeds;
import org.agecmpc.internal.party.PartyId;

/**
 * The 2z+1 members in a circle, as one of them sees it, with a seed for each pair. Every other
 * member is from 1 to z steps ahead, or as many behind.
 */
final class Ring {
  final Context context;
  final int z;
  private final int[] members;
  private final int seat;
  private final Map<Integer, Draws> pairs;

  Ring(Context context, int z) {
    this.context = context;
    this.z = z;
    this.members = context.members();
    if (members.length != 2 * z + 1) {
      throw new IllegalArgumentException("a round on whole shares has exactly 2z+1 workers");
    }
    this.seat = Arrays.binarySearch(members, context.self().index());
    List<int[]> groups = new ArrayList<>();
    for (int from = 0; from < members.length; from++) {
      for (int steps = 1; steps <= z; steps++) {
        groups.add(new int[] {members[from], members[(from + steps) % members.length]});
      }
    }
    this.pairs = GroupSeeds.agree(context, groups);
  }

  /** The number of the worker so many steps ahead, or behind for a negative number. */
  int worker(int steps) {
    return members[Math.floorMod(seat + steps, members.length)];
  }

  /** The workers from one number of steps to another, both included. */
  int[] workers(int from, int to) {
    return IntStream.rangeClosed(from, to).map(this::worker).toArray();
  }

  PartyId party(int steps) {
    return PartyId.worker(worker(steps));
  }

  /** What this worker shares with the one so many steps away, and with nobody else. */
  Draws draws(int steps) {
    int first = steps > 0 ? seat : Math.floorMod(seat + steps, members.length);
    return Objects.requireNonNull(pairs.get(first * z + Math.abs(steps) - 1));
  }

  /** This worker's weight in the sum that gives a secret from all members' shares. */
  int ownWeight(Basis basis, int prime) {
    return basis.weights(prime, members)[seat];
  }
}

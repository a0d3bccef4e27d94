package org.agecmpc.internal.shamir;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.agecmpc.internal.field.Arithmetic;
import org.agecmpc.internal.field.Field;
import org.agecmpc.internal.party.Draws;
import org.agecmpc.internal.party.GroupSeeds;

/**
 * Shares of uniform values that no z workers know, by pseudorandom secret sharing (Cramer, Damgård
 * and Ishai, 2005). Each z+1 workers draw a term, on the polynomial that is zero at the other z.
 */
final class Randoms {
  /** Above this there are too many groups, so the workers reshare draws of their own. */
  private static final int MAX_SEEDED_Z = 3;

  private final Ring ring;
  private final List<int[]> outsiders = new ArrayList<>();
  private final Map<Integer, Draws> groups;

  Randoms(Ring ring) {
    this.ring = ring;
    int[] members = ring.context.members();
    List<int[]> insiders = new ArrayList<>();
    for (int set = 0; ring.z <= MAX_SEEDED_Z && set < 1 << members.length; set++) {
      if (Integer.bitCount(set) == ring.z + 1) {
        insiders.add(subset(members, set));
        outsiders.add(subset(members, ~set));
      }
    }
    this.groups = GroupSeeds.agree(ring.context, insiders);
  }

  private static int[] subset(int[] members, int set) {
    return IntStream.range(0, members.length)
        .filter(seat -> (set >> seat & 1) != 0)
        .map(seat -> members[seat])
        .toArray();
  }

  Shares draw(Basis basis, int rows, int columns) {
    if (ring.z > MAX_SEEDED_Z) {
      Shares own = new Shares(basis, Degree.DOUBLE, rows, columns);
      Draws draws = ring.context.entropy().ownDraws();
      for (int prime = 0; prime < basis.primes(); prime++) {
        draws.residues(basis.field(prime), own.cells(prime), 0, own.size());
      }
      return Reshare.run(ring, own);
    }
    Shares random = new Shares(basis, Degree.SINGLE, rows, columns);
    int[] drawn = new int[random.size()];
    for (int prime = 0; prime < basis.primes(); prime++) {
      Field field = basis.field(prime);
      int own = basis.points().get(prime).point(ring.worker(0));
      for (Map.Entry<Integer, Draws> group : groups.entrySet()) {
        int[] nodes =
            Arrays.copyOf(basis.pointsOf(prime, outsiders.get(group.getKey())), ring.z + 1);
        int weight = Basis.lagrange(field, nodes, own)[ring.z];
        group.getValue().residues(field, drawn, 0, drawn.length);
        Arithmetic.addScaled(field, weight, drawn, 0, random.cells(prime), 0, drawn.length);
      }
    }
    return random;
  }
}

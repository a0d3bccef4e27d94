package org.agecmpc.internal.coded.protocol;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.agecmpc.internal.field.Arithmetic;
import org.agecmpc.internal.field.Block;
import org.agecmpc.internal.field.Field;
import org.agecmpc.internal.party.Context;
import org.agecmpc.internal.party.Draws;
import org.agecmpc.internal.party.GroupSeeds;

/**
 * Additive shares of zero without traffic. Each pair of members has a seed, whose values one adds
 * and the other subtracts. So any members' answers outside a coalition are uniform but for their
 * sum.
 */
final class ZeroSharing {
  private final Map<Integer, Draws> withMember;
  private final int[] others;
  private final int self;
  private final Block values = new Block();

  /** Agrees on this round's seeds. */
  ZeroSharing(Context context) {
    self = context.self().index();
    others = Arrays.stream(context.members()).filter(member -> member != self).toArray();
    List<int[]> pairs = new ArrayList<>();
    for (int other : others) {
      pairs.add(new int[] {Math.min(self, other), Math.max(self, other)});
    }
    withMember = GroupSeeds.agree(context, pairs);
  }

  /** Adds this worker's share of a fresh zero. */
  void addTo(Field field, Block answer) {
    int[] cells = values.resize(answer.rows(), answer.columns()).cells();
    withMember.forEach(
        (k, draws) -> {
          draws.residues(field, cells, 0, answer.size());
          int sign = self < others[k] ? 1 : -1;
          Arithmetic.addScaled(field, sign, cells, 0, answer.cells(), 0, answer.size());
        });
  }
}

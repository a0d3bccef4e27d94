package org.agecmpc.internal.mpc;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;

/**
 * Binary addition. Carry-save adders leave two operands. Carries then ripple through short blocks,
 * which takes the fewest ANDs, and cross the blocks by Sklansky's tree (1960), which takes the
 * fewest trips. The top bit alone of 36 so takes about 2 ANDs a bit, in 8 trips.
 */
final class Adder {
  private static final int BLOCK = 4;

  /** What some neighbouring bits do to a carry: start one, or pass one on. Never both. */
  private record Carry(BitGate starts, BitGate passes) {
    Carry after(Carry lower) {
      return new Carry(starts.xor(passes.and(lower.starts)), passes.and(lower.passes));
    }
  }

  private Adder() {}

  /** The low bits of a sum of unsigned numbers, each from its lowest bit. */
  static List<BitGate> sum(List<List<BitGate>> operands, int width) {
    Deque<List<BitGate>> left = new ArrayDeque<>(operands);
    while (left.size() > 2) {
      List<BitGate> a = left.remove();
      List<BitGate> b = left.remove();
      List<BitGate> c = left.remove();
      List<BitGate> sums = new ArrayList<>();
      List<BitGate> carries = new ArrayList<>(List.of(BitGate.ZERO));
      for (int at = 0; at < width; at++) {
        sums.add(bit(a, at).xor(bit(b, at)).xor(bit(c, at)));
        carries.add(majority(bit(a, at), bit(b, at), bit(c, at)));
      }
      left.add(sums);
      left.add(carries);
    }
    return add(left.remove(), left.isEmpty() ? List.of() : left.remove(), width);
  }

  private static List<BitGate> add(List<BitGate> a, List<BitGate> b, int width) {
    List<BitGate> differences = new ArrayList<>();
    List<Carry> within = new ArrayList<>();
    List<Carry> blocks = new ArrayList<>();
    for (int at = 0; at < width; at++) {
      Carry below = at % BLOCK == 0 ? new Carry(BitGate.ZERO, BitGate.ONE) : within.get(at - 1);
      differences.add(bit(a, at).xor(bit(b, at)));
      within.add(
          new Carry(
              majority(bit(a, at), bit(b, at), below.starts),
              below.passes.and(differences.get(at))));
      if (at % BLOCK == BLOCK - 1) {
        blocks.add(within.get(at));
      }
    }
    List<Carry> prefixes = prefixes(blocks);
    List<BitGate> sum = new ArrayList<>();
    for (int at = 0; at < width; at++) {
      Carry carry =
          at < BLOCK ? new Carry(BitGate.ZERO, BitGate.ZERO) : prefixes.get(at / BLOCK - 1);
      carry = at % BLOCK == 0 ? carry : within.get(at - 1).after(carry);
      sum.add(differences.get(at).xor(carry.starts));
    }
    return sum;
  }

  /** What the blocks from the first to each do together. */
  private static List<Carry> prefixes(List<Carry> blocks) {
    if (blocks.size() < 2) {
      return blocks;
    }
    int half = Integer.highestOneBit(blocks.size() - 1);
    List<Carry> all = new ArrayList<>(prefixes(blocks.subList(0, half)));
    for (Carry upper : prefixes(blocks.subList(half, blocks.size()))) {
      all.add(upper.after(all.get(half - 1)));
    }
    return all;
  }

  private static BitGate majority(BitGate a, BitGate b, BitGate c) {
    if (a.equals(BitGate.ZERO) || b.equals(BitGate.ZERO)) {
      return a.xor(b).and(c);
    }
    return a.xor(c).and(b.xor(c)).xor(c);
  }

  private static BitGate bit(List<BitGate> number, int at) {
    return at < number.size() ? number.get(at) : BitGate.ZERO;
  }
}

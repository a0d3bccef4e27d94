package org.agecmpc.internal.mpc;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Computes a circuit's outputs, with one trip for each depth of ANDs. It leaks nothing. */
final class GateRun {
  private final BitSharing sharing;
  private final int words;

  /** How often each gate's value is still needed. */
  private final IdentityHashMap<BitGate, Integer> uses = new IdentityHashMap<>();

  private final IdentityHashMap<BitGate, int[][]> values = new IdentityHashMap<>();

  /** In an order that all workers share. */
  private final Map<Integer, List<BitGate>> andsByDepth = new TreeMap<>();

  private GateRun(BitSharing sharing, int words) {
    this.sharing = sharing;
    this.words = words;
  }

  /** Returns the shares of each output, by lane. */
  static List<int[][]> of(BitSharing sharing, List<BitGate> outputs, int rows) {
    GateRun run = new GateRun(sharing, BitPlanes.words(rows));
    outputs.forEach(run::need);
    run.andsByDepth.values().forEach(run::multiply);
    return outputs.stream().map(run::take).toList();
  }

  private void need(BitGate gate) {
    if (uses.merge(gate, 1, Integer::sum) == 1) {
      gate.inputs.forEach(this::need);
      if (gate.kind == BitGate.Kind.AND) {
        andsByDepth.computeIfAbsent(gate.depth, depth -> new ArrayList<>()).add(gate);
      }
    }
  }

  private void multiply(List<BitGate> ands) {
    int[] terms = new int[Math.multiplyExact(ands.size(), words)];
    int[] term = new int[words];
    for (int k = 0; k < ands.size(); k++) {
      Arrays.fill(term, 0);
      sharing.addProduct(take(ands.get(k).inputs.get(0)), take(ands.get(k).inputs.get(1)), term);
      System.arraycopy(term, 0, terms, k * words, words);
    }
    int[][] shares = sharing.share(terms);
    for (int k = 0; k < ands.size(); k++) {
      values.put(ands.get(k), BitSharing.plane(shares, k, words));
    }
  }

  /** Computes a linear gate when it is first needed, and forgets any gate after its last use. */
  private int[][] take(BitGate gate) {
    int[][] known = values.get(gate);
    int[][] value = known == null ? compute(gate) : known;
    if (uses.merge(gate, -1, Integer::sum) == 0) {
      values.remove(gate);
    } else {
      values.put(gate, value);
    }
    return value;
  }

  private int[][] compute(BitGate gate) {
    return switch (gate.kind) {
      case LEAF -> gate.shares == null ? new int[sharing.lanes()][words] : gate.shares;
      case NOT -> sharing.not(take(gate.inputs.get(0)));
      case XOR -> {
        int[][] a = take(gate.inputs.get(0));
        int[][] b = take(gate.inputs.get(1));
        int[][] sum = new int[a.length][];
        Arrays.setAll(sum, lane -> BitPlanes.xor(a[lane], b[lane]));
        yield sum;
      }
      case AND -> throw new IllegalStateException("an AND was needed before its depth");
    };
  }
}

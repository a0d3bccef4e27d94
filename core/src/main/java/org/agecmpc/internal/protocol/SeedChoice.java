package org.agecmpc.internal.protocol;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.agecmpc.internal.code.Privacy;

/** Which workers draw a source's pieces from a seed, and so are sent none. Thread-safe. */
public final class SeedChoice {
  /** Solving for more masks than this takes longer than sending their pieces. */
  private static final int MAX_MASKS = 1024;

  private final Plan plan;
  private final Map<List<Integer>, int[]> chosen = new ConcurrentHashMap<>();

  SeedChoice(Plan plan) {
    this.plan = plan;
  }

  /** Whether a worker's piece of a sharing from an input's source comes from its seed. */
  public boolean covers(Sharing sharing, int input, int worker) {
    return Arrays.binarySearch(of(sharing, input), worker) >= 0;
  }

  /** The workers, ascending, for one sharing and source. Callers must not change the array. */
  public int[] of(Sharing sharing, int input) {
    // Inputs take turns, which evens out the workers' traffic. All noise shares one solution.
    int turn = sharing.isAligned() ? 0 : input;
    return chosen.computeIfAbsent(List.of(sharing.id(), turn), key -> choose(sharing, turn));
  }

  private int[] choose(Sharing sharing, int turn) {
    int masks = sharing.coding().masks.length;
    if (!plan.isLean() || masks > MAX_MASKS) {
      return new int[0];
    }
    int all = plan.code().workers();
    int[] workers = IntStream.range(0, masks).map(k -> (turn * masks + k) % all).sorted().toArray();
    for (int index = 0; !isProved(sharing) && index < plan.points().size(); index++) {
      if (plan.prime(index).seeding(sharing, workers).isEmpty()) {
        return new int[0];
      }
    }
    return workers;
  }

  /** Whether any z workers' values are known to determine a sharing's masks. */
  boolean isProved(Sharing sharing) {
    return sharing.isOutput() ? !sharing.isAligned() : plan.code().privacy() != Privacy.UNPROVEN;
  }

  /** The workers that get a seed from an input's source. */
  public Set<Integer> holders(int input) {
    Set<Integer> holders = new TreeSet<>();
    for (Sharing sharing : plan.sharingsOf(input)) {
      Arrays.stream(of(sharing, input)).forEach(holders::add);
    }
    return holders;
  }

  /** The receivers that draw a member's reshared pieces from a seed: the z after it, ascending. */
  int[] ofReshare(Sharing sharing, int sender, int[] receivers) {
    int masks = sharing.coding().masks.length;
    if (!plan.isLean() || masks > MAX_MASKS || !isProved(sharing)) {
      return new int[0];
    }
    int position = Arrays.binarySearch(receivers, sender);
    int first = position >= 0 ? position + 1 : sender;
    return IntStream.range(0, masks)
        .map(k -> receivers[(first + k) % receivers.length])
        .sorted()
        .toArray();
  }
}

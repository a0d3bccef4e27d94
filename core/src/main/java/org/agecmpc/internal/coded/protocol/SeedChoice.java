package org.agecmpc.internal.coded.protocol;

import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.agecmpc.RefusedException;
import org.agecmpc.internal.coded.code.Pins;
import org.agecmpc.internal.coded.code.Privacy;

/** Which workers draw a source's pieces from a seed, and so are sent none. Thread-safe. */
public final class SeedChoice {
  /** Solving for more masks than this takes longer than sending their pieces. */
  private static final int MAX_MASKS = 1024;

  private final Plan plan;

  /** By sharing and input. */
  private final Map<List<Integer>, int[]> pinned = new ConcurrentHashMap<>();

  /** By sharing and turn. */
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
    int[] given = pinned.get(List.of(sharing.id(), input));
    if (given != null) {
      return given;
    }
    int turn = turn(sharing, input);
    return chosen.computeIfAbsent(List.of(sharing.id(), turn), key -> choose(sharing, turn));
  }

  /** Inputs take turns, which evens out the workers' traffic. All noise shares one solution. */
  private static int turn(Sharing sharing, int input) {
    return sharing.isAligned() ? 0 : input;
  }

  private int[] choose(Sharing sharing, int turn) {
    int masks = sharing.coding().masks.length;
    int all = plan.code().workers();
    int[] workers = IntStream.range(0, masks).map(k -> (turn * masks + k) % all).sorted().toArray();
    return plan.isLean() && determineMasks(sharing, workers) ? workers : new int[0];
  }

  /**
   * Takes a stored plan's choices.
   *
   * @throws RefusedException if some workers' seeds would not stand for uniform masks
   */
  void follow(Pins pins) {
    for (Sharing sharing : plan.sharings()) {
      Map<List<Integer>, int[]> known = new HashMap<>();
      for (int input : sharing.sources()) {
        List<Integer> given =
            pins.seeded().getOrDefault(new Pins.Upload(sharing.id(), input), List.of());
        pinned.put(
            List.of(sharing.id(), input),
            known.computeIfAbsent(given, key -> checked(sharing, key)));
      }
    }
  }

  /** As {@link #of}, but a seed goes to one of these workers only if the others are too few. */
  public int[] avoiding(Sharing sharing, int input, IntPredicate near) {
    int[] usual = of(sharing, input);
    if (Arrays.stream(usual).noneMatch(near)) {
      return usual;
    }
    int all = plan.code().workers();
    int first = turn(sharing, input) * usual.length;
    int[] workers =
        IntStream.range(0, all)
            .mapToObj(k -> (first + k) % all)
            .sorted(Comparator.comparing(near::test))
            .limit(usual.length)
            .mapToInt(Integer::intValue)
            .sorted()
            .toArray();
    return determineMasks(sharing, workers) ? workers : usual;
  }

  private int[] checked(Sharing sharing, List<Integer> given) {
    int[] workers =
        given.stream()
            .mapToInt(Integer::intValue)
            .filter(worker -> worker >= 0 && worker < plan.code().workers())
            .distinct()
            .sorted()
            .toArray();
    if (workers.length < given.size()
        || (workers.length > 0 && !determineMasks(sharing, workers))) {
      throw new RefusedException("its seeds do not stand for the masks, one for one");
    }
    return workers;
  }

  private boolean determineMasks(Sharing sharing, int[] workers) {
    if (workers.length != sharing.coding().masks.length || workers.length > MAX_MASKS) {
      return false;
    }
    return isProved(sharing)
        || IntStream.range(0, plan.points().size())
            .allMatch(index -> plan.prime(index).seeding(sharing, workers).isPresent());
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

package org.agecmpc.internal.job.planning;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.agecmpc.RefusedException;
import org.agecmpc.internal.coded.code.Code;
import org.agecmpc.internal.coded.code.Pins;
import org.agecmpc.internal.coded.code.Points;
import org.agecmpc.internal.coded.code.Privacy;
import org.agecmpc.internal.coded.protocol.Footprint;
import org.agecmpc.internal.coded.protocol.Plan;
import org.agecmpc.internal.coded.protocol.Sharing;

/** Chooses what a code leaves open: the primes, their packing, and the workers that get seeds. */
public final class Tuning {

  /** From this many uploaded bytes on, packing them tightly is worth its time. */
  private static final long TIGHT_BYTES = 1 << 19;

  private Tuning() {}

  /**
   * Returns the plan of a code that sends the least.
   *
   * @param layout lays the job out on a code
   */
  public static Plan plan(Function<Code, Plan> layout, Code code, Sites sites) {
    Plan usual = layout.apply(code);
    if (usual.isModular() || code.privacy() == Privacy.UNPROVEN) {
      return usual;
    }
    Optional<BigInteger> range = usual.range();
    boolean tight =
        range.isPresent()
            && (usual.isTight() || Footprint.of(usual).sourceToWorker() >= TIGHT_BYTES);
    boolean narrower = tight && (!usual.isTight() || code.table().cycle() > 0);
    List<Points> points = narrower ? code.narrowestPoints(range.orElseThrow()) : usual.points();
    Plan plan = usual;
    if (narrower) {
      try {
        plan = layout.apply(code.pinned(new Pins(points, true, seeds(usual, Sites.APART))));
      } catch (RefusedException singular) {
        // In a smaller field, the same workers' seeds need not determine the aligned noise.
        plan = usual;
      }
    }
    return sites.ownWorkers().isEmpty()
        ? plan
        : layout.apply(code.pinned(new Pins(plan.points(), plan.isTight(), seeds(plan, sites))));
  }

  /**
   * A seed is short, so it goes to another organisation, and the owner's own worker gets shares.
   */
  private static Map<Pins.Upload, List<Integer>> seeds(Plan plan, Sites sites) {
    Map<Pins.Upload, List<Integer>> seeded = new HashMap<>();
    for (Sharing sharing : plan.sharings()) {
      for (int input : sharing.sources()) {
        int[] workers = plan.seeds().avoiding(sharing, input, sites.near(input)::contains);
        seeded.put(new Pins.Upload(sharing.id(), input), Arrays.stream(workers).boxed().toList());
      }
    }
    return seeded;
  }
}

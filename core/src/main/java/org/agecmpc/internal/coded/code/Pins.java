package org.agecmpc.internal.coded.code;

import java.util.List;
import java.util.Map;

/**
 * What a stored plan fixes beside its degree table, where a planner would otherwise choose.
 *
 * @param points for each prime, from the largest down
 * @param tight whether uploads are packed in the primes' own bits
 * @param seeded for each upload, the workers that draw their pieces from a seed, ascending
 */
public record Pins(List<Points> points, boolean tight, Map<Upload, List<Integer>> seeded) {
  /** What one input's source contributes to one sharing. */
  public record Upload(int sharing, int input) {}

  public Pins {
    points = List.copyOf(points);
    seeded = Map.copyOf(seeded);
  }
}

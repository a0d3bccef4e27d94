package org.agecmpc.internal.mpc;

import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;

/**
 * Who learns how many values of which kind in one round: at most, for a plan, or so far, for a
 * {@link Transcript}.
 */
public record Leakage(Map<Fact, Long> toWorkers, Map<Fact, Long> toMaster) {
  public static final Leakage NONE = new Leakage(Map.of(), Map.of());

  public Leakage {
    toWorkers = Collections.unmodifiableMap(new TreeMap<>(toWorkers));
    toMaster = Collections.unmodifiableMap(new TreeMap<>(toMaster));
  }

  /** With more values for the workers. Noise is no leak, and is not listed. */
  public Leakage workers(Fact fact, long values) {
    return new Leakage(plus(toWorkers, fact, fact == Fact.NOISE ? 0 : values), toMaster);
  }

  /** With more values for the master. */
  public Leakage master(Fact fact, long values) {
    return new Leakage(toWorkers, plus(toMaster, fact, values));
  }

  private static Map<Fact, Long> plus(Map<Fact, Long> facts, Fact fact, long values) {
    Map<Fact, Long> more = new TreeMap<>(facts);
    if (values > 0) {
      more.merge(fact, values, Math::addExact);
    }
    return more;
  }

  /** Whether the other has all that this has, and as many values of each. */
  public boolean isWithin(Leakage other) {
    return isWithin(toWorkers, other.toWorkers) && isWithin(toMaster, other.toMaster);
  }

  private static boolean isWithin(Map<Fact, Long> some, Map<Fact, Long> all) {
    return some.entrySet().stream()
        .allMatch(each -> each.getValue() <= all.getOrDefault(each.getKey(), 0L));
  }
}

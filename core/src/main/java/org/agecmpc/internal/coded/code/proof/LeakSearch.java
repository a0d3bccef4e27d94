package org.agecmpc.internal.coded.code.proof;

import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.agecmpc.internal.coded.code.Elimination;
import org.agecmpc.internal.coded.code.Exponents;
import org.agecmpc.internal.coded.code.Points;
import org.agecmpc.internal.coded.code.Polynomials;
import org.agecmpc.internal.coded.code.Privacy;
import org.agecmpc.internal.coded.code.search.Effort;

/** Proves that the shares of one input hide it at given points, or finds workers who can see it. */
final class LeakSearch {
  /** The most entries to compute: enough to expect dozens of singular minors in any field. */
  private static final long EFFORT = 1L << 28;

  /** The most entries that the search may hold at once. */
  private static final long MAX_ENTRIES = 1L << 25;

  private final Points points;
  private final int[] masks;
  private final int[] masksThenData;
  private List<Integer> coalition = List.of();

  LeakSearch(Points points, int[][] data, int[] masks) {
    this.points = points;
    this.masks = masks;
    this.masksThenData =
        IntStream.concat(Arrays.stream(masks), Arrays.stream(data).flatMapToInt(Arrays::stream))
            .toArray();
  }

  /** Returns the z workers that {@link #run} caught, or none. */
  List<Integer> coalition() {
    return coalition;
  }

  /** Returns the proof, which is {@link Privacy#UNPROVEN} for a leak too. */
  Privacy run(int cycle) {
    int z = masks.length;
    int[] suspects = IntStream.range(0, points.size()).filter(n -> points.point(n) == 0).toArray();
    boolean wraps = cycle > 0 && points.areRootsOfUnity(cycle);
    if (suspects.length == 0 && Exponents.isProgression(masks, wraps ? cycle : 0)) {
      suspects = z == 1 ? suspects : Polynomials.repeat(Proofs.nodes(points, masks));
      if (suspects.length == 0) {
        return Privacy.PROGRESSION;
      }
    }
    suspects = Arrays.copyOf(suspects, Math.min(suspects.length, Math.min(z, 2)));
    if (leaks(suspects)) {
      // Whatever some workers learn, any larger coalition learns too.
      IntStream anyone = IntStream.range(0, points.size());
      coalition =
          IntStream.concat(Arrays.stream(suspects), anyone)
              .distinct()
              .limit(z)
              .sorted()
              .boxed()
              .toList();
      return Privacy.UNPROVEN;
    }
    if ((long) z * z * points.size() / 2 > MAX_ENTRIES) {
      return Privacy.UNPROVEN;
    }
    Effort effort = new Effort(EFFORT);
    Predicate<int[]> matters =
        workers -> {
          effort.spend((32L + z) * z * masksThenData.length);
          return leaks(workers);
        };
    Minors minors = new Minors(points.field(), Proofs.rows(points, masks), effort, matters);
    Minors.Outcome outcome = minors.search(points.isGeometric() && suspects.length == 0);
    if (outcome == Minors.Outcome.DEPENDENT) {
      coalition = Arrays.stream(minors.dependent()).boxed().toList();
    }
    return outcome == Minors.Outcome.INDEPENDENT ? Privacy.EXHAUSTIVE : Privacy.UNPROVEN;
  }

  /** A singular minor leaks only if what cancels the masks does not cancel the data as well. */
  private boolean leaks(int[] workers) {
    long[][] shares = new long[workers.length][];
    for (int n = 0; n < workers.length; n++) {
      int[] powers = Polynomials.powers(points.field(), points.point(workers[n]), masksThenData);
      shares[n] = Arrays.stream(powers).asLongStream().toArray();
    }
    int[] pivots = Elimination.reduce(points.field(), shares, masksThenData.length);
    return pivots.length > 0 && pivots[pivots.length - 1] >= masks.length;
  }
}

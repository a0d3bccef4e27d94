package org.agecmpc.internal.local;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.agecmpc.internal.coded.protocol.Sharing;
import org.agecmpc.internal.job.Protocol;
import org.agecmpc.internal.party.PartyId;
import org.agecmpc.internal.table.plain.StoredTable;

/**
 * Privacy where masks are too many to enumerate. Within a stage, messages are an affine function of
 * that stage's masks with fixed coefficients. So if the honest parties' masks can be shifted, stage
 * by stage, until other inputs give a coalition the very same view, then uniform masks give both
 * inputs the same distribution of views. This finds the shifts by linear algebra and reruns the
 * protocol to confirm them.
 */
final class Simulator {
  private final Protocol plan;

  /**
   * A mask's stage is its sharing, and a message's the last that moves it. Outputs are one stage.
   */
  private final int[] maskStages;

  private final int[] messageStages;
  private final long prime;
  private final int[] tape;
  private final Transcript real;

  /** The change in each message when one mask grows by one. */
  private final long[][] slopes;

  /** Runs on other inputs with the real masks, from which every coalition's search starts. */
  private final Map<List<StoredTable>, Transcript> unshifted = new HashMap<>();

  Simulator(Protocol plan, List<StoredTable> inputs, long seed) {
    this.plan = plan;
    this.prime = plan.plan().points().get(0).field().prime();
    int masks = new Transcript(plan, inputs, new int[0]).masks.size();
    this.tape = new Random(seed).ints(masks, 0, (int) prime).toArray();
    this.real = new Transcript(plan, inputs, tape);
    this.slopes = new long[masks][];
    for (int mask = 0; mask < masks; mask++) {
      int[] nudged = tape.clone();
      nudged[mask]++;
      slopes[mask] = difference(new Transcript(plan, inputs, nudged), real);
    }
    this.maskStages = real.masks.stream().mapToInt(this::stage).toArray();
    this.messageStages = new int[real.messages.size()];
    Arrays.setAll(
        messageStages,
        k ->
            IntStream.range(0, masks)
                .filter(m -> slopes[m][k] != 0)
                .map(m -> maskStages[m])
                .max()
                .orElse(0));
  }

  private int stage(Transcript.Mask mask) {
    Sharing sharing = plan.plan().sharings().get((int) (mask.stream() >> 16));
    boolean ofZero = mask.owner().role() == PartyId.Role.WORKER && !sharing.isReshared();
    return ofZero || sharing.isOutput() ? plan.plan().sharings().size() : sharing.id();
  }

  private long[] difference(Transcript a, Transcript b) {
    long[] difference = new long[a.messages.size()];
    Arrays.setAll(
        difference,
        k -> Math.floorMod(a.messages.get(k).value() - b.messages.get(k).value(), prime));
    return difference;
  }

  /** Whether the other inputs could have given this coalition exactly what it saw. */
  boolean cannotTell(Set<PartyId> coalition, List<StoredTable> others) {
    int[] shifted = tape.clone();
    Transcript other = unshifted.computeIfAbsent(others, all -> new Transcript(plan, all, tape));
    for (int stage : Arrays.stream(maskStages).distinct().sorted().toArray()) {
      int now = stage;
      long[] gap = difference(real, other);
      int[] free =
          IntStream.range(0, tape.length)
              .filter(m -> maskStages[m] == now && !real.knows(coalition, real.masks.get(m)))
              .toArray();
      List<long[]> equations = new ArrayList<>();
      for (int k = 0; k < gap.length; k++) {
        if (messageStages[k] == stage && coalition.contains(real.messages.get(k).to())) {
          long[] equation = new long[free.length + 1];
          for (int m = 0; m < free.length; m++) {
            equation[m] = slopes[free[m]][k];
          }
          equation[free.length] = gap[k];
          equations.add(equation);
        }
      }
      long[] shifts = solve(equations, free.length);
      for (int m = 0; m < free.length; m++) {
        shifted[free[m]] += (int) shifts[m];
      }
      if (Arrays.stream(shifts).anyMatch(shift -> shift != 0)) {
        other = new Transcript(plan, others, shifted.clone());
      }
    }
    return other.view(coalition).equals(real.view(coalition));
  }

  /** Gauss–Jordan elimination. Equations that cannot be met are left unmet. */
  private long[] solve(List<long[]> equations, int unknowns) {
    Map<Integer, long[]> pivots = new HashMap<>();
    for (long[] equation : equations) {
      int column = 0;
      while (column < unknowns && equation[column] == 0) {
        column++;
      }
      if (column < unknowns) {
        long inverse =
            BigInteger.valueOf(equation[column]).modInverse(BigInteger.valueOf(prime)).longValue();
        Arrays.setAll(equation, j -> equation[j] * inverse % prime);
        for (long[] other : equations) {
          long factor = other == equation ? 0 : prime - other[column];
          for (int j = 0; j <= unknowns && factor % prime != 0; j++) {
            other[j] = (other[j] + factor * equation[j]) % prime;
          }
        }
        pivots.put(column, equation);
      }
    }
    long[] solution = new long[unknowns];
    pivots.forEach((column, equation) -> solution[column] = equation[unknowns]);
    return solution;
  }
}

package org.agecmpc.internal.local;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Function;
import org.agecmpc.Matrix;
import org.agecmpc.Options;
import org.agecmpc.internal.expression.Circuit;
import org.agecmpc.internal.field.Masks;
import org.agecmpc.internal.field.Parallel;
import org.agecmpc.internal.field.WarmUp;
import org.agecmpc.internal.number.Declaration;
import org.agecmpc.internal.number.StoredTable;
import org.agecmpc.internal.party.PartyId;
import org.agecmpc.internal.protocol.Footprint;
import org.agecmpc.internal.protocol.Master;
import org.agecmpc.internal.protocol.Plan;
import org.agecmpc.internal.protocol.Prime;

/** Runs a plan with every party in this process. Each worker still sees only its own messages. */
public final class LocalCluster {
  /** From this many bytes of shares on, waiting for compiled vector code pays. */
  private static final long LARGE_BYTES = 1 << 23;

  /** A finished run. */
  public record Outcome(Plan plan, Matrix result, Meter meter) {}

  private LocalCluster() {}

  /** Plans an expression over tables that are named in it, or throws. */
  public static Plan plan(
      String expression,
      Map<String, StoredTable> inputs,
      Map<String, Matrix> known,
      Options options) {
    return Plan.of(
        Circuit.of(expression, declare(inputs), known, options.checksKeys()).requireNamesInOrder(),
        options);
  }

  /** The shapes, decimals and bounds that the tables have, in the map's order. */
  public static List<Declaration> declare(Map<String, StoredTable> inputs) {
    List<Declaration> declarations = new ArrayList<>();
    for (Map.Entry<String, StoredTable> input : inputs.entrySet()) {
      declarations.add(input.getValue().declare(input.getKey()));
    }
    return declarations;
  }

  /** Runs a plan on its inputs, which are in the order of its circuit. */
  public static Outcome run(Plan plan, List<StoredTable> inputs, Observer observer) {
    return run(plan, inputs, observer, party -> Masks.secure(), Runtime.getRuntime().maxMemory());
  }

  /** Runs with masks that a test chooses, which makes nothing private, and in a smaller heap. */
  static Outcome runInsecure(
      Plan plan,
      List<StoredTable> inputs,
      Observer observer,
      Function<PartyId, Masks> masks,
      long heap) {
    return run(plan, inputs, observer, masks, heap);
  }

  private static Outcome run(
      Plan plan,
      List<StoredTable> inputs,
      Observer observer,
      Function<PartyId, Masks> masks,
      long heap) {
    long taken = 0;
    for (StoredTable input : new HashSet<>(inputs)) {
      taken += input.memory();
    }
    Budget budget = new Budget(plan, heap, taken);
    Meter meter = new Meter(observer);
    if (Footprint.of(plan).sourceToWorker() >= LARGE_BYTES) {
      WarmUp.await();
    }
    Master master = new Master(plan);
    int primes = plan.points().size();
    Queue<Lane> free = new ConcurrentLinkedQueue<>();
    Parallel.forRanges(
        primes,
        budget.lanes() == 1 || isTiny(plan) ? primes : 1,
        (first, count) -> {
          Lane reused = free.poll();
          Lane lane =
              reused == null ? new Lane(plan, inputs, masks, budget, meter, master) : reused;
          for (int index = first; index < first + count; index++) {
            lane.run(new Prime(plan, index));
          }
          free.add(lane);
        });
    free.clear();
    long clock = System.nanoTime();
    Matrix result = master.result();
    meter.book(Meter.Phase.DECODE, clock);
    return new Outcome(plan, result, meter);
  }

  /** Whether starting a thread would take longer than the work. */
  private static boolean isTiny(Plan plan) {
    return Footprint.of(plan).sourceToWorker() < 1 << 18;
  }
}

package org.agecmpc.internal.job.planning;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.agecmpc.BadInputException;
import org.agecmpc.Exchange;
import org.agecmpc.Options;
import org.agecmpc.RefusedException;
import org.agecmpc.internal.coded.code.Code;
import org.agecmpc.internal.coded.code.DegreeTable;
import org.agecmpc.internal.coded.code.Planner;
import org.agecmpc.internal.coded.code.Shape;
import org.agecmpc.internal.coded.code.scheme.Bgw;
import org.agecmpc.internal.coded.code.scheme.Schemes;
import org.agecmpc.internal.coded.protocol.HeapNeed;
import org.agecmpc.internal.coded.protocol.Plan;
import org.agecmpc.internal.coded.protocol.Step;

/**
 * Finds the cheapest plan of a coded job among the shapes and exchanges that its settings leave
 * open. It never changes z.
 *
 * @param layout lays the job out on a code
 * @param options its s and t are the least to try
 */
public record PlanSearch(Function<Code, Plan> layout, Options options, Sites sites) {

  /** Once a plan is found, the most further shapes to search for a table. */
  private static final int MOST_SHAPES = 24;

  /** The connections among so many are not worth weighing. */
  private static final int FEW_WORKERS = 5;

  /** What the search may vary, and within what. */
  public record Room(boolean anyS, boolean anyT, int workers, long heap) {}

  /** What a caller says of a plan. */
  public enum Verdict {
    FINE,
    UNFIT,
    /** It is unfit, and so would be any plan with more workers at this t. */
    TOO_LARGE
  }

  private record Floor(Shape shape, double price) {}

  /** Returns the plan of a code, with the cheaper exchange if the options leave that open. */
  public Plan of(Code code) {
    List<Plan> plans = plans(code);
    return plans.size() == 1
        ? plans.get(0)
        : Collections.min(plans, Comparator.comparingDouble(plan -> Price.of(plan, sites)));
  }

  private List<Plan> plans(Code code) {
    DegreeTable table = code.table();
    boolean fixed =
        options.exchange().isPresent() || !options.scheme().equals(Schemes.AUTO) || table.z() == 0;
    // At t = 1 a sharing of zero takes only a seed for each pair of workers.
    boolean free = table.t() == 1 && code.spares() == 0 && code.workers() <= FEW_WORKERS;
    List<Exchange> exchanges =
        fixed
            ? List.of(code.exchange())
            : free ? List.of(Exchange.RESHARE) : List.of(Exchange.RESHARE, Exchange.ALIGNED);
    return exchanges.stream().map(one -> Tuning.plan(layout, code.with(one), sites)).toList();
  }

  /**
   * Returns the cheapest plan that the judge finds fine. Shapes are tried from the lowest floor on
   * their price up.
   *
   * @param sample the same job on any code
   */
  public Optional<Plan> cheapest(Plan sample, Room room, Function<Plan, Verdict> judge) {
    Plan best = null;
    double least = Double.POSITIVE_INFINITY;
    int tried = 0;
    Map<Integer, Integer> tooLargeS = new HashMap<>();
    for (Floor floor : floors(sample, room)) {
      Shape shape = floor.shape();
      if (floor.price() >= least || tried > MOST_SHAPES) {
        break;
      }
      if (shape.s() >= tooLargeS.getOrDefault(shape.t(), Integer.MAX_VALUE)) {
        continue;
      }
      tried += best == null ? 0 : 1;
      boolean tooLarge = true;
      for (Plan plan : plans(shape, room)) {
        Verdict verdict = judge.apply(plan);
        tooLarge &= verdict == Verdict.TOO_LARGE;
        double price = verdict == Verdict.FINE ? Price.of(plan, sites) : least;
        if (price < least) {
          least = price;
          best = plan;
        }
      }
      if (tooLarge) {
        tooLargeS.put(shape.t(), shape.s());
      }
    }
    return Optional.ofNullable(best);
  }

  /** Those of the code with the fewest workers, if it fits, has a proof and can run the job. */
  private List<Plan> plans(Shape shape, Room room) {
    try {
      Code code = Planner.choose(options.withS(shape.s()).withT(shape.t()));
      return code.workers() <= room.workers() ? plans(code) : List.of();
    } catch (RefusedException | BadInputException none) {
      return List.of();
    }
  }

  private List<Floor> floors(Plan sample, Room room) {
    boolean splits = !options.scheme().equals(Bgw.NAME);
    int most = Math.min(room.workers(), Planner.MAX_SIZE) - options.spares();
    List<Floor> floors = new ArrayList<>();
    for (int t = options.t(); t <= (splits && room.anyT() ? most : options.t()); t++) {
      for (int s = options.s(); s <= (splits && room.anyS() ? most : options.s()); s++) {
        Shape shape = new Shape(s, t, options.z());
        if (shape.leastWorkers() > most
            || productBytes(sample, t) > room.heap() * HeapNeed.LENT_SHARE) {
          break;
        }
        floors.add(new Floor(shape, Price.floor(sample, shape, sites)));
      }
    }
    floors.sort(Comparator.comparingDouble(Floor::price));
    return floors;
  }

  private static double productBytes(Plan sample, int t) {
    double cells = 0;
    for (Step step : sample.steps()) {
      cells += Price.block(step.result(), step.entrywise() ? 1 : t, t);
    }
    return cells * Integer.BYTES;
  }
}

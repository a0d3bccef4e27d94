package org.agecmpc.internal.coded.code;

import java.util.List;
import org.agecmpc.BadInputException;
import org.agecmpc.Exchange;
import org.agecmpc.Options;
import org.agecmpc.RefusedException;
import org.agecmpc.internal.coded.code.scheme.Age;
import org.agecmpc.internal.coded.code.scheme.Bgw;
import org.agecmpc.internal.coded.code.scheme.Cyclic;
import org.agecmpc.internal.coded.code.scheme.Scheme;
import org.agecmpc.internal.coded.code.scheme.Schemes;
import org.agecmpc.internal.coded.code.search.SearchBounds;
import org.agecmpc.internal.message.Setting;

/** Chooses the code for some options. Every party derives the same one. */
public final class Planner {
  /** The most that st² + 2z + spares may be. No plan has fewer workers than that sum. */
  public static final int MAX_SIZE = 4096;

  /** The most workers of a plan. Within {@link #MAX_SIZE}, auto always needs fewer. */
  public static final int MAX_WORKERS = 2 * MAX_SIZE;

  private Planner() {}

  /**
   * Returns the code with the fewest workers that the options allow.
   *
   * @throws RefusedException if it has no proof and the options do not allow that
   * @throws BadInputException if the options contradict each other or pass a limit
   */
  public static Code choose(Options options) {
    return choose(options, false);
  }

  /** As {@link #choose(Options)}, but for a job that verifies its result, auto is aligned. */
  public static Code choose(Options options, boolean verify) {
    return choose(options, Schemes.ALL, verify, Proportions.SQUARE);
  }

  /** As {@link #choose(Options)}, but a limit on the workers is filled to suit this job. */
  public static Code choose(Options options, Proportions job) {
    return choose(options, Schemes.ALL, false, job);
  }

  private static Code choose(Options options, List<Scheme> auto, boolean verify, Proportions job) {
    List<Scheme> schemes = Schemes.matching(options.scheme(), auto);
    Shape shape = shape(options, schemes, job);
    Shortlist list = new Shortlist(options, schemes, shape, SearchBounds.FULL);
    int maxWorkers = Math.min(MAX_WORKERS, options.maxWorkers().orElse(MAX_WORKERS));
    Candidate best = list.best(options.allowsUnproven(), maxWorkers);
    if (best == null && options.maxWorkers().isPresent()) {
      // The table that made this shape fit may have given way to one that the modulus cannot take.
      list = new Shortlist(options, schemes, shape, SearchBounds.PROBE);
      best = list.best(options.allowsUnproven(), maxWorkers);
    }
    if (best == null) {
      throw list.failure();
    }
    Exchange exchange = options.exchange().orElse(exchange(options, best, verify));
    return new Code(best, exchange, options.gap().isPresent(), list.remark(best));
  }

  /**
   * As {@link #choose(Options)}, for a job file of version 1. Its stored shares depend on the plan,
   * so auto weighs only the schemes of that version.
   */
  public static Code chooseForVersion1(Options options) {
    return choose(options, Schemes.VERSION_1, false, Proportions.SQUARE);
  }

  /** As {@link #choose(Options)}, but a named scheme comes as published, even without a proof. */
  public static Code forDisplay(Options options) {
    return forDisplay(options, Proportions.SQUARE);
  }

  /** The same for a job that need not be square. */
  public static Code forDisplay(Options options, Proportions job) {
    boolean named = !options.scheme().equals(Schemes.AUTO) || options.gap().isPresent();
    return choose(named ? options.withInsecureUnprovenPlans() : options, job);
  }

  private static Shape shape(Options options, List<Scheme> schemes, Proportions job) {
    String scheme = options.scheme();
    boolean age = schemes.get(0) instanceof Age;
    if (options.gap().isPresent() && !age) {
      throw new BadInputException(
          "only age has a gap, not "
              + scheme
              + "; leave out "
              + Setting.GAP
              + ", or use "
              + Setting.SCHEME.to("age"));
    }
    if (options.gap().orElse(0) > options.z()) {
      throw new BadInputException(
          "the gap is " + options.gap().getAsInt() + ", but must be from 0 to z = " + options.z());
    }
    if (options.spares() > 0 && scheme.equals(Cyclic.NAME)) {
      throw new BadInputException(
          "a cyclic code has no points for spares; leave out the spares, or use "
              + Setting.SCHEME.to("auto"));
    }
    Shape shape =
        scheme.equals(Bgw.NAME) || options.maxWorkers().isPresent()
            ? new Shape(1, 1, options.z())
            : new Shape(options.s(), options.t(), options.z());
    if (shape.leastWorkers() > MAX_SIZE - (long) options.spares()) {
      throw new BadInputException(
          shape
              + (options.spares() > 0 ? " with " + options.spares() + " to spare" : "")
              + " is past the limit: s*t*t + 2z + spares, the fewest workers of any scheme, may be at"
              + " most "
              + MAX_SIZE
              + "; lower one of them");
    }
    return options.maxWorkers().isEmpty()
        ? shape
        : Splits.fit(options, schemes, options.maxWorkers().getAsInt(), job);
  }

  private static Exchange exchange(Options options, Candidate chosen, boolean verify) {
    DegreeTable table = chosen.table();
    if (table.z() == 0) {
      return Exchange.ALIGNED;
    }
    if (!options.scheme().equals(Schemes.AUTO)) {
      return chosen.scheme().exchange();
    }
    // For each worker, aligned moves two blocks of noise and an answer, and reshare this many.
    int reshared = table.t() * table.t() + table.z() + chosen.spares();
    return verify || reshared > 3 ? Exchange.ALIGNED : Exchange.RESHARE;
  }
}

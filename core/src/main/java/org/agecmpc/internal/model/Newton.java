package org.agecmpc.internal.model;

import static org.agecmpc.internal.model.Vectors.listOf;
import static org.agecmpc.internal.model.Vectors.plus;
import static org.agecmpc.internal.model.Vectors.times;

import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.agecmpc.internal.stats.Analysis;
import org.agecmpc.internal.stats.Design;
import org.agecmpc.internal.stats.Inflation;
import org.jspecify.annotations.Nullable;

/**
 * The master's search, which needs nothing but gradients and Hessians. The first Hessian is XᵀX/4,
 * so the master knows the length of Xβ for any β, and with it a bound on every row's η. The workers
 * hold it to {@link SearchRules}, which must follow any change to its moves.
 */
final class Newton {
  /** A last step moves no η by more than this, and so no standard error by half as much. */
  private static final double LAST_MOVE = 4e-7;

  /** A step that is shorter than 10⁻⁶ standard errors has a smaller decrement. */
  static final double SETTLED = 1e-12;

  /** Below this decrement, the likelihood has far less left to gain than one row can lose. */
  static final double NEAR_THE_TOP = 0.1;

  /** So many steps at once take the rows that are running away to where σ is flat. */
  static final int LEAP = 64;

  static final int ITERATIONS_BETWEEN_LEAPS = 3;

  /** A search runs away if its decrement falls by less than this factor, and its steps are long. */
  static final int SLOW = 5;

  static final double LONG_STEP = 0.5;

  static final int MOST_HALVINGS = 64;

  /** At this fraction of β, every row on which σ is not flat has a weight above 1/10. */
  static final double SHRUNK = 2.0625 / Sigmoid.FLAT_BEYOND;

  /** Short of the limit by more than rounding β can add. */
  static final double LONGEST = Math.scalb(0.99, Sigmoid.ETA_BITS);

  /**
   * Without leaps, so many slow steps in a row show that a search runs away, once it gains so
   * little.
   */
  private static final int SLOW_STEPS = 3;

  private static final double NO_GAIN = 1e-5;

  /**
   * Where the search ends.
   *
   * @param last its move, whose β is the fit
   */
  record Top(Move last, Covariance covariance, int iterations) {}

  private final List<String> terms;
  private final boolean shortcuts;
  private int slowSteps;
  private final Analysis analysis;
  private final long rows;
  private final double error;
  private final Function<Move, Derivatives> workers;
  private final Derivatives origin;
  private final List<List<BigDecimal>> gram;
  private final Norm lengths;
  private final Runnable checkpoint;
  private final List<BigDecimal> penalties;
  private final Diagnosis diagnosis;
  private int iterations = 1;
  private int lastLeap;
  private boolean pinned;
  private boolean arrived = true;
  private @Nullable Norm exposure;

  /**
   * Starts from the exact derivatives at β = 0.
   *
   * @param error the most that the workers' p and w are off
   * @param workers runs one iteration, at a β close to the move's
   * @param checkpoint throws once the search should end, and is called many times a second
   */
  Newton(
      List<String> terms,
      Analysis analysis,
      long rows,
      double error,
      Derivatives origin,
      Function<Move, Derivatives> workers,
      Runnable checkpoint) {
    this(
        new Diagnosis(terms, analysis, gram(origin), Optional.empty()),
        true,
        rows,
        error,
        origin,
        workers,
        checkpoint);
  }

  /** XᵀX, from the workers' first answer. */
  static List<List<BigDecimal>> gram(Derivatives first) {
    return first.hessian().stream().map(row -> times(4, row)).toList();
  }

  /**
   * For any likelihood.
   *
   * @param shortcuts whether it may guess, leap and shrink. If not, a row's error may be that much
   *     larger as its weights at β = 0 and at the fit are.
   * @param rows the sum of those factors
   */
  Newton(
      Diagnosis diagnosis,
      boolean shortcuts,
      long rows,
      double error,
      Derivatives origin,
      Function<Move, Derivatives> workers,
      Runnable checkpoint) {
    this.terms = diagnosis.terms();
    this.analysis = diagnosis.analysis();
    this.shortcuts = shortcuts;
    this.rows = rows;
    this.error = error;
    this.origin = origin;
    this.workers = workers;
    this.gram = diagnosis.gram();
    this.lengths = new Norm(gram, checkpoint);
    this.checkpoint = checkpoint;
    this.penalties =
        listOf(
            terms.size(), j -> j == 0 && analysis.intercept() ? BigDecimal.ZERO : analysis.ridge());
    this.diagnosis = diagnosis;
  }

  Diagnosis diagnosis() {
    return diagnosis;
  }

  Fit fit() {
    Top top = search();
    return new Fit(
        Fit.byTerm(terms, top.last().beta()),
        Fit.byTerm(terms, top.covariance().standardErrors()),
        rows,
        iterations,
        analysis.ridge().signum() > 0,
        Map.of(),
        Optional.of(Design.ONE),
        warnings(top));
  }

  List<String> warnings(Top top) {
    List<List<BigDecimal>> hessian = top.last().from().data().hessian();
    return Inflation.warnings(
        terms,
        analysis.intercept(),
        (i, j) -> hessian.get(i).get(j),
        top.covariance()::inverse,
        diagnosis.causes().isEmpty());
  }

  private Iterate start() {
    Iterate start = at(origin);
    if (start.hessian().isSingular()) {
      throw diagnosis.collinear(start.hessian().flatDirection());
    }
    return start;
  }

  /** For a quadratic likelihood, which one step solves. */
  Top solve() {
    Iterate start = start();
    Factorisation exact = start.hessian().inFull();
    Iterate sure = new Iterate(origin, start.gradient(), exact, exact.solve(start.gradient()));
    return top(sure, Covariance.of(sure, penalties, checkpoint));
  }

  Top search() {
    Iterate current = start();
    if (shortcuts && FirstGuess.suits(analysis)) {
      current = guess(current);
    }
    double before = Double.POSITIVE_INFINITY;
    while (true) {
      Top top = finish(current, before);
      if (top != null) {
        return top;
      }
      slowSteps =
          !shortcuts && current.decrement() < before && isSlow(current, before) ? slowSteps + 1 : 0;
      if (slowSteps >= SLOW_STEPS && current.decrement() < NO_GAIN) {
        throw diagnosis.endless(current.step());
      }
      Iterate leapt = shortcuts && isRunningAway(current, before) ? leap(current) : null;
      before = current.decrement();
      current = arriveAt(leapt == null ? advance(current) : leapt);
    }
  }

  private Iterate arriveAt(Iterate latest) {
    arrived = true;
    return latest;
  }

  /** Returns the first guess if it is better, and has not gone so far that σ's error matters. */
  private Iterate guess(Iterate start) {
    return FirstGuess.of(start, rows)
        .filter(beta -> length(beta) <= LONGEST)
        .map(beta -> at(ask(Move.Kind.GUESS, 0, start, beta)))
        .filter(trial -> !trial.hessian().isSingular() && trial.decrement() < start.decrement())
        .filter(
            trial ->
                Covariance.of(trial, penalties, checkpoint)
                    .doubtful(error, rows, lengths)
                    .isEmpty())
        .map(this::arriveAt)
        .orElse(start);
  }

  /** Halves the step until the likelihood still rises at its end, or the next step is shorter. */
  private Iterate advance(Iterate from) {
    pinned = false;
    for (int halvings = 0; halvings <= MOST_HALVINGS; halvings++) {
      List<BigDecimal> beta = plus(from.beta(), Math.scalb(1.0, -halvings), from.step());
      if (length(beta) > LONGEST) {
        // Rounding can leave the last β just past the limit, where no step is short enough.
        if (length(from.beta()) > LONGEST) {
          throw diagnosis.outOfRange();
        }
        pinned = true;
        continue;
      }
      Iterate trial = tryPoint(from, ask(Move.Kind.STEP, halvings, from, beta));
      if (!trial.hessian().isSingular()
          && (trial.slopeAlong(from.step()) >= 0
              || trial.decrement() < Math.max(SETTLED, from.decrement()))) {
        return trial;
      }
    }
    throw unfinished();
  }

  /**
   * Near a maximum the decrement squares. Towards infinity it falls by e, and the steps stay long.
   */
  private boolean isRunningAway(Iterate current, double before) {
    return analysis.ridge().signum() == 0
        && iterations >= lastLeap + ITERATIONS_BETWEEN_LEAPS
        && current.decrement() < NEAR_THE_TOP
        && isSlow(current, before);
  }

  private boolean isSlow(Iterate current, double before) {
    return SLOW * current.decrement() > before && length(current.step()) > LONG_STEP;
  }

  /** Looks far ahead, which shows separation at once, and returns that point if it is better. */
  private @Nullable Iterate leap(Iterate from) {
    List<BigDecimal> beta = plus(from.beta(), LEAP, from.step());
    if (length(beta) > LONGEST) {
      return null;
    }
    Iterate far = tryPoint(from, ask(Move.Kind.LEAP, 0, from, beta));
    lastLeap = iterations;
    return !far.hessian().isSingular() && far.slopeAlong(from.step()) >= 0 ? far : null;
  }

  /**
   * The weights are exactly 0 where σ is flat. So a singular Hessian means that all rows which bear
   * on some direction are there. Near the top, one on the wrong side would pull the slope down.
   */
  private Iterate tryPoint(Iterate from, Derivatives point) {
    Iterate trial = at(point);
    if (!shortcuts) {
      if (trial.hessian().isSingular() && slowSteps >= SLOW_STEPS) {
        throw point.isBlank()
            ? diagnosis.endlessOrFar(from.step())
            : diagnosis.endless(from.step());
      }
      pinned |= point.isBlank();
    } else if (trial.hessian().isSingular()
        && from.decrement() < NEAR_THE_TOP
        && trial.slopeAlong(from.step()) >= -from.decrement()) {
      throw diagnosis.separable(trial);
    }
    return trial;
  }

  /** Returns the fit if this iterate's step is the last one. */
  private @Nullable Top finish(Iterate last, double before) {
    double move = length(last.step());
    if (last.decrement() > SETTLED || move > 1) {
      return null;
    }
    Covariance covariance = Covariance.of(last, penalties, checkpoint);
    if (!shortcuts) {
      requireSure(last, covariance);
      return move > LAST_MOVE ? null : top(last, covariance);
    }
    boolean sure = covariance.doubtful(error, rows, lengths).isEmpty();
    if (!sure || (move > LAST_MOVE && before <= SETTLED)) {
      Norm exposed = exposure(last);
      List<Integer> doubtful = covariance.doubtful(error, rows, exposed);
      if (!sure && !doubtful.isEmpty()) {
        throw diagnosis.nearlySeparable(doubtful);
      }
      move = Math.min(move, exposed.of(last.step()).doubleValue());
    }
    return move > LAST_MOVE ? null : top(last, covariance);
  }

  /** The end of a search whose next step is its last. */
  private Top top(Iterate last, Covariance covariance) {
    return new Top(
        new Move(Move.Kind.STEP, 0, last, arrived, plus(last.beta(), 1, last.step())),
        covariance,
        iterations);
  }

  private void requireSure(Iterate last, Covariance covariance) {
    Norm exposed =
        new Norm(
            listOf(
                terms.size(),
                j ->
                    plus(
                        plus(gram.get(j), 4, origin.hessian().get(j)),
                        1,
                        last.data().hessian().get(j))),
            checkpoint);
    List<Integer> doubtful = covariance.doubtful(error, rows, exposed);
    if (!doubtful.isEmpty()) {
      throw diagnosis.uncertain(doubtful);
    }
  }

  /**
   * A far outlier swells XᵀX, although σ is exact there. The Hessian at a shrunk β leaves such rows
   * out, and bounds Σxxᵀ over all others.
   */
  private Norm exposure(Iterate last) {
    if (exposure == null) {
      List<List<BigDecimal>> shrunk =
          ask(Move.Kind.SHRINK, 0, last, times(SHRUNK, last.beta())).hessian();
      exposure =
          new Norm(
              listOf(terms.size(), j -> times(10, plus(shrunk.get(j), error, gram.get(j)))),
              checkpoint);
    }
    return exposure;
  }

  private Iterate at(Derivatives point) {
    return Iterate.of(point, penalties, checkpoint);
  }

  private Derivatives ask(Move.Kind kind, int halvings, Iterate from, List<BigDecimal> beta) {
    if (iterations >= analysis.maxIterations()) {
      throw unfinished();
    }
    iterations++;
    Move move = new Move(kind, halvings, from, arrived, beta);
    arrived = false;
    return workers.apply(move);
  }

  private Diagnosis.NoFit unfinished() {
    return pinned ? diagnosis.outOfRange() : diagnosis.notConverged();
  }

  /** ‖Xv‖, which no row's |xᵀv| exceeds. */
  private double length(List<BigDecimal> v) {
    return lengths.of(v).doubleValue();
  }
}

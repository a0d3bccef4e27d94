package org.agecmpc.internal.model;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;

/**
 * A master's moves so far, with the rules of docs/internals/logistic.md in floating point.
 *
 * @param before the decrement of the base before this one
 */
record Walk(PlainWorkers workers, List<Turn> turns, Iterate base, Iterate latest, double before) {

  private static final double LONGEST = 0.99 * (1 << 30);

  record Turn(Move.Kind kind, int halvings, boolean arrived) {}

  enum Fault {
    OUT_OF_RANGE,
    HALVING_UNDONE,
    HALVING_SKIPPED,
    HALVING_BROKEN_OFF,
    WORSE_STEP_TAKEN,
    WORSE_LEAP_TAKEN,
    WORSE_GUESS_TAKEN,
    SHRUNK_POINT_TAKEN,
    LEAP_WITH_A_RIDGE,
    LEAP_TOO_SOON,
    LEAP_FAR_FROM_THE_TOP,
    LEAP_WHILE_CONVERGING,
    LEAP_OF_SHORT_STEPS,
    SHRUNK_TWICE,
    SHRUNK_BELOW_THE_TOP,
    GUESS_TOO_LATE,
    GUESS_WITH_A_RIDGE,
    GUESS_OF_AN_EXACT_FIT
  }

  static Walk start(PlainWorkers workers) {
    return new Walk(workers, List.of(), workers.origin(), workers.origin(), 0);
  }

  private Iterate from(Turn turn) {
    return turn.arrived ? latest : base;
  }

  /** The part of the target's variance that least squares leaves. */
  private double unexplained() {
    return (1 - base.decrement() / workers.rows().length) / (4 * yes() * (1 - yes()));
  }

  private double yes() {
    return Arrays.stream(workers.rows()).mapToDouble(row -> row[2]).average().orElseThrow();
  }

  List<BigDecimal> destination(Turn turn) {
    Iterate from = from(turn);
    return switch (turn.kind) {
      case STEP -> Vectors.plus(from.beta(), Math.pow(0.5, turn.halvings), from.step());
      case LEAP -> Vectors.plus(from.beta(), 64, from.step());
      case SHRINK -> Vectors.times(1.0 / 16, from.beta());
      case GUESS -> turns.isEmpty() ? fisher() : from.beta();
    };
  }

  private List<BigDecimal> fisher() {
    double variance = yes() * (1 - yes());
    double shift = Math.log(yes() / (1 - yes())) - (yes() - 0.5) / variance;
    return Vectors.plus(
        List.of(BigDecimal.valueOf(shift), BigDecimal.ZERO, BigDecimal.ZERO),
        1 / (4 * variance * Math.max(1e-6, unexplained())),
        base.step());
  }

  Walk after(Turn turn) {
    List<Turn> more = new ArrayList<>(turns);
    more.add(turn);
    return new Walk(
        workers,
        more,
        from(turn),
        workers.iterate(destination(turn)),
        turn.arrived && !turns.isEmpty() ? base.decrement() : before);
  }

  Set<Fault> faults(Turn turn) {
    Set<Fault> faults = EnumSet.noneOf(Fault.class);
    BiConsumer<Fault, Boolean> note =
        (fault, found) -> faults.addAll(found ? Set.of(fault) : Set.of());
    Iterate from = from(turn);
    boolean ridge = workers.model().analysis().ridge().signum() > 0;
    Move.Kind was = turns.isEmpty() ? null : turns.get(turns.size() - 1).kind;
    int due = was == Move.Kind.STEP && !turn.arrived ? turns.get(turns.size() - 1).halvings + 1 : 0;
    note.accept(Fault.OUT_OF_RANGE, workers.length(destination(turn)) > LONGEST);
    note.accept(Fault.HALVING_BROKEN_OFF, due > 0 && turn.kind != Move.Kind.STEP);
    if (turn.arrived) {
      boolean rises = latest.slopeAlong(base.step()) >= 0;
      boolean shorter = latest.decrement() <= base.decrement() + 1e-12;
      note.accept(Fault.WORSE_STEP_TAKEN, was == Move.Kind.STEP && !rises && !shorter);
      note.accept(Fault.WORSE_LEAP_TAKEN, was == Move.Kind.LEAP && !rises);
      note.accept(Fault.WORSE_GUESS_TAKEN, was == Move.Kind.GUESS && !shorter);
      note.accept(Fault.SHRUNK_POINT_TAKEN, was == Move.Kind.SHRINK);
    }
    switch (turn.kind) {
      case STEP -> {
        List<BigDecimal> twice = destination(new Turn(turn.kind, turn.halvings - 1, turn.arrived));
        note.accept(Fault.HALVING_UNDONE, turn.halvings < due);
        note.accept(Fault.HALVING_SKIPPED, turn.halvings > due && workers.length(twice) < LONGEST);
      }
      case LEAP -> {
        int count = turns.size();
        note.accept(Fault.LEAP_WITH_A_RIDGE, ridge);
        note.accept(
            Fault.LEAP_TOO_SOON,
            count < 2 || has(turns.subList(Math.max(0, count - 3), count), Move.Kind.LEAP));
        note.accept(Fault.LEAP_FAR_FROM_THE_TOP, from.decrement() > 0.1);
        note.accept(
            Fault.LEAP_WHILE_CONVERGING,
            from.decrement() < 0.2 * (turn.arrived ? base.decrement() : before));
        note.accept(Fault.LEAP_OF_SHORT_STEPS, workers.length(from.step()) < 0.5);
      }
      case SHRINK -> {
        note.accept(Fault.SHRUNK_TWICE, has(turns, Move.Kind.SHRINK));
        note.accept(Fault.SHRUNK_BELOW_THE_TOP, from.decrement() > 1e-12);
      }
      case GUESS -> {
        note.accept(Fault.GUESS_TOO_LATE, !turns.isEmpty());
        note.accept(Fault.GUESS_WITH_A_RIDGE, ridge);
        note.accept(Fault.GUESS_OF_AN_EXACT_FIT, turns.isEmpty() && unexplained() < 0.01);
      }
    }
    return faults;
  }

  private static boolean has(List<Turn> some, Move.Kind kind) {
    return some.stream().anyMatch(turn -> turn.kind == kind);
  }
}

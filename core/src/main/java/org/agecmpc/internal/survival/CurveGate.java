package org.agecmpc.internal.survival;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.agecmpc.internal.mpc.Basis;
import org.agecmpc.internal.mpc.Evaluator;
import org.agecmpc.internal.mpc.Fact;
import org.agecmpc.internal.mpc.Leakage;
import org.agecmpc.internal.mpc.MasterSide;
import org.agecmpc.internal.mpc.Residues;
import org.agecmpc.internal.mpc.Signs;
import org.agecmpc.internal.mpc.Traffic;
import org.agecmpc.internal.party.WrongAnswerException;

/**
 * Releases the points and the test that meet the minimum. The workers compare on shares, and
 * multiply each number by the answer, so the master gets zeros in place of whatever failed.
 */
record CurveGate(CurveDesign design) {

  private static final int NUMBERS_OF_A_POINT = 4;

  /**
   * The counts that the minimum applies to.
   *
   * @param ofGroups a row for each group: its rows, its events, and the rows of each branch
   */
  record Counts(Residues ofGroups, Residues leftOut, Residues odd) {}

  /**
   * Whether statuses and times are sound, the left-out rows, the test, each group and each point.
   */
  private int answers() {
    return 3 + design.groups() + points();
  }

  private int points() {
    return design.groups() * design.times().size();
  }

  private boolean tests() {
    return design.groups() > 1;
  }

  Leakage addTo(Leakage leakage) {
    return leakage
        .master(Fact.COUNTS_PASS, answers())
        .master(Fact.LEFT_OUT_ROWS, 1)
        .master(Fact.CURVE_POINTS, (long) NUMBERS_OF_A_POINT * points())
        .master(Fact.LOG_RANK, tests() ? LogRank.RESULTS : 0);
  }

  /** The primes of all that it takes and gives. */
  Basis basis(Basis few) {
    BigInteger counts = design.mostRows().add(BigInteger.valueOf(design.minimum()));
    return few.extended(Signs.range(counts.max(new LogRank(design).resultBound())));
  }

  /** What the master is to get, in the order of {@link #addTo}. */
  List<Residues> gated(
      Evaluator evaluator, Counts counts, KaplanMeier.Points points, Residues test) {
    int groups = design.groups();
    Residues sound = not(Signs.reaches(evaluator, counts.odd(), 1));
    Residues fine = noneOrEnough(evaluator, counts.ofGroups());
    Residues enough = Signs.reaches(evaluator, counts.ofGroups().columns(0, 2), design.minimum());
    Residues shown =
        all(
            evaluator,
            enough.select(0),
            fine.columns(2, design.branches()),
            sound.rows(new int[groups]));
    Residues someEvents =
        Signs.reaches(
            evaluator, evaluator.transposeTimes(enough.select(1), ones(enough, groups)), 1);
    Residues tested = all(evaluator, fine.shaped(1, fine.size()), someEvents, sound);
    Residues counted = evaluator.multiply(noneOrEnough(evaluator, counts.leftOut()), sound);

    Residues spaced =
        evaluator.multiply(
            spaced(evaluator, points.events()).shaped(points(), 1), atEachTime(shown));
    Residues hazard = points.hazard().shaped(points(), 1);
    Residues extinct =
        evaluator.multiply(
            Signs.reaches(
                evaluator, hazard, KaplanMeier.EXTINCT * CurveDesign.UNIT.longValue() / 2),
            spaced);
    // S above 0 would count the few who have had no event.
    Residues alive =
        evaluator.multiply(
            spaced.minus(extinct).within(BigInteger.ONE),
            enoughBeside(evaluator, counts, points.events()));
    Residues numbers =
        evaluator.times(
            Residues.beside(
                List.of(
                    not(enoughBeside(evaluator, counts, points.gone())),
                    hazard,
                    points.error().shaped(points(), 1))),
            alive);
    return List.of(
        Residues.concat(List.of(sound, counted, tested, shown, alive.plus(extinct))),
        evaluator.times(counts.leftOut(), counted),
        Residues.beside(List.of(extinct, numbers)),
        evaluator.times(test, tested));
  }

  void release(Evaluator evaluator, List<Residues> gated) {
    evaluator.reveal(gated.get(0), Fact.COUNTS_PASS);
    evaluator.reveal(gated.get(1), Fact.LEFT_OUT_ROWS);
    evaluator.reveal(gated.get(2), Fact.CURVE_POINTS);
    if (tests()) {
      evaluator.reveal(gated.get(3), Fact.LOG_RANK);
    }
  }

  /**
   * For each time and group, whether it has the minimum of events since the time before. To count
   * from the last that passed would make one of many close times pass just at somebody's event.
   */
  private Residues spaced(Evaluator evaluator, Residues events) {
    if (design.minimum() == 1) {
      return Residues.filled(events.basis(), events.rows(), design.groups(), BigInteger.ONE);
    }
    Residues before =
        events.rows(
            IntStream.range(0, events.rows())
                .map(time -> time == 0 ? Residues.NO_ROW : time - 1)
                .toArray());
    return Signs.reaches(
        evaluator, events.minus(before).within(design.mostRows()), design.minimum());
  }

  /** For each point, whether the minimum of its group's rows are not among some. */
  private Residues enoughBeside(Evaluator evaluator, Counts counts, Residues some) {
    Residues rows = atEachTime(counts.ofGroups().select(0));
    return Signs.reaches(
        evaluator,
        rows.minus(some.shaped(points(), 1)).within(design.mostRows()),
        design.minimum());
  }

  private Residues atEachTime(Residues ofGroups) {
    return ofGroups.rows(IntStream.range(0, points()).map(at -> at % design.groups()).toArray());
  }

  private Residues noneOrEnough(Evaluator evaluator, Residues counts) {
    return not(Signs.reaches(evaluator, counts, 1))
        .plus(Signs.reaches(evaluator, counts, design.minimum()))
        .within(BigInteger.ONE);
  }

  /** For each row, whether all its bits are 1. */
  private static Residues all(Evaluator evaluator, Residues... bits) {
    Residues each = Residues.beside(List.of(bits));
    return Signs.reaches(
        evaluator, evaluator.timesColumn(each, ones(each, each.columns())), each.columns());
  }

  private static Residues ones(Residues like, int rows) {
    return Residues.ones(like.basis(), rows);
  }

  private static Residues not(Residues bits) {
    return bits.times(BigInteger.ONE.negate()).plus(BigInteger.ONE).within(BigInteger.ONE);
  }

  /** What {@link #gated} sends. */
  long bytes(Traffic few) {
    Traffic own = new Traffic(basis(few.basis()));
    int groups = design.groups();
    BigInteger rows = design.mostRows();
    BigInteger most = CurveDesign.UNIT.multiply(BigInteger.valueOf(4L * KaplanMeier.EXTINCT));
    return few.rehearsed(
        design.times().size(),
        (evaluator, times) ->
            gated(
                evaluator,
                new Counts(
                    own.anyShares(groups, 2 + design.branches(), rows),
                    own.anyShares(1, 1, rows),
                    own.anyShares(1, 1, rows)),
                new KaplanMeier.Points(
                    own.anyShares(times, groups, rows),
                    own.anyShares(times, groups, rows),
                    own.anyShares(times, groups, most),
                    own.anyShares(times, groups, most)),
                own.anyShares(1, LogRank.RESULTS, most)));
  }

  /** The master's side, in the primes of {@link #basis}. */
  Curves receive(MasterSide master) {
    int groups = design.groups();
    List<Boolean> answers =
        List.of(master.revealed(answers(), 1).integers()).stream().map(CurveGate::answer).toList();
    long leftOut = master.revealed(1, 1).integers()[0].longValue();
    Iterator<BigInteger> numbers =
        List.of(master.revealed(points(), NUMBERS_OF_A_POINT).integers()).iterator();
    List<List<Optional<Curves.Point>>> curves = new ArrayList<>();
    for (int at = 0; at < points(); at++) {
      if (at < groups) {
        curves.add(new ArrayList<>());
      }
      Curves.Point point =
          new Curves.Point(
              answer(numbers.next()),
              answer(numbers.next()),
              decimal(numbers.next()),
              decimal(numbers.next()));
      curves.get(at % groups).add(Optional.of(point).filter(shownIf(answers.get(3 + groups + at))));
    }
    List<Optional<List<Optional<Curves.Point>>>> shown = new ArrayList<>();
    for (int group = 0; group < groups; group++) {
      shown.add(Optional.of(curves.get(group)).filter(shownIf(answers.get(3 + group))));
    }
    Optional<Curves.Test> test = Optional.empty();
    if (tests()) {
      BigInteger[] both = master.revealed(1, LogRank.RESULTS).integers();
      test = Optional.of(new Curves.Test(decimal(both[0]), both[1].intValue()));
    }
    return new Curves(
        !answers.get(0),
        answers.get(1) ? OptionalLong.of(leftOut) : OptionalLong.empty(),
        shown,
        test.filter(shownIf(answers.get(2))));
  }

  private static Predicate<Object> shownIf(boolean passed) {
    return unused -> passed;
  }

  private static BigDecimal decimal(BigInteger units) {
    return new BigDecimal(units, CurveDesign.DECIMALS);
  }

  private static boolean answer(BigInteger bit) {
    if (bit.signum() < 0 || bit.bitLength() > 1) {
      throw new WrongAnswerException(OptionalInt.empty());
    }
    return bit.signum() > 0;
  }
}

package org.agecmpc.internal.survival;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.agecmpc.internal.field.Block;
import org.agecmpc.internal.field.Field;
import org.agecmpc.internal.local.Tap;
import org.agecmpc.internal.mpc.MasterSide;
import org.agecmpc.internal.mpc.SharedRound;
import org.agecmpc.internal.mpc.StoredShares;
import org.agecmpc.internal.mpc.Traffic;
import org.agecmpc.internal.party.PartyId;
import org.agecmpc.internal.relation.AtRest;
import org.agecmpc.internal.survival.PlainSurvival.Subject;
import org.agecmpc.internal.table.Attribute;
import org.agecmpc.internal.table.Schema;
import org.agecmpc.internal.table.Type;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CurveRoundTest {

  private static final int BOUND = 100;

  /** A table with one branch. Its first rows have the flags for nulls and for an odd status. */
  private record Case(List<Subject> rows, CurveDesign design, int leftOut, int odd) {

    static Case of(List<Subject> rows, int groups, int minimum, int... times) {
      return new Case(
          rows,
          new CurveDesign(
              rows.size() + 1L,
              BigInteger.valueOf(BOUND),
              IntStream.of(times).mapToObj(BigInteger::valueOf).toList(),
              groups,
              1,
              minimum),
          0,
          0);
    }

    SharedRound round(int z) {
      return new SharedRound(z, new CurveRound(design).range(z), 1);
    }

    Curves run(int z) {
      return run(z, new CurveRound(design)::lead, Tap.NONE);
    }

    <R> R run(int z, Function<MasterSide, R> master, Tap tap) {
      List<BigInteger> cells = new ArrayList<>();
      for (int at = 0; at < rows.size(); at++) {
        Subject row = rows.get(at);
        List<Boolean> flags =
            new ArrayList<>(List.of(row.event() && row.group() >= 0, at < leftOut, at < odd));
        IntStream.range(0, design.groups()).forEach(group -> flags.add(row.group() == group));
        flags.add(row.inBranch());
        cells.add(BigInteger.valueOf(row.time()));
        flags.forEach(flag -> cells.add(flag ? BigInteger.ONE : BigInteger.ZERO));
      }
      SharedRound round = round(z);
      List<StoredShares> shares =
          round.share(rows.size(), design.width(), cells.toArray(BigInteger[]::new));
      Schema schema =
          new Schema(
              Collections.nCopies(
                  design.width(), new Attribute("", new Type.Decimal(0, design.timeBound()))));
      return round.run(
          evaluator ->
              new CurveRound(design)
                  .work(
                      evaluator,
                      new AtRest(
                          evaluator,
                          schema,
                          SharedRound.own(evaluator, shares),
                          rows.size(),
                          false)),
          master,
          tap);
    }

    /** All numbers that reach the master, as a master that ignores the answers reads them. */
    List<BigInteger> received(int z) {
      CurveGate gate = new CurveGate(design);
      int points = design.groups() * design.times().size();
      return run(
          z,
          master -> {
            MasterSide wide = master.in(gate.basis(master.basis()));
            return IntStream.of(3 + design.groups() + points, 1, 4 * points, 2)
                .mapToObj(cells -> List.of(wide.revealed(cells, 1).integers()))
                .flatMap(List::stream)
                .toList();
          },
          Tap.NONE);
    }
  }

  private static List<Subject> random(Random random, int rows, int groups, int spread) {
    return IntStream.range(0, rows)
        .mapToObj(
            row ->
                new Subject(
                    random.nextInt(spread) - 3,
                    random.nextInt(3) > 0,
                    random.nextInt(groups + 1) - 1,
                    false))
        .toList();
  }

  /** So many events of a group, one at each time from the first. */
  private static List<Subject> events(int group, int first, int count) {
    return IntStream.range(first, first + count)
        .mapToObj(time -> new Subject(time, true, group, false))
        .toList();
  }

  private static List<Subject> censored(int group, int count, boolean inBranch) {
    return Collections.nCopies(count, new Subject(90, false, group, inBranch));
  }

  private static List<Subject> all(List<List<Subject>> parts) {
    return parts.stream().flatMap(List::stream).toList();
  }

  private static void assertPlain(Case one, Curves found) {
    PlainSurvival plain = new PlainSurvival(one.rows);
    for (int group = 0; group < one.design.groups(); group++) {
      assertThat(found.groups().get(group).isPresent())
          .isEqualTo(plain.count(group, row -> true) > 0);
      List<Optional<Curves.Point>> points = found.groups().get(group).orElse(List.of());
      for (int at = 0; at < points.size(); at++) {
        double[] expected = plain.at(group, one.design.times().get(at).longValue());
        Curves.Point point = points.get(at).orElseThrow();
        assertThat(point.extinct()).isEqualTo(expected[0] == 0);
        long time = one.design.times().get(at).longValue();
        assertThat(point.thin())
            .isEqualTo(
                !point.extinct()
                    && plain.count(
                            group, row -> row.time() > time || (row.time() == time && !row.event()))
                        == 0);
        assertThat(point.hazard().doubleValue())
            .isCloseTo(point.extinct() ? 0 : -Math.log(expected[0]), within(5.01e-7));
        assertThat(point.error().doubleValue())
            .isCloseTo(point.extinct() ? 0 : Math.sqrt(expected[1]), within(5.01e-7));
      }
    }
    if (one.design.groups() > 1 && one.rows.stream().anyMatch(r -> r.event() && r.group() >= 0)) {
      double expected = plain.logRank(one.design.groups());
      assertThat(found.test().orElseThrow().chiSquared().doubleValue())
          .isCloseTo(expected, within(5.1e-7 + 1e-9 * expected));
    } else {
      assertThat(found.test()).isEmpty();
    }
  }

  @Test
  void curvesAndTheTestAreTheTextbooksWithTiesEmptyGroupsAndNoRows() {
    Random random = new Random(29);
    for (int rows : new int[] {0, 1, 2, 3, 5, 8, 13, 33, 64, 150}) {
      int groups = 1 + random.nextInt(5);
      Case one =
          Case.of(
              random(random, rows, groups, 2 + random.nextInt(30)), groups, 1, -101, -2, 0, 7, 101);
      assertPlain(one, one.run(1));
    }
  }

  @Test
  @Tag("slow")
  void theMostGroupsAndTimesAreExactPastOneBatch() {
    Case wide =
        Case.of(
            random(new Random(1), 300, CurveDesign.MAX_GROUPS, 20), CurveDesign.MAX_GROUPS, 1, 9);
    assertPlain(wide, wide.run(1));
    Case tall =
        Case.of(
            random(new Random(2), 9000, 2, 100),
            2,
            1,
            IntStream.range(0, CurveDesign.MAX_TIMES).toArray());
    Curves found = tall.run(1);
    assertPlain(
        Case.of(tall.rows, 2, 1, 0, 1),
        new Curves(
            false,
            found.leftOut(),
            found.groups().stream().map(curve -> curve.map(all -> all.subList(0, 2))).toList(),
            found.test()));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void theCostIsAtLeastAndNotMuchMoreThanWhatARoundSends(int z) {
    Case one = Case.of(random(new Random(z), 319, z, 60), z, 1, 5, 20, 40);
    AtomicLong between = new AtomicLong();
    AtomicLong withMaster = new AtomicLong();
    Tap counter =
        new Tap() {
          @Override
          public boolean residues(Envelope envelope, Field field, Block residues) {
            return bytes(envelope, new byte[residues.size() * Block.BYTES_PER_RESIDUE]);
          }

          @Override
          public boolean bytes(Envelope envelope, byte[] bytes) {
            (envelope.to().equals(PartyId.MASTER) ? withMaster : between).addAndGet(bytes.length);
            return true;
          }
        };
    CurveRound round = new CurveRound(one.design);
    assertPlain(one, one.run(z, round::lead, counter));
    Traffic traffic = new Traffic(one.round(z).basis());
    assertThat(round.betweenWorkers(traffic)).isBetween(between.get(), between.get() * 5 / 4);
    assertThat(round.withMaster(traffic)).isEqualTo(withMaster.get());
  }

  @Test
  void aTimeNeedsTheMinimumOfEventsSinceTheTimeBeforeSoCloseTimesShowNobodysDay() {
    List<Subject> rows = all(List.of(events(0, 1, 20), censored(0, 5, false)));
    List<Optional<Curves.Point>> points =
        Case.of(rows, 1, 5, 0, 4, 5, 6, 11, 15, 20, 30).run(1).groups().get(0).orElseThrow();
    assertThat(points.stream().map(Optional::isPresent))
        .containsExactly(false, false, false, false, true, false, true, false);
    assertThat(points.get(4).orElseThrow().hazard()).isEqualByComparingTo("0.579818");
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void whateverIsUnderTheMinimumReachesTheMasterAsZeros(int z) {
    // The groups have too few events since the last time, too few rows, too small a branch, and too
    // few rows without an event.
    List<Subject> rows =
        all(
            List.of(
                events(0, 1, 5),
                events(0, 11, 4),
                censored(0, 5, false),
                events(1, 1, 4),
                events(2, 1, 6),
                censored(2, 4, true),
                censored(2, 4, false),
                events(3, 1, 9),
                censored(3, 4, false)));
    Case one = Case.of(rows, 4, 5, 10, 20);
    List<BigInteger> got = new Case(rows, one.design, 4, 0).received(z);
    assertThat(got.subList(0, 15).stream().map(BigInteger::intValue))
        .containsExactly(1, 0, 0, 1, 0, 0, 1, 1, 0, 0, 0, 0, 0, 0, 0);
    assertThat(got.subList(15, got.size()).stream().filter(value -> value.signum() != 0))
        .as("−log(9/14), and the root of 5/126")
        .containsExactly(BigInteger.valueOf(441833), BigInteger.valueOf(199205));
  }

  @Test
  void anExtinctCurveGivesNoSumsAndAnOddStatusNothingAtAll() {
    List<Subject> rows = all(List.of(events(0, 1, 6), events(1, 3, 7)));
    Case one = Case.of(rows, 2, 5, 50);
    List<BigInteger> got = new Case(rows, one.design, 5, 0).received(1);
    assertThat(got.subList(7, 16).stream().map(BigInteger::intValue))
        .containsExactly(5, 1, 0, 0, 0, 1, 0, 0, 0);
    assertThat(new Case(rows, one.design, 5, 1).received(1)).containsOnly(BigInteger.ZERO);
  }

  @Test
  void theTestNeedsNoneOrTheMinimumOfEachGroupsRowsAndEvents() {
    Function<List<Subject>, Boolean> tested =
        other ->
            Case.of(all(List.of(events(0, 1, 9), censored(1, 9, false), other)), 3, 5, 50)
                .run(1)
                .test()
                .isPresent();
    assertThat(tested.apply(List.of())).isTrue();
    assertThat(tested.apply(events(1, 3, 5))).isTrue();
    assertThat(tested.apply(events(1, 3, 4))).isFalse();
    assertThat(tested.apply(censored(2, 4, false))).isFalse();
  }
}

package org.agecmpc.internal.model;

import static org.agecmpc.internal.table.plain.Declaration.PRESENCE;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.agecmpc.BadInputException;
import org.agecmpc.IncompleteException;
import org.agecmpc.LogisticRegression;
import org.agecmpc.Options;
import org.agecmpc.RefusedException;
import org.agecmpc.Split;
import org.agecmpc.internal.field.Block;
import org.agecmpc.internal.field.Field;
import org.agecmpc.internal.job.JobSpec;
import org.agecmpc.internal.job.Protocol;
import org.agecmpc.internal.job.Task;
import org.agecmpc.internal.local.ObservedRound;
import org.agecmpc.internal.local.Tap;
import org.agecmpc.internal.party.PartyId;
import org.agecmpc.internal.stats.Analysis;
import org.agecmpc.internal.table.plain.Declaration;
import org.agecmpc.internal.table.plain.Secret;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("slow")
class LogisticTest {
  private static final Analysis USUAL =
      analysis(Split.COLUMNS, true, 0, Analysis.DEFAULT_ITERATIONS);

  private static Analysis analysis(Split split, boolean intercept, double ridge, int limit) {
    return new Analysis(
        Analysis.Kind.LOGISTIC,
        split,
        "y",
        intercept,
        BigDecimal.valueOf(ridge),
        "",
        List.of(),
        5,
        limit);
  }

  /** Rows of a 1, three decimals of each term, and a target drawn at these log-odds. */
  private static double[][] sample(
      int count, long seed, Function<Random, double[]> terms, ToDoubleFunction<double[]> eta) {
    Random random = new Random(seed);
    double[][] rows = new double[count][];
    for (int i = 0; i < count; i++) {
      double[] x =
          Arrays.stream(terms.apply(random)).map(v -> Math.rint(v * 1000) / 1000).toArray();
      rows[i] = new double[x.length + 2];
      rows[i][0] = 1;
      System.arraycopy(x, 0, rows[i], 1, x.length);
      rows[i][x.length + 1] =
          random.nextDouble() < 1 / (1 + Math.exp(-eta.applyAsDouble(x))) ? 1 : 0;
    }
    return rows;
  }

  private static double[] twoNormals(Random random) {
    return new double[] {random.nextGaussian(), random.nextGaussian()};
  }

  private static double[][] ordinary(long seed) {
    return sample(300, seed, LogisticTest::twoNormals, x -> x[0] - 2 * x[1] - 1);
  }

  private static double[][] columns(double[][] rows, int... kept) {
    return Arrays.stream(rows)
        .map(row -> Arrays.stream(kept).mapToDouble(j -> row[j]).toArray())
        .toArray(double[][]::new);
  }

  private static double[][] blank(double[][] rows, IntPredicate dropped) {
    return IntStream.range(0, rows.length)
        .mapToObj(i -> dropped.test(i) ? new double[rows[i].length] : rows[i])
        .toArray(double[][]::new);
  }

  private static double[][] without(double[][] rows, IntPredicate dropped) {
    return IntStream.range(0, rows.length)
        .filter(dropped.negate())
        .mapToObj(i -> rows[i])
        .toArray(double[][]::new);
  }

  /** The owners of a sample with two terms. */
  private static List<Owner> two(double[][] rows) {
    return List.of(
        Owner.of("A", columns(rows, 1), "a"), Owner.of("B", columns(rows, 2, 3), "b", "y"));
  }

  private static Protocol protocol(Analysis analysis, List<Owner> owners, boolean joined, int z) {
    Options options = joined ? Options.defaults().withJoin() : Options.defaults();
    List<Declaration> inputs = owners.stream().map(Owner::declaration).toList();
    return JobSpec.of(inputs, new Task.Stats(analysis), options.withZ(z)).protocol();
  }

  private static LogisticRegression run(Protocol protocol, List<Owner> owners, Tap tap) {
    return ObservedRound.of(protocol, tables(owners)).run(tap).as(LogisticRegression.class);
  }

  private static List<Secret> tables(List<Owner> owners) {
    return owners.stream().map(Owner::table).toList();
  }

  private static LogisticRegression fit(Analysis analysis, List<Owner> owners) {
    return run(protocol(analysis, owners, false, 1), owners, Tap.NONE);
  }

  private static void assertSixDigits(PlainFit expected, LogisticRegression found) {
    List<String> terms = List.copyOf(found.coefficients().keySet());
    assertEquals(expected.coefficients.length, terms.size());
    for (int j = 0; j < terms.size(); j++) {
      String term = terms.get(j);
      double error = expected.errors[j];
      double scale = Math.max(Math.abs(expected.coefficients[j]), error);
      assertEquals(
          expected.coefficients[j],
          found.coefficients().get(term).doubleValue(),
          5e-7 * scale,
          term);
      assertEquals(error, found.standardErrors().get(term).doubleValue(), 5e-7 * error, term);
    }
  }

  private static void assertNoFit(Analysis analysis, List<Owner> owners, String cause) {
    String message =
        assertThrows(IncompleteException.class, () -> fit(analysis, owners)).getMessage();
    assertTrue(message.contains(cause), message);
  }

  @ParameterizedTest
  @CsvSource({
    "0,true,0",
    "1,true,0",
    "2,true,0",
    "4,true,0",
    "1,false,0",
    "1,true,3",
    "1,false,0.5"
  })
  void theFitIsThatOfThePooledTable(int z, boolean intercept, double ridge) {
    double[][] rows = ordinary(z);
    Protocol logistic =
        protocol(analysis(Split.COLUMNS, intercept, ridge, 10), two(rows), false, z);
    LogisticRegression found = run(logistic, two(rows), Tap.NONE);
    assertSixDigits(
        new PlainFit(intercept ? rows : columns(rows, 1, 2, 3), ridge, intercept), found);
    assertEquals(300, found.rows());
    assertEquals(ridge > 0, found.pValues().get("a").isNaN());
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 3})
  void soIsTheFitOfAJobWhoseStepsAreNotChecked(double ridge) {
    double[][] rows = ordinary(1);
    Analysis unchecked = analysis(Split.COLUMNS, true, ridge, 10).withUncheckedSteps();
    assertSixDigits(new PlainFit(rows, ridge, true), fit(unchecked, two(rows)));
  }

  @Test
  void aRidgeOfTooManyDigitsIsRefusedBeforeAnythingIsSent() {
    Analysis fine =
        new Analysis(
            Analysis.Kind.LOGISTIC,
            Split.COLUMNS,
            "y",
            true,
            new BigDecimal("1e-401"),
            "",
            List.of(),
            5,
            9);
    assertThrows(BadInputException.class, () -> protocol(fine, two(ordinary(1)), false, 1));
  }

  @Test
  void rowsSplitAmongOwnersWithLevelsAndPaddingArePooled() {
    double[][] rows =
        sample(
            400,
            4,
            random -> {
              int level = random.nextInt(3);
              return new double[] {
                random.nextGaussian(), level == 0 ? 1 : 0, level == 1 ? 1 : 0, level == 2 ? 1 : 0
              };
            },
            x -> x[0] + x[2] - x[3]);
    double[][] padded = blank(rows, i -> i % 7 == 0);
    String[] names = {PRESENCE, "a", "g=p", "g=q", "g=r", "y"};
    List<Owner> owners =
        List.of(
            Owner.of("A", Arrays.copyOfRange(padded, 0, 150), names),
            Owner.of("B", Arrays.copyOfRange(padded, 150, 400), names));
    LogisticRegression found = fit(analysis(Split.ROWS, true, 0, 10), owners);
    assertSixDigits(
        new PlainFit(columns(without(rows, i -> i % 7 == 0), 0, 1, 3, 4, 5), 0, true), found);
    assertEquals(
        List.of("intercept", "a", "g=q", "g=r"), List.copyOf(found.coefficients().keySet()));
  }

  @Test
  void aRowThatOneOwnerDropsIsLeftOutHoweverLargeItsOtherCells() {
    double[][] rows = ordinary(5);
    rows[5][2] = 1e25;
    List<Owner> owners =
        List.of(
            Owner.of("A", blank(columns(rows, 0, 1), i -> i % 5 == 0), PRESENCE, "a"),
            Owner.of("B", blank(columns(rows, 0, 2, 3), i -> i % 7 == 0), PRESENCE, "b", "y"));
    double[][] used = without(rows, i -> i % 5 == 0 || i % 7 == 0);
    LogisticRegression found = fit(USUAL, owners);
    assertSixDigits(new PlainFit(used, 0, true), found);
    assertEquals(used.length, found.rows());
  }

  @ParameterizedTest
  @CsvSource({"1e25,0,true", "3e8,1,true", "1e11,1,false"})
  void onlyAUsedRowCanPassTheLimitOnLogOdds(double cell, int used, boolean fits) {
    double[][] rows = ordinary(9);
    rows[0] = new double[] {1, cell, 0, 1};
    List<Owner> owners =
        List.of(
            Owner.of("A", columns(rows, 1), "a"),
            Owner.of("B", blank(columns(rows, 0, 2, 3), i -> i < 1 - used), PRESENCE, "b", "y"));
    if (fits) {
      assertSixDigits(new PlainFit(without(rows, i -> i < 1 - used), 0, true), fit(USUAL, owners));
    } else {
      assertNoFit(USUAL, owners, "beyond 10^9");
    }
  }

  @Test
  void afterAJoinOnlyTheMatchedRowsCount() {
    double[][] rows = ordinary(6);
    List<Owner> owners =
        List.of(
            Owner.of("A", Arrays.copyOf(columns(rows, 0, 1), 250), PRESENCE, "a"),
            Owner.of("B", columns(rows, 0, 2, 3), PRESENCE, "b", "y"));
    List<Owner> keyed = owners.stream().map(owner -> owner.matching(200)).toList();
    assertSixDigits(
        new PlainFit(Arrays.copyOf(rows, 200), 0, true),
        run(protocol(USUAL, keyed, true, 1), keyed, Tap.NONE));
  }

  @Test
  void unscaledAndNearlyCollinearColumnsKeepSixDigits() {
    double[][] rows =
        sample(
            500,
            7,
            random -> {
              double a = 5e6 + 1000 * random.nextGaussian();
              return new double[] {a, 2 * a + 0.05 * random.nextGaussian()};
            },
            x -> (x[0] - 5e6) / 1000 + 10 * (x[1] - 2 * x[0]));
    assertSixDigits(new PlainFit(rows, 0, true), fit(USUAL, two(rows)));
  }

  @Test
  void aTableOfSeveralChunksCountsEveryRowOnce() {
    double[][] rows = ordinary(8);
    double[][] copies = new double[64 * rows.length][];
    Arrays.setAll(copies, i -> rows[i / 64]);
    PlainFit expected = new PlainFit(rows, 0, true);
    Arrays.setAll(expected.errors, j -> expected.errors[j] / 8);
    assertSixDigits(expected, fit(USUAL, two(copies)));
  }

  @ParameterizedTest
  @CsvSource({"100,1", "1e4,1", "1e6,1", "-3e8,0", "300,0", "1e4,0"})
  void aFarOutlierOnEitherSideIsFitted(double cell, int answer) {
    double[][] rows = ordinary(9);
    rows[0] = new double[] {1, cell, 0, answer};
    assertSixDigits(new PlainFit(rows, 0, true), fit(USUAL, two(rows)));
  }

  @Test
  void aMisclassifiedRowBeyondTheWindowStillPulls() {
    double[][] rows = sample(1500, 10, LogisticTest::twoNormals, x -> 3 * x[0]);
    rows[0] = new double[] {1, 30, 0, 0};
    PlainFit expected = new PlainFit(rows, 0, true);
    assertTrue(30 * expected.coefficients[1] > 40);
    assertSixDigits(expected, fit(USUAL, two(rows)));
  }

  @Test
  void aRareClassTakesNoMoreIterationsThanACommonOne() {
    double[][] rows = sample(2000, 20, LogisticTest::twoNormals, x -> x[0] / 2 - 5);
    LogisticRegression found = fit(USUAL, two(rows));
    assertSixDigits(new PlainFit(rows, 0, true), found);
    assertTrue(found.iterations() <= 6, found.iterations() + " iterations");
  }

  @Test
  void aStepThatOvershootsIsHalved() {
    double[][] rows =
        sample(
            2000,
            11,
            random ->
                new double[] {
                  random.nextInt(100) == 0 ? 1 : 0, Math.exp(2 * random.nextGaussian())
                },
            x -> 7 * x[0] + 0.02 * x[1] - 6);
    assertSixDigits(new PlainFit(rows, 0, true), fit(USUAL, two(rows)));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void completeSeparationIsNamedAndFitsWithARidge(int seed) {
    double[][] rows =
        sample(100 * seed, seed, LogisticTest::twoNormals, x -> 1e9 * (x[0] + x[1] - 0.3005));
    assertNoFit(USUAL, two(rows), "the classes are separable");
    assertSixDigits(
        new PlainFit(rows, 1, true), fit(analysis(Split.COLUMNS, true, 1, 20), two(rows)));
  }

  @Test
  void quasiCompleteSeparationNamesItsColumn() {
    double[][] rows =
        sample(
            300,
            12,
            random -> new double[] {random.nextGaussian(), random.nextInt(10) == 0 ? 1 : 0},
            x -> x[0] - 1e9 * x[1]);
    assertNoFit(
        USUAL, two(rows), "separable: in some rows, \"y\" follows without error from \"b\",");
  }

  @Test
  void aTargetThatNeverVariesIsSeparable() {
    assertNoFit(USUAL, two(sample(50, 13, LogisticTest::twoNormals, x -> -1e9)), "every row");
  }

  @Test
  void aRidgeTooSmallForSixDigitsIsRefused() {
    double[][] rows = sample(100, 1, LogisticTest::twoNormals, x -> 1e9 * (x[0] + 0.0005));
    assertNoFit(analysis(Split.COLUMNS, true, 1e-9, 60), two(rows), "raise the ridge");
  }

  @Test
  void collinearColumnsAreNamedAndFitWithARidge() {
    double[][] rows = ordinary(14);
    Arrays.stream(rows).forEach(row -> row[2] = Math.rint(3000 * row[1] + 7000) / 1000);
    assertNoFit(USUAL, two(rows), "collinear: \"b\" follows from \"intercept\", \"a\";");
    assertSixDigits(
        new PlainFit(rows, 2, true), fit(analysis(Split.COLUMNS, true, 2, 20), two(rows)));
    Arrays.stream(rows).forEach(row -> row[2] = 0);
    assertNoFit(USUAL, two(rows), "\"b\" is 0 in every row");
  }

  @Test
  void aFitThatHasNotConvergedIsNeverReturned() {
    List<Owner> owners = two(ordinary(15));
    int needed = fit(USUAL, owners).iterations();
    assertEquals(needed, fit(analysis(Split.COLUMNS, true, 0, needed), owners).iterations());
    assertNoFit(analysis(Split.COLUMNS, true, 0, needed - 1), owners, "did not converge");
  }

  @Test
  void workersStopAMasterThatIgnoresTheLimit() {
    List<Owner> owners = two(ordinary(16));
    Protocol agreed = protocol(analysis(Split.COLUMNS, true, 0, 3), owners, false, 1);
    Protocol greedy = protocol(USUAL, owners, false, 1);
    Traffic traffic = new Traffic();
    assertThrows(
        RefusedException.class,
        () -> ObservedRound.of(agreed, tables(owners)).ledBy(greedy).run(traffic));
    assertEquals(
        Set.of("checking counts", "iteration 1", "iteration 2", "iteration 3"),
        traffic.toMaster.keySet());
  }

  @Test
  void aLevelUnderTheMinimumCountReleasesNoIteration() {
    double[][] rows = ordinary(17);
    double[][] levels = new double[rows.length][];
    Arrays.setAll(levels, i -> i < 4 ? new double[] {0, 1} : new double[] {1, 0});
    List<Owner> owners =
        List.of(Owner.of("A", levels, "g=p", "g=q"), Owner.of("B", columns(rows, 2, 3), "b", "y"));
    Traffic traffic = new Traffic();
    Protocol logistic = protocol(USUAL, owners, false, 1);
    assertThrows(RefusedException.class, () -> run(logistic, owners, traffic));
    assertFalse(traffic.toMaster.containsKey("iteration 1"));
  }

  @Test
  void theMasterGetsOneGradientAndOneHessianAnIteration() {
    List<Owner> owners = two(ordinary(18));
    Traffic traffic = new Traffic();
    run(protocol(USUAL, owners, false, 1), owners, traffic);
    assertEquals(Set.of(3 + 6), traffic.toMaster.get("iteration 4"));
  }

  @ParameterizedTest
  @ValueSource(doubles = {2, -1, 0.5, 4194302})
  void aTargetThatIsNotYesNoIsRefusedAtItsOwner(double cell) {
    double[][] rows = ordinary(19);
    rows[41][3] = cell;
    List<Owner> owners = two(rows);
    Protocol logistic = protocol(USUAL, owners, false, 1);
    logistic.prepare(0, owners.get(0).table());
    String message =
        assertThrows(BadInputException.class, () -> logistic.prepare(1, owners.get(1).table()))
            .getMessage();
    assertTrue(message.startsWith("the target \"y\" is not yes/no in row 42 of B;"), message);
  }

  /** The sizes of the messages that the master gets, by stage. */
  private static final class Traffic implements Tap {
    final Map<String, Set<Integer>> toMaster = new ConcurrentHashMap<>();

    @Override
    public boolean residues(Envelope envelope, Field field, Block residues) {
      if (envelope.to().equals(PartyId.MASTER)) {
        toMaster
            .computeIfAbsent(envelope.stage(), stage -> ConcurrentHashMap.newKeySet())
            .add(residues.size());
      }
      return true;
    }
  }
}

package org.agecmpc.internal.coded.code;

import static org.agecmpc.internal.coded.code.Oracle.options;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.agecmpc.BadInputException;
import org.agecmpc.Exchange;
import org.agecmpc.Options;
import org.agecmpc.RefusedException;
import org.agecmpc.internal.coded.code.scheme.Schemes;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class PlannerTest {
  @Test
  void thePapersSettingRunsUnprovenOnlyOnRequest() {
    Options age = options("age", 4, 9, 42);
    Code proved = Planner.choose(age);
    assertThat(proved.privacy()).isEqualTo(Privacy.PROGRESSION);
    assertThat(proved.remark()).isEqualTo("the 627-worker table has no proof; this one needs 731");
    Code unproven = Planner.choose(age.withInsecureUnprovenPlans());
    assertThat(unproven.workers()).isEqualTo(627);
    assertThat(unproven.privacy()).isEqualTo(Privacy.UNPROVEN);
    for (Options fixed : List.of(age.withGap(14), age.withScheme("polydot"))) {
      assertThatThrownBy(() -> Planner.choose(fixed))
          .isInstanceOf(RefusedException.class)
          .hasMessageContaining("`allow-unproven`");
    }
  }

  @Test
  void aProofThatFailsInTheGivenFieldIsNotClaimed() {
    Options options = options("age", 1, 4, 4).withGap(2).withModulus(101);
    assertThatThrownBy(() -> Planner.choose(options))
        .isInstanceOf(RefusedException.class)
        .hasMessageContaining("no privacy proof in GF(101)");
    assertThat(Planner.choose(options.withInsecureUnprovenPlans()).privacy())
        .isEqualTo(Privacy.UNPROVEN);
  }

  @Test
  void autoIsProvedAndNeedsNoMoreWorkersThanAnyProvedScheme() {
    Random random = new Random(1);
    for (int round = 0; round < 40; round++) {
      Options options =
          options("auto", 1 + random.nextInt(4), 1 + random.nextInt(5), 1 + random.nextInt(9))
              .withSpares(round % 3);
      Code auto = Planner.choose(options);
      assertThat(auto.privacy()).isIn(Privacy.PROGRESSION, Privacy.EXHAUSTIVE);
      assertThat(auto.points(BigInteger.ONE).get(0).size()).isEqualTo(auto.workers());
      for (String scheme : Schemes.names()) {
        if (!scheme.equals("bgw") && !(scheme.equals("cyclic") && options.spares() > 0)) {
          Code named = Planner.forDisplay(options.withScheme(scheme));
          assertThat(named.privacy() == Privacy.UNPROVEN || auto.workers() <= named.workers())
              .isTrue();
        }
      }
    }
  }

  @Test
  void exchangesFollowTheSchemeOrTheCost() {
    assertThat(Planner.choose(options("auto", 2, 2, 2)).exchange()).isEqualTo(Exchange.ALIGNED);
    assertThat(Planner.choose(options("auto", 2, 1, 2)).exchange()).isEqualTo(Exchange.RESHARE);
    assertThat(Planner.choose(options("auto", 2, 1, 2), true).exchange())
        .isEqualTo(Exchange.ALIGNED);
    assertThat(Planner.choose(options("auto", 2, 1, 2).withSpares(1)).exchange())
        .isEqualTo(Exchange.ALIGNED);
    assertThat(Planner.choose(options("age", 2, 2, 2)).exchange()).isEqualTo(Exchange.RESHARE);
    assertThat(Planner.choose(options("ssmm", 2, 1, 1)).exchange()).isEqualTo(Exchange.ALIGNED);
    assertThat(Planner.choose(options("age", 2, 2, 0)).exchange()).isEqualTo(Exchange.ALIGNED);
    assertThat(Planner.choose(Options.defaults().withExchange(Exchange.RESHARE)).exchange())
        .isEqualTo(Exchange.RESHARE);
  }

  @ParameterizedTest
  @CsvSource({
    "auto, 5, 2, 0",
    "auto, 17, 2, 0",
    "auto, 60, 3, 0",
    "auto, 40, 1, 2",
    "ssmm, 90, 4, 1",
    "age, 70, 5, 0"
  })
  void aWorkerBudgetGetsTheLightestShapeThatFits(String scheme, int budget, int z, int spares) {
    Options options = options(scheme, 1, 1, z).withSpares(spares);
    double lightest = Double.MAX_VALUE;
    for (int t = 1; t * t <= budget; t++) {
      for (int s = 1; s * t * t <= budget; s++) {
        if (Planner.choose(options.withS(s).withT(t)).workers() <= budget) {
          lightest = Math.min(lightest, 2.0 / (s * t) + 1.0 / (t * t));
        }
      }
    }
    Code code = Planner.choose(options.withMaxWorkers(budget));
    int t = code.table().t();
    assertThat(code.workers()).isLessThanOrEqualTo(budget);
    assertThat(2.0 / (code.table().s() * t) + 1.0 / (t * t)).isEqualTo(lightest);
  }

  static Stream<Arguments> mistakes() {
    Options defaults = Options.defaults();
    int most = Integer.MAX_VALUE;
    return Stream.of(
        Arguments.of(
            defaults.withZ(5).withMaxWorkers(8),
            "at least 11 workers even with s = t = 1; add 3 more"),
        Arguments.of(defaults.withScheme("shamir"), "choose auto, age, cyclic"),
        Arguments.of(defaults.withGap(3), "from 0 to z = 2"),
        Arguments.of(defaults.withScheme("ssmm").withGap(1), "only age has a gap"),
        Arguments.of(defaults.withScheme("cyclic").withSpares(1), "no points for spares"),
        Arguments.of(defaults.withModulus(13), "the modulus is too small"),
        Arguments.of(options("auto", 1, 64, 1), "past the limit"),
        Arguments.of(options("auto", most, most, most).withSpares(most), "past the limit"),
        Arguments.of(defaults.withSpares(most), "past the limit"),
        Arguments.of(defaults.withZ(most).withMaxWorkers(most), "past the limit"),
        Arguments.of(options("ssmm", 1, 40, 1000), "than the limit of 8192"));
  }

  @ParameterizedTest
  @MethodSource("mistakes")
  void mistakesAreExplained(Options options, String message) {
    assertThatThrownBy(() -> Planner.choose(options))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void aPlanAtTheLimitDecodes() {
    Code code = Planner.choose(options("entangled", 10, 20, 47).withSpares(2));
    assertThat(code.workers()).isGreaterThan(4096);
    Points points = code.points(BigInteger.ONE).get(0);
    int[] survivors = IntStream.range(1, code.workers()).toArray();
    Decoder decoder = points.decoder(survivors, code.table().sums(), new int[] {0, 9});
    // The constant polynomial 1 has the coefficients 1 and 0, and no parity.
    int prime = points.field().prime();
    assertThat(Stream.of(decoder.weights()[0], decoder.weights()[1], decoder.parity()[0]))
        .map(row -> Math.floorMod(Arrays.stream(row).asLongStream().sum(), prime))
        .containsExactly(1, 0, 0);
  }

  @ParameterizedTest
  @CsvSource({"5, 1, 1", "7, 2, 1", "11, 1, 4"})
  void tinyFieldsUseEveryPointTheyHave(int prime, int s, int z) {
    Options options = options("auto", s, 1, z).withModulus(prime);
    Code code = Planner.choose(options.withSpares(prime - 2 * s - 2 * z));
    Points points = code.points(BigInteger.TEN.pow(9)).get(0);
    assertThat(
            IntStream.range(0, points.size())
                .map(n -> Math.floorMod(points.point(n), prime))
                .sorted()
                .toArray())
        .isEqualTo(IntStream.range(1, prime).toArray());
  }

  @Test
  void costsFollowThePapersFormulas() {
    PaperCosts costs = PaperCosts.ofSquare(Planner.forDisplay(options("age", 4, 9, 42)), 36000);
    long m = 36000;
    long block = m * m / 81;
    assertThat(costs.computation())
        .isEqualTo(m * m * m / 324 + m * m + 627 * (81 + 42 - 1) * block);
    assertThat(costs.storage()).isEqualTo((2 * 627 + 42 + 1) * block + 2 * m * m / 36 + 81);
    assertThat(costs.communication()).isEqualTo(627 * 626 * block);
  }
}

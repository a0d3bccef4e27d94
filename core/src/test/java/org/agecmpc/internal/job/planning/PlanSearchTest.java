package org.agecmpc.internal.job.planning;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.agecmpc.Cmpc;
import org.agecmpc.Exchange;
import org.agecmpc.Matrix;
import org.agecmpc.Options;
import org.agecmpc.Result;
import org.agecmpc.internal.coded.code.Code;
import org.agecmpc.internal.coded.code.Planner;
import org.agecmpc.internal.coded.code.Shape;
import org.agecmpc.internal.coded.protocol.Plan;
import org.agecmpc.internal.coded.protocol.SampleProduct;
import org.agecmpc.internal.job.JobSpec;
import org.agecmpc.internal.job.Task;
import org.agecmpc.internal.table.plain.Column;
import org.agecmpc.internal.table.plain.Declaration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PlanSearchTest {

  private static final Options OPEN = Options.defaults().withS(1).withT(1);

  @ParameterizedTest
  @CsvSource({
    "1000000, 8, 8, 1, 0, 14",
    "1000000, 8, 8, 2, 1, 14",
    "2048, 2048, 2048, 1, 1, 14",
    "2048, 2048, 2048, 3, 0, 20",
    "64, 3000, 500, 2, 0, 16",
    "40, 3, 2, 1, 0, 12",
    "50000, 1, 300, 1, 2, 12"
  })
  void pruningLosesNoPlanThatTryingAllWouldFind(
      int rows, int left, int right, int z, int spares, int workers) {
    SampleProduct product = new SampleProduct(rows, left, right);
    Options options = OPEN.withZ(z).withSpares(spares);
    Sites sites = new Sites(Map.of(0, Set.of(0)));
    Plan sample = product.plan(Planner.choose(options));
    double least = Double.POSITIVE_INFINITY;
    for (int t = 1; t * t < workers; t++) {
      for (int s = 1; s * t * t < workers; s++) {
        for (Exchange exchange : Exchange.values()) {
          Code code = Planner.choose(options.withS(s).withT(t).withExchange(exchange));
          double price = Price.of(Tuning.plan(product::plan, code, sites), sites);
          assertThat(Price.floor(sample, new Shape(s, t, z), sites)).isLessThanOrEqualTo(price);
          boolean weighed =
              t > 1 || spares > 0 || code.workers() > 5 || exchange == Exchange.RESHARE;
          least = code.workers() <= workers && weighed ? Math.min(least, price) : least;
        }
      }
    }
    Plan found =
        new PlanSearch(product::plan, options, sites)
            .cheapest(
                sample,
                new PlanSearch.Room(true, true, workers, Long.MAX_VALUE),
                plan -> PlanSearch.Verdict.FINE)
            .orElseThrow();
    assertThat(Price.of(found, sites)).isEqualTo(least);
  }

  @Test
  void aCyclicCodeGetsTheNarrowestPrimesWithItsRootsOfUnity() {
    Code code = Planner.choose(OPEN.withZ(1).withS(3));
    Plan plan = Tuning.plan(new SampleProduct(1_000_000, 8, 8)::plan, code, Sites.APART);
    assertThat(plan.points())
        .extracting(points -> points.field().prime())
        .containsExactly(131071, 131041, 131011);
    assertThat(plan.points()).allMatch(points -> points.areRootsOfUnity(5));
  }

  @Test
  void oneMachineFillsItsWorkersToSuitTallInputsAndStaysExactAtTheBounds() {
    Random random = new Random(26);
    long[][] a = new long[60_000][];
    Arrays.setAll(a, row -> new long[] {-32768, random.nextInt(65536) - 32768});
    long[][] expected = new long[2][2];
    for (long[] row : a) {
      for (int cell = 0; cell < 4; cell++) {
        expected[cell / 2][cell % 2] += row[cell / 2] * row[cell % 2];
      }
    }
    Options options = Options.defaults().withZ(1).withMaxWorkers(9);
    Result result = Cmpc.multiply(Matrix.of(a), Matrix.of(a), options);
    assertThat(result.matrix().toArray()).isDeepEqualTo(Matrix.of(expected).toArray());
    Plan plan = plan("A0'*A1", 2, 60_000, 2, options);
    assertThat(plan.code().table().s()).isEqualTo(7);
    assertThat(plan.isTight()).isTrue();
    assertThat(plan("A0'*A1", 2, 20, 600, options).code().table().t()).isEqualTo(2);
  }

  @Test
  void manySourcesReshareWhereTwoAreAlignedUnlessTheOptionsSay() {
    String many =
        IntStream.range(0, 30)
            .mapToObj(n -> "A" + 2 * n + "'*A" + (2 * n + 1))
            .collect(Collectors.joining(" + "));
    Options usual = Options.defaults();
    assertThat(plan("A0'*A1", 2, 8, 300, usual).code().exchange()).isEqualTo(Exchange.ALIGNED);
    assertThat(plan(many, 60, 8, 300, usual).code().exchange()).isEqualTo(Exchange.RESHARE);
    assertThat(plan(many, 60, 8, 300, usual.withExchange(Exchange.ALIGNED)).code().exchange())
        .isEqualTo(Exchange.ALIGNED);
    assertThat(plan(many, 60, 8, 300, usual.withScheme("ssmm")).code().exchange())
        .isEqualTo(Exchange.ALIGNED);
  }

  @Test
  void anUncutPlanIsCalledBgwUnlessAProgramAskedForAge() {
    Matrix one = Matrix.of(new long[][] {{3}});
    assertThat(Cmpc.multiply(one, one, OPEN).scheme()).isEqualTo("bgw");
    assertThat(Cmpc.multiply(one, one, OPEN.withScheme("age")).scheme()).isEqualTo("age");
    assertThat(Planner.choose(OPEN.withScheme("age")).name()).isEqualTo("bgw");
    assertThat(Planner.choose(OPEN.withScheme("age").withS(2)).name()).isEqualTo("age");
  }

  private static Plan plan(String expression, int inputs, int rows, int columns, Options options) {
    List<Column> sixteenBits =
        Collections.nCopies(columns, new Column(0, BigDecimal.valueOf(32768), false));
    List<Declaration> tables =
        IntStream.range(0, inputs)
            .mapToObj(n -> new Declaration("A" + n, rows, sixteenBits, List.of()))
            .toList();
    return LocalPlanner.protocol(
            JobSpec.of(tables, new Task.Compute(expression, Map.of()), options))
        .plan();
  }
}

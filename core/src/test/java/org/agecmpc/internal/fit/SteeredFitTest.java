package org.agecmpc.internal.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.agecmpc.RefusedException;
import org.agecmpc.internal.field.Block;
import org.agecmpc.internal.field.Field;
import org.agecmpc.internal.local.Tap;
import org.agecmpc.internal.model.Model;
import org.agecmpc.internal.mpc.Evaluator;
import org.agecmpc.internal.mpc.Fact;
import org.agecmpc.internal.mpc.Residues;
import org.agecmpc.internal.party.PartyId;
import org.agecmpc.internal.relation.RowValue;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** In no family does a master who deviates get sums at coefficients of its choice. */
class SteeredFitTest {
  private static final String MEASURES = "measuring the fit";

  /** Shifts the first number that the master sends after an iteration, alike for all workers. */
  private static final class Steering implements Tap {
    final Set<String> answered = ConcurrentHashMap.newKeySet();
    private final String stage;

    Steering(int iteration) {
      this.stage = "iteration " + iteration;
    }

    @Override
    public boolean residues(Envelope envelope, Field field, Block residues) {
      if (envelope.to().equals(PartyId.MASTER)) {
        answered.add(envelope.stage());
      } else if (envelope.from().equals(PartyId.MASTER) && envelope.stage().equals(stage)) {
        residues.cells()[0] = field.add(residues.cells()[0], 1);
      }
      return true;
    }
  }

  @Tag("slow")
  @ParameterizedTest
  @CsvSource({"gaussian, 3", "binomial, 1", "poisson, 2", "cox, 1"})
  void neitherAStepNorTheFitItselfCanBeShifted(String family, int z) {
    Sample sample = Sample.of(family, 40, 7);
    Sample.Way way = new Sample.Way(family, "none", Errors.HC0, z);
    FitPlan plan = sample.plan(way, List.of());
    Steering honest = new Steering(0);
    int last = sample.run(way, plan, master -> FitMaster.lead(plan, master), honest).iterations();
    assertThat(honest.answered).contains("iteration " + last, MEASURES);
    for (int iteration : IntStream.of(1, last).distinct().toArray()) {
      Steering steering = new Steering(iteration);
      assertThatThrownBy(
              () -> sample.run(way, plan, master -> FitMaster.lead(plan, master), steering))
          .isInstanceOf(RefusedException.class)
          .hasMessageContaining("does not lead to");
      assertThat(steering.answered)
          .contains("iteration " + iteration)
          .doesNotContain("iteration " + (iteration + 1), MEASURES);
    }
  }

  @Test
  void aLinearFitWithPlainErrorsTakesNoCoefficientsAtAll() {
    Sample sample = Sample.of("gaussian", 20, 7);
    Sample.Way way = new Sample.Way("gaussian", "none", Errors.MODEL, 1);
    FitPlan robust = sample.plan(new Sample.Way("gaussian", "none", Errors.HC0, 1), List.of());
    FitPlan plain = sample.plan(way, List.of());
    assertThatThrownBy(
            () ->
                sample.run(
                    way,
                    robust,
                    (table, bench) ->
                        FitWorker.run(plain, bench.evaluator(), table, bench.spills()),
                    master -> FitMaster.lead(robust, master),
                    Tap.NONE))
        .isInstanceOf(RefusedException.class)
        .hasMessageContaining("measures that the fit does not list");
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void aRefusalHasNoCountAndNothingFollowsIt(int z) {
    Sample sample = Sample.of("poisson", 20, 7);
    Sample.Way way = new Sample.Way("poisson", "none", Errors.CLUSTERED, z);
    RowValue all = RowValue.ONE;
    FitPlan plan =
        sample.plan(
            way,
            List.of(
                Requirement.enough(all, 20, "a group"),
                Requirement.enough(all, 5, "another"),
                Requirement.none(RowValue.flag(0, Sample.USED).not(), "a fault")));
    Steering wire = new Steering(0);
    List<BigInteger> told =
        sample.run(
            way,
            plan,
            master ->
                Stream.of(7, 3)
                    .flatMap(cells -> Stream.of(master.revealed(1, cells).integers()))
                    .toList(),
            wire);
    // Enough rows and clusters, the two groups, the hidden fault, two verdicts and three counts.
    assertThat(told).map(BigInteger::intValueExact).containsExactly(1, 1, 0, 1, 0, 0, 0, 0, 0, 0);
    assertThat(wire.answered).containsExactly("checking counts");
  }

  /** There a few rows have nearly all the weight, and the exponential has reached its end. */
  @ParameterizedTest
  @CsvSource({"poisson, 0, false", "poisson, 3, true", "cox, 0, false", "cox, 3, true"})
  void beyondItsRangeAFamilyAnswersWithZeros(String family, int slope, boolean blank) {
    Sample sample = Sample.of(family, 30, 7);
    Sample.Way way = new Sample.Way(family, "none", Errors.HC0, 1);
    FitPlan plan = sample.plan(way, List.of());
    Model model = plan.estimator.model();
    int age = model.names().indexOf("age");
    BigInteger[] beta = new BigInteger[model.size()];
    Arrays.fill(beta, BigInteger.ZERO);
    beta[age] =
        BigInteger.valueOf(slope)
            .shiftLeft(model.point())
            .divide(BigInteger.TEN.pow(model.decimals()[age]));
    List<Boolean> zeros =
        sample.run(
            way,
            plan,
            (table, bench) -> {
              Evaluator evaluator = bench.evaluator();
              FitWorker worker = new FitWorker(plan, bench);
              FitRows rows = worker.read(table, () -> new int[0]).rows();
              Estimator.Likelihood likelihood = plan.estimator.start(rows);
              Residues at = evaluator.reshare(Residues.of(evaluator.basis(), beta.length, 1, beta));
              List<Residues> answers =
                  new ArrayList<>(worker.measures(rows, likelihood, at, () -> new int[0]));
              answers.add(likelihood.at(at));
              for (Residues answer : answers) {
                evaluator.tell(answer.basis().primes(), Fact.RESULT);
                evaluator.tell(answer.size(), Fact.RESULT);
                evaluator.reveal(answer, Fact.RESULT);
              }
            },
            master ->
                IntStream.range(0, 3)
                    .mapToObj(
                        unused ->
                            master
                                .in(master.basis().part(0, master.told()))
                                .revealed(master.told(), 1))
                    .map(
                        answer -> Stream.of(answer.integers()).allMatch(cell -> cell.signum() == 0))
                    .toList(),
            Tap.NONE);
    assertThat(zeros).containsExactly(blank, blank, blank);
  }
}

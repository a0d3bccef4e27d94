package org.agecmpc.internal.mpc;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import org.agecmpc.internal.field.KeyStream;
import org.agecmpc.internal.local.Tap;
import org.agecmpc.internal.party.Coalition;
import org.agecmpc.internal.party.Recording;
import org.agecmpc.internal.party.Recording.Message;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * In GF(5) each cell of a long vector is one sample of a party's whole view, its shares of the
 * inputs included. A view that is uniform whatever the factors are tells nothing of them.
 */
class SmallFieldViewTest {
  private static final int PRIME = 5;
  private static final int SAMPLES = 32_000;
  private final SharedRound round = new SharedRound(1, 7, PRIME);

  @ParameterizedTest
  @CsvSource({"0,0", "0,1", "2,3"})
  void twoRoundsOnTheSameUploadsShowTheMasterNothingOfAProductButItsValue(int x, int y) {
    List<StoredShares> a = shareOf(x);
    List<StoredShares> b = shareOf(y);
    Recording recording = new Recording();
    for (int again = 0; again < 2; again++) {
      round.run(
          evaluator ->
              evaluator.revealResidues(
                  evaluator.times(read(evaluator, a), read(evaluator, b)), Fact.RESULT),
          master -> master.revealed(SAMPLES, 1),
          recording);
    }

    assertUniform(received(recording, new Coalition(0, true)), 4);
  }

  @ParameterizedTest
  @CsvSource({"0,0", "0,1", "2,3"})
  void aWorkerSeesNothingOfAnOpenedProductButItsValue(int x, int y) {
    assertUniform(
        workersView(x, y, (evaluator, product) -> evaluator.open(product, Fact.RESULT)), 4);
  }

  @ParameterizedTest
  @CsvSource({"0,0", "0,1", "2,3"})
  void aWorkerSeesNothingOfAResharedProduct(int x, int y) {
    assertUniform(workersView(x, y, Evaluator::reshare), 4);
  }

  @Test
  void aWorkerSeesNothingOfTheMastersInputOrOfARandomValue() {
    List<int[]> view = Collections.synchronizedList(new ArrayList<>());
    BigInteger[] ones = Collections.nCopies(SAMPLES, BigInteger.ONE).toArray(BigInteger[]::new);
    Residues random =
        round.run(
            evaluator -> {
              Residues input = evaluator.input(SAMPLES);
              Residues drawn = evaluator.random(round.basis(), SAMPLES, 1);
              evaluator.revealResidues(drawn, Fact.NOISE);
              if (evaluator.committee.self() == 1) {
                view.addAll(List.of(input.cells[0], drawn.cells[0]));
              }
            },
            master -> {
              master.input(ones);
              return master.revealed(SAMPLES, 1);
            },
            Tap.NONE);
    view.add(random.cells[0]);

    assertUniform(view, 3);
  }

  private List<StoredShares> shareOf(int value) {
    return round.share(
        SAMPLES,
        1,
        Collections.nCopies(SAMPLES, BigInteger.valueOf(value)).toArray(BigInteger[]::new));
  }

  private Residues read(Evaluator evaluator, List<StoredShares> shares) {
    return evaluator.read(SharedRound.own(evaluator, shares), round.basis(), 0, SAMPLES);
  }

  /** Worker 0's shares of the factors, what it receives, and what it ends with. */
  private List<int[]> workersView(int x, int y, BiFunction<Evaluator, Residues, Residues> step) {
    List<StoredShares> a = shareOf(x);
    List<StoredShares> b = shareOf(y);
    List<int[]> view = Collections.synchronizedList(new ArrayList<>());
    Recording recording = new Recording();
    round.run(
        evaluator -> {
          Residues left = read(evaluator, a);
          Residues right = read(evaluator, b);
          Residues result = step.apply(evaluator, evaluator.times(left, right));
          if (evaluator.committee.self() == 0) {
            view.addAll(List.of(left.cells[0], right.cells[0], result.cells[0]));
          }
        },
        master -> true,
        recording);
    view.addAll(received(recording, new Coalition(1, false)));
    return view;
  }

  private List<int[]> received(Recording recording, Coalition coalition) {
    Primes primes = new Watched(round.basis()).primes();
    return recording.viewOf(coalition).stream()
        .filter(message -> message.bytes().length != KeyStream.SEED_BYTES)
        .flatMap(message -> Watched.lanes(primes, message))
        .map(Message::residues)
        .toList();
  }

  /** Asserts that the samples fill a space of this dimension, and evenly. */
  private static void assertUniform(List<int[]> view, int dimension) {
    Map<Integer, Integer> seen = new HashMap<>();
    for (int sample = 0; sample < SAMPLES; sample++) {
      int digits = 0;
      for (int[] part : view) {
        digits = digits * PRIME + Math.floorMod(part[sample], PRIME);
      }
      seen.merge(digits, 1, Integer::sum);
    }
    int size = (int) Math.pow(PRIME, dimension);
    double expected = (double) SAMPLES / size;
    assertThat(seen.size()).as("distinct views").isEqualTo(size);
    assertThat(seen.values().stream().mapToDouble(n -> Math.pow(n - expected, 2) / expected).sum())
        .as("chi-square")
        .isLessThan(size + 6 * Math.sqrt(2.0 * size));
  }
}

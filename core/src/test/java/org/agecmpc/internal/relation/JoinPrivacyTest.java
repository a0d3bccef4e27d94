package org.agecmpc.internal.relation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Predicate;
import org.agecmpc.RefusedException;
import org.agecmpc.internal.mpc.Evaluator;
import org.agecmpc.internal.mpc.KeyShares;
import org.agecmpc.internal.mpc.MasterSide;
import org.agecmpc.internal.mpc.StoredShares;
import org.agecmpc.internal.mpc.Watched;
import org.agecmpc.internal.party.Coalition;
import org.agecmpc.internal.party.Recording;
import org.agecmpc.internal.party.Trials;
import org.agecmpc.internal.party.Trials.Trial;
import org.agecmpc.internal.table.Attribute;
import org.agecmpc.internal.table.Schema;
import org.agecmpc.internal.table.Type;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Whole joins, as z workers and an owner see them. The uploads, and every seed that those workers
 * drew or were sent, stay the same in all trials. So whatever still varies, they cannot know.
 */
class JoinPrivacyTest {
  private static final int ROWS = 3;
  private static final int TRIALS = 36;
  private static final Schema SCHEMA = new Schema(List.of(new Attribute("x", new Type.Bool())));

  /** Chance passes it once in 10,000 times, at 8 degrees of freedom. */
  private static final double CHI_SQUARE_LIMIT = 31.8;

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void aKnownRowOpensAtAUniformPositionUnderANewTagInEachRound(int z) {
    Trials<Integer> trials = join(z, keys(7, 1, 2), keys(7, 3, 4));

    for (Coalition coalition : z == 1 ? Coalition.all(z) : List.of(Coalition.alternating(z))) {
      int[] counts = new int[ROWS * ROWS];
      Set<BigInteger> seen = new HashSet<>();
      for (int trial = 1; trial <= TRIALS; trial++) {
        Recording recording = trials.again(coalition, trial).recording();
        List<BigInteger> left = Watched.tags(recording, z, "A", ROWS);
        List<BigInteger> right = Watched.tags(recording, z, "B", ROWS);
        List<BigInteger> common = left.stream().filter(right::contains).toList();
        assertThat(common).hasSize(1);
        counts[ROWS * left.indexOf(common.get(0)) + right.indexOf(common.get(0))]++;
        seen.addAll(left);
        seen.addAll(right);
      }
      double expected = (double) TRIALS / counts.length;
      assertThat(Arrays.stream(counts).mapToDouble(n -> Math.pow(n - expected, 2) / expected).sum())
          .as("positions %s to %s", Arrays.toString(counts), coalition)
          .isLessThan(CHI_SQUARE_LIMIT);
      assertThat(seen.size()).as("distinct tags").isEqualTo(TRIALS * (2 * ROWS - 1));
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void theSizesOfMessagesFollowFromTheDeclaredAndTheMatchedRows(int z) {
    List<String> shape = shape(z, keys(1, 2, 3, 4), keys(1, 2, 7));
    List<String> larger = shape(z, keys(1, 2, 3, 4), keys(1, 2, 3));
    Predicate<String> beforeMatching = line -> !line.contains("shuffling the rows");

    assertThat(shape(z, keys(-5, 80, 1L << 60, 6), keys(9, 6, 1L << 60))).isEqualTo(shape);
    assertThat(larger).isNotEqualTo(shape);
    assertThat(larger.stream().filter(beforeMatching).toList())
        .isEqualTo(shape.stream().filter(beforeMatching).toList());
  }

  @Test
  void underTheMinimumAMasterWhoIgnoresItGetsNeitherRowsNorTheCount() {
    for (long[] other : List.of(keys(6, 7, 8), keys(1, 7, 8), keys(1, 2, 8))) {
      Trial<Integer> trial =
          round(1)
              .trials(
                  evaluator ->
                      assertThatThrownBy(() -> work(evaluator, 3, keys(1, 2, 3), other))
                          .isInstanceOf(RefusedException.class),
                  MasterSide::told)
              .first();

      assertThat(trial.result()).isZero();
      assertThat(trial.recording().shape()).noneMatch(line -> line.contains("shuffling the rows"));
    }
  }

  private static long[] keys(long... keys) {
    return keys;
  }

  private static Watched round(int z) {
    return Watched.in(z, 4194301, 65521);
  }

  private static List<String> shape(int z, long[] left, long[] right) {
    return join(z, left, right).first().recording().shape();
  }

  private static Trials<Integer> join(int z, long[] left, long[] right) {
    return round(z).trials(evaluator -> work(evaluator, 1, left, right), MasterSide::told);
  }

  private static void work(Evaluator evaluator, int minimum, long[] left, long[] right) {
    try (Spills spills = new Spills(evaluator.basis(), Path.of(""))) {
      new InnerJoin(OptionalInt.empty(), minimum, false, "")
          .run(evaluator, List.of(side(evaluator, "A", left), side(evaluator, "B", right)), spills);
    }
  }

  /** Keys stand for their own hashes, and every worker's share is the value: the hardest case. */
  private static InnerJoin.Side side(Evaluator evaluator, String name, long[] keys) {
    StoredShares ones =
        StoredShares.of(
            keys.length, 1, (field, first, rows, into) -> Arrays.fill(into, 0, rows, 1));
    KeyShares hashes =
        (first, rows, into) -> {
          ByteBuffer out = ByteBuffer.wrap(into);
          Arrays.stream(keys, first, first + rows).forEach(key -> out.putLong(0).putLong(key));
        };
    return new InnerJoin.Side(
        name, new AtRest(evaluator, SCHEMA, ones, keys.length, false), hashes);
  }
}

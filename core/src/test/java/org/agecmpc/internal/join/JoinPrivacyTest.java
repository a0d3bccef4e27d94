package org.agecmpc.internal.join;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.agecmpc.RefusedException;
import org.agecmpc.internal.local.MemoryCarrier;
import org.agecmpc.internal.local.Tap;
import org.agecmpc.internal.party.Coalition;
import org.agecmpc.internal.party.Entropy;
import org.agecmpc.internal.party.PartyId;
import org.agecmpc.internal.party.Recording;
import org.agecmpc.internal.party.SeededEntropy;
import org.agecmpc.internal.party.Trials;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Whole rounds, as z workers and an owner see them. The uploads, and every seed that those workers
 * drew or were sent, stay the same in all trials. So whatever still varies, they cannot know.
 */
class JoinPrivacyTest {
  private static final int ROWS = 3;
  private static final int SHUFFLED = 20;
  private static final int TRIALS = 36;

  /** Chance passes it once in 10,000 times, at 8 degrees of freedom. */
  private static final double CHI_SQUARE_LIMIT = 31.8;

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void aKnownRowOpensAtAUniformPositionUnderANewTagInEachRound(int z) {
    JoinRun join = new JoinRun(z, List.of(Owner.of(7, 1, 2), Owner.of(7, 3, 4)));
    Trials<List<List<Integer>>> trials = new Trials<>(join::run);
    for (Coalition coalition : Coalition.all(z)) {
      int[] counts = new int[ROWS * ROWS];
      Set<BigInteger> seen = new HashSet<>();
      for (int trial = 1; trial <= TRIALS; trial++) {
        Recording recording = trials.again(coalition, trial).recording();
        List<List<BigInteger>> tags =
            List.of(
                OpenedTags.of(recording, z, "T", 0, ROWS),
                OpenedTags.of(recording, z, "T", 1, ROWS));
        List<BigInteger> common = tags.get(0).stream().filter(tags.get(1)::contains).toList();
        assertThat(common).hasSize(1);
        counts[ROWS * tags.get(0).indexOf(common.get(0)) + tags.get(1).indexOf(common.get(0))]++;
        tags.forEach(seen::addAll);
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
  void noZWorkersKnowTheOrderOfAShuffleInEitherDirection(int z) {
    List<BiFunction<Committee, Integer, Shuffle>> kinds = List.of(Shuffle::new, Shuffle::backwards);
    for (BiFunction<Committee, Integer, Shuffle> kind : kinds) {
      Trials<int[]> trials = new Trials<>((entropy, tap) -> order(z, kind, entropy, tap));
      for (Coalition coalition : Coalition.all(z)) {
        assertThat(trials.again(coalition, 1).result())
            .as("the order, to %s", coalition)
            .containsExactlyInAnyOrder(IntStream.range(0, SHUFFLED).toArray())
            .isNotEqualTo(trials.first().result());
      }
    }
  }

  /**
   * Shuffles the numbers from 0 on. Worker 0 holds them, since it is in the first group and the
   * last.
   */
  private static int[] order(
      int z,
      BiFunction<Committee, Integer, Shuffle> kind,
      Function<PartyId, Entropy> entropy,
      Tap tap) {
    int[] sum = new int[SHUFFLED];
    new MemoryCarrier(IntStream.rangeClosed(0, 2 * z).toArray(), entropy, tap)
        .run(
            context -> {
              Committee all = new Committee(context);
              Shuffle shuffle = kind.apply(all, SHUFFLED);
              int[] terms =
                  IntStream.range(0, SHUFFLED).map(n -> all.self() == 0 ? n : 0).toArray();
              shuffle.apply(new Alphabet.Bits(SHUFFLED), terms, 1, done -> {});
              if (all.isIn(shuffle.lastGroup())) {
                synchronized (sum) {
                  Arrays.setAll(sum, row -> sum[row] ^ terms[row]);
                }
              }
            },
            master -> true);
    return sum;
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void theSizesOfMessagesFollowFromTheDeclaredAndTheMatchedRows(int z) {
    List<String> shape = shape(z, 1, Owner.of(1, 2, 3, 4), Owner.of(1, 2, 7));
    assertThat(shape(z, 2, Owner.of(-5, 80, 1L << 60, 6), Owner.of(9, 6, 1L << 60)))
        .isEqualTo(shape);
    List<String> larger = shape(z, 3, Owner.of(1, 2, 3, 4), Owner.of(1, 2, 3));
    Predicate<String> beforeMatching = line -> !line.contains("shuffling the rows");
    assertThat(larger).isNotEqualTo(shape);
    assertThat(larger.stream().filter(beforeMatching).toList())
        .isEqualTo(shape.stream().filter(beforeMatching).toList());
  }

  @Test
  void underTheMinimumAMasterWhoIgnoresItGetsNeitherRowsNorTheCount() {
    for (Owner other : List.of(Owner.of(6, 7, 8), Owner.of(1, 7, 8), Owner.of(1, 2, 8))) {
      JoinRun join = new JoinRun(1, List.of(Owner.of(1, 2, 3), other));
      join.minCount = 3;
      Recording recording = new Recording();
      new MemoryCarrier(join.members, SeededEntropy.of(1), recording)
          .run(
              worker ->
                  assertThatThrownBy(() -> join.work(worker)).isInstanceOf(RefusedException.class),
              master ->
                  assertThatThrownBy(() -> Join.lead(master, 0, List.of()))
                      .isInstanceOf(RefusedException.class));
      assertThat(recording.messages())
          .allMatch(message -> message.residues().length == 0)
          .filteredOn(message -> message.envelope().to().equals(PartyId.MASTER))
          .hasSize(3)
          .allMatch(message -> Arrays.equals(message.bytes(), new byte[4]));
    }
  }

  private static List<String> shape(int z, long trial, Owner... owners) {
    return record(new JoinRun(z, List.of(owners)), SeededEntropy.of(trial)).shape();
  }

  private static Recording record(JoinRun join, Function<PartyId, Entropy> entropy) {
    Recording recording = new Recording();
    join.run(entropy, recording);
    return recording;
  }
}

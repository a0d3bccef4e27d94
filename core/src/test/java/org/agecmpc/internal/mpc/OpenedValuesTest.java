package org.agecmpc.internal.mpc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.agecmpc.internal.party.Coalition;
import org.agecmpc.internal.party.PartyId;
import org.agecmpc.internal.party.Recording;
import org.agecmpc.internal.party.Recording.Message;
import org.agecmpc.internal.party.Trials;
import org.agecmpc.internal.party.Trials.Trial;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What is opened on purpose must hang on randomness that z workers lack, and on nothing else. */
class OpenedValuesTest {
  private static final int ROWS = 16;
  private static final BigInteger BOUND = BigInteger.valueOf(1000);
  private static final long[] ASCENDING = LongStream.range(0, ROWS).toArray();

  private static Watched round(int z) {
    return Watched.in(z, 4194301, 4194287);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void noZWorkersKnowARandomValueInAnyPrime(int z) {
    Watched round = Watched.withTwinPrimes(z);
    Trials<int[][]> trials =
        round.trials(
            evaluator -> {
              Residues one = evaluator.random(round.basis(), ROWS, 1);
              Residues other = evaluator.random(round.basis(), ROWS, 1);
              evaluator.revealResidues(Residues.concat(List.of(one, other)), Fact.NOISE);
            },
            master -> master.revealed(2 * ROWS, 1).cells);

    for (Coalition coalition : Coalition.all(z)) {
      assertAllCellsDiffer(coalition, trials.first().result(), trials.again(coalition, 1).result());
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void theMasterGetsAVerdictTimesAUnitThatZWorkersLackAndNeverOpen(int z) {
    Watched round = Watched.withTwinPrimes(z);
    Trials<int[][]> trials =
        round.trials(
            evaluator ->
                Verdicts.release(evaluator, round.ones(Degree.SINGLE, 32), Fact.COUNTS_PASS),
            master -> master.revealed(32, 1).cells);

    for (Coalition coalition : Coalition.all(z)) {
      Trial<int[][]> again = trials.again(coalition.withMaster(), 1);
      assertAllCellsDiffer(coalition, trials.first().result(), again.result());
      assertAllCellsDiffer(coalition, opened(round, again.recording()).get(0), again.result());
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void theWorkersGetAVerdictTimesAUnitThatZOfThemLackAndNeverOpen(int z) {
    Watched round = Watched.withTwinPrimes(z);
    Trials<Boolean> trials =
        round.trials(
            evaluator -> Verdicts.open(evaluator, round.ones(Degree.SINGLE, 32), Fact.COUNTS_PASS));
    int[][] first = opened(round, trials.first().recording()).get(1);

    for (Coalition coalition : Coalition.all(z)) {
      List<int[][]> again = opened(round, trials.again(coalition, 1).recording());
      assertAllCellsDiffer(coalition, first, again.get(1));
      assertAllCellsDiffer(coalition, again.get(0), again.get(1));
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void aMasterWhoIgnoresAVerdictOfNoGetsOnlyZeros(int z) {
    Watched round = round(z);
    Trials<List<BigInteger>> trials =
        round.trials(
            evaluator ->
                Verdicts.release(
                    evaluator, round.column(0), round.column(7).within(BOUND), Fact.GROUP_SUMS),
            master ->
                List.of(master.revealed(1, 1).integers()[0], master.revealed(1, 1).integers()[0]));

    assertThat(trials.first().result()).containsOnly(BigInteger.ZERO);
  }

  @ParameterizedTest
  @CsvSource({"1,false", "1,true", "2,false", "2,true", "3,false", "3,true"})
  void noZWorkersKnowTheOrderOfAShuffleOrOfTheNext(int z, boolean next) {
    Watched round = round(z);
    Residues rows = round.column(ASCENDING).within(BOUND);
    Trials<BigInteger[]> trials =
        round.trials(
            evaluator -> {
              Shuffle shuffle = new Shuffle(evaluator, ROWS);
              evaluator.reveal((next ? shuffle.next(ROWS) : shuffle).apply(rows), Fact.RESULT);
            },
            master -> master.revealed(ROWS, 1).integers());

    for (Coalition coalition : Coalition.all(z)) {
      assertThat(trials.again(coalition, 1).result())
          .as("the order, to %s", coalition)
          .containsExactlyInAnyOrder(trials.first().result())
          .isNotEqualTo(trials.first().result());
    }
  }

  /** Orders of two rows commute, so the same seeds in any sequence would undo the first shuffle. */
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void theNextShuffleHasSeedsOfItsOwn(int z) {
    Watched round = round(z);
    Residues pair = round.column(0, 1).within(BOUND);
    Trials<BigInteger[]> trials =
        round.trials(
            evaluator -> {
              List<Residues> tops = new ArrayList<>();
              for (int k = 0; k < ROWS; k++) {
                Shuffle shuffle = new Shuffle(evaluator, 2);
                tops.add(shuffle.next(2).apply(shuffle.apply(pair)).slice(0, 1, 1));
              }
              evaluator.reveal(Residues.concat(tops), Fact.RESULT);
            },
            master -> master.revealed(ROWS, 1).integers());

    assertThat(trials.first().result()).containsOnly(BigInteger.ZERO, BigInteger.ONE);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void noZWorkersKnowTheKeyOfTheTags(int z) {
    Trials<Boolean> trials =
        round(z)
            .trials(
                evaluator ->
                    new Tagger(evaluator, 1)
                        .tags(
                            "T",
                            (first, rows, into) -> Arrays.fill(into, (byte) 1),
                            new Shuffle(evaluator, 1)));
    List<BigInteger> first = Watched.tags(trials.first().recording(), z, "T", 1);

    for (Coalition coalition : Coalition.all(z)) {
      assertThat(Watched.tags(trials.again(coalition, 1).recording(), z, "T", 1))
          .as("the tag, to %s", coalition)
          .isNotEqualTo(first);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void theComparisonsOfASortFollowAnOrderThatZWorkersLack(int z) {
    Trials<Boolean> trials = sort(z, ASCENDING);
    List<String> first = comparisons(z, trials.first());

    for (Coalition coalition : z < 3 ? Coalition.all(z) : List.of(Coalition.alternating(z))) {
      assertThat(comparisons(z, trials.again(coalition, 1)))
          .as("to %s", coalition)
          .isNotEqualTo(first);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void theOpenedPlacesOfRowsAreInAnOrderThatZWorkersLack(int z) {
    Watched round = Watched.in(z, 4194301);
    Residues places = round.column(LongStream.range(0, 32).toArray()).within(BOUND);
    Trials<Boolean> trials =
        round.trials(evaluator -> Placing.move(evaluator, places, places.select(0, 0, 0)));
    Function<Trial<Boolean>, int[]> seen = trial -> lastOpened(round, trial.recording());
    int[] first = seen.apply(trials.first());
    assertThat(first).containsExactlyInAnyOrder(IntStream.range(0, 32).toArray());
    for (Coalition coalition : z < 3 ? Coalition.all(z) : List.of(Coalition.alternating(z))) {
      assertThat(seen.apply(trials.again(coalition, 1))).as("to %s", coalition).isNotEqualTo(first);
    }
  }

  /** The sum of each worker's last 32 residues to the next. */
  private static int[] lastOpened(Watched round, Recording recording) {
    Primes primes = round.primes();
    int workers = 2 * round.basis().z() + 1;
    int[][] sum = new int[1][32];
    for (int n = 0; n < workers; n++) {
      Message last =
          recording.between(PartyId.worker(n), PartyId.worker((n + 1) % workers)).stream()
              .filter(sent -> sent.bytes().length == primes.bytes(32))
              .reduce((earlier, later) -> later)
              .orElseThrow();
      primes.add(
          1, Watched.lanes(primes, last).map(Message::residues).toArray(int[][]::new), sum, 0, 32);
    }
    return sum[0];
  }

  /** All three columns are sorted already, so one shuffle must make them look alike. */
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void theComparisonsOfASortShowNeitherTiesNorGaps(int z) {
    Trial<Boolean> distinct = sort(z, ASCENDING).first();

    for (long[] keys :
        List.of(new long[ROWS], Arrays.stream(ASCENDING).map(n -> n / 5 * 500 - 700).toArray())) {
      Trial<Boolean> tied = sort(z, keys).first();
      assertThat(comparisons(z, tied)).isNotEmpty().isEqualTo(comparisons(z, distinct));
      assertThat(tied.recording().shape()).isEqualTo(distinct.recording().shape());
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4})
  void arithmeticOpensNothingAndSendsAlikeForAllValues(int z) {
    Recording zeros = arithmetic(z, 0, 0, 0);

    assertThat(arithmetic(z, -1000, 1000, 7).shape()).isEqualTo(zeros.shape());
    assertThat(zeros.messages())
        .extracting(message -> Arrays.toString(message.bytes()))
        .as("messages, of which an opening sends the same to all")
        .doesNotHaveDuplicates();
    assertThat(zeros.messages())
        .noneMatch(message -> message.envelope().to().equals(PartyId.MASTER));
  }

  @Test
  void aRowOfVerdictsIsRefusedSinceOneUnitWouldShowTheirRatios() {
    Watched round = round(1);
    Residues row = round.column(3, 6).shaped(1, 2);

    assertThatThrownBy(
            () -> round.trials(evaluator -> Verdicts.open(evaluator, row, Fact.COUNTS_PASS)))
        .hasMessageContaining("one column");
    assertThatThrownBy(
            () -> round.trials(evaluator -> Verdicts.release(evaluator, row, Fact.COUNTS_PASS)))
        .hasMessageContaining("one column");
  }

  @Test
  void aKeyOfSeveralColumnsIsRefusedRatherThanSortedByItsFirst() {
    Watched round = round(1);
    Residues pairs = round.column(1, 3, 1, 2).within(BOUND).shaped(2, 2);

    assertThatThrownBy(
            () -> round.trials(evaluator -> Sorting.sort(evaluator, List.of(pairs), pairs)))
        .hasMessageContaining("one column");
  }

  private static Recording arithmetic(int z, long... values) {
    Watched round = round(z);
    Residues column = round.column(values).within(BOUND);
    return round
        .trials(
            evaluator -> {
              evaluator.evaluate(Signs.isNegative(evaluator, column));
              evaluator.evaluate(Conversion.toBits(evaluator, column));
              evaluator.evaluate(Division.roughBits(evaluator, column, BigInteger.TEN));
              Division.rounded(evaluator, column, BigInteger.TEN);
            })
        .first()
        .recording();
  }

  private static Trials<Boolean> sort(int z, long[] keys) {
    Watched round = round(z);
    Residues column = round.column(keys).within(BOUND);
    return round.trials(evaluator -> Sorting.sort(evaluator, List.of(column), column));
  }

  /** So few rows open as one word, with its padding. */
  private static List<String> comparisons(int z, Trial<Boolean> trial) {
    return Watched.openedBits(trial.recording(), z, sent -> sent.bytes().length == Integer.BYTES)
        .stream()
        .map(Arrays::toString)
        .toList();
  }

  /** The openings of 32 residues, by prime. */
  private static List<int[][]> opened(Watched round, Recording recording) {
    Primes primes = round.primes();
    List<int[][]> opened = new ArrayList<>();
    for (List<Message> terms :
        Watched.openings(
            recording, round.basis().z(), sent -> sent.bytes().length == primes.bytes(32))) {
      int[][] sum = new int[primes.lanes()][32];
      for (Message term : terms) {
        primes.add(
            1,
            Watched.lanes(primes, term).map(Message::residues).toArray(int[][]::new),
            sum,
            0,
            32);
      }
      opened.add(sum);
    }
    return opened;
  }

  /** Within a prime and between primes, but for two values that chance may repeat. */
  private static void assertAllCellsDiffer(Coalition coalition, int[][] one, int[][] other) {
    int[] all =
        Stream.of(one, other).flatMap(Arrays::stream).flatMapToInt(Arrays::stream).toArray();
    assertThat(Arrays.stream(all).distinct().count())
        .as("distinct values, to %s", coalition)
        .isGreaterThanOrEqualTo(all.length - 2);
  }
}

package org.agecmpc.internal.mpc;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.agecmpc.internal.field.SmallField;
import org.agecmpc.internal.party.Coalition;
import org.agecmpc.internal.party.Masks;
import org.agecmpc.internal.party.Trials;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * With a coalition's own seeds held still, every step that sends shares must still hide them. All
 * other blocks are made of these steps.
 */
class MaskingTest {
  /** Every coalition looks at a short step, and one at a step of two messages. */
  record Setting(Watched round, boolean isLong) {
    int z() {
      return round.basis().z();
    }

    int cells(int perMessage) {
      return Masks.WINDOW + (isLong ? perMessage : 0);
    }

    int residues() {
      return cells(round.span(round.primes()));
    }

    /** How bits travel between the workers. */
    Words field() {
      return z() == 1 ? Words.BITS : new Words(SmallField.ofAtLeast(2 * z() + 2));
    }

    int words(Words alphabet) {
      return Masks.WINDOW / Integer.SIZE + (isLong ? round.span(alphabet) : 0);
    }

    List<Coalition> coalitions() {
      return isLong ? List.of(Coalition.alternating(z())) : Coalition.all(z());
    }

    /** A short step runs twice, so that a mask which serves two calls shows. */
    Trials<Boolean> trials(Consumer<Evaluator> worker, Consumer<MasterSide> master) {
      return round.trials(
          isLong ? worker : worker.andThen(worker),
          side -> {
            (isLong ? master : master.andThen(master)).accept(side);
            return true;
          });
    }

    void assertUniform(Alphabet alphabet, Consumer<Evaluator> worker) {
      assertUniformBut(0, alphabet, trials(worker, master -> {}), coalitions());
    }

    /** Each of z + 1 others sends all z the same term, and z of those terms are free. */
    void assertOnlyTheSumShows(Alphabet alphabet, Consumer<Evaluator> worker) {
      assertUniformBut(z() * z(), alphabet, trials(worker, master -> {}), coalitions());
    }

    @Override
    public String toString() {
      return "z = " + z() + (isLong ? ", two messages" : "");
    }
  }

  private static final int MASTERS_BLOCK = 1 << 16;

  static Stream<Setting> shortSteps() {
    return Stream.of(1, 2, 3).map(z -> new Setting(Watched.withTwinPrimes(z), false));
  }

  static Stream<Setting> settings() {
    return Stream.concat(shortSteps(), shortSteps().map(each -> new Setting(each.round, true)));
  }

  @ParameterizedTest
  @MethodSource("settings")
  void zWorkersSeeNothingOfAResharedProduct(Setting setting) {
    Residues product = setting.round.ones(Degree.DOUBLE, setting.residues());
    setting.assertUniform(setting.round.primes(), evaluator -> evaluator.reshare(product));
  }

  @ParameterizedTest
  @MethodSource("settings")
  void zWorkersSeeNothingOfAProductThatIsHandedToItsHolders(Setting setting) {
    Residues product = setting.round.ones(Degree.DOUBLE, setting.residues());
    int[] holders = IntStream.rangeClosed(0, setting.z()).map(k -> k + 1).toArray();
    setting.assertUniform(
        setting.round.primes(),
        evaluator -> HeldTerms.atHolders(evaluator.committee, product, holders));
  }

  @ParameterizedTest
  @MethodSource("settings")
  void zWorkersSeeNothingOfAnOpenedProductButItsValue(Setting setting) {
    Residues product = setting.round.ones(Degree.DOUBLE, setting.residues());
    setting.assertOnlyTheSumShows(
        setting.round.primes(), evaluator -> evaluator.open(product, Fact.RESULT));
  }

  @ParameterizedTest
  @MethodSource("settings")
  void zWorkersSeeNothingOfOpenedBitsButTheirValue(Setting setting) {
    int[] terms = new int[setting.words(Words.BITS)];
    setting.assertOnlyTheSumShows(Words.BITS, evaluator -> evaluator.open(terms, Fact.TAGS, 1));
  }

  @ParameterizedTest
  @MethodSource("settings")
  void zWorkersSeeNothingOfTheMastersInput(Setting setting) {
    BigInteger[] values = new BigInteger[setting.cells(MASTERS_BLOCK)];
    Arrays.fill(values, BigInteger.ONE);
    assertUniformBut(
        0,
        setting.round.primes(),
        setting.trials(evaluator -> evaluator.input(values.length), master -> master.input(values)),
        setting.coalitions());
  }

  @ParameterizedTest
  @MethodSource("settings")
  void theMasterWithZWorkersSeesNothingOfAProductButItsValue(Setting setting) {
    Residues product = setting.round.ones(Degree.DOUBLE, setting.cells(MASTERS_BLOCK));
    assertUniformBut(
        1,
        setting.round.primes(),
        setting.trials(
            evaluator -> evaluator.reveal(product, Fact.RESULT),
            master -> master.revealed(product.rows(), 1)),
        setting.coalitions().stream().map(Coalition::withMaster).toList());
  }

  @ParameterizedTest
  @MethodSource("settings")
  void zWorkersSeeNothingOfAnAnd(Setting setting) {
    int words = setting.words(setting.field());
    setting.assertUniform(
        setting.field(),
        evaluator -> {
          Bits bit = zeros(evaluator, words);
          evaluator.evaluate(bit.and(bit));
        });
  }

  @ParameterizedTest
  @MethodSource("settings")
  void zWorkersSeeNothingOfTheHoldersOwnBits(Setting setting) {
    int[] own = new int[setting.words(setting.field())];
    setting.assertUniform(
        setting.field(),
        evaluator -> evaluator.shareEach(evaluator.nextHolders(), 1, own.length, own));
  }

  @ParameterizedTest
  @MethodSource("shortSteps")
  void zWorkersSeeNothingOfBitsThatBecomeResidues(Setting setting) {
    Trials<Boolean> trials =
        setting.round.trials(
            evaluator ->
                Conversion.eachBit(
                    evaluator, zeros(evaluator, Masks.WINDOW / Integer.SIZE), evaluator.basis()));
    assertUniformBut(0, setting.round.primes(), trials, setting.coalitions());
  }

  /** One row has one order, so a permutation cannot stand in for a mask. */
  @ParameterizedTest
  @MethodSource("shortSteps")
  void everyHandOverOfAShuffleIsMaskedEvenIfTheValuesArePublic(Setting setting) {
    Residues row = Residues.filled(setting.round.basis(), 1, Masks.WINDOW, BigInteger.ONE);
    Trials<Boolean> trials =
        setting.round.trials(
            evaluator -> {
              Shuffle shuffle = new Shuffle(evaluator, 1);
              shuffle.next(1).apply(shuffle.apply(row));
            });
    assertUniformBut(0, setting.round.primes(), trials, setting.coalitions());
  }

  @ParameterizedTest
  @MethodSource("shortSteps")
  void everyHandOverOfKeysIsMasked(Setting setting) {
    int words = 1024 + Masks.WINDOW;
    setting.assertUniform(
        Words.BITS,
        evaluator ->
            new Shuffle(evaluator, 1).apply(Words.BITS, new int[1][words], words, done -> {}));
  }

  @ParameterizedTest
  @MethodSource("settings")
  void zWorkersSeeNothingOfTheRowsThatTwoSetsShare(Setting setting) {
    int rows = setting.words(setting.field()) * Integer.SIZE;
    setting.assertUniform(
        setting.field(),
        evaluator -> {
          BitRows none = BitRows.none(evaluator, 1, rows);
          none.and(evaluator, none);
        });
  }

  @ParameterizedTest
  @MethodSource("shortSteps")
  void zWorkersSeeNothingOfTheSizesOfSets(Setting setting) {
    Trials<Boolean> trials =
        setting.round.trials(
            evaluator ->
                BitRows.none(evaluator, Masks.WINDOW, 1).sizes(evaluator, evaluator.basis()));
    assertUniformBut(0, setting.round.primes(), trials, setting.coalitions());
  }

  /** A later query takes the order from its notes, but not the masks. */
  @ParameterizedTest
  @MethodSource("shortSteps")
  void keysThatTravelOnAreMaskedAfreshInARecalledOrder(Setting setting) {
    int words = Masks.WINDOW / Integer.SIZE;
    setting.assertUniform(
        Words.BITS,
        evaluator -> {
          Shuffle shuffle = Shuffle.recalled(evaluator, 1, ByteBuffer.allocate(1 << 12));
          shuffle.apply(Words.BITS, new int[1][words], words, done -> {});
          shuffle.handBack(Words.BITS, new int[1][words], words);
        });
  }

  /** Matched rows travel in one prime at a time. */
  @ParameterizedTest
  @CsvSource({"1,false", "1,true", "2,false", "3,true"})
  void theMatchedRowsAreSharedAfreshInEachPrime(int z, boolean shuffledTwice) {
    Watched round = Watched.in(z, 4194301, 4194301);
    StoredShares row =
        StoredShares.of(1, Masks.WINDOW, (field, first, rows, into) -> Arrays.fill(into, 1));
    Trials<Boolean> trials =
        round.trials(
            evaluator -> {
              Shuffle shuffle = new Shuffle(evaluator, 1);
              try (Spill into =
                  new Spill(
                      round.basis(), 1, List.of(new ColumnRun(0, Masks.WINDOW)), Path.of(""))) {
                new RowSelection(
                        evaluator, shuffle, new int[1], shuffledTwice ? shuffle.next(1) : null)
                    .copy(row, into);
              }
            });
    assertUniformBut(0, Watched.in(z, 4194301).primes(), trials, Coalition.all(z));
  }

  private static Bits zeros(Evaluator evaluator, int words) {
    int lanes = BitSharing.of(evaluator.committee).lanes();
    return new Bits(words * Integer.SIZE, List.of(BitGate.leaf(new int[lanes][words])), false);
  }

  private static void assertUniformBut(
      int relations, Alphabet alphabet, Trials<Boolean> trials, List<Coalition> coalitions) {
    List<Masks> views =
        coalitions.stream()
            .map(each -> trials.masks(each, message -> Watched.lanes(alphabet, message)))
            .toList();
    assertThat(views).anyMatch(masks -> !masks.isEmpty());
    views.forEach(masks -> masks.assertUniformBut(relations));
  }
}

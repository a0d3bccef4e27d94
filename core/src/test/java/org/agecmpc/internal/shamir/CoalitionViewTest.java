package org.agecmpc.internal.shamir;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.agecmpc.internal.analysis.Verdicts;
import org.agecmpc.internal.code.Points;
import org.agecmpc.internal.field.Field;
import org.agecmpc.internal.party.Coalition;
import org.agecmpc.internal.party.Masks;
import org.agecmpc.internal.party.PartyId;
import org.agecmpc.internal.party.Recording;
import org.agecmpc.internal.party.Trials;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * With a coalition's own seeds held still, each block on whole shares must still hide its values.
 */
class CoalitionViewTest {
  /** Who looks at how many cells. */
  record Setting(int z, Basis basis, int cells, List<Coalition> coalitions) {
    Setting(int z, int cells, List<Coalition> coalitions) {
      this(z, threePrimes(z), cells, coalitions);
    }

    private static Basis threePrimes(int z) {
      int[] points = IntStream.rangeClosed(1, 2 * z + 1).toArray();
      return new Basis(
          z,
          Stream.of(4194301, 4194287, 4194277).map(p -> new Points(new Field(p), points)).toList());
    }

    Shares ones(Degree degree) {
      return new Shares(basis, degree, cells, 1).plus(BigInteger.ONE);
    }

    /** A short step runs twice, so that a mask which serves two calls shows. */
    Trials<Boolean> trials(Consumer<Shamir> worker, Consumer<ShamirMaster> master) {
      boolean twice = cells <= Messages.MOST;
      return Trials.of(
          z,
          context -> (twice ? worker.andThen(worker) : worker).accept(new Shamir(context, basis)),
          context ->
              (twice ? master.andThen(master) : master).accept(new ShamirMaster(context, basis)));
    }

    @Override
    public String toString() {
      return "z = " + z + ", " + cells + " cells";
    }
  }

  /** At each z, every coalition on a short value, and one on a value of two messages. */
  static Stream<Setting> settings() {
    return Stream.of(1, 2, 3)
        .flatMap(
            z ->
                Stream.of(
                    new Setting(z, Masks.WINDOW, Coalition.all(z)),
                    new Setting(
                        z, Messages.MOST + Masks.WINDOW, List.of(Coalition.alternating(z)))));
  }

  @ParameterizedTest
  @MethodSource("settings")
  void zWorkersSeeNothingOfAResharedProduct(Setting setting) {
    assertUniform(setting, shamir -> shamir.reshare(setting.ones(Degree.DOUBLE)), master -> {});
  }

  @ParameterizedTest
  @MethodSource("settings")
  void zWorkersSeeNothingOfTheMastersInput(Setting setting) {
    BigInteger[] values = new BigInteger[setting.cells];
    Arrays.fill(values, BigInteger.ONE);
    assertUniform(
        setting, shamir -> shamir.input(values.length, 1), master -> master.input(values));
  }

  @ParameterizedTest
  @MethodSource("settings")
  void zWorkersSeeNothingOfATruncatedValue(Setting setting) {
    assertUniform(
        setting,
        shamir ->
            new FixedPoint(shamir).truncate(setting.ones(Degree.DOUBLE), 10, 4, shamir.basis()),
        master -> {});
  }

  @ParameterizedTest
  @MethodSource("settings")
  void theMasterWithZWorkersSeesNothingOfAProductButItsValue(Setting setting) {
    Trials<Boolean> trials =
        setting.trials(
            shamir -> shamir.reveal(setting.ones(Degree.DOUBLE)),
            master -> master.revealResidues(setting.cells, 1));
    for (Coalition coalition : setting.coalitions) {
      Masks masks = trials.masks(coalition.withMaster());
      assertThat(masks.isEmpty()).isFalse();
      masks.assertUniformBut(1);
    }
  }

  @ParameterizedTest
  @MethodSource("settings")
  void zWorkersSeeNothingOfAnOpenedProductButItsValue(Setting setting) {
    Trials<Boolean> trials =
        setting.trials(shamir -> shamir.open(setting.ones(Degree.DOUBLE)), master -> {});
    // Each of z + 1 others sends all z the same share, and z of those shares are free.
    int relations = setting.z * (setting.z + 1) - setting.z;
    for (Coalition coalition : setting.coalitions) {
      Masks masks = trials.masks(coalition);
      assertThat(masks.isEmpty()).isFalse();
      masks.assertUniformBut(relations);
    }
  }

  @ParameterizedTest
  @MethodSource("settings")
  void aVerdictOpensTimesAUnitThatZWorkersLack(Setting setting) {
    assertOpenedVaries(
        setting,
        setting.basis().primes(),
        Masks.WINDOW - 2,
        shamir -> Verdicts.open(shamir, setting.ones(Degree.SINGLE)));
  }

  /** Half of a window's signs change, give or take 8. */
  @ParameterizedTest
  @MethodSource("settings")
  void aSignOpensTimesACoinThatZWorkersLack(Setting setting) {
    assertOpenedVaries(
        setting,
        1,
        Masks.WINDOW / 2 - 6 * 8,
        shamir ->
            new FixedPoint(shamir)
                .extend(setting.ones(Degree.SINGLE).inPrimes(0, 1), shamir.basis()));
  }

  private static void assertUniform(
      Setting setting, Consumer<Shamir> worker, Consumer<ShamirMaster> master) {
    Trials<Boolean> trials = setting.trials(worker, master);
    List<Masks> views = setting.coalitions.stream().map(trials::masks).toList();
    assertThat(views).anyMatch(masks -> !masks.isEmpty());
    views.forEach(Masks::assertUniform);
  }

  /** In each of the first primes, so many cells of every window must open as another value. */
  private static void assertOpenedVaries(
      Setting setting, int primes, int changed, Consumer<Shamir> worker) {
    Trials<Boolean> trials = setting.trials(worker, master -> {});
    for (Coalition coalition : setting.coalitions) {
      Recording again = trials.again(coalition, 1).recording();
      for (int prime = 0; prime < primes; prime++) {
        long[] one = lastOpened(setting, trials.first().recording(), prime);
        long[] other = lastOpened(setting, again, prime);
        for (int at = 0; at < one.length; at += Masks.WINDOW) {
          assertThat(IntStream.range(at, at + Masks.WINDOW).filter(i -> one[i] != other[i]).count())
              .as("changed cells from %d on, in prime %d, to %s", at, prime, coalition)
              .isGreaterThanOrEqualTo(changed);
        }
      }
    }
  }

  /** Interpolates the shares that each worker last sent to the one behind it. */
  private static long[] lastOpened(Setting setting, Recording recording, int prime) {
    int workers = 2 * setting.z + 1;
    int modulus = setting.basis().field(prime).prime();
    int[] weights = setting.basis().weights(prime, IntStream.range(0, workers).toArray());
    long[] opened = new long[setting.cells];
    for (int from = 0; from < workers; from++) {
      int[] sent =
          recording
              .between(PartyId.worker(from), PartyId.worker((from + workers - 1) % workers))
              .stream()
              .filter(message -> message.prime() == modulus)
              .flatMapToInt(message -> Arrays.stream(message.residues()))
              .toArray();
      for (int i = 0; i < opened.length; i++) {
        long share = sent[sent.length - opened.length + i];
        opened[i] = Math.floorMod(opened[i] + weights[from] * share, modulus);
      }
    }
    return opened;
  }
}

package org.agecmpc.internal.mpc;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.agecmpc.Numbers;
import org.agecmpc.Options;
import org.agecmpc.internal.field.Field;
import org.agecmpc.internal.local.MemoryCarrier;
import org.agecmpc.internal.matrix.Published;
import org.agecmpc.internal.party.Coalition;
import org.agecmpc.internal.party.Entropy;
import org.agecmpc.internal.party.Masks;
import org.agecmpc.internal.party.Narrowed;
import org.agecmpc.internal.party.PartyId;
import org.agecmpc.internal.party.Recording;
import org.agecmpc.internal.party.SeededEntropy;
import org.agecmpc.internal.party.Span;
import org.agecmpc.internal.party.Trials;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * What z workers see of a stored model and of a product with it, alone, with the asker and with the
 * model's owner.
 */
@Tag("slow")
class CodedPrivacyTest {
  /** Enough for a window in every message, at any of these splits. */
  private static final int SIDE = 32;

  private static final Numbers WEIGHTS = Numbers.random(1, SIDE, SIDE, 9_999, 4);

  private static Options code(String scheme, int s, int t, int z) {
    return Options.defaults().withScheme(scheme).withS(s).withT(t).withZ(z);
  }

  /**
   * Neighbours from each worker on, which covers holders, the rest of the committee and helpers;
   * and every other worker.
   */
  private static List<Coalition> coalitions(int workers, int z) {
    return Stream.concat(
            IntStream.range(0, Math.min(workers, 2 * z + 2))
                .mapToObj(
                    first ->
                        new Coalition(
                            IntStream.range(0, z).map(k -> 1 << ((first + k) % workers)).sum(),
                            false)),
            Stream.of(Coalition.alternating(z)))
        .toList();
  }

  /**
   * The stored shares and the batch's are the same in all trials, as if the coalition had both the
   * owner's seeds and the asker's. So only the workers' own masks hide what it receives.
   */
  @ParameterizedTest
  @CsvSource({"auto,3,1,1", "age,2,2,1", "age,2,1,2", "cyclic,1,2,3"})
  void withTheOwnerAndTheAskerTheySeeOnlyUniformMessagesAndTheResult(
      String scheme, int s, int t, int z) {
    Published published = Published.of("W", WEIGHTS, code(scheme, s, t, z), Entropy.SECURE);
    CodedMatrix matrix = published.model().matrix();
    int[] members = IntStream.range(0, matrix.table().workers()).toArray();
    Watched whole = Watched.in(z, matrix.fields().stream().mapToInt(Field::prime).toArray());
    assertThat(whole.basis().primes()).isGreaterThan(1);
    Residues batch = whole.ones(Degree.SINGLE, SIDE * SIDE).shaped(SIDE, SIDE);
    // With these, each H(αₙ) is a constant, so a term of it that lacks a mask is one too.
    StoredShares zeros =
        StoredShares.of(
            matrix.shareRows(),
            matrix.shareColumns(),
            (field, first, rows, into) -> Arrays.fill(into, 0));
    for (boolean reveals : List.of(false, true)) {
      Trials<Boolean> trials =
          new Trials<>(
              (entropy, tap) ->
                  new MemoryCarrier(members, entropy, tap)
                      .run(
                          round -> {
                            CodedProducts products =
                                new CodedProducts(
                                    round, Map.of(0, new CodedProducts.Held(matrix, zeros)));
                            if (round.self().index() > 2 * z) {
                              products.help();
                              return;
                            }
                            Evaluator evaluator =
                                new Evaluator(
                                    Narrowed.toCommittee(round, z),
                                    whole.basis(),
                                    new Transcript(SharedRound.ANYTHING));
                            // The holders take turns, so a mask that serves two calls shows.
                            Residues product = products.multiply(evaluator, batch, 0);
                            if (reveals) {
                              evaluator.revealResidues(product, Fact.RESULT);
                            } else {
                              products.multiply(evaluator, batch, 0);
                            }
                            CodedProducts.dismiss(round, z);
                          },
                          round ->
                              !reveals
                                  || new MasterSide(Narrowed.toCommittee(round, z), whole.basis())
                                      .revealed(SIDE, SIDE)
                                      .isPublic()));
      for (Coalition workers : coalitions(members.length, z)) {
        Coalition coalition = reveals ? workers.withMaster() : workers;
        assertUniform(trials, coalition, whole, reveals ? 1 : 0);
      }
    }
  }

  /** All messages together have full rank, but for the one relation that the result is. */
  private static void assertUniform(
      Trials<Boolean> trials, Coalition coalition, Watched whole, int relations) {
    List<Recording.Message> one = view(trials.first(), coalition, whole);
    List<Recording.Message> other = view(trials.again(coalition, 1), coalition, whole);
    for (Field field : whole.basis().fields()) {
      Span span = new Span(field.prime());
      int messages = 0;
      for (int k = 0; k < one.size(); k++) {
        int[] a = one.get(k).residues();
        int[] b = other.get(k).residues();
        if (one.get(k).prime() == field.prime()) {
          span.add(IntStream.range(0, Masks.WINDOW).map(at -> a[at] - b[at]).toArray());
          messages++;
        }
      }
      assertThat(messages).isBetween(1, Masks.WINDOW - 40);
      assertThat(span.rank())
          .as("the rank of what %s receive in %s", coalition, field)
          .isBetween(messages - relations, messages);
    }
  }

  /** The calls to helpers hold nothing but shapes. */
  private static List<Recording.Message> view(
      Trials.Trial<Boolean> trial, Coalition coalition, Watched whole) {
    return trial.recording().viewOf(coalition).stream()
        .filter(message -> message.bytes().length != CodedProducts.CALL_BYTES)
        .flatMap(message -> Watched.lanes(whole.primes(), message))
        .toList();
  }

  /**
   * The asker has none of the owner's seeds, so two uploads of one matrix differ at will in any z
   * workers' shares.
   */
  @ParameterizedTest
  @CsvSource({"auto,3,1,1", "age,2,2,2", "cyclic,1,2,3"})
  void theStoredSharesOfZWorkersAreUniformAndEachIsAFraction(String scheme, int s, int t, int z) {
    List<Published> uploads =
        Stream.of(1, 2)
            .map(
                trial ->
                    Published.of(
                        "W",
                        WEIGHTS,
                        code(scheme, s, t, z),
                        SeededEntropy.of(trial).apply(PartyId.source(0))))
            .toList();
    CodedMatrix matrix = uploads.get(0).model().matrix();
    int cells = ((SIDE + s - 1) / s) * (SIDE / t);
    for (Coalition coalition : coalitions(matrix.table().workers(), z)) {
      for (Field field : matrix.fields()) {
        Span span = new Span(field.prime());
        for (int worker :
            IntStream.range(0, matrix.table().workers())
                .filter(n -> coalition.holds(PartyId.worker(n)))
                .toArray()) {
          int[][] shares = new int[2][cells];
          for (int k = 0; k < 2; k++) {
            StoredShares share = uploads.get(k).share(worker);
            assertThat(share.rows() * share.columns()).isEqualTo(cells);
            share.residues(field, 0, share.rows(), shares[k]);
          }
          span.add(IntStream.range(0, cells).map(at -> shares[0][at] - shares[1][at]).toArray());
        }
        assertThat(span.rank()).isEqualTo(z);
      }
    }
  }
}

package org.agecmpc.internal.join;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.agecmpc.internal.code.Points;
import org.agecmpc.internal.field.Block;
import org.agecmpc.internal.field.Field;
import org.agecmpc.internal.party.Coalition;
import org.agecmpc.internal.party.Recording;
import org.agecmpc.internal.party.Span;
import org.agecmpc.internal.party.Trials;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Each step that sends shares is linear in its masks. With the secrets and a coalition's own seeds
 * held still, what the coalition receives is uniform exactly if it spans its whole space. Steps run
 * twice in a round, so a mask that is used again lowers the rank too.
 */
class MaskingTest {
  private static final Field FIELD = new Field(65521);

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void whatZWorkersReceiveInAShuffleIsUniform(int z) {
    assertUniform(
        z, 2, 0, all -> new Shuffle(all, 2).apply(new Alphabet.Bits(8), new int[8], 4, done -> {}));
    assertUniform(
        z,
        FIELD.prime(),
        0,
        all -> new Shuffle(all, 2).apply(new Alphabet.Residues(FIELD), new int[2], 1, done -> {}));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void whatZWorkersReceiveOfTheMatchedRowsIsUniform(int z) {
    Points points = new Points(FIELD, new int[] {1, 2, 3, 4, 5});
    assertUniform(
        z,
        FIELD.prime(),
        0,
        all -> new RowSharing(all, points, all.lastGroup()).toShares(new Block(2, 1)));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void whatZWorkersReceiveInAnSboxIsUniform(int z) {
    assertUniform(
        z,
        2,
        0,
        all -> {
          PlaneSharing sharing = new PlaneSharing(all);
          sharing.begin(z == 1 ? 6 : 8);
          sharing.deal(new long[4][1], 4, new long[4][1], 1);
          sharing.deal(new long[4][1], z == 1 ? 2 : 4, new long[4][1], 1);
          sharing.send();
          sharing.receive(z == 1 ? 6 : 8);
        });
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void openedTermsTellNothingButTheirSum(int z) {
    // In each of two runs, z + 1 others send the same bit to all z; only z of these bits are free.
    assertUniform(z, 2, 2 * (z * (z + 1) - z), all -> TagOpening.open(all, new int[4], 8));
  }

  private static void assertUniform(int z, int prime, int determined, Consumer<Committee> step) {
    Trials<Boolean> trials =
        Trials.of(z, context -> step.andThen(step).accept(new Committee(context)), master -> {});
    int checked = 0;
    for (Coalition coalition : Coalition.all(z)) {
      int[] origin = view(trials.first().recording(), coalition);
      Span span = new Span(prime);
      int wanted = origin.length - determined;
      for (int trial = 1; span.rank() < wanted && trial < wanted + 30; trial++) {
        int[] view = view(trials.again(coalition, trial).recording(), coalition);
        Arrays.setAll(view, i -> view[i] - origin[i]);
        span.add(view);
      }
      assertThat(span.rank()).as("the rank of what %s receive", coalition).isEqualTo(wanted);
      checked += wanted;
    }
    assertThat(checked).isPositive();
  }

  /** Every residue, and the first bit of each 64, that reaches a coalition from outside. */
  private static int[] view(Recording recording, Coalition coalition) {
    return recording.viewOf(coalition).stream()
        .flatMapToInt(
            message ->
                IntStream.concat(
                    Arrays.stream(message.residues()),
                    IntStream.range(0, message.bytes().length / 8)
                        .map(word -> message.bytes()[8 * word] & 1)))
        .toArray();
  }
}

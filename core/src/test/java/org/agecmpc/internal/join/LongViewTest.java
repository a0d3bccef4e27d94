package org.agecmpc.internal.join;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.agecmpc.internal.code.Points;
import org.agecmpc.internal.field.Block;
import org.agecmpc.internal.field.Field;
import org.agecmpc.internal.party.Coalition;
import org.agecmpc.internal.party.Masks;
import org.agecmpc.internal.party.Trials;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The steps of a join on many cells, as z workers see them with their own seeds held still. {@link
 * MaskingTest} checks every bit of the same steps on a few cells.
 */
class LongViewTest {
  private static final List<Field> FIELDS = List.of(new Field(4194301), new Field(4194287));

  /** More than the 1024 cells that are masked in one call. */
  private static final int CELLS = 1024 + Masks.WINDOW;

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void everyHandOverOfAShuffleIsMasked(int z) {
    assertUniform(
        z,
        all -> {
          for (Shuffle shuffle : List.of(new Shuffle(all, 1), Shuffle.backwards(all, 1))) {
            shuffleOneRow(shuffle, new Alphabet.Bits(CELLS), CELLS);
            FIELDS.forEach(field -> shuffleOneRow(shuffle, new Alphabet.Residues(field), CELLS));
          }
        });
  }

  @Test
  void aHandOverOfTwoMessagesIsMaskedThroughout() {
    int cells = Alphabet.CELLS + Masks.WINDOW;
    assertUniform(
        1,
        all -> {
          Shuffle shuffle = new Shuffle(all, 1);
          shuffleOneRow(shuffle, new Alphabet.Bits(cells), cells);
          shuffleOneRow(shuffle, new Alphabet.Residues(FIELDS.get(0)), cells);
        });
  }

  /** One row has one order, so a permutation cannot stand in for a mask. */
  private static void shuffleOneRow(Shuffle shuffle, Alphabet alphabet, int cells) {
    shuffle.apply(alphabet, new int[cells], cells, done -> {});
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void theMatchedRowsAreSharedAfreshInEachPrime(int z) {
    int[] points = IntStream.rangeClosed(1, 2 * z + 1).toArray();
    assertUniform(
        z,
        all -> {
          for (Field field : FIELDS) {
            for (int group : List.of(all.lastGroup(), all.firstGroup())) {
              RowSharing sharing = new RowSharing(all, new Points(field, points), group);
              sharing.toShares(new Block(CELLS, 1));
              sharing.toShares(new Block(CELLS, 1));
            }
          }
        });
  }

  /** Masks are drawn for 256 planes at a time, so these take four draws. */
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void noTwoSboxesShareAMask(int z) {
    int sboxes = 200;
    int words = 4;
    assertUniform(
        z,
        all -> {
          PlaneSharing sharing = new PlaneSharing(all);
          sharing.begin(4 * words * sboxes);
          for (int k = 0; k < sboxes; k++) {
            sharing.deal(new long[4][words], 4, new long[4][words], words);
          }
          sharing.send();
          sharing.receive(4 * words * sboxes);
        });
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void openedTermsTellNothingButTheirSum(int z) {
    Trials<Boolean> trials =
        trials(z, all -> TagOpening.open(all, new int[CELLS * SlicedBlocks.INTS], 8));
    // Each of z + 1 others sends all z the same term, and z of those terms are free.
    Coalition.all(z).forEach(coalition -> trials.masks(coalition).assertUniformBut(z * z));
  }

  private static void assertUniform(int z, Consumer<Committee> step) {
    List<Masks> views = Coalition.all(z).stream().map(trials(z, step)::masks).toList();
    assertThat(views).anyMatch(masks -> !masks.isEmpty());
    views.forEach(Masks::assertUniform);
  }

  private static Trials<Boolean> trials(int z, Consumer<Committee> step) {
    return Trials.of(z, context -> step.accept(new Committee(context)), master -> {});
  }
}

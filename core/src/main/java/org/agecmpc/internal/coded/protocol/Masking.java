package org.agecmpc.internal.coded.protocol;

import java.util.Arrays;
import java.util.function.IntFunction;
import org.agecmpc.internal.field.KeyStream;
import org.jspecify.annotations.Nullable;

/**
 * The randomness of one contributor, for one upload or one round. Its values are addressed by
 * prime, sharing and position, so it must never meet two versions of the data.
 *
 * @param own a seed that nobody else gets
 * @param sharedWith the seed that a worker also has
 */
record Masking(KeyStream own, IntFunction<KeyStream> sharedWith) {

  /**
   * Appends the masks to a polynomial that has its data.
   *
   * @param ofData for a worker, the factors of the data at its point
   */
  void cover(
      Prime prime,
      Sharing sharing,
      @Nullable Seeding seeding,
      int firstRow,
      IntFunction<int[]> ofData,
      Polynomial into) {
    Coding coding = sharing.coding();
    long position = (long) firstRow * coding.shareColumns();
    int[][] masks = into.append(coding.masks.length);
    for (int k = 0; k < masks.length; k++) {
      KeyStream seed = seeding == null ? own : sharedWith.apply(seeding.workers()[k]);
      Streams.read(seed, prime, sharing, seeding == null ? k : 0, position, masks[k], into.cells());
    }
    into.weigh(
        seeding != null
            ? seeding.weights(ofData)
            : worker -> {
              int[] data = ofData.apply(worker);
              int[] weights = Arrays.copyOf(data, data.length + masks.length);
              int[] powers = prime.powers(sharing, worker);
              System.arraycopy(powers, coding.data.length, weights, data.length, masks.length);
              return weights;
            });
  }
}

package org.agecmpc.internal.relation;

import java.util.Arrays;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.agecmpc.internal.mpc.Evaluator;
import org.agecmpc.internal.mpc.KeyTerms;
import org.agecmpc.internal.mpc.Residues;
import org.jspecify.annotations.Nullable;

/**
 * A table's key, as one worker has it in one round.
 *
 * @param terms makes the hashes anew with each call, which may take traffic
 * @param classes if its tags are open, a number for each row: ascending, and equal for equal keys
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record SharedKey(Supplier<KeyTerms> terms, int @Nullable [] classes) {
  /** The class of a row without a key. */
  static final int NO_CLASS = Integer.MAX_VALUE;

  int[] open() {
    return Objects.requireNonNull(classes, "the key's tags are not open");
  }

  /** The first row of each class, and then the number of rows. */
  public int[] starts() {
    int[] all = open();
    return IntStream.rangeClosed(0, all.length)
        .filter(row -> row == 0 || row == all.length || all[row] != all[row - 1])
        .toArray();
  }

  /** That of some rows. */
  SharedKey rows(Evaluator evaluator, int[] wanted) {
    int[] all = classes;
    return new SharedKey(
        () -> terms.get().rows(evaluator, wanted),
        all == null
            ? null
            : Arrays.stream(wanted)
                .map(row -> row == Residues.NO_ROW ? NO_CLASS : all[row])
                .toArray());
  }
}

package org.agecmpc.internal.join;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import org.agecmpc.internal.party.PartyId;
import org.agecmpc.internal.party.Recording;

/** Reads the tags of a small join from its messages. */
public final class OpenedTags {
  private OpenedTags() {}

  /**
   * One input's tags, in the order that the workers see.
   *
   * @param nth counts the inputs of this name in the order in which they are opened
   */
  public static List<BigInteger> of(Recording recording, int z, String input, int nth, int rows) {
    int workers = 2 * z + 1;
    BigInteger[] sums = new BigInteger[rows];
    Arrays.fill(sums, BigInteger.ZERO);
    for (int from = 0; from < workers; from++) {
      byte[] terms =
          recording.between(PartyId.worker(from), PartyId.worker((from + 1) % workers)).stream()
              .filter(sent -> sent.envelope().stage().equals("opening the tags of " + input))
              .toList()
              .get(nth)
              .bytes();
      int size = terms.length / rows;
      for (int row = 0; row < rows; row++) {
        sums[row] = sums[row].xor(new BigInteger(1, terms, row * size, size));
      }
    }
    return List.of(sums);
  }
}

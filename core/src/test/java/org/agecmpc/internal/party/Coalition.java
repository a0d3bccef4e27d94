package org.agecmpc.internal.party;

import java.util.List;
import java.util.stream.IntStream;

/**
 * Parties that pool what they see.
 *
 * @param workers one bit for each worker's number
 */
public record Coalition(int workers, boolean master) {
  /** Every set of z among the workers 0 to 2z. */
  public static List<Coalition> all(int z) {
    return IntStream.range(0, 1 << (2 * z + 1))
        .filter(set -> Integer.bitCount(set) == z)
        .mapToObj(set -> new Coalition(set, false))
        .toList();
  }

  /** The workers 1, 3, and so on: one coalition, for a round that is too long to try all. */
  public static Coalition alternating(int z) {
    return new Coalition(0xaaaaaaaa & ((1 << (2 * z)) - 1), false);
  }

  public Coalition withMaster() {
    return new Coalition(workers, true);
  }

  public boolean holds(PartyId party) {
    return switch (party.role()) {
      case WORKER -> (workers >> party.index() & 1) != 0;
      case MASTER -> master;
      case SOURCE -> false;
    };
  }

  @Override
  public String toString() {
    return "workers "
        + IntStream.range(0, Integer.SIZE).filter(n -> holds(PartyId.worker(n))).boxed().toList()
        + (master ? " and the master" : "");
  }
}

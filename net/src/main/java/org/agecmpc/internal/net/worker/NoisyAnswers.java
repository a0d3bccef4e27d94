package org.agecmpc.internal.net.worker;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.agecmpc.internal.job.NoiseBook;
import org.agecmpc.internal.net.config.Texts;
import org.agecmpc.internal.net.ledger.Query;
import org.agecmpc.internal.party.Context;

/**
 * Gives a query one noisy answer for good. Every member has its shares of that on disk before any
 * writes the charge, and any two rounds share z + 1 members. So a later round finds the answer,
 * whoever is in it, and whenever this one broke off.
 *
 * @param committee the round's 2z + 1 members
 */
record NoisyAnswers(
    Context committee, KeptStore.Lease kept, Query query, Budgets.Reservation reservation)
    implements NoiseBook {
  private String name() {
    return KeptStore.PAID_FOR + query.file().digest();
  }

  @Override
  public Optional<Earlier> earlier() {
    try {
      Optional<Map.Entry<String, byte[]>> own = kept.findAnswer(name());
      List<String> stamps = bySeat(own.map(Map.Entry::getKey).orElse(""));
      int needed = stamps.size() / 2 + 1;
      for (String stamp : stamps) {
        int[] holders =
            IntStream.range(0, stamps.size())
                .filter(seat -> !stamp.isEmpty() && stamps.get(seat).equals(stamp))
                .limit(needed)
                .toArray();
        if (holders.length == needed) {
          reservation.chargeNoise(committee, stamp);
          return Optional.of(
              new Earlier(holders, own.map(Map.Entry::getValue).orElse(new byte[0])));
        }
      }
      reservation.requireNoNoiseBut(Set.of());
      return Optional.empty();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** What each member says, this one too. */
  private List<String> bySeat(String own) {
    List<String> stamps = new ArrayList<>();
    Gossip.exchange(committee, own.getBytes(StandardCharsets.UTF_8))
        .forEach(bytes -> stamps.add(new String(bytes, StandardCharsets.UTF_8)));
    stamps.add(Arrays.binarySearch(committee.members(), committee.self().index()), own);
    return stamps;
  }

  @Override
  public void keep(byte[] shares) {
    try {
      // Not the round's id: the master chooses that, and could give two answers one stamp.
      String stamp = Texts.digest(bySeat(Texts.freshId()));
      kept.keepAnswer(name(), query.file().versions(), stamp, shares);
      Gossip.exchange(committee, new byte[0]);
      reservation.chargeNoise(committee, stamp);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}

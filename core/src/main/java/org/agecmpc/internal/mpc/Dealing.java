package org.agecmpc.internal.mpc;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.agecmpc.internal.party.Committee;

/**
 * From terms to shares of degree z, as by Gennaro, Rabin and Rabin (1998): each dealer shares its
 * term afresh. The pieces for the z workers ahead come from seeds and fix the polynomial, so only
 * those for the z behind are sent. Any z pieces of a term are uniform, so it leaks nothing.
 */
final class Dealing {
  private Dealing() {}

  /** Shares of the sum of the dealers' terms. Only a dealer's source is read. */
  static int[][] sum(
      Committee committee, Alphabet alphabet, int[] dealers, int size, TermSource own) {
    int[][] sum = new int[alphabet.lanes()][size];
    run(
        new Wire(committee, alphabet, size),
        dealers,
        own,
        Collections.nCopies(dealers.length, sum));
    return sum;
  }

  /** Shares of each dealer's terms. */
  static List<int[][]> each(
      Committee committee, Alphabet alphabet, int[] dealers, int size, TermSource own) {
    List<int[][]> each =
        Arrays.stream(dealers).mapToObj(seat -> new int[alphabet.lanes()][size]).toList();
    run(new Wire(committee, alphabet, size), dealers, own, each);
    return each;
  }

  private static void run(Wire wire, int[] dealers, TermSource own, List<int[][]> shares) {
    Committee committee = wire.committee;
    int z = committee.z();
    int place = committee.placeIn(dealers);
    int[] seeded = IntStream.rangeClosed(1, z).map(committee::ahead).toArray();
    int[][][] known = new int[place < 0 ? 0 : z + 1][][];
    Arrays.setAll(known, k -> wire.newSpan());
    int[][] piece = place < 0 ? new int[0][] : wire.newSpan();
    wire.exchange(
        (first, count) -> {
          if (place >= 0) {
            own.read(first, count, known[0]);
            for (int k = 0; k < z; k++) {
              wire.alphabet.draw(committee.sharedWith(seeded[k]), known[k + 1], count);
            }
            for (int steps = 1; steps <= z; steps++) {
              wire.alphabet.interpolate(seeded, known, committee.ahead(-steps), piece, count);
              wire.send(committee.ahead(-steps), piece, count);
            }
            wire.alphabet.interpolate(seeded, known, committee.self(), piece, count);
            wire.alphabet.add(1, piece, shares.get(place), first, count);
          }
          for (int steps = 1; steps <= z; steps++) {
            int dealer = Committee.placeOf(committee.ahead(-steps), dealers);
            if (dealer >= 0) {
              wire.addDrawn(dealers[dealer], 1, shares.get(dealer), first, count);
            }
          }
        },
        (first, count) -> {
          for (int seat : seeded) {
            int dealer = Committee.placeOf(seat, dealers);
            if (dealer >= 0) {
              wire.addReceived(seat, shares.get(dealer), first, count);
            }
          }
        });
  }
}

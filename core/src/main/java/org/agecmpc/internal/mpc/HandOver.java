package org.agecmpc.internal.mpc;

import org.agecmpc.internal.party.Committee;

/**
 * One worker gives its term to another, and the sum of all terms stays as it is. The giver adds a
 * mask for each of z further workers, who subtract it. The taker and z − 1 others lack one of those
 * masks, so nothing leaks.
 */
final class HandOver {
  private HandOver() {}

  /**
   * Moves the terms in place. The giver's mean nothing afterwards.
   *
   * @param holders the z + 1 seats that go on with the terms, the taker among them
   */
  static void run(Wire wire, int giver, int taker, int[] holders, int[][] terms) {
    Committee committee = wire.committee;
    if (committee.self() == giver) {
      int[][] span = wire.newSpan();
      wire.forEachSpan(
          (first, count) -> {
            TermSource.of(terms).read(first, count, span);
            for (int holder : holders) {
              if (holder != taker) {
                wire.addDrawn(holder, 1, span, 0, count);
              }
            }
            wire.send(taker, span, count);
          });
    } else if (committee.self() == taker) {
      wire.forEachSpan((first, count) -> wire.addReceived(giver, terms, first, count));
    } else if (committee.placeIn(holders) >= 0) {
      wire.forEachSpan((first, count) -> wire.addDrawn(giver, -1, terms, first, count));
    }
  }
}

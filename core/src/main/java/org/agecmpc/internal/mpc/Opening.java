package org.agecmpc.internal.mpc;

import org.agecmpc.internal.party.Committee;

/**
 * Tells the sum of all workers' terms to all of them. A term can tell more than the sum, so each
 * goes under a fresh sharing of zero. Only the {@link Evaluator} calls this.
 */
final class Opening {
  private Opening() {}

  static int[][] run(Committee committee, Alphabet alphabet, int size, TermSource own) {
    Wire wire = new Wire(committee, alphabet, size);
    int[][] sum = new int[alphabet.lanes()][size];
    int[][] span = wire.newSpan();
    wire.exchange(
        (first, count) -> {
          own.read(first, count, span);
          wire.addZero(span, count);
          alphabet.add(1, span, sum, first, count);
          for (int steps = 1; steps < committee.size(); steps++) {
            wire.send(committee.ahead(steps), span, count);
          }
        },
        (first, count) -> {
          for (int steps = 1; steps < committee.size(); steps++) {
            wire.addReceived(committee.ahead(-steps), sum, first, count);
          }
        });
    return sum;
  }
}

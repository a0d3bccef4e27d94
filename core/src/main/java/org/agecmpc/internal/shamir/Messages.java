package org.agecmpc.internal.shamir;

/** Cuts a value into messages, in the order that its sender and its receivers both follow. */
final class Messages {
  /** The most residues of a message: few enough that a step's blocks stay in the cache. */
  static final int MOST = 1 << 16;

  /** What a party does with one message's cells. */
  interface Step {
    void run(int prime, int first, int count);
  }

  private Messages() {}

  static void forEach(Basis basis, int cells, Step step) {
    for (int prime = 0; prime < basis.primes(); prime++) {
      for (int first = 0; first < cells; first += MOST) {
        step.run(prime, first, Math.min(MOST, cells - first));
      }
    }
  }
}

package org.agecmpc.internal.job;

import java.util.Optional;

/**
 * Where a worker keeps its shares of one query's noisy answer, and pays for it. All members make
 * each call at the same point. Once one returns with an answer paid for, no round of the query ever
 * releases another.
 */
public interface NoiseBook {
  /** For a run that nobody pays for, and that no round follows. */
  NoiseBook NONE =
      new NoiseBook() {
        @Override
        public Optional<Earlier> earlier() {
          return Optional.empty();
        }

        @Override
        public void keep(byte[] shares) {}
      };

  /**
   * The answer of an earlier round.
   *
   * @param holders the seats of z + 1 members that have it, ascending
   * @param shares this worker's, if it is one of them
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Earlier(int[] holders, byte[] shares) {}

  /** Finds an earlier answer and pays for it if nobody has. Without one, new noise may be drawn. */
  Optional<Earlier> earlier();

  /** Keeps a new answer durably, and then pays for it. */
  void keep(byte[] shares);
}

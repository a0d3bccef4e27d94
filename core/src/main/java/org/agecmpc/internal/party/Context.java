package org.agecmpc.internal.party;

import java.util.OptionalInt;
import java.util.function.IntFunction;
import org.agecmpc.internal.field.Block;
import org.agecmpc.internal.field.Field;

/**
 * One party's view of one round. A protocol is written once against this, and runs in memory or
 * over gRPC. For one thread.
 *
 * <p>Messages between two parties arrive in order, and the receiver must know each one's size. To
 * rule out a deadlock, a party may count on only {@link #MAX_UNREAD} of its messages to one
 * receiver being unread; a further send may wait. So protocols send a chunk, and then read that
 * chunk.
 *
 * <p>Any call throws once the round cannot finish. The master then starts a new one, in which all
 * randomness is new.
 */
public interface Context {
  int MAX_UNREAD = 2;

  /** The most bytes of a message, or three for each residue. */
  int MAX_MESSAGE_BYTES = 3 << 20;

  /** Residues that are written out only when the carrier needs them. */
  interface Piece {
    /** Returns the residues, in the scratch block or in one of its own. Any thread may call it. */
    Block render(Block scratch);
  }

  PartyId self();

  /** The numbers of the workers in this round, ascending. They need not start at 0. */
  int[] members();

  Entropy entropy();

  /** Sends residues. The block is the caller's again on return. */
  void send(PartyId to, Block residues);

  /** Sends bytes. The array is the caller's again on return. */
  void send(PartyId to, byte[] bytes, int length);

  /** Sends residues whose ingredients must stay as they are until {@link #flush} has returned. */
  void offer(PartyId to, Piece piece);

  /** Waits until all that was offered has been rendered, which may take its receivers' reading. */
  void flush();

  /** Fills a block, which has the expected shape, with a party's next message. */
  void receive(PartyId from, Field field, Block into);

  /** Fills the start of an array with a party's next message, which has this length. */
  void receive(PartyId from, byte[] into, int length);

  /**
   * For the master: takes the next message of each of some workers, but may do without the slow or
   * lost ones, down to a needed number.
   *
   * @param into gives a worker's block, in the expected shape
   * @return the workers whose blocks were filled, ascending
   */
  default int[] gather(int[] workers, int needed, Field field, IntFunction<Block> into) {
    for (int worker : workers) {
      receive(PartyId.worker(worker), field, into.apply(worker));
    }
    return workers.clone();
  }

  /** For the master: goes on without a worker whose answer was wrong, or throws. */
  default void expel(int worker) {
    throw new WrongAnswerException(OptionalInt.of(worker));
  }

  /**
   * For a worker, before it gives the master any part of an answer to a question that the master
   * chose. A carrier that lets a job have several rounds counts these durably, over all of them,
   * and throws once the job has had its share.
   */
  default void countRelease() {}

  /**
   * For a worker on whole shares, before the round gives the master anything. All members call it
   * at the same point, so it may send and receive. It throws if the round must give nothing.
   */
  default void beforeFirstRelease() {}

  /** Throws if the round is over. */
  default void check() {}

  /** Names what this party does from now on, such as "shuffling". It must be public. */
  void begin(String stage);

  /** Tells how much of the stage is done, from 0 to 1. Long loops call it, so that they can end. */
  void progress(double fraction);
}

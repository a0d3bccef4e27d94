package org.agecmpc.internal.net.worker;

import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.agecmpc.internal.field.Block;
import org.agecmpc.internal.field.Field;
import org.agecmpc.internal.net.config.Member;
import org.agecmpc.internal.net.transport.BlockPacker;
import org.agecmpc.internal.net.transport.Failure;
import org.agecmpc.internal.net.transport.Links;
import org.agecmpc.internal.net.transport.ReplyStream;
import org.agecmpc.internal.net.transport.Signal;
import org.agecmpc.internal.net.transport.WorkerCall;
import org.agecmpc.internal.net.wire.FetchRequest;
import org.agecmpc.internal.net.wire.Reply;
import org.agecmpc.internal.net.wire.WorkerGrpc;

/**
 * One worker's streams to and from the other members of a round.
 *
 * <p>Every member sends a chunk to all its receivers before it reads that chunk, and streams have
 * separate windows. So the member that is furthest behind can always move, and none deadlocks.
 */
final class Peers implements AutoCloseable {
  /** A peer has failed this worker, which the master must hear of. */
  static final class LostException extends RuntimeException {
    private static final long serialVersionUID = 1L;
    final int peer;

    LostException(int peer, String reason) {
      super(reason);
      this.peer = peer;
    }
  }

  private final Rendezvous rendezvous;
  private final String round;
  private final Duration patience;
  private final Signal signal;
  private final Runnable check;
  private final Map<Integer, WorkerCall<FetchRequest>> incoming = new HashMap<>();
  private final Map<Integer, ReplyStream> outgoing = new HashMap<>();
  private final Map<Integer, BlockPacker> buffers = new HashMap<>();
  private final BlockPacker unpacker = new BlockPacker();

  /**
   * Joins a round.
   *
   * @param check throws if the round is no longer wanted
   */
  Peers(Rendezvous rendezvous, String round, Duration patience, Signal signal, Runnable check) {
    this.rendezvous = rendezvous;
    this.round = round;
    this.patience = patience;
    this.signal = signal;
    this.check = check;
    rendezvous.enter(round, signal);
  }

  void fetchFrom(Links links, Member sender, int self) {
    FetchRequest request = FetchRequest.newBuilder().setRound(round).setReceiver(self).build();
    incoming.put(sender.index(), links.call(sender, WorkerGrpc.getFetchMethod(), request, signal));
  }

  /** Throws if the round cannot go on. */
  void check() {
    check.run();
    for (WorkerCall<FetchRequest> feed : incoming.values()) {
      Failure failure = feed.failure(patience);
      if (failure != null) {
        throw new LostException(feed.worker().index(), failure.reason());
      }
    }
  }

  void await() {
    check();
    signal.await();
  }

  void send(int receiver, Block piece) {
    ReplyStream outlet = outgoing.get(receiver);
    while (outlet == null) {
      outlet = rendezvous.find(round, receiver);
      if (outlet == null) {
        await();
      } else {
        outlet.notifying(signal);
        outgoing.put(receiver, outlet);
      }
    }
    while (!outlet.isReady()) {
      if (outlet.hasEnded()) {
        throw new LostException(receiver, "it stopped fetching its pieces");
      }
      await();
    }
    BlockPacker wire = buffers.computeIfAbsent(receiver, unused -> new BlockPacker());
    outlet.send(Reply.newBuilder().setResidues(wire.pack(piece)).build());
  }

  /** Fills a block, which has the expected shape, with a sender's next piece. */
  void receive(int sender, Field field, Block into) {
    WorkerCall<FetchRequest> feed = Objects.requireNonNull(incoming.get(sender));
    while (feed.peek() == null && !feed.isDone()) {
      await();
    }
    Reply reply = feed.poll();
    if (reply == null || !unpacker.unpack(field, reply.getResidues(), into)) {
      throw new LostException(sender, "it sent a malformed piece");
    }
  }

  /** A receiver counts its pieces, so it cannot take an early end for a complete one. */
  @Override
  public void close() {
    rendezvous.leave(round);
    outgoing.values().forEach(ReplyStream::complete);
    incoming.values().forEach(WorkerCall::close);
  }
}

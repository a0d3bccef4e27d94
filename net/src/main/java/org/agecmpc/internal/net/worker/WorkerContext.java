package org.agecmpc.internal.net.worker;

import com.google.protobuf.ByteString;
import com.google.protobuf.UnsafeByteOperations;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;
import org.agecmpc.RefusedException;
import org.agecmpc.internal.field.Block;
import org.agecmpc.internal.field.Field;
import org.agecmpc.internal.net.config.Member;
import org.agecmpc.internal.net.transport.BlockPacker;
import org.agecmpc.internal.net.transport.Failure;
import org.agecmpc.internal.net.transport.Links;
import org.agecmpc.internal.net.transport.ReplyStream;
import org.agecmpc.internal.net.transport.Revisions;
import org.agecmpc.internal.net.transport.WorkerCall;
import org.agecmpc.internal.net.wire.FetchRequest;
import org.agecmpc.internal.net.wire.Progress;
import org.agecmpc.internal.net.wire.Reply;
import org.agecmpc.internal.net.wire.WorkerGrpc;
import org.agecmpc.internal.party.Context;
import org.agecmpc.internal.party.Entropy;
import org.agecmpc.internal.party.PartyId;
import org.jspecify.annotations.Nullable;

/**
 * A worker's context over gRPC. Each member fetches from each other on a stream with a window of
 * its own, so one slow reader holds up only what is sent to it.
 */
final class WorkerContext implements Context, AutoCloseable {
  /** A peer has failed this worker, which the master must hear of. */
  static final class LostException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    final int peer;

    LostException(int peer, String reason) {
      super(reason);
      this.peer = peer;
    }
  }

  /** What must be on this worker's disk before answers leave. */
  interface Bookkeeper {
    /** For a round in which whoever has the master's place gets no answer to any query. */
    Bookkeeper NONE =
        new Bookkeeper() {
          @Override
          public void beforeAnswer() {}

          @Override
          public void countRelease() {}
        };

    /** Runs once, before anything goes to the master. */
    void beforeAnswer() throws IOException;

    void countRelease() throws IOException;

    /** As {@link Context#beforeFirstRelease}. */
    default void beforeFirstRelease(Context context) throws IOException {}
  }

  private static final long PROGRESS_NANOS = 250_000_000;

  private final int self;
  private final int[] members;
  private final Rendezvous rendezvous;
  private final String round;
  private final Duration patience;
  private final MasterLine master;
  private final Map<Integer, WorkerCall<FetchRequest>> incoming = new HashMap<>();
  private final Map<Integer, ReplyStream> outgoing = new HashMap<>();
  private final Map<PartyId, BlockPacker> packers = new HashMap<>();
  private final BlockPacker unpacker = new BlockPacker();
  private final Block rendered = new Block();
  private final int revision;
  private final Bookkeeper books;
  private BiConsumer<ByteString, Boolean> masterTap = (message, sent) -> {};
  private boolean answering;
  private boolean silent;
  private String stage = "";
  private long reported = System.nanoTime();

  /**
   * Joins a round.
   *
   * @param revision of the messages between the members; 0 for a coded job
   */
  WorkerContext(
      int self,
      int[] members,
      Rendezvous rendezvous,
      String round,
      int revision,
      Duration patience,
      MasterLine master,
      Bookkeeper books) {
    this.self = self;
    this.members = members.clone();
    this.rendezvous = rendezvous;
    this.round = round;
    this.patience = patience;
    this.master = master;
    this.revision = revision;
    this.books = books;
    rendezvous.enter(round, master.signal);
  }

  void fetchFrom(Links links, Member sender) {
    FetchRequest request =
        FetchRequest.newBuilder()
            .setRound(Rendezvous.name(round, revision))
            .setReceiver(self)
            .build();
    incoming.put(
        sender.index(), links.call(sender, WorkerGrpc.getFetchMethod(), request, master.signal));
  }

  /**
   * Waits for every peer's call, and refuses a round whose members would misread each other. Their
   * calls are then left open, since a peer that saw one end would report a loss worth a retry.
   */
  void requireOneRevision(List<Member> workers) {
    Map<Member, Integer> revisions = new HashMap<>(Map.of(workers.get(self), revision));
    incoming.keySet().forEach(peer -> revisions.put(workers.get(peer), revisionOf(peer)));
    Revisions.requireOne(revisions);
    for (int peer : incoming.keySet()) {
      adopt(peer);
    }
  }

  private int revisionOf(int peer) {
    WorkerCall<FetchRequest> call = Objects.requireNonNull(incoming.get(peer));
    for (; ; await()) {
      Rendezvous.Caller caller = rendezvous.find(round, peer);
      if (caller != null) {
        return caller.revision();
      } else if (call.peek() != null || call.isDone()) {
        // The peer has come and gone, and it serves only its own revision.
        return revision;
      }
    }
  }

  @Override
  public void countRelease() {
    check();
    try {
      books.countRelease();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void beforeFirstRelease() {
    try {
      books.beforeFirstRelease(this);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public PartyId self() {
    return PartyId.worker(self);
  }

  @Override
  public int[] members() {
    return members.clone();
  }

  @Override
  public Entropy entropy() {
    return Entropy.SECURE;
  }

  @Override
  public void check() {
    master.check();
    for (WorkerCall<FetchRequest> call : incoming.values()) {
      Failure failure = call.failure(patience);
      if (failure != null) {
        throw new LostException(call.worker().index(), failure.reason());
      }
    }
  }

  private void await() {
    check();
    master.signal.await();
  }

  @Override
  public void send(PartyId to, Block residues) {
    ReplyStream stream = readyStream(to);
    send(to, stream, packers.computeIfAbsent(to, unused -> new BlockPacker()).pack(residues));
  }

  @Override
  public void send(PartyId to, byte[] bytes, int length) {
    // gRPC has copied a message by the time that it is sent.
    send(to, readyStream(to), UnsafeByteOperations.unsafeWrap(bytes, 0, length));
  }

  private void send(PartyId to, ReplyStream stream, ByteString message) {
    if (to.equals(PartyId.MASTER)) {
      masterTap.accept(message, true);
    }
    stream.send(Reply.newBuilder().setResidues(message).build());
  }

  /** Shows a listener each later message to or from the master, and whether this worker sent it. */
  void tapMaster(BiConsumer<ByteString, Boolean> listener) {
    masterTap = listener;
  }

  @Override
  public void offer(PartyId to, Piece piece) {
    send(to, piece.render(rendered));
  }

  @Override
  public void flush() {}

  private ReplyStream readyStream(PartyId to) {
    if (to.equals(PartyId.MASTER) && !answering) {
      try {
        books.beforeAnswer();
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
      answering = true;
    }
    ReplyStream stream = to.equals(PartyId.MASTER) ? master.replies : streamTo(to.index());
    while (!stream.isReady()) {
      master.check();
      if (stream.hasEnded()) {
        throw new LostException(to.index(), "it stopped fetching its pieces");
      }
      await();
    }
    return stream;
  }

  private ReplyStream streamTo(int receiver) {
    ReplyStream stream;
    while ((stream = adopt(receiver)) == null) {
      await();
    }
    return stream;
  }

  /** Returns a peer's call for its pieces, if it has come, and is of this worker's revision. */
  private @Nullable ReplyStream adopt(int receiver) {
    if (!outgoing.containsKey(receiver)) {
      Rendezvous.Caller caller = rendezvous.find(round, receiver);
      if (caller != null && caller.revision() == revision) {
        caller.outlet().notifying(master.signal);
        outgoing.put(receiver, caller.outlet());
      }
    }
    return outgoing.get(receiver);
  }

  @Override
  public void receive(PartyId from, Field field, Block into) {
    if (!unpacker.unpack(field, next(from), into)) {
      throw malformed(from);
    }
  }

  @Override
  public void receive(PartyId from, byte[] into, int length) {
    ByteString message = next(from);
    if (message.size() != length) {
      throw malformed(from);
    }
    message.copyTo(into, 0);
  }

  private ByteString next(PartyId from) {
    if (from.equals(PartyId.MASTER)) {
      ByteString message;
      while ((message = master.poll()) == null) {
        await();
      }
      masterTap.accept(message, false);
      return message;
    }
    WorkerCall<FetchRequest> call = Objects.requireNonNull(incoming.get(from.index()));
    while (call.peek() == null && !call.isDone()) {
      await();
    }
    Reply reply = call.poll();
    if (reply == null) {
      throw new LostException(from.index(), "it left the round early");
    }
    return reply.getResidues();
  }

  private static RuntimeException malformed(PartyId from) {
    return from.equals(PartyId.MASTER)
        ? new RefusedException("the master sent a malformed message")
        : new LostException(from.index(), "it sent a malformed piece");
  }

  /** Tells the master nothing of this round's progress. */
  void keepSilent() {
    silent = true;
  }

  @Override
  public void begin(String newStage) {
    stage = newStage;
  }

  @Override
  public void progress(double fraction) {
    check();
    if (!silent
        && master.converses()
        && self == members[0]
        && System.nanoTime() - reported > PROGRESS_NANOS
        && master.replies.isReady()) {
      reported = System.nanoTime();
      Progress.Builder progress = Progress.newBuilder().setStage(stage).setFraction(fraction);
      master.replies.send(Reply.newBuilder().setProgress(progress).build());
    }
  }

  /** A receiver counts its messages, so it cannot take an early end for a complete one. */
  @Override
  public void close() {
    rendezvous.leave(round);
    outgoing.values().forEach(ReplyStream::complete);
    incoming.values().forEach(WorkerCall::close);
  }
}

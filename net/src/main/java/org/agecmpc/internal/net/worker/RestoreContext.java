package org.agecmpc.internal.net.worker;

import com.google.protobuf.ByteString;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.agecmpc.internal.field.Block;
import org.agecmpc.internal.field.Field;
import org.agecmpc.internal.net.config.Identity;
import org.agecmpc.internal.net.transport.BlockPacker;
import org.agecmpc.internal.net.transport.Failure;
import org.agecmpc.internal.net.transport.Links;
import org.agecmpc.internal.net.transport.Signal;
import org.agecmpc.internal.net.transport.WorkerCall;
import org.agecmpc.internal.net.wire.Reply;
import org.agecmpc.internal.net.wire.RestoreRequest;
import org.agecmpc.internal.net.wire.WorkerGrpc;
import org.agecmpc.internal.party.Context;
import org.agecmpc.internal.party.Entropy;
import org.agecmpc.internal.party.PartyId;

/**
 * The context of a worker whose shares are restored: one call to each holder, on which it only
 * receives.
 */
final class RestoreContext implements Context, AutoCloseable {
  private final Identity identity;
  private final Signal signal = new Signal();
  private final Map<Integer, WorkerCall<RestoreRequest>> calls = new TreeMap<>();
  private final BlockPacker unpacker = new BlockPacker();

  RestoreContext(Identity identity, Links links, RestoreRequest request) {
    this.identity = identity;
    for (int holder : request.getHoldersList()) {
      calls.put(
          holder,
          links.call(
              identity.cluster().workers().get(holder),
              WorkerGrpc.getRestoreMethod(),
              request,
              signal));
    }
  }

  /** A holder has failed. */
  static final class FailedException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    final transient Failure failure;

    FailedException(Failure failure) {
      super(failure.toString());
      this.failure = failure;
    }
  }

  @Override
  public PartyId self() {
    return PartyId.MASTER;
  }

  @Override
  public int[] members() {
    return calls.keySet().stream().mapToInt(Integer::intValue).toArray();
  }

  @Override
  public Entropy entropy() {
    return Entropy.SECURE;
  }

  @Override
  public void receive(PartyId from, Field field, Block into) {
    if (!unpacker.unpack(field, next(from), into)) {
      throw failed(from, "it sent a malformed term");
    }
  }

  @Override
  public void receive(PartyId from, byte[] into, int length) {
    ByteString message = next(from);
    if (message.size() != length) {
      throw failed(from, "it sent a malformed term");
    }
    message.copyTo(into, 0);
  }

  private ByteString next(PartyId from) {
    WorkerCall<RestoreRequest> call = Objects.requireNonNull(calls.get(from.index()));
    while (call.peek() == null && !call.isDone()) {
      check();
      signal.await();
    }
    Reply reply = call.poll();
    if (reply == null) {
      throw failed(from, "it stopped before its last term");
    }
    return reply.getResidues();
  }

  private FailedException failed(PartyId holder, String reason) {
    return new FailedException(
        Failure.passing(identity.cluster().workers().get(holder.index()), reason));
  }

  @Override
  public void check() {
    for (WorkerCall<RestoreRequest> call : calls.values()) {
      Failure failure = call.failure(identity.cluster().patience());
      if (failure != null) {
        throw new FailedException(failure);
      }
    }
  }

  @Override
  public void send(PartyId to, Block residues) {
    throw onlyReceives();
  }

  @Override
  public void send(PartyId to, byte[] bytes, int length) {
    throw onlyReceives();
  }

  @Override
  public void offer(PartyId to, Piece piece) {
    throw onlyReceives();
  }

  private static UnsupportedOperationException onlyReceives() {
    return new UnsupportedOperationException("a worker that is being restored sends nothing");
  }

  @Override
  public void flush() {}

  @Override
  public void begin(String stage) {}

  @Override
  public void progress(double fraction) {}

  @Override
  public void close() {
    calls.values().forEach(WorkerCall::close);
  }
}

package org.agecmpc.internal.net.transport;

import io.grpc.ClientCall;
import io.grpc.Grpc;
import io.grpc.Metadata;
import io.grpc.Status;
import java.net.SocketAddress;
import java.time.Duration;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.agecmpc.internal.net.config.Member;
import org.agecmpc.internal.net.wire.Reply;
import org.jspecify.annotations.Nullable;

/**
 * The caller's end of a call. Nothing blocks, so one thread can tend many, and the worker is held
 * back until its replies are taken.
 *
 * @param <T> the type of the requests
 */
public final class WorkerCall<T> implements AutoCloseable {
  private static final int READ_AHEAD = 2;

  private final Line connection;
  private final ClientCall<T, Reply> call;
  private final Queue<Reply> replies = new ConcurrentLinkedQueue<>();
  private volatile long heard = System.nanoTime();
  private volatile @Nullable Status end;

  private WorkerCall(Line connection, ClientCall<T, Reply> call) {
    this.connection = connection;
    this.call = call;
  }

  static <T> WorkerCall<T> start(
      Line connection, ClientCall<T, Reply> call, Metadata headers, Signal signal) {
    WorkerCall<T> feed = new WorkerCall<>(connection, call);
    call.start(
        new ClientCall.Listener<>() {
          @Override
          public void onMessage(Reply reply) {
            feed.heard = System.nanoTime();
            connection.noteHeard();
            if (reply.getBodyCase() == Reply.BodyCase.BODY_NOT_SET) {
              call.request(1);
            } else {
              feed.replies.add(reply);
              signal.ring();
            }
          }

          @Override
          public void onReady() {
            signal.ring();
          }

          @Override
          public void onClose(Status status, Metadata trailers) {
            feed.end = status;
            signal.ring();
          }
        },
        headers);
    call.request(READ_AHEAD);
    return feed;
  }

  public Member worker() {
    return connection.worker();
  }

  /** Where the worker answered this call, if no proxy lies between. */
  @Nullable SocketAddress directAddress() {
    return connection instanceof Connection shared && !shared.isProxied()
        ? call.getAttributes().get(Grpc.TRANSPORT_ATTR_REMOTE_ADDR)
        : null;
  }

  /** Whether a request would be copied at once, with little queued before it. */
  public boolean isReady() {
    return call.isReady();
  }

  public void send(T request) {
    call.setMessageCompression(CallRules.isWorthCompressing(request));
    call.sendMessage(request);
  }

  public void finishSending() {
    call.halfClose();
  }

  /** The next reply, which stays next. */
  public @Nullable Reply peek() {
    return replies.peek();
  }

  public @Nullable Reply poll() {
    Reply reply = replies.poll();
    if (reply != null) {
      heard = System.nanoTime();
      call.request(1);
    }
    return reply;
  }

  /** Whether the call ended well and every reply has been taken. */
  public boolean isDone() {
    Status status = end;
    return status != null && status.isOk() && replies.isEmpty();
  }

  /**
   * Why the call has failed, if it has. A worker that is being held back is not silent. Asking is
   * also what has a silent connection dialled again, so ask while waiting.
   */
  public @Nullable Failure failure(Duration patience) {
    Status status = end;
    if (status != null) {
      return status.isOk() ? null : connection.explain(status);
    }
    Duration silence = Duration.ofNanos(System.nanoTime() - heard);
    if (!replies.isEmpty() || silence.compareTo(patience) <= 0) {
      return null;
    }
    connection.doubt(patience);
    return Failure.silent(worker(), patience);
  }

  /**
   * Ends a direct upload that has not reached its worker, and returns whether it was one. The same
   * upload may then be opened again, and goes over gRPC.
   */
  public boolean withdraw() {
    return connection instanceof DirectLine direct && direct.withdraw();
  }

  public boolean hasEnded() {
    return end != null;
  }

  @Override
  public void close() {
    call.cancel("no longer needed", null);
  }
}

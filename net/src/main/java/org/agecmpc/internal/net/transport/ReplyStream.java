package org.agecmpc.internal.net.transport;

import io.grpc.Status;
import io.grpc.stub.ServerCallStreamObserver;
import java.util.ArrayList;
import java.util.List;
import org.agecmpc.CmpcException;
import org.agecmpc.internal.net.wire.Reply;
import org.jspecify.annotations.Nullable;

/** The worker's end of a call. Thread-safe; whatever is sent after its end is dropped. */
public final class ReplyStream {
  private final ServerCallStreamObserver<Reply> stream;
  private final List<Runnable> endings = new ArrayList<>();
  private volatile Signal signal = new Signal();
  private volatile boolean ended;

  /** Takes over a stream. Call it before the call's handler returns. */
  public ReplyStream(ServerCallStreamObserver<Reply> stream, int window) {
    this.stream = stream;
    stream.setOnReadyThreshold(window / 4);
    stream.setOnReadyHandler(() -> signal.ring());
    stream.setOnCancelHandler(() -> end(null));
  }

  /** Rings this signal when there is room to send, and at the end. */
  public void notifying(Signal listener) {
    signal = listener;
  }

  /** Runs an action once, when the call has ended for any reason. */
  public void onEnd(Runnable action) {
    synchronized (this) {
      if (!ended) {
        endings.add(action);
        return;
      }
    }
    action.run();
  }

  public boolean isReady() {
    return stream.isReady();
  }

  public boolean hasEnded() {
    return ended;
  }

  public synchronized void send(Reply reply) {
    if (!ended) {
      stream.onNext(reply);
    }
  }

  /** Shows the caller that this worker is alive, unless replies are waiting for it anyway. */
  public void beat() {
    if (isReady()) {
      send(Reply.getDefaultInstance());
    }
  }

  public void complete() {
    end(Status.OK);
  }

  public void fail(CmpcException failure) {
    end(Failure.status(failure));
  }

  private void end(@Nullable Status status) {
    synchronized (this) {
      if (ended) {
        return;
      }
      ended = true;
      if (status != null && status.isOk()) {
        stream.onCompleted();
      } else if (status != null) {
        stream.onError(status.asRuntimeException());
      }
    }
    endings.forEach(Runnable::run);
    signal.ring();
  }
}

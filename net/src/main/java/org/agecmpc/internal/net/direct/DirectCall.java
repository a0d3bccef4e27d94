package org.agecmpc.internal.net.direct;

import com.google.protobuf.ByteString;
import io.grpc.ClientCall;
import io.grpc.Metadata;
import io.grpc.Status;
import java.io.IOException;
import java.net.SocketAddress;
import java.nio.channels.SocketChannel;
import java.nio.charset.StandardCharsets;
import java.util.Objects;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import javax.net.ssl.SSLEngine;
import org.agecmpc.internal.field.Daemons;
import org.agecmpc.internal.net.wire.Reply;
import org.agecmpc.internal.net.wire.UploadRequest;
import org.jspecify.annotations.Nullable;

/** The source's end of a direct upload. One thread dials and writes, and another reads. */
public final class DirectCall extends ClientCall<UploadRequest, Reply> {
  private static final String THREAD_NAME = "cmpc-upload";

  private final SocketAddress worker;
  private final Supplier<SSLEngine> tls;
  private final DirectRules rules;
  private final Outbox outbox = new Outbox();
  private final Semaphore requested = new Semaphore(0);
  private final CountDownLatch heardOrEnded = new CountDownLatch(1);
  private final AtomicBoolean ended = new AtomicBoolean();
  private volatile @Nullable Listener<Reply> listener;
  private volatile @Nullable SocketChannel channel;

  /**
   * Prepares a call.
   *
   * @param tls makes an engine that accepts only this worker's certificate
   */
  public DirectCall(SocketAddress worker, Supplier<SSLEngine> tls, DirectRules rules) {
    this.worker = worker;
    this.tls = tls;
    this.rules = rules;
  }

  @Override
  public void start(Listener<Reply> replies, Metadata headers) {
    listener = replies;
    String cluster = Objects.requireNonNull(headers.get(rules.header()));
    outbox.add(Frame.OPEN, ByteString.copyFromUtf8(cluster));
    Daemons.start(THREAD_NAME, this::dial);
  }

  private void dial() {
    try (SocketChannel open = SocketChannel.open()) {
      channel = open;
      if (!ended.get()) {
        converse(new TlsSocket(open, tls.get()));
      }
    } catch (IOException | InterruptedException | RuntimeException | OutOfMemoryError e) {
      lose(e);
    } finally {
      outbox.release();
    }
  }

  private void converse(TlsSocket socket) throws IOException, InterruptedException {
    try {
      socket.connect(worker, DirectRules.PROTOCOL);
      Thread reader = Daemons.start(THREAD_NAME, () -> read(socket));
      try {
        write(socket);
      } finally {
        reader.join();
      }
    } finally {
      socket.release();
    }
  }

  private void write(TlsSocket socket) {
    try {
      // Until then, the same part may still take another way.
      heardOrEnded.await();
      while (outbox.sendSome(socket)) {
        if (isReady()) {
          Objects.requireNonNull(listener).onReady();
        }
      }
    } catch (IOException | InterruptedException | RuntimeException | OutOfMemoryError e) {
      lose(e);
    }
  }

  private void read(TlsSocket socket) {
    try {
      while (!ended.get()) {
        Frame frame = Frame.read(socket, rules.messageBytes());
        byte[] body = socket.read(frame.length());
        if (frame.kind() == Frame.MESSAGE) {
          deliver(Reply.parseFrom(body));
        } else if (frame.kind() == Frame.END && body.length > 0) {
          String said = new String(body, 1, body.length - 1, StandardCharsets.UTF_8);
          end(Status.fromCodeValue(body[0]).withDescription(said));
        } else {
          throw frame.unexpected();
        }
      }
    } catch (IOException | InterruptedException | RuntimeException | OutOfMemoryError e) {
      lose(e);
    }
  }

  private void deliver(Reply reply) throws InterruptedException {
    requested.acquire();
    if (!ended.get()) {
      Objects.requireNonNull(listener).onMessage(reply);
      heardOrEnded.countDown();
    }
  }

  private void lose(Throwable cause) {
    end(Status.UNAVAILABLE.withDescription(cause.getMessage()).withCause(cause));
  }

  private void end(Status status) {
    if (ended.getAndSet(true)) {
      return;
    }
    outbox.close();
    heardOrEnded.countDown();
    requested.release();
    SocketChannel open = channel;
    try {
      if (open != null) {
        open.close();
      }
    } catch (IOException e) {
      // The call's outcome stands, and nothing else uses the socket.
    }
    Objects.requireNonNull(listener).onClose(status, new Metadata());
  }

  @Override
  public void request(int replies) {
    requested.release(replies);
  }

  @Override
  public boolean isReady() {
    return !ended.get() && outbox.waitingBytes() < rules.window() / 4;
  }

  @Override
  public void sendMessage(UploadRequest request) {
    if (request.hasResidues()) {
      outbox.add(Frame.RESIDUES, request.getResidues());
    } else {
      outbox.add(Frame.MESSAGE, request.toByteString());
    }
  }

  @Override
  public void halfClose() {
    outbox.add(Frame.END, ByteString.EMPTY);
  }

  @Override
  public void cancel(@Nullable String message, @Nullable Throwable cause) {
    end(Status.CANCELLED.withDescription(message).withCause(cause));
  }
}

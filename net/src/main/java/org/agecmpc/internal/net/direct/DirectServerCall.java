package org.agecmpc.internal.net.direct;

import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.UnsafeByteOperations;
import io.grpc.Attributes;
import io.grpc.Metadata;
import io.grpc.MethodDescriptor;
import io.grpc.ServerCall;
import io.grpc.ServerCallHandler;
import io.grpc.Status;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelHandlerContext;
import java.io.IOException;
import java.net.ProtocolException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Objects;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.Semaphore;
import org.agecmpc.internal.net.wire.Reply;
import org.agecmpc.internal.net.wire.UploadRequest;
import org.agecmpc.internal.net.wire.WorkerGrpc;

/** The worker's end of a direct upload. One thread reads the frames and runs the handler. */
// A failed write closes the connection, which the reading thread notices.
@SuppressWarnings("FutureReturnValueIgnored")
public final class DirectServerCall extends ServerCall<UploadRequest, Reply> {
  private static final int MOST_OPENING_BYTES = 256;

  private final ChannelHandlerContext line;
  private final Attributes attributes;
  private final DirectRules rules;
  private final Intake intake;
  private volatile boolean closed;
  private volatile boolean cancelled;

  /**
   * Takes the place of a handler that has seen the TLS handshake through.
   *
   * @param attributes what the gate judges
   */
  public DirectServerCall(ChannelHandlerContext at, Attributes attributes, DirectRules rules) {
    this.attributes = attributes;
    this.rules = rules;
    this.intake = new Intake(at.channel(), rules);
    at.pipeline().replace(at.handler(), null, intake);
    this.line = at.pipeline().context(intake);
  }

  /**
   * Serves the call on one of these threads. If no seat is free, it hangs up unheard, and the
   * source turns to gRPC.
   */
  public void start(
      ServerCallHandler<UploadRequest, Reply> handler, Executor threads, Semaphore seats) {
    if (!seats.tryAcquire()) {
      line.close();
      return;
    }
    try {
      threads.execute(() -> serve(handler, seats));
    } catch (RejectedExecutionException stopping) {
      seats.release();
      line.close();
    }
  }

  private void serve(ServerCallHandler<UploadRequest, Reply> handler, Semaphore seats) {
    try {
      sendMessage(Reply.getDefaultInstance());
      try {
        run(handler.startCall(this, readOpening()));
      } catch (ProtocolException | InvalidProtocolBufferException e) {
        close(Status.INVALID_ARGUMENT.withDescription(e.getMessage()), new Metadata());
      }
      // Closing a socket with unread bytes resets it, and the source could miss the call's end.
      long due = System.nanoTime() + rules.silence().toNanos();
      while (System.nanoTime() - due < 0) {
        intake.next(Integer.MAX_VALUE);
      }
    } catch (IOException gone) {
      // The source has hung up or fallen silent. It reports what it lacks.
    } finally {
      seats.release();
      line.close();
    }
  }

  private Metadata readOpening() throws IOException {
    Frame opening = Frame.read(intake, MOST_OPENING_BYTES);
    if (opening.kind() != Frame.OPEN) {
      throw opening.unexpected();
    }
    Metadata headers = new Metadata();
    headers.put(
        rules.header(), new String(intake.read(opening.length()), StandardCharsets.US_ASCII));
    return headers;
  }

  private void run(Listener<UploadRequest> listener) throws IOException {
    boolean complete = false;
    try {
      while (!closed && !complete) {
        Frame frame = Frame.read(intake, rules.messageBytes());
        if (frame.kind() == Frame.RESIDUES) {
          passResidues(frame.length(), listener);
        } else if (frame.kind() == Frame.MESSAGE) {
          listener.onMessage(UploadRequest.parseFrom(intake.read(frame.length())));
        } else if (frame.kind() == Frame.END && frame.length() == 0) {
          listener.onHalfClose();
          complete = true;
        } else if (frame.kind() != Frame.HEARTBEAT || frame.length() > 0) {
          throw frame.unexpected();
        }
      }
    } finally {
      if (complete) {
        listener.onComplete();
      } else {
        cancelled = true;
        listener.onCancel();
      }
    }
  }

  /** A piece's memory serves again, so the handler must not keep it. */
  private void passResidues(int length, Listener<UploadRequest> listener) throws IOException {
    for (int left = length; left > 0 && !closed; ) {
      ByteBuffer piece = intake.next(left);
      left -= piece.remaining();
      listener.onMessage(
          UploadRequest.newBuilder().setResidues(UnsafeByteOperations.unsafeWrap(piece)).build());
    }
  }

  private void send(byte kind, byte[] body) {
    line.writeAndFlush(Unpooled.copiedBuffer(new Frame(kind, body.length).head(), body));
  }

  @Override
  public void sendMessage(Reply reply) {
    send(Frame.MESSAGE, reply.toByteArray());
  }

  @Override
  public void close(Status status, Metadata trailers) {
    closed = true;
    byte[] said =
        Objects.requireNonNullElse(status.getDescription(), "").getBytes(StandardCharsets.UTF_8);
    send(
        Frame.END,
        ByteBuffer.allocate(1 + said.length)
            .put((byte) status.getCode().value())
            .put(said)
            .array());
  }

  @Override
  public boolean isReady() {
    return line.channel().isWritable();
  }

  @Override
  public boolean isCancelled() {
    return cancelled;
  }

  @Override
  public Attributes getAttributes() {
    return attributes;
  }

  @Override
  public MethodDescriptor<UploadRequest, Reply> getMethodDescriptor() {
    return WorkerGrpc.getUploadMethod();
  }

  /** The next frame is read only once the handler has returned from the last. */
  @Override
  public void request(int messages) {}

  @Override
  public void sendHeaders(Metadata headers) {}
}

package org.agecmpc.internal.net.direct;

import com.google.protobuf.ByteString;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;

/**
 * The frames that wait for one thread to send them, outside the heap, where TLS reads them. Each
 * connection has buffers of its own, so none can carry another worker's piece. Thread-safe.
 */
final class Outbox {
  /** A whole number of TLS records. */
  private static final int BUFFER_BYTES = 240 << 10;

  /** Well within the time after which a worker gives up a silent source. */
  private static final long HEARTBEAT_MILLIS = 10_000;

  private final List<ByteBuf> memory = new ArrayList<>();
  private final Deque<ByteBuffer> free = new ArrayDeque<>();
  private final Deque<ByteBuffer> waiting = new ArrayDeque<>();
  private volatile long waitingBytes;
  private boolean closed;

  /** Copies a frame. Once the outbox is closed, it is dropped. */
  synchronized void add(byte kind, ByteString body) {
    if (!closed) {
      append(ByteString.copyFrom(new Frame(kind, body.size()).head()));
      append(body);
      waitingBytes += Frame.HEAD_BYTES + body.size();
      notifyAll();
    }
  }

  private void append(ByteString bytes) {
    for (int done = 0; done < bytes.size(); ) {
      if (waiting.isEmpty() || !waiting.getLast().hasRemaining()) {
        waiting.add(free.isEmpty() ? allocate() : free.pop());
      }
      ByteBuffer last = waiting.getLast();
      int count = Math.min(last.remaining(), bytes.size() - done);
      bytes.substring(done, done + count).copyTo(last);
      done += count;
    }
  }

  private ByteBuffer allocate() {
    ByteBuf buffer = Unpooled.directBuffer(BUFFER_BYTES);
    memory.add(buffer);
    return buffer.nioBuffer(0, BUFFER_BYTES);
  }

  long waitingBytes() {
    return waitingBytes;
  }

  /** Waits for some bytes and sends them. Returns false, instead, once the outbox is closed. */
  boolean sendSome(TlsSocket socket) throws IOException, InterruptedException {
    ByteBuffer next;
    synchronized (this) {
      long due = System.nanoTime() + HEARTBEAT_MILLIS * 1_000_000;
      while (!closed && waiting.isEmpty()) {
        wait(HEARTBEAT_MILLIS);
        if (waiting.isEmpty() && System.nanoTime() - due >= 0) {
          add(Frame.HEARTBEAT, ByteString.EMPTY);
        }
      }
      if (closed) {
        return false;
      }
      next = waiting.remove().flip();
    }
    socket.write(next);
    synchronized (this) {
      waitingBytes -= next.limit();
      free.push(next.clear());
    }
    return true;
  }

  synchronized void close() {
    closed = true;
    notifyAll();
  }

  /** Frees the memory. Only the sending thread may call it. */
  synchronized void release() {
    close();
    memory.forEach(ByteBuf::release);
  }
}

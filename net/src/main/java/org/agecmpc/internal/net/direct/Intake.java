package org.agecmpc.internal.net.direct;

import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import java.io.EOFException;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.SocketTimeoutException;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.TimeUnit;

/**
 * Hands a connection's bytes from Netty's thread to one that may wait for the disk. While enough
 * are unread, the socket is left alone.
 */
final class Intake extends ChannelInboundHandlerAdapter implements Inflow {
  private static final int BUFFER_BYTES = 128 << 10;

  private final Channel channel;
  private final DirectRules rules;
  private final int mostBuffers;
  private final Deque<ByteBuffer> free = new ArrayDeque<>();
  private final Deque<ByteBuffer> arrived = new ArrayDeque<>();
  private ByteBuffer current = ByteBuffer.allocate(BUFFER_BYTES).limit(0);
  private boolean closed;

  Intake(Channel channel, DirectRules rules) {
    this.channel = channel;
    this.rules = rules;
    this.mostBuffers = Math.max(2, rules.window() / 2 / BUFFER_BYTES);
  }

  @Override
  public synchronized void channelRead(ChannelHandlerContext at, Object message) {
    ByteBuf bytes = (ByteBuf) message;
    try {
      while (bytes.isReadable()) {
        if (arrived.isEmpty() || !arrived.getLast().hasRemaining()) {
          arrived.add(free.isEmpty() ? ByteBuffer.allocate(BUFFER_BYTES) : free.pop());
        }
        ByteBuffer last = arrived.getLast();
        int count = Math.min(last.remaining(), bytes.readableBytes());
        bytes.readBytes(last.array(), last.arrayOffset() + last.position(), count);
        last.position(last.position() + count);
      }
    } finally {
      bytes.release();
    }
    if (arrived.size() >= mostBuffers) {
      channel.config().setAutoRead(false);
    }
  }

  @Override
  public synchronized void channelReadComplete(ChannelHandlerContext at) {
    notifyAll();
  }

  @Override
  public synchronized void channelInactive(ChannelHandlerContext at) {
    closed = true;
    notifyAll();
    at.fireChannelInactive();
  }

  @Override
  public ByteBuffer next(int most) throws IOException {
    if (!current.hasRemaining()) {
      advance();
    }
    return Inflow.take(current, most);
  }

  private synchronized void advance() throws IOException {
    long due = System.nanoTime() + rules.silence().toNanos();
    while (arrived.isEmpty()) {
      if (closed) {
        throw new EOFException();
      }
      if (System.nanoTime() - due >= 0) {
        throw new SocketTimeoutException();
      }
      try {
        TimeUnit.NANOSECONDS.timedWait(this, due - System.nanoTime());
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        throw new InterruptedIOException();
      }
    }
    free.push(current.clear());
    current = arrived.remove().flip();
    if (arrived.size() <= mostBuffers / 2) {
      channel.config().setAutoRead(true);
    }
  }
}

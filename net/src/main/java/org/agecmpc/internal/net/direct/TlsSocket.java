package org.agecmpc.internal.net.direct;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.util.ReferenceCountUtil;
import java.io.EOFException;
import java.io.IOException;
import java.net.SocketAddress;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLEngineResult;
import javax.net.ssl.SSLEngineResult.HandshakeStatus;
import javax.net.ssl.SSLException;

/**
 * A blocking socket under a client's TLS engine, since Netty's native one offers no socket. After
 * {@link #connect}, one thread may write while another reads. Closing the channel ends both.
 */
final class TlsSocket implements Inflow {
  /** Room for any TLS record. */
  private static final int RECORD_BYTES = 17 << 10;

  /** Few enough records to leave from the processor's cache. */
  private static final int RECORDS_PER_WRITE = 16;

  private final SocketChannel channel;
  private final SSLEngine engine;
  private final ByteBuf memory = Unpooled.directBuffer(RECORDS_PER_WRITE * RECORD_BYTES);
  private final ByteBuffer sealed = memory.nioBuffer(0, memory.capacity());
  private final ByteBuffer arrived = ByteBuffer.allocate(RECORD_BYTES).limit(0);
  private final ByteBuffer opened = ByteBuffer.allocate(RECORD_BYTES).limit(0);

  TlsSocket(SocketChannel channel, SSLEngine engine) {
    this.channel = channel;
    this.engine = engine;
  }

  /** Returns once the peer has proved its certificate, and agreed to the protocol. */
  void connect(SocketAddress peer, String protocol) throws IOException {
    channel.setOption(StandardSocketOptions.TCP_NODELAY, true);
    channel.connect(peer);
    engine.beginHandshake();
    for (HandshakeStatus step = engine.getHandshakeStatus();
        step != HandshakeStatus.NOT_HANDSHAKING;
        step = engine.getHandshakeStatus()) {
      if (step == HandshakeStatus.NEED_WRAP) {
        seal(ByteBuffer.allocate(0));
        flush();
      } else if (step == HandshakeStatus.NEED_TASK) {
        runTasks();
      } else {
        open();
      }
    }
    if (!protocol.equals(engine.getApplicationProtocol())) {
      throw new SSLException("the peer does not speak " + protocol);
    }
  }

  void write(ByteBuffer plain) throws IOException {
    while (plain.hasRemaining()) {
      if (sealed.remaining() < RECORD_BYTES) {
        flush();
      }
      seal(plain);
    }
    flush();
  }

  private void seal(ByteBuffer plain) throws IOException {
    check(engine.wrap(plain, sealed));
  }

  private void flush() throws IOException {
    for (sealed.flip(); sealed.hasRemaining(); ) {
      channel.write(sealed);
    }
    sealed.clear();
  }

  @Override
  public ByteBuffer next(int most) throws IOException {
    while (!opened.hasRemaining()) {
      open();
    }
    return Inflow.take(opened, most);
  }

  /** Decrypts a record, or waits for more of one. */
  private void open() throws IOException {
    SSLEngineResult result = engine.unwrap(arrived, opened.compact());
    opened.flip();
    if (result.getStatus() != SSLEngineResult.Status.BUFFER_UNDERFLOW) {
      check(result);
    } else if (channel.read(arrived.compact()) > 0) {
      arrived.flip();
    } else {
      throw new EOFException("closed by the other end");
    }
  }

  private void check(SSLEngineResult result) throws IOException {
    if (result.getStatus() != SSLEngineResult.Status.OK) {
      throw new EOFException("closed by the other end");
    }
    if (result.getHandshakeStatus() == HandshakeStatus.NEED_TASK) {
      runTasks();
    }
  }

  private void runTasks() {
    for (Runnable task; (task = engine.getDelegatedTask()) != null; ) {
      task.run();
    }
  }

  /** Frees the native memory. Call it once nobody reads or writes. */
  void release() {
    memory.release();
    ReferenceCountUtil.release(engine);
  }
}

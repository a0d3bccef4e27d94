package org.agecmpc.internal.net;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;

/** A NAT on loopback, which can forget its connections without telling either end. */
final class Relay implements AutoCloseable {
  static final int NOWHERE = 0;
  static final int INTO_SILENCE = -1;

  final AtomicInteger accepted = new AtomicInteger();

  /** The connections whose TLS greeting names a direct upload. */
  final AtomicInteger direct = new AtomicInteger();

  /** The port that those go to. */
  volatile int directLeadsTo;

  final AtomicLong carried = new AtomicLong();

  /** It forgets once, when it has carried this many bytes. */
  volatile long forgetAt = Long.MAX_VALUE;

  /** How long the first bytes of a connection take. */
  volatile Duration delay = Duration.ZERO;

  /** Nothing is carried before this time of the nanosecond clock. */
  volatile long stalledUntil = System.nanoTime();

  /** Whether it forgets only direct uploads. */
  volatile boolean keepsGrpc;

  private final ServerSocket door = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
  private final List<Socket> sockets = new CopyOnWriteArrayList<>();
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private volatile int forgotten;

  Relay(int target) throws IOException {
    directLeadsTo = target;
    threads.execute(
        () -> {
          try {
            while (true) {
              Socket near = door.accept();
              sockets.add(near);
              int number = accepted.incrementAndGet();
              threads.execute(() -> connect(number, near, target));
            }
          } catch (IOException closed) {
            // The test is over.
          }
        });
  }

  private void connect(int number, Socket near, int target) {
    try {
      InputStream in = new BufferedInputStream(near.getInputStream());
      in.mark(1 << 16);
      int length = ByteBuffer.wrap(Arrays.copyOf(in.readNBytes(5), 5)).getChar(3);
      boolean upload = new String(in.readNBytes(length), ISO_8859_1).contains("cmpc-upload/1");
      in.reset();
      direct.addAndGet(upload ? 1 : 0);
      int port = upload ? directLeadsTo : target;
      if (port == NOWHERE) {
        near.close();
        return;
      }
      if (port == INTO_SILENCE) {
        return;
      }
      Socket far = new Socket(InetAddress.getLoopbackAddress(), port);
      sockets.add(far);
      int age = keepsGrpc && !upload ? Integer.MAX_VALUE : number;
      threads.execute(() -> carry(age, in, far));
      carry(age, far.getInputStream(), near);
    } catch (IOException down) {
      hangUp(near);
    }
  }

  private static void hangUp(Socket socket) {
    try {
      socket.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  int port() {
    return door.getLocalPort();
  }

  void forget() {
    forgetAt = Long.MAX_VALUE;
    forgotten = accepted.get();
  }

  private void carry(int number, InputStream from, Socket to) {
    byte[] bytes = new byte[8192];
    try {
      Thread.sleep(delay.toMillis());
      for (int n = from.read(bytes); n > 0; n = from.read(bytes)) {
        if (number <= forgotten) {
          // It goes on reading, or the sender's TCP would notice in the end.
          continue;
        }
        TimeUnit.NANOSECONDS.sleep(stalledUntil - System.nanoTime());
        to.getOutputStream().write(bytes, 0, n);
        if (carried.addAndGet(n) > forgetAt) {
          forget();
        }
      }
      if (number > forgotten) {
        to.shutdownOutput();
      }
    } catch (IOException | InterruptedException closed) {
      // One end has gone.
    }
  }

  @Override
  public void close() throws IOException {
    door.close();
    threads.shutdownNow();
    for (Socket socket : sockets) {
      socket.close();
    }
  }
}

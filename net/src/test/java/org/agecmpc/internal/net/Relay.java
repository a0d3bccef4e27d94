package org.agecmpc.internal.net;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;

/** A NAT on loopback, which can forget its connections without telling either end. */
final class Relay implements AutoCloseable {
  final AtomicInteger accepted = new AtomicInteger();
  final AtomicLong carried = new AtomicLong();

  /** It forgets once, when it has carried this many bytes. */
  volatile long forgetAt = Long.MAX_VALUE;

  /** How long the first bytes of a connection take. */
  volatile Duration delay = Duration.ZERO;

  private final ServerSocket door = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
  private final List<Socket> sockets = new CopyOnWriteArrayList<>();
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private volatile int forgotten;

  Relay(int target) throws IOException {
    threads.execute(
        () -> {
          try {
            while (true) {
              Socket near = door.accept();
              Socket far = new Socket(InetAddress.getLoopbackAddress(), target);
              sockets.addAll(List.of(near, far));
              int number = accepted.incrementAndGet();
              threads.execute(() -> carry(number, near, far));
              threads.execute(() -> carry(number, far, near));
            }
          } catch (IOException closed) {
            // The test is over.
          }
        });
  }

  int port() {
    return door.getLocalPort();
  }

  void forget() {
    forgetAt = Long.MAX_VALUE;
    forgotten = accepted.get();
  }

  private void carry(int number, Socket from, Socket to) {
    byte[] bytes = new byte[8192];
    try {
      Thread.sleep(delay.toMillis());
      for (int n = from.getInputStream().read(bytes);
          n > 0;
          n = from.getInputStream().read(bytes)) {
        if (number <= forgotten) {
          // It goes on reading, or the sender's TCP would notice in the end.
          continue;
        }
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

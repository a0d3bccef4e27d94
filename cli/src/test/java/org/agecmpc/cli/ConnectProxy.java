package org.agecmpc.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** An HTTP proxy on loopback that tunnels to one loopback port, whatever name it is asked for. */
final class ConnectProxy implements AutoCloseable {
  final List<String> requests = new CopyOnWriteArrayList<>();
  private final ServerSocket door = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
  private final ExecutorService threads = Executors.newCachedThreadPool();

  /** Lets in the requests that hold this text. */
  ConnectProxy(int target, String credentials) throws IOException {
    threads.execute(
        () -> {
          while (!door.isClosed()) {
            try (Socket near = door.accept()) {
              serve(near, target, credentials);
            } catch (IOException closed) {
              // The caller has gone, or the test is over.
            }
          }
        });
  }

  int port() {
    return door.getLocalPort();
  }

  private void serve(Socket near, int target, String credentials) throws IOException {
    StringBuilder head = new StringBuilder();
    while (head.indexOf("\r\n\r\n") < 0) {
      int next = near.getInputStream().read();
      if (next < 0) {
        return;
      }
      head.append((char) next);
    }
    requests.add(head.substring(0, head.indexOf("\r")));
    if (head.indexOf(credentials) < 0) {
      near.getOutputStream()
          .write("HTTP/1.1 407 No\r\nContent-Length: 0\r\n\r\n".getBytes(ISO_8859_1));
      return;
    }
    try (Socket far = new Socket(InetAddress.getLoopbackAddress(), target)) {
      near.getOutputStream().write("HTTP/1.1 200 OK\r\n\r\n".getBytes(ISO_8859_1));
      threads.execute(() -> carry(far, near));
      carry(near, far);
    }
  }

  private static void carry(Socket from, Socket to) {
    try {
      from.getInputStream().transferTo(to.getOutputStream());
    } catch (IOException closed) {
      // One end has gone.
    }
  }

  @Override
  public void close() throws IOException {
    door.close();
    threads.shutdownNow();
  }
}

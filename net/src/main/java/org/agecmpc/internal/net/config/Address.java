package org.agecmpc.internal.net.config;

import java.net.InetSocketAddress;
import org.agecmpc.BadInputException;

/** A host and a port, resolved only when used. */
public record Address(String host, int port) {
  /** Reads HOST:PORT or [IPV6]:PORT. */
  public static Address parse(String text, String where) {
    int colon = text.lastIndexOf(':');
    String host = text.substring(0, Math.max(0, colon));
    String port = text.substring(colon + 1);
    if (!host.matches("[\\w.-]+|\\[[\\w:.%]+]")
        || !port.matches("[1-9][0-9]{0,4}")
        || Integer.parseInt(port) > 65535) {
      throw new BadInputException(
          where + " must be HOST:PORT with a port from 1 to 65535, such as w1.example.org:7400");
    }
    return new Address(host, Integer.parseInt(port));
  }

  /** Whether the host, as it is written, means this machine alone. */
  public boolean isLoopback() {
    return host.matches("(?i)(.+\\.)?localhost\\.?|127(\\.\\d+){3}|\\[[0:]*:0*1]");
  }

  public InetSocketAddress resolve() {
    return new InetSocketAddress(host, port);
  }

  @Override
  public String toString() {
    return host + ":" + port;
  }
}

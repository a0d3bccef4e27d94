package org.agecmpc.internal.net.transport;

import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;

/** Keeps gRPC's native libraries, which are built for glibc, out of a JVM that runs on musl. */
final class NativeCode {
  private static final String NETTY = "io.grpc.netty.shaded.io.netty.";

  private NativeCode() {}

  /** Call it before Netty loads. It then takes the JDK's sockets and TLS, which are slower. */
  static void avoidOnMusl() {
    try (InputStream maps = new FileInputStream("/proc/self/maps")) {
      avoidIfMapped(new String(maps.readAllBytes(), StandardCharsets.ISO_8859_1));
    } catch (IOException notLinux) {
      // Only Linux has musl.
    }
  }

  private static void avoidIfMapped(String maps) {
    if (maps.contains("/ld-musl-")) {
      System.setProperty(NETTY + "handler.ssl.noOpenSsl", "true");
      System.setProperty(NETTY + "transport.noNative", "true");
    }
  }
}

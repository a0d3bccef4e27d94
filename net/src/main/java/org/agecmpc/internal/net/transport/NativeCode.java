package org.agecmpc.internal.net.transport;

import io.netty.util.internal.PlatformDependent;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Netty's native libraries for TLS and sockets, which are built for glibc. */
public final class NativeCode {
  private static final String NETTY = "io.netty.";

  private NativeCode() {}

  /**
   * Unpacks this machine's libraries. With the directory on java.library.path, Netty need not do so
   * at every start.
   */
  public static void unpack(Path directory) throws IOException {
    Files.createDirectories(directory);
    for (String library : List.of("tcnative_linux_", "transport_native_epoll_")) {
      String name = "libnetty_" + library + PlatformDependent.normalizedArch() + ".so";
      try (InputStream in =
          PlatformDependent.class.getResourceAsStream("/META-INF/native/" + name)) {
        if (in != null) {
          Files.copy(in, directory.resolve(name));
        }
      }
    }
  }

  /**
   * Call it before Netty loads. On musl it then takes the JDK's sockets and TLS, which are slower.
   */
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

package org.agecmpc.internal.net.transport;

import io.grpc.LoadBalancerRegistry;
import io.grpc.NameResolverRegistry;
import io.grpc.netty.NettyChannelBuilder;
import io.netty.handler.ssl.OpenSsl;
import java.util.concurrent.CompletableFuture;
import org.agecmpc.internal.field.Daemons;

/** Loads TLS and Netty on another core, while a command still reads its flags and files. */
public final class Preload {
  private static volatile CompletableFuture<?> loading = CompletableFuture.completedFuture(true);

  private Preload() {}

  /**
   * Starts loading.
   *
   * @param settings runs first, and sets up what the libraries read as they load
   */
  public static void start(Runnable settings) {
    loading =
        CompletableFuture.runAsync(
            () -> {
              settings.run();
              NativeCode.avoidOnMusl();
              OpenSsl.isAvailable();
              var unused = NettyChannelBuilder.forTarget(Routes.TARGET);
              NameResolverRegistry.getDefaultRegistry();
              LoadBalancerRegistry.getDefaultRegistry();
            },
            task -> Daemons.start("cmpc-preload", task));
  }

  /** Two threads that initialise Netty's classes at once could wait for each other for ever. */
  static void await() {
    loading.join();
  }
}

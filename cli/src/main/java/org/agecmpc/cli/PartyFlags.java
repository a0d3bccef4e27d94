package org.agecmpc.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.agecmpc.internal.net.config.Identity;
import org.agecmpc.internal.net.config.Membership;
import org.agecmpc.internal.net.transport.Tls;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that say which party of which cluster a command acts as. */
final class PartyFlags {
  /** Held, since the JDK forgets the level of a logger that nothing refers to. */
  private static final List<Logger> SILENCED = new ArrayList<>();

  @Option(
      names = "--cluster",
      required = true,
      paramLabel = "FILE",
      description = "The cluster file.")
  Path cluster;

  @Option(names = "--name", required = true, paramLabel = "NAME", description = "Your name in it.")
  String name;

  @Option(
      names = "--key",
      paramLabel = "FILE",
      description = "Your private key (default: keys/NAME.key beside the cluster file).")
  @Nullable Path key;

  Identity identity() {
    silenceLibraries();
    Path file = key != null ? key : Identity.defaultKeyFile(cluster, name);
    return Identity.read(Membership.read(cluster), name, file);
  }

  /** The commands explain each failure themselves; the libraries would add stack traces. */
  private static synchronized void silenceLibraries() {
    if (SILENCED.isEmpty()) {
      // Netty's flight-recorder events take a tenth of a second to register.
      System.setProperty("io.grpc.netty.shaded.io.netty.jfr.enabled", "false");
      Tls.logThroughJdk();
      SILENCED.addAll(List.of(Logger.getLogger("io.grpc"), Logger.getLogger("io.micrometer")));
      SILENCED.forEach(logger -> logger.setLevel(Level.OFF));
    }
  }
}

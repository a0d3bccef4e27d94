package org.agecmpc.cli.party;

import java.util.ArrayList;
import java.util.List;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.agecmpc.internal.net.config.Identity;
import org.agecmpc.internal.net.config.PartyOptions;
import org.agecmpc.internal.net.transport.Tls;

/** A party's options in a command, which has the process and its loggers to itself. */
public final class PartyFlags extends PartyOptions {
  /** Held, since the JDK forgets the level of a logger that nothing refers to. */
  private static final List<Logger> SILENCED = new ArrayList<>();

  @Override
  public Identity identity() {
    silenceLibraries();
    return super.identity();
  }

  /** The commands explain each failure themselves; the libraries would add stack traces. */
  private static synchronized void silenceLibraries() {
    if (SILENCED.isEmpty()) {
      // Netty's flight-recorder events take a tenth of a second to register.
      System.setProperty("io.netty.jfr.enabled", "false");
      Tls.logThroughJdk();
      List.of("io.grpc", "io.netty", "io.micrometer")
          .forEach(name -> SILENCED.add(Logger.getLogger(name)));
      SILENCED.forEach(logger -> logger.setLevel(Level.OFF));
    }
  }
}

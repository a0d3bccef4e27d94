package org.agecmpc.cli.demo;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import org.agecmpc.cli.Main;
import org.agecmpc.internal.exit.ExitCode;
import org.agecmpc.internal.field.Daemons;

/** The command as the demo starts it. It ends with the demo, even if that is killed outright. */
final class PartyProcess {
  private PartyProcess() {}

  public static void main(String[] args) {
    Daemons.start("cmpc-demo-parent", PartyProcess::haltWithParent);
    Main.main(args);
  }

  /** The demo writes nothing to this pipe, and the system closes it when the demo ends. */
  private static void haltWithParent() {
    try {
      System.in.transferTo(OutputStream.nullOutputStream());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } finally {
      Runtime.getRuntime().halt(ExitCode.INCOMPLETE);
    }
  }
}

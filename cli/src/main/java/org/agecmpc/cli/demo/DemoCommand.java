package org.agecmpc.cli.demo;

import picocli.CommandLine.Command;

/** {@code cmpc demo}. */
@Command(
    name = "demo",
    description = {
      "Watch a clinic, a gym and an insurer fit a regression without showing their rows.",
      "Three workers and every party run as processes on 127.0.0.1, on made-up tables in a temporary"
          + " folder. All of it is removed at the end."
    })
public final class DemoCommand implements Runnable {
  @Override
  public void run() {
    Demo.run();
  }
}

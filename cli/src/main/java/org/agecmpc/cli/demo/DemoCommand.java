package org.agecmpc.cli.demo;

import picocli.CommandLine.Command;

/** {@code cmpc demo}. */
@Command(
    name = "demo",
    description = {
      "Watch a clinic, a gym and an insurer publish their tables once, and an analyst get results without seeing a row.",
      "Three workers and every party run as processes on 127.0.0.1, on made-up tables in a temporary"
          + " folder. All of it is removed at the end."
    })
public final class DemoCommand implements Runnable {
  @Override
  public void run() {
    Demo.run();
  }
}

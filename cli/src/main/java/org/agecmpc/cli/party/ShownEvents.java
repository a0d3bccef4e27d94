package org.agecmpc.cli.party;

import org.agecmpc.cli.output.ProgressDisplay;
import org.agecmpc.internal.net.client.Events;

/** Prints a party's notes, and shows its progress. */
public record ShownEvents(ProgressDisplay display) implements Events {
  @Override
  public void note(String line) {
    System.err.println("cmpc: " + line);
  }

  @Override
  public void stage(String stage) {
    display.begin(stage);
  }

  @Override
  public void progress(String stage, double fraction) {
    display.update(stage, fraction);
  }
}

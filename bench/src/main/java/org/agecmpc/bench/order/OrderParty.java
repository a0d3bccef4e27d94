package org.agecmpc.bench.order;

import picocli.CommandLine;
import picocli.CommandLine.Command;

/** The entry point. The launcher gives a worker's JVM flags to a command named worker. */
@Command(subcommands = {OrderWorker.class, OrderMaster.class})
public final class OrderParty {
  private OrderParty() {}

  public static void main(String[] args) {
    System.exit(new CommandLine(new OrderParty()).execute(args));
  }
}

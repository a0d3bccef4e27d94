package org.agecmpc.cli.dataset;

import java.util.Optional;
import org.agecmpc.internal.net.client.Clerk;
import org.agecmpc.internal.net.client.Publisher;
import org.agecmpc.internal.net.config.DatasetFile;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** {@code cmpc withdraw}. */
@Command(
    name = "withdraw",
    sortOptions = false,
    description =
        "End all queries on your rows of a data set, and have the workers delete their shares. Its ledger stays.")
public final class WithdrawCommand implements Runnable {
  @Parameters(paramLabel = "NAME", description = "The data set.")
  String name;

  @Mixin ClerkFlags flags;

  @Override
  public void run() {
    String dataset = DatasetFile.checkName(name.replaceFirst("^@", ""));
    try (Clerk clerk = flags.open()) {
      Publisher publisher = new Publisher(clerk);
      if (publisher.withdraw(dataset)) {
        System.err.println("withdrew your rows of @" + dataset + "; no query can use them now");
        Optional.of(publisher.remarkOn(dataset))
            .filter(one -> !one.isEmpty())
            .ifPresent(System.err::println);
      } else {
        System.err.println("@" + dataset + " had no rows of yours left");
      }
    }
  }
}

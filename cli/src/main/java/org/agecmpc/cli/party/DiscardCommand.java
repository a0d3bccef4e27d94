package org.agecmpc.cli.party;

import org.agecmpc.cli.output.ProgressDisplay;
import org.agecmpc.internal.net.client.Session;
import org.agecmpc.internal.net.config.Contract;
import org.agecmpc.internal.net.config.Identity;
import org.agecmpc.internal.net.config.JobFile;
import org.agecmpc.internal.net.config.Texts;
import org.agecmpc.internal.net.results.KeptResults;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code cmpc discard}. */
@Command(
    name = "discard",
    sortOptions = false,
    description =
        "Have the workers delete all shares of a job. Its sources and the master may do that.")
public final class DiscardCommand implements Runnable {
  @Mixin JobFlags flags;

  @Override
  public void run() {
    Identity identity = flags.party.identity();
    Contract contract = Contract.of(JobFile.read(flags.file), identity.cluster());
    KeptResults.beside(flags.party.keyFile(), flags.party.name)
        .settle(contract.job(), line -> System.err.println("cmpc: " + line));
    try (ProgressDisplay display = new ProgressDisplay();
        Session session = flags.open(identity, contract, display)) {
      session.discard();
    }
    System.err.println("no worker holds job " + Texts.quote(contract.job().name()) + " now");
  }
}

package org.agecmpc.cli.dataset;

import java.util.List;
import org.agecmpc.cli.explain.QueryLine;
import org.agecmpc.internal.net.client.Clerk;
import org.agecmpc.internal.net.client.Requests;
import org.agecmpc.internal.net.config.Identity;
import org.agecmpc.internal.net.config.Names;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** {@code cmpc approve} and {@code cmpc deny}. */
public abstract sealed class DecideCommand implements Runnable {
  @Parameters(
      arity = "1..*",
      paramLabel = "ID",
      description = "Requests, as cmpc requests lists them.")
  List<String> ids;

  @Mixin ClerkFlags flags;

  private final boolean approves;

  private DecideCommand(boolean approves) {
    this.approves = approves;
  }

  @Override
  public void run() {
    Identity identity = flags.party.identity();
    try (Clerk clerk = flags.open(identity)) {
      for (Requests.Open open : new Requests(clerk).decide(ids, approves)) {
        List<String> others =
            open.awaited().stream().filter(owner -> !owner.equals(identity.self().name())).toList();
        System.err.println(
            "%s %s of %s%s:\n  %s"
                .formatted(
                    approves ? "approved" : "denied",
                    open.query().id(),
                    open.query().file().analyst(),
                    approves && !others.isEmpty()
                        ? ", which still needs the approval of " + Names.some(others)
                        : "",
                    QueryLine.of(open.query().file().question())));
      }
    }
  }

  /** Says yes. */
  @Command(
      name = "approve",
      sortOptions = false,
      description =
          "Let some requests use your rows. Each holds for its analyst and query, until a data set changes.")
  public static final class Approve extends DecideCommand {
    public Approve() {
      super(true);
    }
  }

  /** Says no. */
  @Command(
      name = "deny",
      sortOptions = false,
      description =
          "Refuse some requests, or take an approval back. What was answered stays known.")
  public static final class Deny extends DecideCommand {
    public Deny() {
      super(false);
    }
  }
}

package org.agecmpc.cli.dataset;

import java.util.List;
import org.agecmpc.CmpcException;
import org.agecmpc.internal.message.Visible;
import org.agecmpc.internal.net.client.Clerk;
import org.agecmpc.internal.net.client.Ledgers;
import org.agecmpc.internal.net.client.Requests;
import org.agecmpc.internal.net.client.TimeLimit;
import org.agecmpc.internal.net.config.Identity;
import org.agecmpc.internal.net.config.Member;
import org.agecmpc.internal.net.config.Names;
import org.agecmpc.internal.net.ledger.Dataset;

/** The part of {@code cluster status} that says what is stored, and who is awaited. */
public final class DatasetStatus {
  private DatasetStatus() {}

  /** Prints nothing where there is no data set. Workers of a release without them get a note. */
  public static void print(Identity identity, TimeLimit limit) {
    try (Clerk clerk = ClerkFlags.open(identity, limit)) {
      Ledgers ledgers = clerk.read(List.of(), false);
      for (Dataset dataset : ledgers.datasets()) {
        List<String> lacking = ledgers.lacking(dataset).stream().map(Member::name).toList();
        say(
            new DatasetListing(dataset, ledgers).headline()
                + (lacking.isEmpty()
                    ? ""
                    : "; shares are missing at "
                        + String.join(", ", lacking)
                        + ", and cmpc worker --restore gets them back"));
      }
      if (!ledgers.datasets().isEmpty()) {
        for (Requests.Open open : new Requests(clerk).allOpen()) {
          say(
              "request %s of %s: %s"
                  .formatted(
                      open.query().id(),
                      open.query().file().analyst(),
                      open.awaited().isEmpty()
                          ? "approved, and not yet asked again"
                          : "awaits the approval of " + Names.some(open.awaited())));
        }
      }
    } catch (CmpcException e) {
      System.err.println("cmpc: no data sets are listed, since " + e.getMessage());
    }
  }

  private static void say(String line) {
    System.out.println(Visible.line(line));
  }
}

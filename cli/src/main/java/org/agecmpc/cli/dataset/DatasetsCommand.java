package org.agecmpc.cli.dataset;

import java.util.List;
import java.util.stream.Collectors;
import org.agecmpc.cli.output.OutputFlags;
import org.agecmpc.cli.output.Report;
import org.agecmpc.cli.text.Json;
import org.agecmpc.internal.net.client.Clerk;
import org.agecmpc.internal.net.client.Ledgers;
import org.agecmpc.internal.net.transport.Failure;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code cmpc datasets}. */
@Command(
    name = "datasets",
    sortOptions = false,
    description =
        "List the published data sets, with their columns, their policies and who is awaited.")
public final class DatasetsCommand implements Runnable {
  @Option(names = "--json", description = "Print them as JSON.")
  boolean json;

  @Mixin ClerkFlags flags;

  @Override
  public void run() {
    List<DatasetListing> listings;
    try (Clerk clerk = flags.open()) {
      Ledgers ledgers = clerk.read(List.of(), false);
      if (!ledgers.failures().isEmpty()) {
        Report.warn("this is without the ledgers of:" + Failure.lines(ledgers.failures()));
      }
      listings = ledgers.datasets().stream().map(one -> new DatasetListing(one, ledgers)).toList();
    }
    if (json) {
      new OutputFlags().write(Json.write(listings.stream().map(DatasetListing::json).toList()));
    } else if (listings.isEmpty()) {
      System.err.println("no data set is published; an owner publishes one with cmpc publish");
    } else {
      new OutputFlags()
          .write(listings.stream().map(DatasetListing::text).collect(Collectors.joining("\n")));
    }
  }
}

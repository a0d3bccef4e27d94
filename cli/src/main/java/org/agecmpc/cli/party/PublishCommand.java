package org.agecmpc.cli.party;

import java.nio.file.Path;
import org.agecmpc.cli.input.DatasetReader;
import org.agecmpc.cli.input.Inputs;
import org.agecmpc.cli.input.ReadFlags;
import org.agecmpc.cli.input.ReadWarnings;
import org.agecmpc.cli.output.ProgressDisplay;
import org.agecmpc.cli.output.Report;
import org.agecmpc.internal.dataset.DatasetRows;
import org.agecmpc.internal.net.client.Clerk;
import org.agecmpc.internal.net.client.Publisher;
import org.agecmpc.internal.net.client.TimeoutOption;
import org.agecmpc.internal.net.config.Contract;
import org.agecmpc.internal.net.config.DatasetFile;
import org.agecmpc.internal.net.config.Identity;
import org.agecmpc.internal.net.config.PublishCautions;
import org.agecmpc.internal.net.records.InputDigest;
import org.agecmpc.internal.net.records.SubmitRecord;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code cmpc publish}. */
@Command(
    name = "publish",
    sortOptions = false,
    abbreviateSynopsis = true,
    description = {
      "Share your table with the workers once, for many queries under your policy.",
      "Every cell is checked against the schema before anything is sent. Publishing again replaces your"
          + " rows and their policy."
    })
public final class PublishCommand implements Runnable {

  @Parameters(
      index = "0",
      paramLabel = "DATASET",
      description = "The data set's file, as from describe --dataset, with your [policy].")
  Path datasetFile;

  @Parameters(
      index = "1",
      paramLabel = "FILE",
      description = "Your table, or - for standard input.")
  String file;

  @Option(names = "--append", description = "Add these rows to those that you have published.")
  boolean append;

  @Mixin PartyFlags party;
  @Mixin TimeoutOption timeout;
  @Mixin RecordOption recordOption;
  @Mixin ReadFlags read;

  @Override
  public void run() {
    Identity identity = party.identity();
    DatasetFile dataset = DatasetFile.read(datasetFile);
    Publisher.requireAble(identity, dataset, append);
    ProgressDisplay display = new ProgressDisplay();
    SubmitRecord record = recordOption.open(party);
    try (InputDigester digester = new InputDigester(file);
        DatasetRows rows =
            DatasetReader.read(new Inputs.Request(file, read.options(file)), dataset);
        Clerk clerk = new Clerk(identity, timeout.limit(), new ShownEvents(display))) {
      if (!rows.remarks().isEmpty()) {
        System.err.println(rows.remarks());
      }
      rows.leftOut().ifPresent(System.err::println);
      ReadWarnings.print(PublishCautions.of(dataset, identity.cluster()));
      System.err.println("cmpc: " + PublishCautions.whatIsPublic(dataset));
      InputDigest digest = digester.finish(rows);
      Publisher publisher = new Publisher(clerk);
      Publisher.Receipt published;
      try (display) {
        Contract contract = publisher.begin(dataset, rows.rows(), append);
        published =
            record.around(contract, 0, digest, Report::warn, () -> publisher.send(contract, rows));
      }
      System.err.println(Publisher.receipt(published, rows.rowsRead(), append));
    }
  }
}

package org.agecmpc.cli.party;

import java.nio.file.Path;
import org.agecmpc.internal.net.records.SubmitRecord;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The option that names an owner's record of its uploads. */
final class RecordOption {
  @Option(
      names = "--record",
      paramLabel = "FILE",
      description =
          "Add a line of JSON about this upload here (default: NAME.submits.jsonl beside your key).")
  @Nullable Path file;

  /** Refuses a file that was named and cannot be written, so that no table is read in vain. */
  SubmitRecord open(PartyFlags party) {
    SubmitRecord record =
        file == null ? SubmitRecord.beside(party.keyFile(), party.name) : SubmitRecord.at(file);
    record.check();
    return record;
  }
}

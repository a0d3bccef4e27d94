package org.agecmpc.cli.party;

import java.io.File;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.agecmpc.BadInputException;
import org.agecmpc.cli.input.ReadFlags;
import org.agecmpc.cli.input.ReadWarnings;
import org.agecmpc.cli.output.ProgressDisplay;
import org.agecmpc.cli.output.Report;
import org.agecmpc.cli.python.PythonPipes;
import org.agecmpc.internal.formats.ReadOptions;
import org.agecmpc.internal.net.client.Session;
import org.agecmpc.internal.net.client.Uploader;
import org.agecmpc.internal.net.config.Contract;
import org.agecmpc.internal.net.config.Identity;
import org.agecmpc.internal.net.config.JobFile;
import org.agecmpc.internal.net.config.JobInput;
import org.agecmpc.internal.net.config.ReadingCautions;
import org.agecmpc.internal.net.config.Texts;
import org.agecmpc.internal.net.records.SubmitRecord;
import org.agecmpc.internal.table.plain.Declaration;
import org.agecmpc.internal.table.plain.ReadRules;
import org.agecmpc.internal.table.plain.StoredTable;
import org.agecmpc.internal.table.plain.Table;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code cmpc submit}. */
@Command(
    name = "submit",
    sortOptions = false,
    abbreviateSynopsis = true,
    description = {
      "Share your table with a job's workers.",
      "Every cell is checked against the job before anything is sent. The command returns once enough"
          + " workers hold the shares on disk, whether or not the other parties have come."
    })
public final class SubmitCommand implements Runnable {
  @Mixin JobFlags flags;

  @Parameters(
      index = "1",
      paramLabel = "FILE",
      description = "Your table, or - for standard input.")
  String file;

  @Option(
      names = "--input",
      paramLabel = "NAME",
      description = "Which input this is, if you own several.")
  @Nullable String inputName;

  @Option(
      names = "--columns",
      paramLabel = "LIST",
      split = ",",
      description =
          "The columns to use, by name or number (default: those that the job names, or all).")
  List<String> columns = new ArrayList<>();

  @Mixin RecordOption recordOption;
  @Mixin ReadFlags read;

  @Override
  public void run() {
    Identity identity = flags.party.identity();
    JobFile job = JobFile.read(flags.file);
    int input = job.inputOf(identity.self(), inputName);
    Contract contract = Contract.of(job, identity.cluster());
    Uploader.requireAble(identity, contract, input);
    Report.warn(contract.protocol());
    job.ignoredSettings().forEach(Report::warn);
    Declaration declared = job.declarations().get(input);
    Set<Integer> holders;
    SubmitRecord record = recordOption.open(flags.party);
    try (InputDigester digester = new InputDigester(file);
        Table table = digester.watch(open(declared, options(job, input)));
        StoredTable stored = job.store(input, table);
        ProgressDisplay display = new ProgressDisplay();
        Session session = flags.open(identity, contract, display)) {
      ReadWarnings.review(List.of(stored));
      ReadWarnings.print(ReadingCautions.ofLevels(job));
      if (!stored.remarks().isEmpty()) {
        System.err.println(stored.remarks());
      }
      holders =
          record.around(
              contract,
              session::agree,
              input,
              digester.finish(),
              line -> System.err.println("cmpc: warning: " + line),
              () -> new Uploader(session, input).submit(stored));
      contract = session.agree();
    }
    System.err.println(
        "submitted "
            + declared.name()
            + " to "
            + holders.size()
            + " workers for job "
            + Texts.quote(job.name())
            + " ("
            + contract.id().substring(0, 12)
            + "): "
            + Report.summary(contract.protocol()));
  }

  /**
   * From version 2 on, whatever changes the meaning of the result comes from the job, which all can
   * see.
   */
  private ReadOptions options(JobFile job, int input) {
    ReadOptions flagged = read.options(file);
    JobInput wanted = job.inputs().get(input);
    ReadRules rules = wanted.reading().rules();
    ReadRules.Missing missing = flagged.rules().missing();
    if (job.version() < 2 && missing == ReadRules.Missing.ZERO) {
      rules = rules.withMissing(missing);
    } else if (missing != ReadRules.Missing.ERROR && missing != rules.missing()) {
      String word = missing.name().toLowerCase(Locale.ROOT);
      throw new BadInputException(
          "--missing "
              + word
              + " changes the result, so all parties must agree on it; put "
              + (job.version() < 2 ? "version = 3 and " : "")
              + "missing = \""
              + word
              + "\" in the job file");
    }
    if (!flagged.rules().missingWords().equals(ReadRules.USUAL_MISSING_WORDS)) {
      if (job.version() >= 2 && !flagged.rules().missingWords().equals(rules.missingWords())) {
        throw new BadInputException(
            "--na changes the result, so all parties must agree on it; put na = [...] in the section of "
                + wanted.name());
      }
      rules = rules.withMissingWords(flagged.rules().missingWords());
    }
    if (!flagged.rules().missingIn().isEmpty()
        && !flagged.rules().missingIn().equals(rules.missingIn())) {
      throw new BadInputException(
          "--na-in changes the result, so all parties must agree on it; put "
              + (rules.frozen() ? "version = 3 at the top of the job file, and " : "")
              + "na-in.COLUMN = [...] in the section of "
              + wanted.name());
    }
    ReadRules.DateOrder order = flagged.rules().dateOrder();
    if (order != null) {
      if (rules.frozen()) {
        throw new BadInputException(
            "this job compares dates as text, so --date-order cannot count; put version = 3 in every party's job file");
      } else if (rules.dateOrder() != null && rules.dateOrder() != order) {
        throw new BadInputException(
            "--date-order contradicts the job's date-order for "
                + wanted.name()
                + "; correct one of them");
      }
      rules = rules.withDateOrder(order);
    }
    List<String> keys = wanted.reading().keys();
    return (job.version() < 2 && !keys.isEmpty()
            ? flagged.withKey(keys.get(0))
            : flagged.withKeys(keys))
        .withRules(rules)
        .withDeclaredNames(wanted.declared().sourceNames())
        .withDeclaredCategories(wanted.declared().sourceCategories());
  }

  /** The job's names pick the columns, unless the file has no header to find them in. */
  private Table open(Declaration declared, ReadOptions options) {
    if (!columns.isEmpty() || declared.columnNames().isEmpty()) {
      return PythonPipes.open(file, options.withColumns(columns));
    }
    ReadOptions named =
        options.withColumns(declared.sourceNames()).withColumnsFlag("the job's columns");
    if (!new File(file).isFile()) {
      return PythonPipes.open(file, named);
    }
    Table whole = PythonPipes.open(file, options);
    if (whole.columnNames().isEmpty()) {
      return whole;
    }
    whole.close();
    return PythonPipes.open(file, named);
  }
}

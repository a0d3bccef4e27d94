package org.agecmpc.cli.output;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import org.agecmpc.cli.python.PythonPipes;
import org.agecmpc.cli.python.Reply;
import org.agecmpc.cli.text.Json;
import org.agecmpc.internal.coded.code.Code;
import org.agecmpc.internal.coded.code.DegreeTable;
import org.agecmpc.internal.coded.code.Points;
import org.agecmpc.internal.coded.code.Privacy;
import org.agecmpc.internal.coded.protocol.Plan;
import org.agecmpc.internal.field.Kernels;
import org.agecmpc.internal.formats.OutputFile;
import org.agecmpc.internal.job.Cautions;
import org.agecmpc.internal.job.JobSpec;
import org.agecmpc.internal.job.Outcome;
import org.agecmpc.internal.job.Pairing;
import org.agecmpc.internal.job.Protocol;
import org.agecmpc.internal.job.Task;
import org.agecmpc.internal.net.config.Publication;
import org.agecmpc.internal.net.ledger.Dataset;
import org.agecmpc.internal.stats.Analysis;

/** What a run did, as the summary line and as the JSON of {@code --report}. */
public final class Report {
  private final Protocol protocol;
  private final Map<String, Object> seconds = new LinkedHashMap<>();
  private final Map<String, Object> bytes = new LinkedHashMap<>();

  private final Map<String, Object> datasets = new LinkedHashMap<>();

  public Report(Protocol protocol) {
    this.protocol = protocol;
  }

  public Report seconds(String phase, double value) {
    seconds.put(phase, BigDecimal.valueOf(Math.round(value * 1e6), 6));
    return this;
  }

  public Report bytes(long sourceToWorker, long workerToWorker, long workerToMaster) {
    bytes.put("sourceToWorker", sourceToWorker);
    bytes.put("workerToWorker", workerToWorker);
    bytes.put("workerToMaster", workerToMaster);
    return this;
  }

  /** Says how many sources and rows of each data set a query has used. */
  public Report datasets(List<Dataset> used) {
    for (Dataset dataset : used) {
      if (!Publication.isOwnTable(dataset.name())) {
        Map<String, Object> numbers = new LinkedHashMap<>();
        numbers.put("sources", dataset.turnout().used().size());
        numbers.put("of", dataset.turnout().sources());
        numbers.put("rows", dataset.rows());
        numbers.put("waitingRows", dataset.turnout().waitingRows());
        datasets.put(dataset.name(), numbers);
      }
    }
    return this;
  }

  public void write(Path path, Outcome outcome) {
    Plan plan = protocol.plan();
    Code code = codeOf(protocol);
    List<Integer> primes = new ArrayList<>();
    for (Points points : plan.points()) {
      primes.add(points.field().prime());
    }
    Map<String, Object> report = new LinkedHashMap<>();
    report.put("scheme", code.nameFor(protocol.job().options()));
    report.put("s", code.table().s());
    report.put("t", code.table().t());
    report.put("z", code.table().z());
    report.put("workers", code.workers());
    report.put("spares", code.spares());
    report.put("privacy", code.privacy());
    report.put("exchange", code.exchange());
    report.put("exchanges", plan.exchanges());
    report.put("primes", primes);
    plan.checksums().ifPresent(size -> report.put("checksums", size.count()));
    report.put("kernel", Kernels.name());
    report.put("maxError", maxError(protocol));
    outcome.matchedRows().ifPresent(rows -> report.put("matchedRows", rows));
    if (!datasets.isEmpty()) {
      report.put("datasets", datasets);
    }
    report.put("seconds", seconds);
    report.put("bytes", bytes);
    if (PythonPipes.areConnected()) {
      Reply.report(Json.write(report));
    } else {
      OutputFile.write(path, Json.write(report).getBytes(StandardCharsets.UTF_8));
    }
  }

  /** Such as "age (s=2, t=2), 17 workers, any 2 may collude, proof: progression, exact". */
  public static String summary(Protocol protocol) {
    Code code = codeOf(protocol);
    DegreeTable table = code.table();
    BigDecimal error = maxError(protocol);
    return code.name()
        + " (s="
        + table.s()
        + ", t="
        + table.t()
        + "), "
        + code.workers()
        + (code.workers() == 1 ? " worker, " : " workers, ")
        + (table.z() == 0 ? "not private" : "any " + table.z() + " may collude")
        + ", proof: "
        + code.privacy()
        + accuracy(protocol.job(), error);
  }

  /** That of the stored model with the most workers, if there is one. */
  private static Code codeOf(Protocol protocol) {
    return protocol.models().stream()
        .map(model -> model.matrix().code())
        .max(Comparator.comparingInt(Code::workers))
        .orElse(protocol.plan().code());
  }

  private static String accuracy(JobSpec job, BigDecimal error) {
    if (job.task() instanceof Task.OnTables) {
      return "";
    }
    if (job.task() instanceof Task.Stats stats
        && stats.analysis().kind() == Analysis.Kind.LOGISTIC) {
      return ", right to 6 digits" + (error.signum() == 0 ? "" : " for the rounded inputs");
    }
    return error.signum() == 0 ? ", exact" : ", inputs rounded (error at most " + error + ")";
  }

  /** The summary, and what the owners' keys gave. */
  public static String summary(Protocol protocol, Outcome outcome) {
    OptionalInt matched = outcome.matchedRows();
    // Data sets are joined whole, and rows with gaps are left out after that.
    String complete = protocol.query().isOfStoredTables() ? "" : " and were complete";
    return summary(protocol)
        + (protocol.job().pairing() instanceof Pairing.Checked ? ", keys agree" : "")
        + (protocol.plan().checksums().isPresent() ? ", verified" : "")
        + (matched.isPresent() ? ", " + matched.getAsInt() + " rows matched" + complete : "");
  }

  /** Says what a user must know before a job runs. */
  public static void warn(Protocol protocol) {
    warn(protocol.plan());
    JobSpec job = protocol.job();
    (protocol.query().isOfStoredTables() ? Cautions.ofQuery(job) : Cautions.of(job))
        .forEach(Report::warn);
  }

  public static void warn(String warning) {
    System.err.println("cmpc: warning: " + warning);
  }

  private static void warn(Plan plan) {
    if (plan.code().table().z() == 0) {
      System.err.println("cmpc: warning: with -z 0 nothing is private");
    } else if (plan.code().privacy() == Privacy.UNPROVEN) {
      System.err.println(
          "cmpc: warning: this plan is unproven; some coalitions may learn about the inputs");
    }
  }

  private static BigDecimal maxError(Protocol protocol) {
    BigDecimal error = protocol.maxError();
    return error.round(new MathContext(3, RoundingMode.UP)).stripTrailingZeros();
  }
}

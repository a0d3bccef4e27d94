package org.agecmpc.cli.explain;

import static org.agecmpc.cli.explain.JobFacts.count;

import java.util.ArrayList;
import java.util.List;
import org.agecmpc.internal.coded.code.Code;
import org.agecmpc.internal.net.config.Contract;
import org.agecmpc.internal.net.config.Member;
import org.agecmpc.internal.net.config.Texts;
import org.agecmpc.internal.query.Placement;

/** A job in plain words, from the job and cluster files alone. It never calls a job safe. */
public final class Explanation {

  private final Contract contract;
  private final JobFacts job;
  private final Sections text = new Sections();

  private Explanation(Contract contract) {
    this.contract = contract;
    this.job = new JobFacts(contract);
  }

  public static String of(Contract contract) {
    return new Explanation(contract).write();
  }

  private String write() {
    List<String> subject = new Subject(job).lines();
    subject.add(code());
    Disclosures disclosures = new Disclosures(job);
    text.add(
        "Job " + Texts.quote(contract.job().name()) + ", with the id " + contract.id(), subject);
    text.add("Every party learns", disclosures.everyone());
    text.add("The master, " + Texts.quote(contract.master()) + ", learns", disclosures.master());
    text.add("The workers learn", disclosures.workers());
    text.add("Whom you trust", trust());
    text.add("Bytes and disk", new CostLines(contract).lines());
    List<String> warnings = new ArrayList<>();
    contract.job().ignoredSettings().forEach(warning -> warnings.add("Warning: " + warning + "."));
    Giveaways.of(job).forEach(warning -> warnings.add("Warning: " + warning));
    warnings.add(
        (warnings.isEmpty()
                ? "None of the checks for a job that gives an input away applies. "
                : "")
            + "The checks see shapes and settings, not the data, other jobs or who the parties really are. They cannot show that a result is safe to release.");
    text.add("Before you approve", warnings);
    return text.toString();
  }

  private String code() {
    Code code = contract.plan().code();
    int s = code.table().s();
    int t = code.table().t();
    String held =
        switch (Placement.of(contract.protocol().query())) {
          case OWNERS ->
              "Each owner sums its own rows, and each worker holds a whole share of those sums.";
          case WHOLE_SHARES -> "Each worker holds a whole share of every row.";
          case CODED ->
              s * t == 1
                  ? "Each worker holds a whole share of each factor."
                  : "Each worker's share of a factor is 1/%s of its size.".formatted(s * t);
        };
    return "The code is %s, with s = %s and t = %s. %s".formatted(code.name(), s, t, held);
  }

  private List<String> trust() {
    List<String> lines = new ArrayList<>();
    int workers = contract.workers().size();
    lines.add(
        "The job uses %s, of which %s may collude (z = %s) and %s may fail. If %s what they hold, assume that they have every input."
            .formatted(
                count(workers, "worker"),
                job.z() == 0 ? "none" : "any " + job.z(),
                job.z(),
                workers == contract.quorum() ? "none" : workers - contract.quorum(),
                job.z() + 1 + " or more pool"));
    for (Member worker : contract.workers()) {
      String operator = worker.operator();
      lines.add(
          worker
              + (operator == null
                  ? ": the cluster file does not say who runs it."
                  : " is run by " + Texts.quote(operator) + ", says the cluster file."));
    }
    if (Contract.storesPlan(contract.job())) {
      lines.add(
          "The workers keep the plan that the job's first party proposes, and were not asked for it here. If none is stored yet, this release proposes the one on this page. Another release's, or one for workers that are small or down, may differ in its costs, and use %s. Submitting checks it, and refuses a z below %s."
              .formatted(
                  workers == contract.cluster().workers().size()
                      ? "fewer workers"
                      : "any of the cluster's " + contract.cluster().workers().size() + " workers",
                  job.z()));
    }
    lines.add(
        "Nothing checks who runs a worker or the master. Find out, and count whoever hosts or backs up a worker as running it.");
    boolean looseSpares = contract.plan().code().spares() > 0;
    if (looseSpares && contract.answersBindInputs()) {
      lines.add(
          "If the master works with an owner and departs from the protocol, it can have a spare answer for a second version of that input. Against such a master, count each spare as a colluding worker.");
    }
    if (looseSpares && !contract.answersBindInputs() && !contract.plan().hasExchange()) {
      lines.add(
          "A master that departs from the protocol may get the result for a replaced input from workers that missed the second submit. To withdraw an input, discard the job while all workers are up.");
    }
    lines.add("All of this assumes that the parties follow the protocol. " + verification());
    return lines;
  }

  private String verification() {
    if (contract.plan().checksums().isPresent()) {
      return "With verify, the result is checked without spares: whatever %s send%s, even with one owner's secrets, a wrong result passes with a chance of at most 2^-40. The check tells the master nothing more, and cannot show that an input is true."
          .formatted(count(job.z(), "worker"), job.z() == 1 ? "s" : "");
    } else if (contract.job().verifies()) {
      return "With verify, one worker that returns wrong numbers is detected, by a spare. Checksums, which hold against z workers, take version = 3 and a result in which each cell is a product of two owners' inputs or a sum of owners' own blocks.";
    }
    boolean could =
        contract.job().version() >= 3 && contract.protocol().job().checksumGap().isEmpty();
    return "A worker that does not can change the result unnoticed."
        + (could ? " With verify = true, checksums would cover this job." : "");
  }
}

package org.agecmpc.cli.explain;

import static org.agecmpc.cli.explain.JobFacts.count;
import static org.agecmpc.cli.explain.JobFacts.list;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.agecmpc.internal.coded.expression.Exposure;
import org.agecmpc.internal.job.Task;
import org.agecmpc.internal.net.config.Address;
import org.agecmpc.internal.net.config.Contract;
import org.agecmpc.internal.net.config.JobInput;
import org.agecmpc.internal.net.config.Member;
import org.agecmpc.internal.stats.Analysis;

/** The known ways in which a job that runs as it should still gives an input away. */
final class Giveaways {
  /** Among so few rows, knowing a few people is enough to work out the rest. */
  private static final int FEW_ROWS = 5;

  private final JobFacts job;
  private final List<String> warnings = new ArrayList<>();

  private Giveaways(JobFacts job) {
    this.job = job;
  }

  static List<String> of(JobFacts job) {
    Giveaways found = new Giveaways(job);
    found.workers();
    if (job.task() instanceof Task.Compute compute) {
      found.expression(compute);
    } else if (job.task() instanceof Task.Stats stats) {
      found.statistics(stats.analysis());
    }
    if (job.minimum().orElse(FEW_ROWS) < FEW_ROWS) {
      found.warn(
          "min-count is only %s, so a result can describe that few people. Raise it to 5 or more.",
          job.minimum().getAsInt());
    }
    return found.warnings;
  }

  @SuppressWarnings("AnnotateFormatMethod") // The annotation's library is not a dependency.
  private void warn(String format, Object... values) {
    warnings.add(format.formatted(values));
  }

  private void workers() {
    if (job.z() == 0) {
      warn("With z = 0 nothing is private: workers can read the inputs. Set z to 1 or more.");
      return;
    }
    Map<String, List<String>> byHost = new TreeMap<>();
    Contract contract = job.contract();
    // Another party's plan may take any of the cluster's workers.
    boolean any = Contract.storesPlan(contract.job());
    for (Member worker : any ? contract.cluster().workers() : contract.workers()) {
      Address address = Objects.requireNonNull(worker.address());
      String host = address.isLoopback() ? "this machine" : address.host().toLowerCase(Locale.ROOT);
      byHost.computeIfAbsent(host, unused -> new ArrayList<>()).add(worker.name());
    }
    byHost.forEach(
        (host, names) -> {
          if (names.size() > job.z()) {
            warn(
                "%s are all reached at %s. If they run there, whoever controls it can read the inputs. That suits a trial only.",
                list(names), host);
          }
        });
  }

  private void expression(Task.Compute compute) {
    Exposure most = job.exposure(compute, job.mostRows());
    Exposure fewest = job.exposure(compute, job.fewestRows());
    long cells = (long) most.resultRows() * most.resultColumns();
    for (JobInput input : job.inputs()) {
      int rows = job.rows(input, job.mostRows());
      Optional<Exposure.Trace> trace = most.of(input.name());
      if (trace.isEmpty()) {
        continue;
      }
      int few = job.rows(input, job.fewestRows());
      Exposure.Trace atFew = fewest.of(input.name()).orElseThrow();
      if (trace.get().rows() >= rows) {
        warn("%s %s", reader(input, trace.get()), reading(input, trace.get()));
      } else if (2L * trace.get().rows() >= rows
          || 2 * cells >= (long) rows * JobFacts.terms(input)
          || rows < FEW_ROWS) {
        warn(
            "%s has too few rows to hide in: %s, against %s in the result. %s can narrow them down, or work them out.",
            input.name(), count(rows, "row"), count(cells, "number"), reader(input, trace.get()));
      } else if (atFew.rows() >= few) {
        warn(
            "As few as %s may be used. %s then %s",
            count(few, "row"), reader(input, atFew), reading(input, atFew));
      }
    }
    List<Set<String>> terms =
        most.terms().stream()
            .map(inputs -> inputs.stream().map(job::ownerOf).collect(Collectors.toSet()))
            .toList();
    if (terms.stream().allMatch(owners -> owners.size() == 1)) {
      twoOwnersOfASum();
    }
  }

  /** Who can read an input: the master, or one that knows what the input is mixed with. */
  private String reader(JobInput input, Exposure.Trace trace) {
    Set<String> owners = new TreeSet<>();
    trace.others().forEach(other -> owners.add(job.ownerOf(other)));
    if (owners.isEmpty()) {
      return "Whoever is the master";
    }
    String who =
        owners.contains(input.source())
            ? ""
            : ", as %s %s,".formatted(list(owners), owners.size() == 1 ? "does" : "together do");
    return "If the master also owns or knows %s%s it"
        .formatted(list(trace.others()), who.isEmpty() ? "," : who);
  }

  private static String reading(JobInput input, Exposure.Trace trace) {
    if (!trace.linear()) {
      return "may work out rows of %s, since the result does not sum them into fewer."
          .formatted(input.name());
    }
    return trace.columns() >= JobFacts.terms(input)
        ? "can recover all of %s: the result is linear in it, with an equation for every cell."
            .formatted(input.name())
        : "learns %s about each single row of %s: the result is linear in it, and keeps its rows apart."
            .formatted(count(trace.columns(), "number"), input.name());
  }

  private void twoOwnersOfASum() {
    if (job.owners().size() == 2) {
      warn(
          "The result is a sum with only two owners, %s. If either is also the master, or is shown the result, it can subtract its own part and have the other's.",
          list(job.owners()));
    }
  }

  private void statistics(Analysis analysis) {
    boolean table = analysis.kind() == Analysis.Kind.TABLE;
    long rows = job.mostRows();
    int terms = job.terms();
    if (rows < FEW_ROWS || (!table && rows <= 2L * (terms + 1))) {
      warn(
          "There are too few rows to hide in: at most %s for %s. The master can narrow the rows down from their sums, or work them out.",
          count(rows, "row"), count(terms, "column"));
    } else if (job.minimum().isEmpty() && job.fewestRows() < rows) {
      warn(
          "The declared rows are upper limits, and no minimum count applies. If the owners bring too few rows, the sums show them.");
    }
    if (job.splitByRows()) {
      twoOwnersOfASum();
      for (JobInput input : job.inputs()) {
        if (job.owners().size() > 1 && input.declared().rows() <= terms + 1) {
          warn(
              "%s has too few rows to hide in, at most %s. If the master knows the other inputs, it may work them out.",
              input.name(), input.declared().rows());
        }
      }
    } else if (!table && job.owners().size() > 1) {
      job.owners().forEach(this::wideOwner);
    }
    if (analysis.kind() == Analysis.Kind.LOGISTIC) {
      if (!analysis.checksSteps()) {
        warn(
            "In a job file of version 2, the master chooses the coefficients, and one in bad faith can single rows out. To have the workers check each step, put version = 3 at the top of every party's job file.");
      }
      long each = terms + terms * (terms + 1L) / 2;
      if (each * analysis.maxIterations() >= rows) {
        warn(
            "The iterations can give the master about %s, for at most %s. If it knows some columns, it may solve for the others. Bring more rows, or lower iterations.",
            count(each * analysis.maxIterations(), "sum"), count(rows, "row"));
      }
    }
  }

  /** An owner's columns and the column of ones each give one equation for another's column. */
  private void wideOwner(String owner) {
    int own =
        job.inputs().stream()
            .filter(one -> one.source().equals(owner))
            .mapToInt(JobFacts::terms)
            .sum();
    if (own + 1 >= job.fewestRows()) {
      warn(
          "If the master is also %s, with its %s, and at most %s used, it can solve for the others' columns. %s",
          owner,
          count(own, "column"),
          count(own + 1, "row") + " are",
          job.minimum().isPresent() && own + 1 < job.mostRows()
              ? "Raise min-count well above that."
              : "Bring more rows.");
    }
  }
}

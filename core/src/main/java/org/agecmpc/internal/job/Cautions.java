package org.agecmpc.internal.job;

import java.util.ArrayList;
import java.util.List;
import org.agecmpc.internal.message.Setting;
import org.agecmpc.internal.stats.Analysis;
import org.agecmpc.internal.stats.Variables;
import org.agecmpc.internal.table.plain.ReadRules;

/**
 * Where a job is likely to mean something else than its user thinks. All follow from what is
 * public.
 */
public final class Cautions {
  /** For a join in which a missing cell is read as zero. */
  public static final String ZEROS_IN_A_JOIN =
      "a join keeps only the keys that every input has: reading missing cells as zero adds no rows,"
          + " so everybody without a row in one input, such as people without a claim, is left out;"
          + " to keep them, give that input a row of zeros for each of them";

  private Cautions() {}

  /** Whether {@link #ZEROS_IN_A_JOIN} applies to an input that is read so. */
  public static boolean fillsAJoin(ReadRules rules) {
    return rules.joins() && rules.missing() == ReadRules.Missing.ZERO;
  }

  /** What to tell every party before the job runs. */
  public static List<String> of(JobSpec job) {
    return of(job, false);
  }

  /** The same for a query on data sets, whose minimum counts allow for repeated keys. */
  public static List<String> ofQuery(JobSpec job) {
    return of(job, true);
  }

  private static List<String> of(JobSpec job, boolean countsPeople) {
    List<String> cautions = new ArrayList<>();
    Analysis analysis = job.task() instanceof Task.Stats stats ? stats.analysis() : null;
    if (job.pairing() instanceof Pairing.Joined join && join.repeating().isPresent()) {
      if (!countsPeople && job.inputs().stream().anyMatch(input -> !input.categories().isEmpty())) {
        cautions.add(
            "the minimum count of a level or a cell is of rows, so with repeated keys one person's rows can reach it alone");
      }
      if (analysis != null && analysis.fits()) {
        cautions.add(
            "standard errors, p values and intervals treat the rows of a repeated key, such as a patient's visits, as independent, so they can be far too small; for valid ones, have %s keep one row for each key, such as the mean of its rows"
                .formatted(job.inputs().get(join.repeating().getAsInt()).name()));
      }
    }
    if (analysis != null) {
      Variables variables = new Variables(job.inputs(), analysis.split());
      for (String group : analysis.by()) {
        variables
            .ambiguity(group, "the group")
            .ifPresent(doubt -> cautions.add(doubt + "; as it is, the first forms the groups"));
      }
    }
    return cautions;
  }

  /** For a minimum count that was asked for on one machine, where the caller has all the rows. */
  public static List<String> ofStatedMinimum(JobSpec job) {
    return job.enforcesMinimum() || job.options().minCount() == 1
        ? List.of()
        : List.of(
            Setting.MIN_COUNT
                + " had no effect, since there is no join"
                + (job.task() instanceof Task.Stats ? ", level, weight or dropped row" : ""));
  }
}

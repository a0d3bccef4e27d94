package org.agecmpc.internal.net.config;

import java.util.List;
import org.agecmpc.BadInputException;
import org.agecmpc.Options;
import org.agecmpc.RefusedException;
import org.agecmpc.internal.job.JobSpec;
import org.agecmpc.internal.job.Task;
import org.agecmpc.internal.table.plain.Declaration;

/**
 * A job file's min-count. Workers enforce it only on whole shares, so this settles what becomes of
 * it in every other job.
 *
 * @param stated whether the file has it, or else takes the default
 */
record MinimumSetting(int rows, boolean stated, int version) {
  static MinimumSetting parse(Toml root) {
    return new MinimumSetting(
        root.integer("min-count", 1, Declaration.MAX_ROWS, Options.defaults().minCount()),
        root.has("min-count"),
        root.version());
  }

  /** Whether it guards the secret number of rows in a split by rows, even where none is dropped. */
  boolean guardsPadding() {
    return version >= 3 && rows > 1;
  }

  /** Whether the canonical text has it. From version 3 on, only where it changes something. */
  boolean isPartOf(JobSpec job) {
    return version < 3 || rows == 1 || job.enforcesMinimum();
  }

  /** Refuses a minimum that cannot hold or, in an older file, returns a warning that says so. */
  List<String> review(String file, JobSpec job) {
    if (!stated || rows == 1 || job.enforcesMinimum()) {
      return List.of();
    }
    String ignored = "min-count = " + rows + " is not enforced in this job";
    String upgrade = "; to enforce it, put version = 3 at the top of every copy";
    if (!(job.task() instanceof Task.Stats stats)) {
      if (version >= 3) {
        throw new BadInputException(
            file
                + ": min-count cannot be enforced in an expression without a join; use stats or join, or leave it out");
      }
      return List.of(
          ignored + ", which is an expression without a join; only stats and joins have a minimum");
    }
    if (stats.splitsByRows()) {
      return List.of(
          ignored + ", so the master gets a result however few rows the owners bring" + upgrade);
    }
    // Every input has just the rows that the file declares, and all are used.
    int used = job.inputs().get(0).rows();
    if (used >= rows) {
      return List.of();
    }
    if (version >= 3) {
      throw new RefusedException(
          "%s: min-count is %s, but the inputs have only %s rows; bring more rows, or lower it"
              .formatted(file, rows, used));
    }
    return List.of(ignored + ", so the master gets a result of only " + used + " rows" + upgrade);
  }
}

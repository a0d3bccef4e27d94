package org.agecmpc.internal.job;

import org.agecmpc.internal.analysis.Analyses;
import org.agecmpc.internal.analysis.KeyChecked;
import org.agecmpc.internal.code.Code;
import org.agecmpc.internal.logistic.Logistic;
import org.agecmpc.internal.protocol.Master;
import org.agecmpc.internal.shamir.SharedAnalysis;
import org.agecmpc.internal.stats.Analysis;

/** Every analysis on whole shares. A new one is a line here. */
final class SharedAnalyses {
  private SharedAnalyses() {}

  static SharedAnalysis<?> of(JobSpec job, Code code) {
    if (!(job.task() instanceof Task.Stats stats)) {
      return new JoinedExpression(job, code);
    }
    Analysis analysis = stats.analysis();
    boolean joined = job.pairing() instanceof Pairing.Joined;
    SharedAnalysis<?> found =
        switch (analysis.kind()) {
          case TABLE -> Analyses.table(analysis, job.inputs(), joined);
          case LOGISTIC -> new Logistic(analysis, job.inputs(), joined, code.table().z());
          default -> Analyses.moments(analysis, job.inputs(), joined);
        };
    return job.pairing() instanceof Pairing.Checked
        ? new KeyChecked<>(found, Master.KEYS_DIFFER)
        : found;
  }
}

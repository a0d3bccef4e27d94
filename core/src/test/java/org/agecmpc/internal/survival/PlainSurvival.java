package org.agecmpc.internal.survival;

import java.util.List;
import java.util.function.Predicate;

/** The textbook formulas, time by time and in doubles. */
record PlainSurvival(List<Subject> all) {

  /** One row. It does not count if its group is negative. */
  record Subject(int time, boolean event, int group, boolean inBranch) {}

  long count(int group, Predicate<Subject> test) {
    return all.stream().filter(one -> one.group == group).filter(test).count();
  }

  private int[] eventTimes() {
    return all.stream().filter(Subject::event).mapToInt(Subject::time).distinct().toArray();
  }

  /** S, and Greenwood's sum. */
  double[] at(int group, long until) {
    double[] found = {1, 0};
    for (int time : eventTimes()) {
      double died = count(group, one -> one.event && one.time == time);
      double atRisk = count(group, one -> one.time >= time);
      if (time <= until && died > 0) {
        found[0] *= 1 - died / atRisk;
        found[1] += died / (atRisk * (atRisk - died));
      }
    }
    return found;
  }

  double logRank(int groups) {
    double[] excess = new double[groups];
    double[][] covariance = new double[groups][groups];
    for (int time : eventTimes()) {
      double[] atRisk = new double[groups];
      double pooled = 0;
      double died = 0;
      for (int group = 0; group < groups; group++) {
        long own = count(group, one -> one.event && one.time == time);
        atRisk[group] = count(group, one -> one.time >= time);
        excess[group] += own;
        died += own;
        pooled += atRisk[group];
      }
      for (int g = 0; died > 0 && g < groups; g++) {
        excess[g] -= died * atRisk[g] / pooled;
        for (int h = 0; pooled > 1 && h < groups; h++) {
          double share = atRisk[g] / pooled * ((g == h ? 1 : 0) - atRisk[h] / pooled);
          covariance[g][h] += died * (pooled - died) / (pooled - 1) * share;
        }
      }
    }
    double statistic = 0;
    for (int pivot = 0; pivot < groups; pivot++) {
      if (covariance[pivot][pivot] < 1e-9) {
        continue;
      }
      statistic += excess[pivot] * excess[pivot] / covariance[pivot][pivot];
      for (int g = pivot + 1; g < groups; g++) {
        double factor = covariance[g][pivot] / covariance[pivot][pivot];
        excess[g] -= factor * excess[pivot];
        for (int h = 0; h < groups; h++) {
          covariance[g][h] -= factor * covariance[pivot][h];
        }
      }
    }
    return statistic;
  }
}

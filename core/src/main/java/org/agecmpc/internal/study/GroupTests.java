package org.agecmpc.internal.study;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.agecmpc.BaselineTable;
import org.agecmpc.internal.stats.Tails;

/** Tests between groups, from numbers that the table shows, so that they tell nothing more. */
final class GroupTests {

  /** Under this expected count, the chi-squared distribution fits poorly. */
  private static final int FEW_EXPECTED = 5;

  /** A number may be off by its standard error over this, which moves a z score by about 0.1. */
  static final int STEPS_IN_AN_ERROR = 7;

  record Sample(double size, BigDecimal mean, BigDecimal deviation) {

    double weight() {
      return size / Math.pow(deviation.doubleValue(), 2);
    }
  }

  private GroupTests() {}

  /** Welch's (1951) test of equal means, which for two groups is his t test. */
  static Optional<BaselineTable.Test> welch(List<Sample> samples, boolean approximate) {
    double weights = samples.stream().mapToDouble(Sample::weight).sum();
    if (!Double.isFinite(weights) || weights == 0) {
      return Optional.empty();
    }
    // Differences keep their digits where the means are large.
    double[] means =
        samples.stream()
            .mapToDouble(one -> one.mean.subtract(samples.get(0).mean).doubleValue())
            .toArray();
    int groups = means.length;
    double centre =
        IntStream.range(0, groups).mapToDouble(at -> means[at] * samples.get(at).weight()).sum()
            / weights;
    double between = 0;
    double imbalance = 0;
    for (int at = 0; at < groups; at++) {
      Sample one = samples.get(at);
      between += one.weight() * Math.pow(means[at] - centre, 2) / (groups - 1);
      imbalance += Math.pow(1 - one.weight() / weights, 2) / (one.size - 1) / (groups * groups - 1);
    }
    double statistic = between / (1 + 2 * (groups - 2) * imbalance);
    return Optional.of(
        new BaselineTable.Test(
            "Welch", Tails.fisher(statistic, groups - 1, 1 / (3 * imbalance)), approximate));
  }

  /** Pearson's test, without a correction for continuity. Empty rows and columns take no part. */
  static Optional<BaselineTable.Test> pearson(List<double[]> counts, boolean approximate) {
    List<double[]> rows = counts.stream().filter(row -> Arrays.stream(row).sum() > 0).toList();
    double[] columns =
        IntStream.range(0, counts.get(0).length)
            .mapToDouble(at -> rows.stream().mapToDouble(row -> row[at]).sum())
            .toArray();
    int levels = (int) Arrays.stream(columns).filter(sum -> sum > 0).count();
    if (rows.size() < 2 || levels < 2) {
      return Optional.empty();
    }
    double all = Arrays.stream(columns).sum();
    double statistic = 0;
    boolean few = false;
    for (double[] row : rows) {
      double share = Arrays.stream(row).sum() / all;
      for (int at = 0; at < row.length; at++) {
        double expected = share * columns[at];
        if (expected > 0) {
          statistic += Math.pow(row[at] - expected, 2) / expected;
          few |= expected < FEW_EXPECTED;
        }
      }
    }
    return Optional.of(
        new BaselineTable.Test(
            "chi-squared",
            Tails.chiSquared(statistic, (rows.size() - 1) * (levels - 1)),
            few || approximate));
  }
}

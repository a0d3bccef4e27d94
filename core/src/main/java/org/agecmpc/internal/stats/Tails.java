package org.agecmpc.internal.stats;

import org.apache.commons.statistics.distribution.ChiSquaredDistribution;
import org.apache.commons.statistics.distribution.FDistribution;

/** The p values of tests between groups. One too small for all the digits of a double is 0. */
public final class Tails {

  private Tails() {}

  public static double chiSquared(double statistic, int freedom) {
    return normal(ChiSquaredDistribution.of(freedom).survivalProbability(statistic));
  }

  public static double fisher(double statistic, double freedomAbove, double freedomBelow) {
    return normal(FDistribution.of(freedomAbove, freedomBelow).survivalProbability(statistic));
  }

  private static double normal(double p) {
    return p < Double.MIN_NORMAL ? 0 : p;
  }
}

package org.agecmpc.internal.mpc;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.agecmpc.BadInputException;
import org.jspecify.annotations.Nullable;

/**
 * Decides, on shares, which counts reach the minimum k. It leaks nothing, and needs no more primes
 * than the counts themselves.
 *
 * <p>A count c below a prime is under k exactly when c(c−1)…(c−k+1) is zero there. Counts can pass
 * a prime, so they are tested as they grow, at least every p − k rows: the first test that finds a
 * count at k or more finds it below p, and one yes is enough. Every prime thus gets the true answer
 * on its own.
 */
public final class MinimumCount {
  /** The largest minimum, since each count takes that many products. */
  public static final int LIMIT = 1000;

  private static final int FACTORS_AT_ONCE = 1 << 18;

  private final Evaluator evaluator;
  private final int minimum;
  private long untested;
  private @Nullable Residues reached;

  /** Starts with counts of zero. */
  public MinimumCount(Evaluator evaluator, int minimum) {
    this.evaluator = evaluator;
    this.minimum = require(minimum);
  }

  /** Returns a minimum that is within the limit, or throws. */
  public static int require(int minimum) {
    if (minimum < 1 || minimum > LIMIT) {
      throw new BadInputException(
          "the minimum count must be from 1 to " + LIMIT + ", not " + minimum);
    }
    return minimum;
  }

  /**
   * Must come before each step in which the counts grow.
   *
   * @param growth the most that this step adds to any count
   * @param counts gives the column of counts before the step
   */
  public void before(int growth, Supplier<Residues> counts) {
    int room = evaluator.basis().smallestPrime() - minimum;
    if (growth > room) {
      throw new IllegalArgumentException("a count could pass a prime within one step");
    }
    if (untested + growth > room) {
      reached = verdicts(counts.get());
      untested = 0;
    }
    untested += growth;
  }

  /** The column of {@link Verdicts} on the final counts. */
  public Residues verdicts(Residues counts) {
    Residues single = evaluator.reshare(counts);
    int step = Math.max(1, FACTORS_AT_ONCE / minimum);
    List<Residues> products = new ArrayList<>();
    for (int first = 0; first < counts.size(); first += step) {
      Residues part = single.slice(first, 1, Math.min(step, counts.size() - first));
      products.add(Verdicts.all(evaluator, factors(part)));
    }
    Residues now = Residues.concat(products);
    return reached == null ? now : Verdicts.either(evaluator, reached, now);
  }

  /** Row j holds c − j. */
  private Residues factors(Residues counts) {
    List<Residues> rows = new ArrayList<>();
    for (int j = 0; j < minimum; j++) {
      rows.add(counts.plus(BigInteger.valueOf(-j)));
    }
    return Residues.concat(rows).shaped(minimum, counts.size());
  }
}

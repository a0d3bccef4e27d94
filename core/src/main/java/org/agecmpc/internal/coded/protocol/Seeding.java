package org.agecmpc.internal.coded.protocol;

import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntFunction;
import org.agecmpc.internal.coded.code.Elimination;

/**
 * Trades a polynomial's m masks for its values at m workers. If the masks' powers at those workers
 * form an invertible matrix, as the privacy proof says of any z, the two determine each other, and
 * one is uniform exactly if the other is. So those values can come from seeds. Thread-safe.
 */
final class Seeding {
  private final Prime prime;
  private final int[] exponents;
  private final int[] workers;
  private final int[][] inverse;
  private final Map<Integer, int[]> blends = new ConcurrentHashMap<>();

  private Seeding(Prime prime, int[] exponents, int[] workers, int[][] inverse) {
    this.prime = prime;
    this.exponents = exponents;
    this.workers = workers;
    this.inverse = inverse;
  }

  /** Returns nothing if these workers' values do not determine the masks. */
  static Optional<Seeding> of(Prime prime, int[] exponents, int[] workers) {
    int m = exponents.length;
    long[][] rows = new long[m][2 * m];
    for (int k = 0; k < m; k++) {
      for (int j = 0; j < m; j++) {
        rows[k][j] = prime.power(workers[j], exponents[k]);
      }
      rows[k][m + k] = 1;
    }
    if (Elimination.reduce(prime.field(), rows, m).length < m) {
      return Optional.empty();
    }
    int[][] inverse = new int[m][m];
    for (int j = 0; j < m; j++) {
      for (int k = 0; k < m; k++) {
        inverse[j][k] = prime.field().reduce(rows[j][m + k]);
      }
    }
    return Optional.of(new Seeding(prime, exponents, workers, inverse));
  }

  int[] workers() {
    return workers;
  }

  /**
   * Turns each receiver's factors of the data into those of the data and then the seeded values.
   */
  IntFunction<int[]> weights(IntFunction<int[]> ofData) {
    int[][] seeded = new int[workers.length][];
    for (int j = 0; j < seeded.length; j++) {
      seeded[j] = ofData.apply(workers[j]);
    }
    return receiver -> {
      int[] blend = blends.computeIfAbsent(receiver, this::blend);
      int[] data = ofData.apply(receiver);
      int[] weights = Arrays.copyOf(data, data.length + blend.length);
      for (int k = 0; k < data.length; k++) {
        long weight = data[k];
        for (int j = 0; j < blend.length; j++) {
          weight -= (long) blend[j] * seeded[j][k];
        }
        weights[k] = prime.field().reduce(weight);
      }
      System.arraycopy(blend, 0, weights, data.length, blend.length);
      return weights;
    };
  }

  /** The masks' powers at a receiver, as a combination of those at the seeded workers. */
  private int[] blend(int receiver) {
    int[] powers = Arrays.stream(exponents).map(e -> prime.power(receiver, e)).toArray();
    int[] blend = new int[workers.length];
    for (int j = 0; j < blend.length; j++) {
      long sum = 0;
      for (int k = 0; k < powers.length; k++) {
        sum += (long) inverse[j][k] * powers[k];
      }
      blend[j] = prime.field().reduce(sum);
    }
    return blend;
  }
}

package org.agecmpc.internal.coded.code;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.agecmpc.Options;

/** Naive checks of tables and points, which share no code with the planner. */
final class Oracle {
  private Oracle() {}

  static Options options(String scheme, int s, int t, int z) {
    return Options.defaults().withScheme(scheme).withS(s).withT(t).withZ(z);
  }

  static int[] exponentsA(DegreeTable table) {
    IntStream data =
        IntStream.range(0, table.s() * table.t())
            .map(n -> table.dataA(n / table.s(), n % table.s()));
    return IntStream.concat(data, Arrays.stream(table.maskA())).toArray();
  }

  static int[] exponentsB(DegreeTable table) {
    IntStream data =
        IntStream.range(0, table.s() * table.t())
            .map(n -> table.dataB(n % table.s(), n / table.s()));
    return IntStream.concat(data, Arrays.stream(table.maskB())).toArray();
  }

  static int[] wanted(DegreeTable table) {
    int t = table.t();
    return IntStream.range(0, t * t).map(n -> table.wanted(n / t, n % t)).toArray();
  }

  /** Returns the distinct sums, after checking every product against the wanted exponents. */
  static int[] validSums(DegreeTable table) {
    int s = table.s();
    int t = table.t();
    int[] a = exponentsA(table);
    int[] b = exponentsB(table);
    int[] wanted = wanted(table);
    BitSet isWanted = new BitSet();
    Arrays.stream(wanted).forEach(isWanted::set);
    assertThat(isWanted.cardinality()).isEqualTo(t * t);
    BitSet sums = new BitSet();
    for (int m = 0; m < a.length; m++) {
      for (int n = 0; n < b.length; n++) {
        int sum = table.cycle() == 0 ? a[m] + b[n] : (a[m] + b[n]) % table.cycle();
        boolean partners = m < s * t && n < s * t && m % s == n % s;
        if (partners ? sum != wanted[m / s * t + n / s] : isWanted.get(sum)) {
          throw new AssertionError("terms " + m + " and " + n + " land on " + sum);
        }
        sums.set(sum);
      }
    }
    return sums.stream().toArray();
  }

  static long power(long base, long exponent, long prime) {
    if (exponent == 0) {
      return 1;
    }
    long half = power(base, exponent / 2, prime);
    return Math.floorMod(half * half % prime * (exponent % 2 == 0 ? 1 : base), prime);
  }

  /** Returns the matrix with one row of powers for each worker. */
  static long[][] matrix(Points points, int[] workers, int[] exponents) {
    long[][] rows = new long[workers.length][exponents.length];
    for (int n = 0; n < workers.length; n++) {
      long point = points.point(workers[n]);
      Arrays.setAll(rows[n], e -> power(point, exponents[e], points.field().prime()));
    }
    return rows;
  }

  static int rank(Points points, int[] workers, int[] exponents) {
    return rank(matrix(points, workers, exponents), points.field().prime());
  }

  /** Destroys the matrix. */
  static int rank(long[][] rows, long prime) {
    int rank = 0;
    for (int r = 0; r < rows.length; r++) {
      int pivot = 0;
      while (pivot < rows[r].length && rows[r][pivot] % prime == 0) {
        pivot++;
      }
      if (pivot == rows[r].length) {
        continue;
      }
      rank++;
      for (int below = r + 1; below < rows.length; below++) {
        long factor = rows[below][pivot];
        for (int c = 0; c < rows[r].length; c++) {
          rows[below][c] = (rows[below][c] * rows[r][pivot] - factor * rows[r][c]) % prime;
        }
      }
    }
    return rank;
  }

  /** Returns every k of 0..n−1, in lexicographic order. */
  static List<int[]> subsets(int n, int k) {
    if (k == 0) {
      return List.of(new int[0]);
    }
    List<int[]> subsets = new ArrayList<>();
    for (int[] head : subsets(n - 1, k - 1)) {
      for (int last = k == 1 ? 0 : head[k - 2] + 1; last < n; last++) {
        int[] subset = Arrays.copyOf(head, k);
        subset[k - 1] = last;
        subsets.add(subset);
      }
    }
    return subsets;
  }

  /** Returns a random ordered choice of k from 0..n−1. */
  static int[] sample(Random random, int n, int k) {
    return random.ints(0, n).distinct().limit(k).toArray();
  }

  static void assertHidden(DegreeTable table, Points points, List<int[]> coalitions) {
    for (int[] coalition : coalitions) {
      if (rank(points, coalition, table.maskA()) < table.z()
          || rank(points, coalition, table.maskB()) < table.z()) {
        throw new AssertionError(Arrays.toString(coalition) + " can cancel the masks");
      }
    }
  }

  /** Decodes a random polynomial from these workers, and checks the weights and the parity. */
  static void assertDecodes(Points points, int[] workers, int[] exponents, int[] wanted) {
    int prime = points.field().prime();
    long[] coefficients = new Random(prime).longs(exponents.length, 0, prime).toArray();
    long[] values =
        Arrays.stream(matrix(points, workers, exponents))
            .mapToLong(row -> dot(coefficients, row, prime))
            .toArray();
    Decoder decoder = points.decoder(workers, exponents, wanted);
    for (int w = 0; w < wanted.length; w++) {
      assertThat(dot(longs(decoder.weights()[w]), values, prime))
          .isEqualTo(coefficients[Arrays.binarySearch(exponents, wanted[w])]);
    }
    long[][] parity = Arrays.stream(decoder.parity()).map(Oracle::longs).toArray(long[][]::new);
    for (long[] row : parity) {
      assertThat(dot(row, values, prime)).isZero();
    }
    assertThat(parity.length).isEqualTo(workers.length - exponents.length);
    assertThat(rank(parity, prime)).isEqualTo(parity.length);
  }

  private static long[] longs(int[] values) {
    return Arrays.stream(values).asLongStream().toArray();
  }

  private static long dot(long[] a, long[] b, long prime) {
    return Math.floorMod(IntStream.range(0, b.length).mapToLong(n -> a[n] * b[n]).sum(), prime);
  }
}

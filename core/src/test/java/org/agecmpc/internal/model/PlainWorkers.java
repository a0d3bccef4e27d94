package org.agecmpc.internal.model;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleBinaryOperator;
import java.util.function.IntFunction;
import org.agecmpc.Options;
import org.agecmpc.Split;
import org.agecmpc.internal.job.JobSpec;
import org.agecmpc.internal.job.Protocol;
import org.agecmpc.internal.job.Task;
import org.agecmpc.internal.mpc.Basis;
import org.agecmpc.internal.mpc.Triangle;
import org.agecmpc.internal.query.Summary;
import org.agecmpc.internal.stats.Analysis;

/** Workers in the clear, for a table of whole numbers whose last column is the target. */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record PlainWorkers(double[][] rows, Model model, Basis basis) {

  static Protocol protocol(Owner owner, double ridge, int z, boolean checked) {
    Analysis analysis =
        new Analysis(
            Analysis.Kind.LOGISTIC,
            Split.COLUMNS,
            "y",
            true,
            BigDecimal.valueOf(ridge),
            "",
            List.of(),
            5,
            Analysis.DEFAULT_ITERATIONS);
    Task task = new Task.Stats(checked ? analysis : analysis.withUncheckedSteps());
    return JobSpec.of(List.of(owner.declaration()), task, Options.defaults().withZ(z)).protocol();
  }

  static Model model(Protocol protocol) {
    return ((Summary.ModelFit) protocol.query().summary()).model();
  }

  static PlainWorkers of(double[][] rows, double ridge) {
    Protocol protocol = protocol(Owner.of("A", rows, "a", "b", "y"), ridge, 1, true);
    return new PlainWorkers(rows, model(protocol), new Basis(1, protocol.plan().points()));
  }

  /** Two terms, and a target that is drawn at these log-odds. */
  static double[][] sample(int count, long seed, DoubleBinaryOperator eta) {
    Random random = new Random(seed);
    double[][] rows = new double[count][];
    for (int i = 0; i < count; i++) {
      double a = Math.rint(10 * random.nextGaussian());
      double b = random.nextInt(4) == 0 ? 1 : 0;
      boolean yes = random.nextDouble() < 1 / (1 + Math.exp(-eta.applyAsDouble(a, b)));
      rows[i] = new double[] {a, b, yes ? 1 : 0};
    }
    return rows;
  }

  /** The integers of a gradient and of half a Hessian. */
  BigInteger[] integers(List<BigDecimal> beta) {
    BigInteger[] sums = new BigInteger[model.derivatives()];
    Arrays.fill(sums, BigInteger.ZERO);
    double[] at = beta.stream().mapToDouble(BigDecimal::doubleValue).toArray();
    for (double[] row : rows) {
      long[] x = {1, (long) row[0], (long) row[1]};
      double p = 1 / (1 + Math.exp(-(at[0] + at[1] * row[0] + at[2] * row[1])));
      long residual = Math.round(Math.scalb(row[2] - p, Sigmoid.POINT));
      long weight = Math.round(Math.scalb(p * (1 - p), Sigmoid.POINT));
      for (int i = 0, cell = x.length; i < x.length; i++) {
        sums[i] = sums[i].add(product(residual, x[i], 1));
        for (int j = 0; j <= i; j++, cell++) {
          sums[cell] = sums[cell].add(product(weight, x[i], x[j]));
        }
      }
    }
    return sums;
  }

  private static BigInteger product(long a, long b, long c) {
    return BigInteger.valueOf(a).multiply(BigInteger.valueOf(b)).multiply(BigInteger.valueOf(c));
  }

  Iterate iterate(List<BigDecimal> beta, BigInteger[] integers) {
    BigDecimal last = new BigDecimal(Math.scalb(1.0, -Sigmoid.POINT));
    IntFunction<BigDecimal> cell = k -> new BigDecimal(integers[k]).multiply(last);
    Derivatives data =
        new Derivatives(
            beta,
            Vectors.listOf(3, cell),
            Vectors.listOf(3, i -> Vectors.listOf(3, j -> cell.apply(3 + Triangle.index(i, j)))));
    BigDecimal ridge = model.analysis().ridge();
    return Iterate.of(data, List.of(BigDecimal.ZERO, ridge, ridge), () -> {});
  }

  Iterate iterate(List<BigDecimal> beta) {
    return iterate(beta, integers(beta));
  }

  Iterate origin() {
    return iterate(Collections.nCopies(3, BigDecimal.ZERO));
  }

  /** ‖Xv‖. */
  double length(List<BigDecimal> v) {
    double[] at = v.stream().mapToDouble(BigDecimal::doubleValue).toArray();
    return Math.sqrt(
        Arrays.stream(rows)
            .mapToDouble(row -> Math.pow(at[0] + at[1] * row[0] + at[2] * row[1], 2))
            .sum());
  }
}

package org.agecmpc.internal.model;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;

/** The oracle: Newton's method on the pooled table, with Gauss-Jordan elimination. */
final class PlainFit {
  private static final MathContext DIGITS = new MathContext(60);

  final double[] coefficients;
  final double[] errors;

  /** Rows hold the terms and then the target. The first term is not penalised if it is free. */
  PlainFit(double[][] rows, double ridge, boolean firstIsFree) {
    int size = rows[0].length - 1;
    BigDecimal[] beta = zeros(size);
    coefficients = new double[size];
    errors = new double[size];
    for (int iteration = 0; iteration < 100; iteration++) {
      BigDecimal[] gradient = zeros(size);
      BigDecimal[][] hessian = new BigDecimal[size][];
      Arrays.setAll(hessian, i -> zeros(size));
      for (double[] row : rows) {
        BigDecimal[] x =
            Arrays.stream(row, 0, size).mapToObj(BigDecimal::valueOf).toArray(BigDecimal[]::new);
        double eta = dot(x, beta).doubleValue();
        double p = 1 / (1 + Math.exp(-eta));
        double q = 1 / (1 + Math.exp(eta));
        BigDecimal residual = decimal(row[size] == 1 ? q : -p);
        BigDecimal weight = decimal(p * q);
        for (int i = 0; i < size; i++) {
          gradient[i] = gradient[i].add(x[i].multiply(residual));
          BigDecimal weighted = x[i].multiply(weight);
          for (int j = 0; j < size; j++) {
            hessian[i][j] = hessian[i][j].add(weighted.multiply(x[j]));
          }
        }
      }
      BigDecimal[][] penalised = new BigDecimal[size][];
      for (int i = 0; i < size; i++) {
        BigDecimal penalty = BigDecimal.valueOf(i == 0 && firstIsFree ? 0 : ridge);
        gradient[i] = gradient[i].subtract(penalty.multiply(beta[i]));
        penalised[i] = hessian[i].clone();
        penalised[i][i] = hessian[i][i].add(penalty);
      }
      BigDecimal[][] inverse = invert(penalised);
      BigDecimal[] step = times(inverse, gradient);
      double decrement = dot(step, gradient).doubleValue();
      BigDecimal damping = BigDecimal.valueOf(decrement > 1 ? 0.5 : 1);
      for (int i = 0; i < size; i++) {
        beta[i] = beta[i].add(step[i].multiply(damping), DIGITS);
        coefficients[i] = beta[i].doubleValue();
        errors[i] = Math.sqrt(dot(inverse[i], times(hessian, inverse[i])).doubleValue());
      }
      if (decrement < 1e-22) {
        return;
      }
    }
    throw new AssertionError("the oracle did not converge");
  }

  private static BigDecimal decimal(double value) {
    return Math.abs(value) < 1e-60 ? BigDecimal.ZERO : BigDecimal.valueOf(value);
  }

  private static BigDecimal[] zeros(int size) {
    BigDecimal[] zeros = new BigDecimal[size];
    Arrays.fill(zeros, BigDecimal.ZERO);
    return zeros;
  }

  private static BigDecimal dot(BigDecimal[] a, BigDecimal[] b) {
    BigDecimal sum = BigDecimal.ZERO;
    for (int i = 0; i < a.length; i++) {
      sum = sum.add(a[i].multiply(b[i]));
    }
    return sum;
  }

  private static BigDecimal[] times(BigDecimal[][] matrix, BigDecimal[] vector) {
    return Arrays.stream(matrix).map(row -> dot(row, vector)).toArray(BigDecimal[]::new);
  }

  private static BigDecimal[][] invert(BigDecimal[][] a) {
    for (int k = 0; k < a.length; k++) {
      BigDecimal pivot = a[k][k];
      a[k][k] = BigDecimal.ONE;
      for (int j = 0; j < a.length; j++) {
        a[k][j] = a[k][j].divide(pivot, DIGITS);
      }
      for (int i = 0; i < a.length; i++) {
        if (i != k) {
          BigDecimal factor = a[i][k];
          a[i][k] = BigDecimal.ZERO;
          for (int j = 0; j < a.length; j++) {
            a[i][j] = a[i][j].subtract(factor.multiply(a[k][j]), DIGITS);
          }
        }
      }
    }
    return a;
  }
}

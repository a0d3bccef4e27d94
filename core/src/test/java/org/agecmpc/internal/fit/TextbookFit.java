package org.agecmpc.internal.fit;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Each model by its textbook formulas, in floating point. Cox's sums are formed anew for each
 * event.
 */
final class TextbookFit {
  private final Sample.Way way;
  private final double[][] rows;
  private final int size;
  final double[] beta;
  double logLikelihood;
  private double[][] hessian = {};
  private double[][] scores = {};

  TextbookFit(Sample sample, Sample.Way way) {
    this.way = way;
    this.rows =
        Arrays.stream(sample.rows()).filter(row -> row[Sample.USED] > 0).toArray(double[][]::new);
    this.size = way.isCox() ? 2 : 3;
    this.beta = new double[size];
    if (way.family().equals("poisson")) {
      beta[0] = Math.log(sum(row -> row[Sample.Y]) / sum(row -> row[Sample.EXTRA]));
    }
    for (int iteration = 0; iteration < 12; iteration++) {
      derive();
      double[][] inverse = inverse(hessian);
      for (int r = 0; r < rows.length; r++) {
        for (int at = 0; at < size * size; at++) {
          beta[at / size] += inverse[at / size][at % size] * weight(rows[r]) * scores[r][at % size];
        }
      }
    }
  }

  private double sum(ToDoubleFunction<double[]> value) {
    return Arrays.stream(rows).mapToDouble(row -> weight(row) * value.applyAsDouble(row)).sum();
  }

  private double weight(double[] row) {
    return way.weighting().equals("none") ? 1 : row[Sample.WEIGHT];
  }

  double count() {
    return way.weighting().equals("counts") ? sum(row -> 1) : rows.length;
  }

  private double x(double[] row, int term) {
    return way.isCox()
        ? row[Sample.FIRST_TERM + term]
        : term == 0 ? 1 : row[Sample.FIRST_TERM + term - 1];
  }

  private double eta(double[] row) {
    return IntStream.range(0, size).mapToDouble(term -> beta[term] * x(row, term)).sum();
  }

  private void derive() {
    hessian = new double[size][size];
    scores = new double[rows.length][size];
    logLikelihood = 0;
    for (int r = 0; r < rows.length; r++) {
      if (!way.isCox()) {
        addRow(r);
      } else if (rows[r][Sample.Y] > 0) {
        addEvent(r);
      }
    }
    if (way.family().equals("gaussian")) {
      double logs =
          way.weighting().equals("weights")
              ? Arrays.stream(rows).mapToDouble(row -> Math.log(weight(row))).sum()
              : 0;
      logLikelihood = logs / 2 - count() / 2 * (Math.log(2 * Math.PI * squares() / count()) + 1);
    }
  }

  private double squares() {
    return sum(row -> Math.pow(row[Sample.Y] - eta(row), 2));
  }

  private void addRow(int r) {
    double[] row = rows[r];
    double y = row[Sample.Y];
    double mean = eta(row);
    double variance = 1;
    if (way.family().equals("binomial")) {
      mean = 1 / (1 + Math.exp(-mean));
      variance = mean * (1 - mean);
      logLikelihood += weight(row) * Math.log(y > 0 ? mean : 1 - mean);
    } else if (way.family().equals("poisson")) {
      mean = row[Sample.EXTRA] * Math.exp(mean);
      variance = mean;
      logLikelihood += weight(row) * (y * Math.log(mean) - mean);
    }
    for (int at = 0; at < size * size; at++) {
      scores[r][at / size] = (y - mean) * x(row, at / size);
      hessian[at / size][at % size] +=
          weight(row) * variance * x(row, at / size) * x(row, at % size);
    }
  }

  private void addEvent(int r) {
    double[] event = rows[r];
    double[] risks =
        Arrays.stream(rows)
            .mapToDouble(row -> row[Sample.EXTRA] >= event[Sample.EXTRA] ? Math.exp(eta(row)) : 0)
            .toArray();
    double total = 0;
    double[] means = new double[size];
    for (int other = 0; other < rows.length; other++) {
      total += weight(rows[other]) * risks[other];
      for (int i = 0; i < size; i++) {
        means[i] += weight(rows[other]) * risks[other] * x(rows[other], i);
      }
    }
    logLikelihood += weight(event) * (eta(event) - Math.log(total));
    for (int i = 0; i < size; i++) {
      scores[r][i] += x(event, i) - means[i] / total;
      for (int other = 0; other < rows.length; other++) {
        double part = weight(event) * risks[other] / total * (x(rows[other], i) - means[i] / total);
        scores[other][i] -= part;
        for (int j = 0; j < size; j++) {
          hessian[i][j] += weight(rows[other]) * part * (x(rows[other], j) - means[j] / total);
        }
      }
    }
  }

  double covariance(int i, int j) {
    double[][] inverse = inverse(hessian);
    double freedom = count() - size;
    if (way.errors() == Errors.MODEL) {
      return inverse[i][j] * (way.family().equals("gaussian") ? squares() / freedom : 1);
    }
    boolean clustered = way.errors() == Errors.CLUSTERED;
    Map<Integer, double[]> influences = new HashMap<>();
    for (int r = 0; r < rows.length; r++) {
      double[] own =
          influences.computeIfAbsent(
              clustered ? (int) rows[r][Sample.KEY] : r, unused -> new double[2]);
      double weight =
          !clustered && way.weighting().equals("counts")
              ? Math.sqrt(weight(rows[r]))
              : weight(rows[r]);
      for (int k = 0; k < size; k++) {
        own[0] += weight * inverse[i][k] * scores[r][k];
        own[1] += weight * inverse[j][k] * scores[r][k];
      }
    }
    double groups = influences.size();
    return influences.values().stream().mapToDouble(own -> own[0] * own[1]).sum()
        * (way.errors() == Errors.HC1 && way.family().equals("gaussian")
            ? count() / freedom
            : clustered && !way.isCox() ? groups / (groups - 1) * (count() - 1) / freedom : 1);
  }

  double auc() {
    return sum(
            yes ->
                yes[Sample.Y]
                    * sum(no -> (1 - no[Sample.Y]) * (1 + Math.signum(eta(yes) - eta(no))) / 2))
        / sum(row -> row[Sample.Y])
        / sum(row -> 1 - row[Sample.Y]);
  }

  private static double[][] inverse(double[][] matrix) {
    double[][] a = Arrays.stream(matrix).map(double[]::clone).toArray(double[][]::new);
    for (int k = 0; k < a.length; k++) {
      double pivot = a[k][k];
      a[k][k] = 1;
      for (int j = 0; j < a.length; j++) {
        a[k][j] /= pivot;
      }
      for (int i = 0; i < a.length; i++) {
        double factor = i == k ? 0 : a[i][k];
        a[i][k] -= factor;
        for (int j = 0; j < a.length; j++) {
          a[i][j] -= factor * a[k][j];
        }
      }
    }
    return a;
  }
}

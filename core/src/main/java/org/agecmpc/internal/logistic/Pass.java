package org.agecmpc.internal.logistic;

import java.math.BigInteger;
import java.util.List;
import org.agecmpc.internal.analysis.JointRows;
import org.agecmpc.internal.analysis.Triangle;
import org.agecmpc.internal.field.Field;
import org.agecmpc.internal.shamir.Basis;
import org.agecmpc.internal.shamir.Combination;
import org.agecmpc.internal.shamir.Degree;
import org.agecmpc.internal.shamir.FixedPoint;
import org.agecmpc.internal.shamir.Shamir;
import org.agecmpc.internal.shamir.Shares;
import org.agecmpc.internal.shamir.Summands;

/** A worker's passes over the rows. Each ends with a gradient and a Hessian for the master. */
final class Pass {
  /** A chunk takes some 80 exchanges whatever its size, so it is as long as memory easily holds. */
  private static final int MOST_ROWS = 1 << 14;

  private static final int MOST_CELLS = 1 << 19;
  private static final BigInteger ONE = BigInteger.ONE.shiftLeft(Sigmoid.POINT);

  /** Finds p and w for the terms of some rows. */
  private interface Prediction {
    Sigmoid.Values of(Shares terms, JointRows.Chunk chunk);
  }

  private final Model model;
  private final Shamir shamir;
  private final JointRows rows;
  private final Basis sums;
  private final Basis etas;
  private final Sigmoid sigmoid;

  Pass(Model model, FixedPoint session, JointRows rows) {
    this.model = model;
    this.shamir = session.shamir();
    this.rows = rows;
    Basis all = shamir.basis();
    this.sums = model.sums(all);
    this.etas = FixedPoint.covering(all, Summands.range(model.point() + Sigmoid.ETA_BITS, all.z()));
    this.sigmoid = new Sigmoid(session, sums);
  }

  private static int chunkRows(Model model) {
    return Math.min(MOST_ROWS, MOST_CELLS / model.size());
  }

  /**
   * The bytes of a chunk's copies of its terms, of the columns that σ keeps, and of the Hessian.
   */
  static long memory(Model model, int primes) {
    long rows = Math.min(chunkRows(model), model.table().mostRows());
    long columns = model.table().columns().size() + 1L;
    return (rows * (6 * columns + 40) + 3 * columns * columns) * primes * Integer.BYTES;
  }

  /** At β = 0, where p = ½ and w = ¼ exactly. */
  void atOrigin() {
    run(
        (terms, chunk) -> {
          Shares zeros = new Shares(sums, Degree.PUBLIC, terms.rows(), 1);
          return new Sigmoid.Values(zeros.plus(ONE.shiftRight(1)), zeros.plus(ONE.shiftRight(2)));
        });
  }

  void at(Shares beta) {
    run(
        (terms, chunk) -> {
          Shares eta = product(terms, beta);
          // The master's bound on η covers only the used rows.
          return sigmoid.at(chunk.clean() ? eta : ifUsed(eta, chunk), model.point());
        });
  }

  private void run(Prediction prediction) {
    Shares gradient = new Shares(sums, Degree.DOUBLE, 1, model.size());
    Triangle hessian = new Triangle(sums, model.size());
    long[] done = {0};
    rows.forEach(
        chunkRows(model),
        chunk -> {
          Shares terms = chunk.values().select(model.predictors());
          if (model.intercept()) {
            terms = Shares.beside(List.of(chunk.used(), terms));
          }
          Sigmoid.Values values = prediction.of(terms, chunk);
          Shares x = terms.inPrimes(0, sums.primes());
          Shares y = chunk.values().inPrimes(0, sums.primes()).columns(model.target(), 1);
          Shares residual = new Combination().plus(ONE, y).plus(-1, values.probability()).sum();
          Shares weight = values.weight();
          if (!chunk.clean()) {
            residual = shamir.reshare(ifUsed(residual, chunk));
            weight = shamir.reshare(ifUsed(weight, chunk));
          }
          gradient.addProduct(residual, x);
          hessian.add(shamir.multiply(x, weight), x);
          done[0] += x.rows();
          shamir.context().progress((double) done[0] / (double) rows.rows());
        });
    shamir.context().countRelease();
    shamir.reveal(Shares.concat(List.of(gradient, hessian.packed())));
  }

  private Shares ifUsed(Shares column, JointRows.Chunk chunk) {
    return shamir.reshare(column).times(chunk.used().inPrimes(0, column.basis().primes()));
  }

  /** Xβ, at degree 2z. */
  private Shares product(Shares terms, Shares beta) {
    Shares eta = new Shares(etas, Degree.DOUBLE, terms.rows(), 1);
    for (int prime = 0; prime < etas.primes(); prime++) {
      Field field = etas.field(prime);
      int[] cells = terms.cells(prime);
      int[] weights = beta.cells(prime);
      int[] out = eta.cells(prime);
      for (int row = 0; row < eta.rows(); row++) {
        out[row] = field.reduce(dot(cells, row * beta.rows(), weights, beta.rows()));
      }
    }
    return eta;
  }

  private static long dot(int[] row, int at, int[] weights, int length) {
    long sum = 0;
    for (int j = 0; j < length; j++) {
      sum += (long) row[at + j] * weights[j];
    }
    return sum;
  }
}

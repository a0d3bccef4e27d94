package org.agecmpc.internal.model;

import java.math.BigInteger;
import java.util.List;
import java.util.function.Function;
import org.agecmpc.internal.mpc.Basis;
import org.agecmpc.internal.mpc.Combination;
import org.agecmpc.internal.mpc.Division;
import org.agecmpc.internal.mpc.Evaluator;
import org.agecmpc.internal.mpc.Residues;
import org.agecmpc.internal.relation.Batch;
import org.agecmpc.internal.relation.SharedTable;

/**
 * A worker's passes over the rows. Each gives a gradient and then half a Hessian, as one column.
 */
final class Pass implements Surface {
  /** A batch takes the same trips whatever its size, so it is as long as memory allows. */
  private static final int FEWEST_ROWS = 1 << 14;

  private static final int FEWEST_CELLS = 1 << 19;

  /** How many times longer than that a batch may be. Beyond it, bytes take longer than trips. */
  private static final int MOST_GROWTH = 8;

  private static final BigInteger ONE = BigInteger.ONE.shiftLeft(Sigmoid.POINT);

  private final Evaluator evaluator;
  private final Model model;
  private final SharedTable table;
  private final int batchRows;
  private final Basis sums;

  Pass(Evaluator evaluator, Model model, SharedTable table, int batchRows) {
    this.evaluator = evaluator;
    this.model = model;
    this.table = table;
    this.batchRows = batchRows;
    this.sums = model.sums(evaluator.basis());
  }

  /** Cuts the rows evenly into the fewest batches that fit some room. */
  static int batchRows(Model model, int primes, long rows, long room) {
    int least = Math.min(FEWEST_ROWS, FEWEST_CELLS / model.size());
    long fitting = (room - memory(model, primes, 0)) / bytesPerRow(model, primes);
    long most = Math.max(least, Math.min(fitting, (long) MOST_GROWTH * least));
    long batches = Math.max(1, (rows + most - 1) / most);
    return (int) Math.max(1, (rows + batches - 1) / batches);
  }

  /** The bytes of a batch and of the Hessian. */
  static long memory(Model model, int primes, int batchRows) {
    long columns = model.schema().width() + 1L;
    return batchRows * bytesPerRow(model, primes) + 3 * columns * columns * primes * Integer.BYTES;
  }

  /** A row's copies of its terms, and the columns that σ keeps. */
  private static long bytesPerRow(Model model, int primes) {
    return (6 * (model.schema().width() + 1L) + 40) * primes * Integer.BYTES;
  }

  /** At β = 0, where p = ½ and w = ¼ exactly. */
  @Override
  public Residues atOrigin() {
    return run(
        sums,
        terms ->
            new Sigmoid.Values(
                Residues.filled(sums, terms.rows(), 1, ONE.shiftRight(1)),
                Residues.filled(sums, terms.rows(), 1, ONE.shiftRight(2))));
  }

  /**
   * At coefficients for the terms as integers. A row that does not count may have an η beyond its
   * bound; its p and w then mean nothing, are never opened, and meet a mask of zero.
   */
  @Override
  public Residues at(Residues beta) {
    Basis etas = evaluator.basis().covering(Division.roughRange(model.etaBound(), sums.z()));
    Residues forUnits = beta.in(etas);
    Sigmoid sigmoid = new Sigmoid(evaluator, sums);
    return run(
        etas.primes() > sums.primes() ? etas : sums,
        terms -> sigmoid.at(evaluator.timesColumn(terms.in(etas), forUnits), model.point()));
  }

  private Residues run(Basis read, Function<Residues, Sigmoid.Values> prediction) {
    DerivativeSums derivatives = new DerivativeSums(evaluator, model);
    table.forEach(
        evaluator,
        read,
        batchRows,
        batch -> {
          Residues predictors = batch.columns(model.predictors());
          Residues terms =
              model.intercept() ? Residues.beside(List.of(batch.mask(), predictors)) : predictors;
          Sigmoid.Values values = prediction.apply(terms);
          Residues residual =
              new Combination().plus(ONE, answers(batch)).plus(-1, values.probability()).sum();
          Residues weight = values.weight();
          if (!batch.clean()) {
            Residues both =
                evaluator.multiply(
                    Residues.beside(List.of(residual, weight)), batch.mask().in(sums));
            residual = both.select(0);
            weight = both.select(1).within(weight.bound());
          }
          derivatives.add(terms, residual, weight);
        });
    return derivatives.value();
  }

  /** The target as 0 or 1, which its owner has checked, whatever decimals it was declared with. */
  private Residues answers(Batch batch) {
    int[] exponent = {-model.schema().scale(model.target())};
    return batch.columns(model.target()).in(sums).timesPowersOfTen(exponent).within(BigInteger.ONE);
  }
}

package org.agecmpc.internal.fit;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.agecmpc.internal.model.Model;
import org.agecmpc.internal.model.SearchMaster;
import org.agecmpc.internal.model.Surface;
import org.agecmpc.internal.mpc.Residues;
import org.agecmpc.internal.mpc.StoredShares;
import org.agecmpc.internal.real.Fixed;
import org.agecmpc.internal.stats.Digits;

/** One family's fit of one design: its public sizes, the workers' side and the master's. */
public interface Estimator {
  Model model();

  /** What the primes' product must exceed, beside the model's own range and the scores' squares. */
  BigInteger range(int z);

  /** The largest sum of a column's absolute scores. */
  BigInteger mostScores();

  /** The length of {@link Likelihood#totals}. */
  int totals();

  /** The columns that a worker holds whole, in all primes, beside those of {@link FitRows}. */
  int columnsHeld();

  /** Whether the log-likelihood takes a pass over the rows at the fit. */
  default boolean measuresLikelihood() {
    return true;
  }

  Likelihood start(FitRows rows);

  /** Leads the search, given the totals and the number of used rows. */
  Estimate lead(SearchMaster search, List<BigInteger> totals, long rows);

  /** A worker's side. */
  interface Likelihood extends Surface {
    /** The integers that the master needs before the search, as a column. Σw and Σwy come first. */
    Residues totals();

    /** The rows whose terms the coefficients go with. */
    FitRows rows();

    /** At the coefficients of the fit, with the scores only if they are wanted. */
    Closing close(Residues beta, boolean scores);
  }

  /**
   * What a worker finds at the fit.
   *
   * @param likelihood one integer, for {@link Estimate#logLikelihood}
   * @param inRange one bit; at 0, nothing here may be released
   * @param scores each row's part of the gradient, in the order in which the rows came
   */
  record Closing(Residues likelihood, Residues inRange, Optional<StoredShares> scores) {}

  /**
   * What the master has found.
   *
   * @param inverse that of the Hessian, with the weights as they were given
   * @param dispersion what that is multiplied by for the coefficients' covariance
   * @param scoreUnit what a score of 1 is, for a term without decimals
   * @param logLikelihood from the workers' integer; none if it is infinite
   * @param measures further figures by their names in JSON
   * @param student whether the plain errors go with Student's t
   */
  record Estimate(
      SearchMaster.Optimum optimum,
      List<BigDecimal> beta,
      List<List<BigDecimal>> inverse,
      BigDecimal dispersion,
      BigDecimal scoreUnit,
      Function<BigInteger, Optional<BigDecimal>> logLikelihood,
      Map<String, BigDecimal> measures,
      boolean student,
      List<String> notes) {
    /** The same, where a function first completes the workers' integer. */
    public Estimate from(UnaryOperator<BigInteger> completed) {
      return new Estimate(
          optimum,
          beta,
          inverse,
          dispersion,
          scoreUnit,
          logLikelihood.compose(completed),
          measures,
          student,
          notes);
    }

    /**
     * Of a likelihood that the workers divided by a factor, and whose integer at the fit has twice
     * {@link Fixed#POINT} bits after the point.
     *
     * @param added what the log-likelihood has besides
     */
    public static Estimate scaled(
        SearchMaster.Optimum optimum,
        List<BigDecimal> beta,
        BigDecimal factor,
        BigDecimal added,
        Map<String, BigDecimal> measures,
        List<String> notes) {
      BigDecimal one = new BigDecimal(Fixed.ONE);
      BigDecimal unit = factor.divide(one, Digits.WORKING);
      return new Estimate(
          optimum,
          beta,
          Matrices.times(optimum.inverse(), BigDecimal.ONE.divide(factor, Matrices.DIGITS)),
          BigDecimal.ONE,
          unit,
          sum ->
              Optional.of(
                  new BigDecimal(sum).multiply(unit).divide(one, Digits.WORKING).add(added)),
          measures,
          false,
          notes);
    }
  }
}

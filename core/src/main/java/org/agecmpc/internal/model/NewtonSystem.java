package org.agecmpc.internal.model;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import org.agecmpc.internal.mpc.Claim;
import org.agecmpc.internal.mpc.Residues;
import org.agecmpc.internal.mpc.Triangle;

/**
 * Newton's equations A·s = g in integers, with the ridge added, and the claim that a step solves
 * them. Coefficients are for the terms as integers, in units of their last bit.
 *
 * <p>A small residual alone would leave s free wherever A is nearly singular. So the master also
 * solves A·u = r for a {@link Challenge} r, with a bounded u. For a unit vector v that A shrinks to
 * the length σ, that gives |vᵀr| ≤ σ‖u‖ + 1, and |vᵀr| is below 2 with a chance under 2⁻⁵⁷. So σ ≥
 * 1/‖u‖, and s comes with enough bits that no residual can move it.
 */
final class NewtonSystem {

  /** A step has so many bits more than β. */
  static final int GUARD_BITS = 64;

  /** No coefficient or step that an honest master asks for has more bits before the point. */
  private static final int WHOLE_BITS = 144;

  /** Nor has the inverse of an A whose pivots {@link Factorisation} takes to be above zero. */
  private static final int INVERSE_BITS = 160;

  private final Model model;
  private final BigInteger size;

  /** The power of ten that makes the ridge whole. */
  private final BigInteger ridgeUnit;

  private final BigInteger[] penalties;

  NewtonSystem(Model model) {
    this.model = model;
    this.size = BigInteger.valueOf(model.size());
    BigDecimal ridge = model.analysis().ridge().stripTrailingZeros();
    int digits = Math.max(0, ridge.scale());
    int[] decimals = model.decimals();
    int finest = 2 * Math.max(0, -Arrays.stream(decimals).min().orElseThrow());
    this.ridgeUnit = BigInteger.TEN.pow(digits + finest);
    this.penalties = new BigInteger[model.size()];
    Arrays.setAll(
        penalties,
        j ->
            j == 0 && model.intercept()
                ? BigInteger.ZERO
                : ridge
                    .scaleByPowerOfTen(digits + finest + 2 * decimals[j])
                    .toBigIntegerExact()
                    .shiftLeft(Sigmoid.POINT));
  }

  /** The largest coefficient. */
  BigInteger mostBeta() {
    return BigInteger.ONE.shiftLeft(WHOLE_BITS + model.point());
  }

  /** What a gradient times a step comes to where the real product is 1. */
  BigInteger decrementUnit() {
    return ridgeUnit.shiftLeft(Sigmoid.POINT + 2 * model.point() + GUARD_BITS);
  }

  /** g, from the workers' derivatives at some β. */
  Residues gradient(Claim claim, Residues derivatives, Residues beta) {
    return derivatives
        .slice(0, model.size(), 1)
        .times(ridgeUnit.shiftLeft(model.point()))
        .minus(claim.times(beta, penalties(claim)));
  }

  /**
   * Newton's step if a flag is 1, and anything if it is 0.
   *
   * @param solve the master's way from y to integers x for which A·x is near y
   */
  Residues step(
      Claim claim,
      Residues hessian,
      Residues gradient,
      Residues challenge,
      Residues wanted,
      UnaryOperator<BigInteger[]> solve) {
    BigInteger residual = claim.reach(mostResidual()).multiply(size);
    Residues probe = claim.times(challenge, wanted).times(residual);
    BigInteger mostProbe = probe.bound().multiply(size).shiftLeft(INVERSE_BITS);
    BigInteger fine = solution(claim, hessian, probe, mostProbe, solve).bound().multiply(size);
    Residues right = claim.times(gradient, wanted).times(fine.shiftLeft(GUARD_BITS));
    BigInteger most = mostBeta().shiftLeft(GUARD_BITS);
    Residues exact = solution(claim, hessian, right, most.multiply(fine), solve);
    Residues step =
        claim.given(
            model.size(),
            most,
            () ->
                Arrays.stream(exact.integers())
                    .map(x -> x.divide(fine))
                    .toArray(BigInteger[]::new));
    claim.small(exact.minus(step.times(fine)), fine);
    return step;
  }

  private Residues solution(
      Claim claim,
      Residues hessian,
      Residues right,
      BigInteger most,
      UnaryOperator<BigInteger[]> solve) {
    Residues x = claim.given(model.size(), most, () -> solve.apply(right.integers()));
    Residues left =
        claim.symmetricTimes(hessian, x).times(ridgeUnit).plus(claim.times(x, penalties(claim)));
    claim.small(left.minus(right), mostResidual());
    return x;
  }

  private Residues penalties(Claim claim) {
    return Residues.of(claim.basis(), model.size(), 1, penalties);
  }

  /** Twice what rounding a solution to integers can leave. */
  private BigInteger mostResidual() {
    BigInteger penalty = Arrays.stream(penalties).reduce(BigInteger.ZERO, BigInteger::max);
    return model.derivativeBound().multiply(ridgeUnit).multiply(size).add(penalty);
  }

  /**
   * The master's solver, by iterative refinement with exact residuals.
   *
   * @param derivatives the workers' integers
   * @param factors of the real matrix that those stand for
   */
  UnaryOperator<BigInteger[]> solver(BigInteger[] derivatives, Factorisation factors) {
    BigDecimal unit = new BigDecimal(ridgeUnit.shiftLeft(Sigmoid.POINT));
    int[] decimals = model.decimals();
    return right -> {
      BigInteger[] x = new BigInteger[right.length];
      Arrays.fill(x, BigInteger.ZERO);
      BigInteger[] rest = right.clone();
      // A round that gains under four bits would take a matrix that counts as singular.
      for (int rounds = largest(rest).bitLength() / 4 + 1;
          rounds > 0 && largest(rest).compareTo(mostResidual()) > 0;
          rounds--) {
        List<BigDecimal> real =
            factors.solve(Vectors.listOf(x.length, j -> new BigDecimal(rest[j], decimals[j])));
        BigInteger[] more = new BigInteger[x.length];
        Arrays.setAll(
            more,
            j ->
                real.get(j)
                    .scaleByPowerOfTen(-decimals[j])
                    .divide(unit, 0, RoundingMode.HALF_EVEN)
                    .toBigIntegerExact());
        Arrays.setAll(x, j -> x[j].add(more[j]));
        Arrays.setAll(rest, j -> rest[j].subtract(row(derivatives, j, more)));
      }
      return x;
    };
  }

  /** One cell of A·x. */
  private BigInteger row(BigInteger[] derivatives, int i, BigInteger[] x) {
    BigInteger sum = BigInteger.ZERO;
    for (int j = 0; j < x.length; j++) {
      sum = sum.add(derivatives[x.length + Triangle.index(i, j)].multiply(x[j]));
    }
    return sum.multiply(ridgeUnit).add(penalties[i].multiply(x[i]));
  }

  private static BigInteger largest(BigInteger[] values) {
    return Arrays.stream(values).map(BigInteger::abs).reduce(BigInteger.ZERO, BigInteger::max);
  }
}

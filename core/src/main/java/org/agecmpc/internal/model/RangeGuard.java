package org.agecmpc.internal.model;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.Objects;
import org.agecmpc.RefusedException;
import org.agecmpc.internal.mpc.Basis;
import org.agecmpc.internal.mpc.Conversion;
import org.agecmpc.internal.mpc.Evaluator;
import org.agecmpc.internal.mpc.Fact;
import org.agecmpc.internal.mpc.MasterInput;
import org.agecmpc.internal.mpc.Residues;
import org.agecmpc.internal.mpc.Signs;
import org.agecmpc.internal.mpc.Traffic;
import org.agecmpc.internal.mpc.Triangle;
import org.jspecify.annotations.Nullable;

/**
 * For a master that shares β and nothing else, as job files of version 2 fix it. The workers check
 * that the shares stand for integers, and that ‖Xβ‖ is within the limit on η.
 */
final class RangeGuard implements FitGuard {

  /** XᵀX, and what converting it takes. */
  private static final int COPIES_OF_A_HESSIAN = 3;

  /** The first Hessian is XᵀX times 2 to this power. */
  private static final int WEIGHT_BITS = Sigmoid.POINT - 2;

  private final Model model;
  private final Basis basis;
  private final Basis sums;
  private final Basis wide;
  private final BigInteger mostGram;
  private final BigInteger mostRoom;

  RangeGuard(Model model, Basis basis) {
    this.model = model;
    this.basis = basis;
    this.sums = model.sums(basis);
    this.mostGram = model.derivativeBound().shiftRight(WEIGHT_BITS);
    BigInteger all = MasterInput.reach(basis).multiply(BigInteger.valueOf(model.size()));
    this.mostRoom = all.pow(2).multiply(mostGram).add(model.etaBound().pow(2));
    this.wide = basis.extended(Signs.range(mostRoom));
  }

  @Override
  public Watch start(Evaluator evaluator) {
    return new Watch() {
      private @Nullable Residues origin;
      private @Nullable Residues gram;

      @Override
      public void answered(Residues derivatives) {
        if (origin == null) {
          origin = derivatives;
        }
      }

      @Override
      public Residues next() {
        if (gram == null) {
          gram = gram(evaluator, Objects.requireNonNull(origin));
        }
        int[] exponents = Arrays.stream(model.decimals()).map(digits -> -digits).toArray();
        Residues shares =
            evaluator.input(model.size()).shaped(1, model.size()).timesPowersOfTen(exponents);
        Residues beta = MasterInput.integers(evaluator, shares, wide);
        Residues image = evaluator.reshare(evaluator.symmetricTimes(gram, beta));
        Residues room =
            evaluator
                .timesColumn(beta, image)
                .times(BigInteger.ONE.negate())
                .plus(model.etaBound().pow(2));
        if (Signs.tellIfNegative(evaluator, room, Fact.COEFFICIENTS_PASS)) {
          throw new RefusedException(
              "the master asked for coefficients that are out of range, so the workers give it nothing more; collect with an unaltered cmpc");
        }
        return beta;
      }
    };
  }

  /**
   * Without its power of two, the first Hessian leaves the primes the room that converting takes.
   */
  private Residues gram(Evaluator evaluator, Residues origin) {
    BigInteger inverse = BigInteger.ONE.shiftLeft(WEIGHT_BITS).modInverse(sums.modulus());
    Residues hessian = origin.slice(model.size(), Triangle.cells(model.size()), 1);
    return Conversion.toBasis(evaluator, hessian.times(inverse).within(mostGram), wide);
  }

  @Override
  public long betweenWorkers(int iterations) {
    if (iterations < 2) {
      return 0;
    }
    Traffic traffic = new Traffic(wide);
    long each =
        MasterInput.traffic(basis, wide, model.size())
            + traffic.reshare(model.size())
            + traffic.sign(mostRoom);
    return new Traffic(sums).conversion(mostGram, true, wide, Triangle.cells(model.size()))
        + (iterations - 1L) * each;
  }

  @Override
  public long withMaster(int iterations) {
    return new Traffic(basis).withMaster((iterations - 1L) * model.size());
  }

  @Override
  public long memory() {
    return (long) (COPIES_OF_A_HESSIAN + basis.z())
        * model.derivatives()
        * wide.primes()
        * Integer.BYTES;
  }
}

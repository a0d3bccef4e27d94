package org.agecmpc.internal.matrix;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import org.agecmpc.internal.mpc.Basis;
import org.agecmpc.internal.mpc.CodedMatrix;
import org.agecmpc.internal.mpc.Combination;
import org.agecmpc.internal.mpc.Conversion;
import org.agecmpc.internal.mpc.Division;
import org.agecmpc.internal.mpc.Evaluator;
import org.agecmpc.internal.mpc.Residues;
import org.agecmpc.internal.table.plain.Extent;

/**
 * The product of whole shares and a stored model. The model has no more primes than whole shares of
 * it would, and nobody can add any without such shares. So a left factor that is too long for them
 * is cut into digits, which are multiplied as so many more rows, and put together again in other
 * primes.
 *
 * @param bound of the left factor's integers
 * @param growth by how much the product can exceed its left factor
 * @param basis the model's primes that it takes
 * @param base of the digits
 * @param count of the digits
 */
record Digits(BigInteger bound, BigInteger growth, Basis basis, BigInteger base, int count) {
  static BigInteger growth(int rows, Extent weights) {
    return weights.units().max(BigInteger.ONE).multiply(BigInteger.valueOf(rows));
  }

  /** The fewest digits, and for a single one the fewest primes. */
  static Digits of(Basis round, CodedMatrix matrix, Extent left, Extent weights) {
    Basis stored = round.over(matrix.fields());
    BigInteger bound = left.units();
    BigInteger growth = growth(matrix.rows(), weights);
    int z = round.z();
    BigInteger whole = Division.roughRange(bound.multiply(growth), z);
    if (whole.compareTo(stored.modulus()) < 0) {
      return new Digits(bound, growth, stored.covering(whole), BigInteger.ONE, 1);
    }
    int bits = stored.modulus().bitLength() - Division.roughRange(BigInteger.ZERO, z).bitLength();
    BigInteger widest = BigInteger.ONE.shiftLeft(bits).subtract(BigInteger.ONE).divide(growth);
    BigInteger base = widest.divide(BigInteger.valueOf(z + 1L)).subtract(BigInteger.ONE);
    int count = 2;
    while (bound.divide(base.pow(count - 1)).add(BigInteger.valueOf(z + 2L)).compareTo(widest)
        > 0) {
      count++;
    }
    return new Digits(bound, growth, stored, base, count);
  }

  /**
   * The digits of some integers, the lowest ones' rows first. Each is a difference of rough
   * quotients, and they add up exactly however those err.
   */
  Residues cut(Evaluator evaluator, Residues integers) {
    Residues x = integers.within(bound);
    List<Residues> digits = new ArrayList<>();
    Residues rest = Conversion.inPrimes(evaluator, x, basis);
    for (int digit = 1; digit < count; digit++) {
      Residues higher = Division.roughly(evaluator, x, base.pow(digit), basis);
      digits.add(new Combination().plus(1, rest).plus(base.negate(), higher).sum());
      rest = higher;
    }
    digits.add(rest);
    return Residues.concat(digits).shaped(count * x.rows(), x.columns());
  }

  /** The whole product, from the integers that the digits gave. */
  Residues join(Evaluator evaluator, Residues products, Basis into) {
    BigInteger slack = BigInteger.valueOf(basis.z() + 1L);
    BigInteger digit =
        count == 1
            ? bound
            : slack
                .multiply(base.add(BigInteger.ONE))
                .max(bound.divide(base.pow(count - 1)).add(slack).add(BigInteger.ONE));
    Residues all = Conversion.inPrimes(evaluator, products.within(digit.multiply(growth)), into);
    int rows = all.rows() / count;
    Combination sum = new Combination();
    for (int k = 0; k < count; k++) {
      sum.plus(base.pow(k), all.slice(k * rows * all.columns(), rows, all.columns()));
    }
    return sum.sum();
  }
}

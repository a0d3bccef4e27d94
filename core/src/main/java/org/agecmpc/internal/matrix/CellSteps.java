package org.agecmpc.internal.matrix;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import org.agecmpc.internal.coded.expression.Comparison;
import org.agecmpc.internal.coded.expression.Expr;
import org.agecmpc.internal.mpc.Basis;
import org.agecmpc.internal.mpc.Bits;
import org.agecmpc.internal.mpc.Conversion;
import org.agecmpc.internal.mpc.Division;
import org.agecmpc.internal.mpc.Evaluator;
import org.agecmpc.internal.mpc.Residues;
import org.agecmpc.internal.mpc.Signs;
import org.agecmpc.internal.table.plain.Extent;

/** The steps that treat each cell alone, exactly. They open nothing, and so leak nothing. */
final class CellSteps {
  private CellSteps() {}

  /**
   * Applies relu, a comparison with zero, or round to fewer decimals.
   *
   * @param x in primes that cover {@link Demand#working}
   */
  static Residues apply(
      Evaluator evaluator, Expr.Step step, Extent extent, Residues x, Basis into) {
    Residues integers = integers(x, extent);
    if (step instanceof Expr.Compared compared) {
      return Conversion.toResidues(
              evaluator, holds(evaluator, integers, compared.comparison()), into)
          .shaped(x.rows(), x.columns());
    }
    int decimals = extent.decimals();
    Residues value;
    if (step instanceof Expr.Rounded rounded) {
      value =
          Division.rounded(evaluator, integers, BigInteger.TEN.pow(decimals - rounded.decimals()));
      decimals = rounded.decimals();
    } else {
      Basis fewer = into.primes() < x.basis().primes() ? into : x.basis();
      Residues passes =
          Conversion.toResidues(evaluator, Signs.isNegative(evaluator, integers).not(), fewer);
      value = evaluator.multiply(integers.in(fewer), passes.shaped(x.rows(), x.columns()));
    }
    return Conversion.inPrimes(evaluator, value, into)
        .timesDecimal(BigDecimal.ONE.movePointLeft(decimals));
  }

  /** Decimals in units of the last digit that any of them has. */
  static Residues integers(Residues x, Extent extent) {
    return x.timesDecimal(BigDecimal.ONE.movePointRight(extent.decimals())).within(extent.units());
  }

  /** The answer for zero, flipped for each sign that has the other one. */
  private static Bits holds(Evaluator evaluator, Residues x, Comparison comparison) {
    List<Bits> flips = new ArrayList<>();
    if (comparison.holds(-1) != comparison.holds(0)) {
      flips.add(Signs.isNegative(evaluator, x));
    }
    if (comparison.holds(1) != comparison.holds(0)) {
      flips.add(Signs.isNegative(evaluator, x.times(BigInteger.ONE.negate())));
    }
    Bits flipped = flips.stream().reduce(Bits::xor).orElseThrow();
    return comparison.holds(0) ? flipped.not() : flipped;
  }
}

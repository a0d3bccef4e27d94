package org.agecmpc.internal.query;

import java.math.BigInteger;
import java.util.List;
import org.agecmpc.internal.mpc.Evaluator;
import org.agecmpc.internal.mpc.Residues;
import org.agecmpc.internal.mpc.Signs;

/**
 * For each of some counts whose total is known, 1 if it may be shown. All may, unless one is above
 * 0 and under the minimum K. Then a count is hidden if it is under 2K, or if the smaller ones add
 * up to less than 2K.
 *
 * <p>The rule treats all counts alike, so the hidden ones could be in any order. If they are equal,
 * one could be 1 less and another 1 more. So none follows from the total, the others and the rule.
 *
 * @param least K, which is at least 3: under 2, a count could only be 1
 */
public record Suppression(List<Quantity> inputs, long least) implements Derivation {

  public Suppression {
    inputs = List.copyOf(inputs);
    if (least < 3) {
      throw new IllegalArgumentException("a minimum of " + least + " hides no count");
    }
  }

  @Override
  public BigInteger bound(List<BigInteger> counts) {
    return BigInteger.ONE;
  }

  @Override
  public BigInteger range(List<BigInteger> counts, int z) {
    return Signs.range(
        counts.get(0).shiftLeft(1).add(BigInteger.valueOf(2 * least + counts.size())));
  }

  @Override
  public Residues apply(Evaluator evaluator, List<Residues> columns) {
    Residues counts = Residues.beside(columns);
    int groups = counts.rows();
    int cells = counts.columns();
    Residues ones = Residues.ones(counts.basis(), cells);
    Residues small =
        Signs.reaches(evaluator, counts, 1)
            .minus(Signs.reaches(evaluator, counts, least))
            .within(BigInteger.ONE);
    Residues anySmall = Signs.reaches(evaluator, evaluator.timesColumn(small, ones), 1);
    Residues own = counts.pick(groups * cells, cells, (cell, other) -> cell);
    Residues others =
        counts.pick(groups * cells, cells, (cell, other) -> cell / cells * cells + other);
    Residues smaller =
        evaluator
            .timesColumn(
                evaluator.times(others, Signs.reaches(evaluator, own.minus(others), 1)), ones)
            .shaped(groups, cells)
            .within(counts.bound());
    Residues safe =
        evaluator.multiply(
            Signs.reaches(evaluator, counts, 2 * least),
            Signs.reaches(evaluator, smaller, 2 * least));
    return evaluator.multiply(safe.plus(BigInteger.ONE.negate()), anySmall).plus(BigInteger.ONE);
  }
}

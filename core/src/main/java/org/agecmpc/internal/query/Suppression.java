package org.agecmpc.internal.query;

import java.math.BigInteger;
import java.util.List;
import java.util.stream.IntStream;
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
 * <p>Other columns may show the same number of nulls, so that never covers for a level. If it is
 * small, it counts as part of the last level, and both are hidden.
 *
 * @param inputs the counts, and then any runs of parts of them. All is hidden if a count would be
 *     shown of which a part is above 0 and under K.
 * @param nulls whether the last count is that of a category's nulls
 * @param least K, which is at least 3: under 2, a count could only be 1
 */
public record Suppression(List<Quantity> inputs, int cells, boolean nulls, long least)
    implements Derivation {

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

  /** The result after those of the counts: 1 if one of them is above 0 and under K. */
  public int anySmall() {
    return cells;
  }

  @Override
  public Residues apply(Evaluator evaluator, List<Residues> columns) {
    Residues all = Residues.beside(columns);
    Residues small = small(evaluator, all);
    Residues counts = all.columns(0, cells);
    Residues anySmall = any(evaluator, small.columns(0, cells));
    Residues shown =
        nulls
            ? withNulls(evaluator, counts, small.select(cells - 1))
            : shown(evaluator, counts, anySmall);
    int parts = columns.size() - cells;
    if (parts > 0) {
      Residues whole = shown.select(IntStream.range(0, parts).map(at -> at % cells).toArray());
      Residues fails = any(evaluator, evaluator.times(small.columns(cells, parts), whole));
      shown = shown.minus(evaluator.multiply(shown, fails));
    }
    return Residues.beside(List.of(shown, anySmall));
  }

  private Residues small(Evaluator evaluator, Residues counts) {
    return Signs.reaches(evaluator, counts, 1)
        .minus(Signs.reaches(evaluator, counts, least))
        .within(BigInteger.ONE);
  }

  private Residues shown(Evaluator evaluator, Residues counts, Residues anySmall) {
    return not(evaluator.multiply(not(safe(evaluator, counts)), anySmall));
  }

  private Residues withNulls(Evaluator evaluator, Residues counts, Residues fewNulls) {
    int last = cells - 2;
    Residues merged =
        counts.select(last).plus(evaluator.multiply(counts.select(cells - 1), fewNulls));
    Residues levels =
        Residues.beside(List.of(counts.columns(0, last), merged)).within(counts.bound());
    Residues shown = shown(evaluator, levels, any(evaluator, small(evaluator, levels)));
    Residues fewValues = small(evaluator, rowSums(evaluator, levels).within(counts.bound()));
    return Residues.beside(
        List.of(
            shown.columns(0, last),
            evaluator.multiply(
                Residues.beside(List.of(shown.select(last), not(fewValues))), not(fewNulls))));
  }

  private static Residues not(Residues bits) {
    return bits.times(BigInteger.ONE.negate()).plus(BigInteger.ONE).within(BigInteger.ONE);
  }

  /** Whether a count may be shown even beside a small one. */
  private Residues safe(Evaluator evaluator, Residues counts) {
    int width = counts.columns();
    int pairs = counts.size();
    Residues own = counts.pick(pairs, width, (cell, other) -> cell);
    Residues others = counts.pick(pairs, width, (cell, other) -> cell / width * width + other);
    Residues smaller =
        rowSums(evaluator, evaluator.times(others, Signs.reaches(evaluator, own.minus(others), 1)))
            .shaped(counts.rows(), width)
            .within(counts.bound());
    return evaluator.multiply(
        Signs.reaches(evaluator, counts, 2 * least), Signs.reaches(evaluator, smaller, 2 * least));
  }

  private static Residues any(Evaluator evaluator, Residues bits) {
    return Signs.reaches(evaluator, rowSums(evaluator, bits), 1);
  }

  private static Residues rowSums(Evaluator evaluator, Residues matrix) {
    return evaluator.timesColumn(matrix, Residues.ones(matrix.basis(), matrix.columns()));
  }
}

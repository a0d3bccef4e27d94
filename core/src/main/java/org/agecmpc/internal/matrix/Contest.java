package org.agecmpc.internal.matrix;

import java.math.BigInteger;
import java.util.List;
import java.util.stream.IntStream;
import org.agecmpc.internal.mpc.Conversion;
import org.agecmpc.internal.mpc.Evaluator;
import org.agecmpc.internal.mpc.Residues;
import org.agecmpc.internal.mpc.Signs;

/**
 * Candidates for each row's largest cell. Neighbours meet, all at once, and the left one stays
 * unless it is less, so the first among equals wins. It opens nothing, and so leaks nothing.
 *
 * @param values integers within a bound
 * @param numbers the column that each came from
 */
record Contest(Residues values, Residues numbers) {
  /** Of some columns, the first of which has this number. */
  static Contest of(Residues values, int firstNumber) {
    Residues row =
        Residues.ones(values.basis(), values.columns())
            .runningSums()
            .plus(BigInteger.valueOf(firstNumber - 1L));
    return new Contest(
        values, row.pick(values.rows(), values.columns(), (unused, column) -> column));
  }

  /** With some later candidates. */
  Contest and(Contest later) {
    return new Contest(
        Residues.beside(List.of(values, later.values)),
        Residues.beside(List.of(numbers, later.numbers)));
  }

  /** The one candidate that is left in the end. */
  Contest winner(Evaluator evaluator) {
    Contest left = this;
    while (left.values.columns() > 1) {
      int pairs = left.values.columns() / 2;
      Contest first = left.select(IntStream.range(0, pairs).map(k -> 2 * k).toArray());
      Contest next =
          first.against(
              evaluator, left.select(IntStream.range(0, pairs).map(k -> 2 * k + 1).toArray()));
      left = left.values.columns() % 2 == 0 ? next : next.and(left.select(2 * pairs));
    }
    return left;
  }

  private Contest select(int... columns) {
    return new Contest(values.select(columns), numbers.select(columns));
  }

  /** In each cell, the other's candidate if it is larger, and otherwise this one's. */
  Contest against(Evaluator evaluator, Contest other) {
    int cells = values.size();
    Residues beaten =
        Conversion.toResidues(
            evaluator, Signs.isLess(evaluator, values, other.values), values.basis());
    Residues gains =
        evaluator.multiply(
            Residues.beside(
                List.of(
                    other.values.minus(values).shaped(cells, 1),
                    other.numbers.minus(numbers).shaped(cells, 1))),
            beaten);
    return new Contest(
        values.plus(gains.select(0).shaped(values.rows(), values.columns())).within(values.bound()),
        numbers.plus(gains.select(1).shaped(values.rows(), values.columns())));
  }
}

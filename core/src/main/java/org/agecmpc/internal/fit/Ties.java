package org.agecmpc.internal.fit;

import java.math.BigInteger;
import java.util.List;
import java.util.stream.IntStream;
import org.agecmpc.internal.mpc.Bits;
import org.agecmpc.internal.mpc.Conversion;
import org.agecmpc.internal.mpc.Evaluator;
import org.agecmpc.internal.mpc.Residues;
import org.agecmpc.internal.mpc.Signs;

/** Sums over runs of equal keys, whose ends stay secret. It opens nothing. */
public final class Ties {
  private Ties() {}

  /** For a column in ascending order: 1 in each row that equals the one before it. */
  public static Residues links(FitRows rows, Residues keys) {
    Evaluator evaluator = rows.evaluator();
    Residues few = keys.in(keys.basis().covering(range(keys.bound())));
    return rows.map(
        span -> {
          int[] before =
              IntStream.range(span.first(), span.first() + span.rows())
                  .map(row -> Math.max(0, row - 1))
                  .toArray();
          Bits rises = Signs.isLess(evaluator, few.rows(before), span.of(few));
          Residues equal = Conversion.toResidues(evaluator, rises.not(), rows.basis());
          return equal.rows(
              IntStream.range(0, span.rows())
                  .map(at -> span.first() + at == 0 ? Residues.NO_ROW : at)
                  .toArray());
        });
  }

  /** What the product of the keys' primes must exceed. */
  public static BigInteger range(BigInteger keyBound) {
    return Signs.range(keyBound.shiftLeft(1));
  }

  /**
   * In each row, its values plus its link times the result of the row before, by Brent and Kung's
   * scan.
   */
  public static Residues sumsSoFar(Evaluator evaluator, Residues values, Residues links) {
    int rows = values.rows();
    if (rows < 2) {
      return values;
    }
    int width = values.columns();
    int pairs = rows / 2;
    int[] firsts = IntStream.range(0, pairs).map(k -> 2 * k).toArray();
    int[] seconds = IntStream.range(0, pairs).map(k -> 2 * k + 1).toArray();
    Residues carried =
        evaluator.multiply(
            Residues.beside(List.of(values.rows(firsts), links.rows(firsts))), links.rows(seconds));
    Residues odd =
        sumsSoFar(
            evaluator,
            values.rows(seconds).plus(carried.columns(0, width)),
            carried.select(width).within(BigInteger.ONE));
    int[] evens = IntStream.range(0, rows - pairs).map(k -> 2 * k).toArray();
    Residues before =
        odd.rows(
            IntStream.range(0, evens.length).map(k -> k == 0 ? Residues.NO_ROW : k - 1).toArray());
    Residues even = values.rows(evens).plus(evaluator.multiply(before, links.rows(evens)));
    return Residues.below(List.of(even, odd))
        .rows(IntStream.range(0, rows).map(row -> row / 2 + (row % 2) * evens.length).toArray());
  }
}

package org.agecmpc.internal.mpc;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.OptionalInt;
import org.agecmpc.internal.party.WrongAnswerException;

/**
 * Moves shared rows to secret places, as in the radix sort of Hamada, Ikarashi, Chida and Takahashi
 * (2014): the rows are shuffled with their places, which are then opened. Each place occurs once,
 * so they show a uniform order and nothing else.
 */
public final class Placing {

  private Placing() {}

  /**
   * Returns the table with each row at its place.
   *
   * @param places a column that holds each number from 0 to the last row's once. Its primes may be
   *     fewer than the table's.
   */
  public static Residues move(Evaluator evaluator, Residues places, Residues table) {
    int rows = table.rows();
    Shuffle shuffle = new Shuffle(evaluator, rows);
    Residues shuffled = shuffle.apply(places.in(holding(places.basis(), rows)));
    BigInteger[] opened = evaluator.open(shuffled, Fact.NOISE).integers();
    int[] order = new int[rows];
    Arrays.fill(order, Residues.NO_ROW);
    for (int row = 0; row < rows; row++) {
      long place = opened[row].longValue();
      if (place < 0 || place >= rows || order[(int) place] != Residues.NO_ROW) {
        throw new WrongAnswerException(OptionalInt.empty());
      }
      order[(int) place] = row;
    }
    return shuffle.apply(table).rows(order);
  }

  private static Basis holding(Basis basis, long rows) {
    return basis.covering(BigInteger.valueOf(2 * rows));
  }

  /** The places that put the rows in which a bit is 1 last, and keep the order otherwise. */
  public static Residues onesLast(Evaluator evaluator, Residues bit) {
    int rows = bit.rows();
    Residues ones = bit.runningSums();
    Residues own = positions(bit.basis(), rows);
    Residues ifZero = own.minus(ones);
    Residues ifOne =
        ones.minus(ones.pick(rows, 1, (row, column) -> rows - 1))
            .plus(BigInteger.valueOf(rows - 1L));
    return ifZero
        .plus(evaluator.multiply(ifOne.minus(ifZero), bit))
        .within(BigInteger.valueOf(rows));
  }

  /** A public column of the numbers from 0. */
  public static Residues positions(Basis basis, int rows) {
    return Residues.ones(basis, rows).runningSums().plus(BigInteger.ONE.negate());
  }

  /** What {@link #move} sends, for a table in the primes of the traffic. */
  public static long bytes(Traffic traffic, long rows, int columns) {
    Traffic few = new Traffic(holding(traffic.basis(), rows));
    return few.shuffle(rows)
        + few.deal(rows)
        + few.open(rows)
        + traffic.shuffle(rows * columns)
        + traffic.deal(rows * columns);
  }
}

package org.agecmpc.internal.query;

import java.math.BigInteger;
import java.util.List;
import java.util.stream.IntStream;
import org.agecmpc.internal.mpc.Bisection;
import org.agecmpc.internal.mpc.Combination;
import org.agecmpc.internal.mpc.Evaluator;
import org.agecmpc.internal.mpc.Residues;
import org.agecmpc.internal.mpc.Signs;

/**
 * What can be told of a column of integers without giving away a small count.
 *
 * @param rows those of the group, with a value or without
 * @param least the minimum count
 */
public record Dispersion(Quantity rows, Quantity count, Quantity sum, Quantity squares, long least)
    implements Derivation {

  /**
   * 1 unless the values vary as little as if fewer than the minimum were 1 off the rest. The mean
   * would then count those.
   */
  public static final int VARIES = 0;

  /** The mean, rounded to {@link #decimals}. */
  public static final int MEAN = 1;

  /** The sample's standard deviation, likewise. */
  public static final int DEVIATION = 2;

  private static final int MAX_DECIMALS = 3;

  /**
   * The digits after the point of the rounded results. Means of n integers lie 1/n apart, so with
   * steps of twice that, any count that is within the minimum of the rows could give each result.
   */
  public static int decimals(long rows, long least) {
    return (int)
        IntStream.rangeClosed(1, MAX_DECIMALS)
            .filter(digits -> rows >= rowsFor(digits, least))
            .count();
  }

  private static long rowsFor(int decimals, long least) {
    return 2 * BigInteger.TEN.pow(decimals).longValue() + least - 1;
  }

  @Override
  public List<Quantity> inputs() {
    return List.of(rows, count, sum, squares);
  }

  /** Of a single value, from the bounds of the count and the sum. */
  private static BigInteger valueBound(BigInteger count, BigInteger sum) {
    return sum.divide(count.max(BigInteger.ONE)).add(BigInteger.ONE);
  }

  private static int bits(BigInteger value) {
    return value.multiply(BigInteger.TEN.pow(MAX_DECIMALS)).bitLength() + 1;
  }

  @Override
  public BigInteger bound(List<BigInteger> inputs) {
    return BigInteger.ONE.shiftLeft(bits(valueBound(inputs.get(1), inputs.get(2))) + 4);
  }

  @Override
  public BigInteger range(List<BigInteger> inputs, int z) {
    BigInteger value = valueBound(inputs.get(1), inputs.get(2));
    BigInteger counts = inputs.get(1).add(BigInteger.valueOf(rowsFor(MAX_DECIMALS, least))).pow(2);
    return Bisection.range(
        counts.multiply(value.pow(2)).multiply(BigInteger.TEN.pow(2 * MAX_DECIMALS)).shiftLeft(1),
        counts,
        bits(value),
        true);
  }

  @Override
  public Residues apply(Evaluator evaluator, List<Residues> inputs) {
    Residues n = inputs.get(1);
    Residues total = inputs.get(2);
    BigInteger value = valueBound(n.bound(), total.bound());
    BigInteger minimum = BigInteger.valueOf(least);
    // With k values 1 off the rest, this is k(n − k).
    Residues spread =
        evaluator
            .reshare(evaluator.times(n, inputs.get(3)).minus(evaluator.times(total, total)))
            .within(n.bound().multiply(value).pow(2));
    Residues enough =
        evaluator.multiply(
            Signs.reaches(evaluator, spread.minus(n.plus(minimum.negate()).times(minimum)), 0),
            Signs.reaches(evaluator, spread, least * least));
    Residues varies = enough.minus(Signs.reaches(evaluator, spread, 1)).plus(BigInteger.ONE);

    Combination steps = new Combination().plus(BigInteger.ONE);
    for (int digits = 1; digits <= MAX_DECIMALS; digits++) {
      steps.plus(
          BigInteger.TEN.pow(digits).subtract(BigInteger.TEN.pow(digits - 1)),
          Signs.reaches(evaluator, inputs.get(0), rowsFor(digits, least)));
    }
    Residues power = steps.sum();
    Residues mean =
        Bisection.quotient(
                evaluator, evaluator.times(total.plus(n.times(value)), power), n, bits(value))
            .minus(power.times(value));
    Residues deviation =
        Bisection.root(
            evaluator,
            evaluator.times(spread, evaluator.multiply(power, power)),
            evaluator.times(n, n.plus(BigInteger.ONE.negate())),
            bits(value));
    return Residues.beside(List.of(varies, mean, deviation));
  }
}

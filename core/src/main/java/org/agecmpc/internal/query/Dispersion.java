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
 * @param ties the values that equal the median
 * @param least the minimum count
 */
public record Dispersion(
    Quantity rows, Quantity count, Quantity sum, Quantity squares, Quantity ties, long least)
    implements Derivation {

  /**
   * 1 unless the sums would give a small count: of the few that differ from all others, or of one
   * of three neighbouring values.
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
    return List.of(rows, count, sum, squares, ties);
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
    Residues spread =
        evaluator
            .reshare(evaluator.times(n, inputs.get(3)).minus(evaluator.times(total, total)))
            .within(n.bound().multiply(value).pow(2));
    Residues faults =
        fewOffTheMedian(evaluator, n, inputs.get(4)).plus(fewOfThree(evaluator, inputs, value));
    Residues varies = Signs.reaches(evaluator, faults.times(BigInteger.ONE.negate()), 0);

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

  private Residues fewOffTheMedian(Evaluator evaluator, Residues n, Residues tied) {
    Residues others = n.minus(tied).within(n.bound());
    return evaluator.multiply(
        small(evaluator, others.times(BigInteger.TWO)),
        Signs.reaches(evaluator, tied.minus(others), 1));
  }

  /**
   * Above 0 if the sums are those of the values c − 1, c and c + 1 with a small count. For d = x −
   * c, twice the counts are Σd² − Σd, 2(n − Σd²) and Σd² + Σd, and c is within 1 of the mean.
   */
  private Residues fewOfThree(Evaluator evaluator, List<Residues> inputs, BigInteger value) {
    Residues n = inputs.get(1);
    Residues total = inputs.get(2);
    BigInteger most = n.bound().multiply(value.add(BigInteger.ONE).pow(2)).shiftLeft(3);
    Residues mean =
        Bisection.quotient(evaluator, total.plus(n.times(value)), n, value.bitLength() + 1)
            .plus(value.negate());
    Combination faults = new Combination();
    for (int offset = -1; offset <= 1; offset++) {
      Residues centre = mean.plus(BigInteger.valueOf(offset));
      Residues first = total.minus(evaluator.multiply(n, centre));
      Residues second = inputs.get(3).minus(evaluator.multiply(total.plus(first), centre));
      Residues twice =
          Residues.beside(
                  List.of(
                      second.minus(first),
                      n.minus(second).times(BigInteger.TWO),
                      second.plus(first)))
              .within(most);
      Residues few =
          evaluator.multiply(small(evaluator, twice), Signs.reaches(evaluator, twice.select(1), 0));
      IntStream.range(0, 3).forEach(at -> faults.plus(1, few.select(at)));
    }
    return faults.sum();
  }

  /** From twice some counts, whether each is above 0 and under the minimum. */
  private Residues small(Evaluator evaluator, Residues twice) {
    return Signs.reaches(evaluator, twice, 1)
        .minus(Signs.reaches(evaluator, twice, 2 * least))
        .within(BigInteger.ONE);
  }
}

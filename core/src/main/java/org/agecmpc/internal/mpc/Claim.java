package org.agecmpc.internal.mpc;

import java.math.BigInteger;
import java.util.function.IntFunction;
import java.util.function.IntSupplier;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * What the master claims about integers that it knows, and of which the workers hold shares. It
 * gives further integers, and some polynomials of degree 2 in all of them must be zero, as in a
 * rank-1 constraint system. Whatever it gives is {@linkplain Limbs bounded}, and the primes hold
 * every polynomial, so those are zero as integers.
 *
 * <p>A claim is written once against this class. {@link ClaimOutline} measures it, {@link
 * ClaimProver} runs it in the clear at the master, and {@link ClaimVerifier} on shares. All values
 * are columns. Only the master calls a hint, so only a hint may read values.
 */
public abstract class Claim {

  private static final BigInteger FOUR = BigInteger.valueOf(4);

  private final Basis basis;

  protected Claim(Basis basis) {
    this.basis = basis;
  }

  public final Basis basis() {
    return basis;
  }

  /**
   * Integers from the master. An honest one's are within the most, and any are within its reach.
   */
  public abstract Residues given(int rows, BigInteger most, Supplier<BigInteger[]> hint);

  /** Requires that all cells are 0. They may be a product. */
  public abstract void zero(Residues x);

  /** How large a given integer can be, if an honest master's is within the most. */
  public final BigInteger reach(BigInteger most) {
    return Limbs.reach(most, basis.z());
  }

  public final Residues constant(int rows, BigInteger value) {
    return Residues.filled(basis, rows, 1, value);
  }

  /** Cell by cell. b may be one cell, which goes with each of a. */
  public final Residues times(Residues a, Residues b) {
    return b.size() == 1
        ? Products.entries(a.shaped(1, a.size()), b).shaped(a.size(), 1)
        : Products.entries(a, b);
  }

  public final Residues dot(Residues a, Residues b) {
    return Products.withColumn(a.shaped(1, a.size()), b);
  }

  /** A symmetric matrix, as {@link Triangle#packed} has it, times a column. */
  public final Residues symmetricTimes(Residues packed, Residues column) {
    return Products.symmetric(packed, column);
  }

  /** Requires integers within the reach of a bound, and returns them as no product. */
  public final Residues small(Residues x, BigInteger most) {
    Residues copy = given(x.size(), most, x::integers);
    zero(x.minus(copy));
    return copy;
  }

  /** The same integers as no product, so that they can be a factor. */
  public final Residues named(Residues x) {
    return small(x, x.bound()).within(x.bound());
  }

  /** Flags of which exactly one is 1, and the others 0. */
  public final Residues oneOf(int count, IntSupplier hint) {
    Residues flags =
        given(
            count,
            BigInteger.ONE,
            () -> {
              int chosen = hint.getAsInt();
              return each(count, k -> k == chosen ? BigInteger.ONE : BigInteger.ZERO);
            });
    // Of all integers, only such flags have squares that add up to 1 and a sum of 1.
    zero(dot(flags, flags).plus(BigInteger.ONE.negate()));
    zero(dot(flags, constant(count, BigInteger.ONE)).plus(BigInteger.ONE.negate()));
    return flags.within(BigInteger.ONE);
  }

  /** The first where a flag is 1, and the second where it is 0. */
  public final Residues choose(Residues flag, Residues first, Residues second) {
    BigInteger most = first.bound().max(second.bound());
    return named(second.plus(times(first.minus(second), flag)).within(most));
  }

  /** Requires that no cell is negative, since each is a sum of squares. They may be a product. */
  public void notNegative(Residues x) {
    Residues rest = x;
    BigInteger left = x.bound();
    // Taking the largest square off leaves at most twice its root, and up to 4 takes three.
    for (; left.compareTo(FOUR) > 0; left = left.sqrt().shiftLeft(1)) {
      rest = lessASquare(rest, left);
    }
    for (int k = 0; k < 3; k++) {
      rest = lessASquare(rest, FOUR);
    }
    zero(rest);
  }

  private Residues lessASquare(Residues x, BigInteger most) {
    Residues root = given(x.size(), most.sqrt(), () -> roots(x));
    return x.minus(times(root, root));
  }

  private static BigInteger[] roots(Residues x) {
    BigInteger[] values = x.integers();
    return each(values.length, k -> values[k].max(BigInteger.ZERO).sqrt());
  }

  /** ⌊a/b⌋ exactly, which requires that the one cell b is above 0. */
  public final Residues quotient(Residues a, Residues b, BigInteger most) {
    Residues quotient =
        given(
            a.size(),
            most,
            () -> {
              BigInteger divisor = b.integers()[0].max(BigInteger.ONE);
              BigInteger[] values = a.integers();
              return each(
                  values.length, k -> values[k].subtract(values[k].mod(divisor)).divide(divisor));
            });
    Residues rest = small(a.minus(times(quotient, b)), b.bound());
    notNegative(rest);
    notNegative(b.pick(a.size(), 1, (row, column) -> 0).minus(rest).plus(BigInteger.ONE.negate()));
    return quotient;
  }

  /** ⌊√x⌋ exactly. */
  public final Residues root(Residues x, BigInteger most) {
    Residues root = given(x.size(), most, () -> roots(x));
    Residues rest = small(x.minus(times(root, root)), most.shiftLeft(1));
    notNegative(rest);
    notNegative(root.times(BigInteger.TWO).minus(rest));
    return root;
  }

  private static BigInteger[] each(int count, IntFunction<BigInteger> value) {
    return IntStream.range(0, count).mapToObj(value).toArray(BigInteger[]::new);
  }
}

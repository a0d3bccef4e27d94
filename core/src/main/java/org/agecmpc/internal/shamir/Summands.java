package org.agecmpc.internal.shamir;

import java.math.BigInteger;
import java.util.List;
import java.util.Objects;
import org.agecmpc.internal.field.Arithmetic;
import org.agecmpc.internal.field.Block;
import org.agecmpc.internal.field.Field;
import org.agecmpc.internal.party.Draws;
import org.jspecify.annotations.Nullable;

/**
 * Shared integers, each split into z+1 summands that as many workers hold in the clear. All holders
 * but the first draw theirs at random, 40 bits longer than the value, and the first is told the
 * rest. This is the statistical masking of Catrina and Saxena (2010), opened to one worker only.
 *
 * <p>Any z workers lack a summand. What they see of two values differs by at most 2⁻⁴⁰ in
 * statistical distance.
 */
public final class Summands {
  /** How many bits longer a mask is than the range of its value. */
  public static final int MASK_BITS = 40;

  private final Holders holders;
  private final int rows;
  private final int columns;
  private final @Nullable WideIntegers own;

  private Summands(Holders holders, Shares value, @Nullable WideIntegers own) {
    this.holders = holders;
    this.rows = value.rows();
    this.columns = value.columns();
    this.own = own;
  }

  /** What the primes' product must exceed, for values within ±2^bits. */
  public static BigInteger range(int bits, int z) {
    return BigInteger.valueOf(z).shiftLeft(MASK_BITS).add(BigInteger.ONE).shiftLeft(bits + 1);
  }

  static Summands split(Holders holders, Draws draws, Shares value, int bits) {
    if (value.basis().modulus().compareTo(range(bits, holders.ring().z)) <= 0) {
      throw new IllegalArgumentException("too few primes to mask " + bits + " bits");
    }
    if (holders.lead() == 0) {
      return new Summands(holders, value, collect(holders.ring(), value));
    }
    WideIntegers mask =
        holders.includeSelf()
            ? WideIntegers.random(draws, bits + 1 + MASK_BITS, value.size())
            : null;
    send(holders, value, mask);
    return new Summands(holders, value, mask);
  }

  /** The senders' pairwise draws cancel in the sum, and hide all else of the polynomial. */
  private static void send(Holders holders, Shares value, @Nullable WideIntegers mask) {
    Ring ring = holders.ring();
    Basis basis = value.basis();
    int[] term = new int[Math.min(Messages.MOST, value.size())];
    Block piece = new Block();
    Messages.forEach(
        basis,
        value.size(),
        (prime, first, count) -> {
          Field field = basis.field(prime);
          int[] sent = piece.resize(count, 1).cells();
          int[] weight = {ring.ownWeight(basis, prime)};
          int[][] share = {value.cells(prime)};
          Arithmetic.combine(field, weight, share, new int[] {first}, sent, 0, count);
          for (int steps = -ring.z; steps <= ring.z; steps++) {
            if (steps != 0 && steps != holders.lead()) {
              ring.draws(steps).residues(field, term, 0, count);
              Arithmetic.addScaled(field, Integer.signum(steps), term, 0, sent, 0, count);
            }
          }
          if (mask != null) {
            mask.over(0).residues(field, first, count, term);
            Arithmetic.addScaled(field, -1, term, 0, sent, 0, count);
          }
          ring.context.send(ring.party(holders.lead()), piece);
        });
  }

  private static WideIntegers collect(Ring ring, Shares value) {
    Basis basis = value.basis();
    int[][] sums = new int[basis.primes()][value.size()];
    Block piece = new Block();
    Messages.forEach(
        basis,
        value.size(),
        (prime, first, count) -> {
          Field field = basis.field(prime);
          int weight = ring.ownWeight(basis, prime);
          Arithmetic.addScaled(field, weight, value.cells(prime), first, sums[prime], first, count);
          for (int steps = 1; steps <= 2 * ring.z; steps++) {
            ring.context.receive(ring.party(steps), field, piece.resize(count, 1));
            Arithmetic.addScaled(field, 1, piece.cells(), 0, sums[prime], first, count);
          }
        });
    return WideIntegers.of(basis, sums);
  }

  /**
   * Shares of the values over 2^shift, at degree z and in any primes. Each holder rounds its own
   * summand, so the error is at most (z+1)/2.
   */
  public Shares quotients(Basis into, int shift) {
    WideIntegers.Quotients rounded = own == null ? null : own.over(shift);
    return holders.shareSum(
        into,
        rows,
        columns,
        (field, first, count, out) ->
            Objects.requireNonNull(rounded).residues(field, first, count, out));
  }

  /**
   * For each holder, shares of the low bits of its rounded quotients: all values' bit 0, then their
   * bit 1, and so on. A bit b stands as (−1)^b.
   */
  List<Shares> bits(Basis into, int shift, int width) {
    long[] low = own == null ? new long[0] : own.over(shift).lowBits();
    int size = rows * columns;
    return holders.shareEach(
        into,
        Math.multiplyExact(width, size),
        (field, first, count, out) -> {
          for (int done = 0; done < count; ) {
            int at = (first + done) % size;
            int length = Math.min(count - done, size - at);
            signs(low, at, (first + done) / size, out, done, length);
            done += length;
          }
        });
  }

  private static void signs(long[] words, int at, int bit, int[] out, int offset, int length) {
    for (int i = 0; i < length; i++) {
      out[offset + i] = 1 - 2 * ((int) (words[at + i] >> bit) & 1);
    }
  }

  int size() {
    return rows * columns;
  }

  @Override
  public String toString() {
    return "Summands[" + rows + "x" + columns + "]";
  }
}

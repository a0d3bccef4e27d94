package org.agecmpc.internal.mpc;

import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.agecmpc.internal.party.Committee;
import org.agecmpc.internal.party.Draws;

/**
 * Adds noise that no z workers know, as by Dwork, Kenthapadi, McSherry, Mironov and Naor (2006):
 * each of z + 1 workers deals a whole draw. It opens nothing.
 */
public final class Noising {
  private Noising() {}

  /** How many draws add up in each cell. */
  public static int draws(int z) {
    return z + 1;
  }

  /** The most that is added to a cell. */
  public static BigInteger bound(Laplace law, int z) {
    return law.bound().multiply(BigInteger.valueOf(draws(z)));
  }

  /** Shares of degree z, with new noise in each cell, by the law of its column. */
  public static Residues add(Evaluator evaluator, Residues exact, List<Laplace> laws) {
    Committee committee = evaluator.committee;
    Basis basis = exact.basis();
    int[] dealers = evaluator.nextHolders();
    BigInteger[] own = new BigInteger[exact.size()];
    Arrays.fill(own, BigInteger.ZERO);
    if (committee.placeIn(dealers) >= 0) {
      Draws up = committee.entropy().ownDraws();
      Draws down = committee.entropy().ownDraws();
      List<Supplier<BigInteger>> samplers =
          laws.stream().map(law -> law.sampler(up, down)).toList();
      Arrays.setAll(own, cell -> samplers.get(cell % laws.size()).get());
    }
    int[][] terms = Residues.of(basis, exact.rows(), exact.columns(), own).cells;
    int[][] shares =
        Dealing.sum(
            committee,
            new Primes(committee, basis),
            dealers,
            exact.size(),
            (first, count, into) -> {
              for (int prime = 0; prime < terms.length; prime++) {
                System.arraycopy(terms[prime], first, into[prime], 0, count);
              }
            });
    return evaluator
        .reshare(exact)
        .plus(
            new Residues(basis, Degree.SINGLE, Bound.NONE, exact.rows(), exact.columns(), shares));
  }

  /** This worker's shares of what {@link #add} gave, to keep. */
  public static byte[] toBytes(Residues noisy) {
    ByteBuffer bytes = ByteBuffer.allocate(noisy.cells.length * noisy.size() * Integer.BYTES);
    Arrays.stream(noisy.cells).forEach(bytes.asIntBuffer()::put);
    return bytes.array();
  }

  /**
   * New shares of the same values, from those that z + 1 members have kept.
   *
   * @param holders their seats, ascending
   * @param own read only at those
   */
  public static Residues recall(
      Evaluator evaluator, int[] holders, byte[] own, int rows, int columns) {
    Committee committee = evaluator.committee;
    Basis basis = evaluator.basis();
    int[][] kept = new int[basis.primes()][rows * columns];
    if (committee.placeIn(holders) >= 0) {
      Arrays.stream(kept).forEach(ByteBuffer.wrap(own).asIntBuffer()::get);
    }
    Primes primes = new Primes(committee, basis);
    int[][] shares =
        Dealing.sum(
            committee,
            primes,
            holders,
            rows * columns,
            (first, count, into) -> primes.terms(holders, kept, first, into, count));
    return new Residues(basis, Degree.SINGLE, Bound.NONE, rows, columns, shares);
  }
}

package org.agecmpc.internal.mpc;

import java.math.BigInteger;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.agecmpc.internal.field.Arithmetic;
import org.agecmpc.internal.field.Field;
import org.agecmpc.internal.party.Committee;

/**
 * One worker's terms of some residues, which the workers in some seats hold between them.
 *
 * @param cells by prime; they mean nothing at a worker in another seat
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record HeldTerms(Basis basis, int[] seats, int[][] cells) {
  /** Without traffic: z + 1 seats are enough for shares of degree z, and a product needs all. */
  static HeldTerms of(Committee committee, Residues value, int[] seats) {
    int[][] cells = new int[value.cells.length][value.size()];
    if (committee.placeIn(seats) >= 0) {
      new Primes(committee, value.basis()).terms(seats, value.cells, 0, cells, value.size());
    }
    return new HeldTerms(value.basis(), seats, cells);
  }

  /** For a product, each of the z other workers hands its term to one of the holders. */
  static HeldTerms atHolders(Committee committee, Residues value, int[] holders) {
    if (!value.isProduct()) {
      return of(committee, value, holders);
    }
    int[][] cells = of(committee, value, committee.seats()).cells;
    Wire wire = new Wire(committee, new Primes(committee, value.basis()), value.size());
    int taken = 0;
    for (int seat : committee.seats()) {
      if (Committee.placeOf(seat, holders) < 0) {
        HandOver.run(wire, seat, holders[taken++], holders, cells);
      }
    }
    return new HeldTerms(value.basis(), holders, cells);
  }

  /** The same values at degree z. Shares that are no product come back as they are. */
  static Residues reshare(Committee committee, Residues value) {
    if (!value.isProduct()) {
      return value;
    }
    Primes primes = new Primes(committee, value.basis());
    int[] all = committee.seats();
    TermSource own = (first, count, into) -> primes.terms(all, value.cells, first, into, count);
    int[][] cells =
        committee.z() == 0 ? value.cells : Dealing.sum(committee, primes, all, value.size(), own);
    return new Residues(
        value.basis(), Degree.SINGLE, value.bound, value.rows(), value.columns(), cells);
  }

  /** New shares of degree z. */
  Residues share(Committee committee, Bound bound, int rows, int columns) {
    Primes primes = new Primes(committee, basis);
    int[][] shares = Dealing.sum(committee, primes, seats, rows * columns, TermSource.of(cells));
    return new Residues(basis, Degree.SINGLE, bound, rows, columns, shares);
  }

  /** Takes the cells as runs of one length, and adds those up with public weights. */
  HeldTerms weighted(List<BigInteger> weights, int length) {
    int[][] sums = new int[cells.length][length];
    int[] offsets = IntStream.range(0, weights.size()).map(k -> k * length).toArray();
    for (int prime = 0; !weights.isEmpty() && prime < cells.length; prime++) {
      Field field = basis.field(prime);
      int[] factors = weights.stream().mapToInt(field::reduce).toArray();
      int[][] runs = Collections.nCopies(weights.size(), cells[prime]).toArray(int[][]::new);
      Arithmetic.combine(field, factors, runs, offsets, sums[prime], 0, length);
    }
    return new HeldTerms(basis, seats, sums);
  }
}

package org.agecmpc.internal.mpc;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import org.agecmpc.internal.field.SmallField;
import org.agecmpc.internal.party.Committee;

/** Bits at any z, as Shamir shares over the smallest binary field with a point for each worker. */
final class ShamirBits implements BitSharing {
  private final Committee committee;
  private final SmallField field;
  private final Words alphabet;
  private final int weightAmongAll;

  ShamirBits(Committee committee) {
    this.committee = committee;
    this.field = SmallField.ofAtLeast(committee.size() + 1);
    this.alphabet = new Words(field);
    this.weightAmongAll = weight(committee.seats());
  }

  private int weight(int[] among) {
    int[] points = Arrays.stream(among).map(seat -> seat + 1).toArray();
    return field.weights(points, 0)[committee.placeIn(among)];
  }

  @Override
  public int lanes() {
    return field.bits();
  }

  @Override
  public int[][] not(int[][] share) {
    int[][] flipped = share.clone();
    flipped[0] = BitPlanes.not(share[0]);
    return flipped;
  }

  @Override
  public int[] term(int[][] share) {
    return lowBit(weightAmongAll, share);
  }

  /** The weighted shares add up to 0 or 1, and so do their lowest bits. */
  private int[] lowBit(int weight, int[][] share) {
    int[] bits = new int[share[0].length];
    for (int lane = 0; lane < lanes(); lane++) {
      if ((field.multiply(weight, 1 << lane) & 1) != 0) {
        BitPlanes.xorInto(share[lane], bits, 0, bits.length);
      }
    }
    return bits;
  }

  @Override
  public void addProduct(int[][] a, int[][] b, int[] term) {
    for (int lane = 0; lane < lanes(); lane++) {
      BitPlanes.addProduct(a[lane], lowBit(field.multiply(weightAmongAll, 1 << lane), b), term);
    }
  }

  @Override
  public int[][] share(int[] terms) {
    return Dealing.sum(committee, alphabet, committee.seats(), terms.length, TermSource.of(terms));
  }

  @Override
  public List<int[][]> shareEach(int[] holders, int size, int[] own) {
    return Dealing.each(committee, alphabet, holders, size, TermSource.of(own));
  }

  /** Each holder shares its term of the bits as a residue, and a ⊕ b is a + b − 2ab. */
  @Override
  public HeldTerms toTerms(List<int[][]> planes, int rows, Basis basis, int[] holders) {
    int size = Math.multiplyExact(planes.size(), rows);
    int[] bits = new int[size];
    for (int k = 0; committee.placeIn(holders) >= 0 && k < planes.size(); k++) {
      BitPlanes.expand(lowBit(weight(holders), planes.get(k)), rows, bits, k * rows);
    }
    int[][] own = Collections.nCopies(basis.primes(), bits).toArray(int[][]::new);
    Residues sum = null;
    for (int[][] cells :
        Dealing.each(committee, new Primes(committee, basis), holders, size, TermSource.of(own))) {
      Residues next = new Residues(basis, Degree.SINGLE, Bound.NONE, size, 1, cells);
      if (sum != null) {
        Residues before = HeldTerms.reshare(committee, sum);
        next =
            new Combination()
                .plus(1, before)
                .plus(1, next)
                .plus(-2, Products.entries(before, next))
                .sum();
      }
      sum = next;
    }
    return HeldTerms.of(committee, Objects.requireNonNull(sum), committee.seats());
  }
}

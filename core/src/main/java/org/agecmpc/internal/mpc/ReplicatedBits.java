package org.agecmpc.internal.mpc;

import java.util.Arrays;
import java.util.List;
import org.agecmpc.internal.party.Committee;

/**
 * Bits among three workers, after Araki, Furukawa, Lindell, Nof and Ohara (2016). A bit is b₀ ⊕ b₁
 * ⊕ b₂, and seat n holds bₙ and bₙ₊₁. An AND costs each worker one bit, half of what the smallest
 * field with three points would.
 */
record ReplicatedBits(Committee committee) implements BitSharing {
  @Override
  public int lanes() {
    return 2;
  }

  @Override
  public int[][] not(int[][] share) {
    int[][] flipped = share.clone();
    for (int lane = 0; lane < lanes(); lane++) {
      if (committee.ahead(lane) == 0) {
        flipped[lane] = BitPlanes.not(share[lane]);
      }
    }
    return flipped;
  }

  @Override
  public int[] term(int[][] share) {
    return share[0];
  }

  @Override
  public void addProduct(int[][] a, int[][] b, int[] term) {
    BitPlanes.addProduct(a[0], b[0], term);
    BitPlanes.addProduct(a[0], b[1], term);
    BitPlanes.addProduct(a[1], b[0], term);
  }

  /** Each worker masks its term with a sharing of zero, and sends it to the one behind. */
  @Override
  public int[][] share(int[] terms) {
    Wire wire = new Wire(committee, Words.BITS, terms.length);
    int[][] share = new int[2][terms.length];
    int[][] span = wire.newSpan();
    wire.exchange(
        (first, count) -> {
          TermSource.of(terms).read(first, count, span);
          wire.addZero(span, count);
          wire.send(committee.ahead(-1), span, count);
          System.arraycopy(span[0], 0, share[0], first, count);
        },
        (first, count) ->
            wire.addReceived(committee.ahead(1), new int[][] {share[1]}, first, count));
    return share;
  }

  /**
   * Holder n draws bₙ₊₁ with the seat ahead, and sends bₙ to the one behind. The third part is 0.
   */
  @Override
  public List<int[][]> shareEach(int[] holders, int size, int[] own) {
    Wire wire = new Wire(committee, Words.BITS, size);
    List<int[][]> each = Arrays.stream(holders).mapToObj(seat -> new int[2][size]).toList();
    int self = committee.placeIn(holders);
    int behind = Committee.placeOf(committee.ahead(-1), holders);
    int ahead = Committee.placeOf(committee.ahead(1), holders);
    int[][] span = wire.newSpan();
    wire.exchange(
        (first, count) -> {
          if (self >= 0) {
            Words.BITS.draw(committee.sharedWith(committee.ahead(1)), span, count);
            System.arraycopy(span[0], 0, each.get(self)[1], first, count);
            BitPlanes.xorInto(Arrays.copyOfRange(own, first, first + count), span[0], 0, count);
            System.arraycopy(span[0], 0, each.get(self)[0], first, count);
            wire.send(committee.ahead(-1), span, count);
          }
          if (behind >= 0) {
            wire.addDrawn(holders[behind], 1, new int[][] {each.get(behind)[0]}, first, count);
          }
        },
        (first, count) -> {
          if (ahead >= 0) {
            wire.addReceived(holders[ahead], new int[][] {each.get(ahead)[1]}, first, count);
          }
        });
    return each;
  }

  /**
   * The two holders share one part v, and the third worker knows the XOR u of the others. It hands
   * u over as a residue, and u ⊕ v = v + (1 − 2v)·u is linear in that.
   */
  @Override
  public HeldTerms toTerms(List<int[][]> planes, int rows, Basis basis, int[] holders) {
    int size = Math.multiplyExact(planes.size(), rows);
    int place = committee.placeIn(holders);
    int[] bits = new int[size];
    for (int k = 0; k < planes.size(); k++) {
      int[][] share = planes.get(k);
      int[] known = place < 0 ? BitPlanes.xor(share[0], share[1]) : share[1 - place];
      BitPlanes.expand(known, rows, bits, k * rows);
    }
    int[][] terms = new int[basis.primes()][];
    Arrays.setAll(terms, prime -> place < 0 ? bits : new int[size]);
    Wire wire = new Wire(committee, new Primes(committee, basis), size);
    HandOver.run(wire, (holders[1] + 1) % committee.size(), holders[1], holders, terms);
    for (int prime = 0; place >= 0 && prime < terms.length; prime++) {
      Loops.flip(bits, terms[prime], 1 - place, basis.field(prime).prime());
    }
    return new HeldTerms(basis, holders, terms);
  }

  private static final class Loops {
    /** Where a bit is 1, a term becomes the constant minus itself. */
    static void flip(int[] bits, int[] terms, int constant, int prime) {
      int half = prime >> 1;
      for (int i = 0; i < terms.length; i++) {
        int value = (terms[i] ^ -bits[i]) + bits[i] * (1 + constant);
        terms[i] = value - (((half - value) >> 31) & prime);
      }
    }
  }
}

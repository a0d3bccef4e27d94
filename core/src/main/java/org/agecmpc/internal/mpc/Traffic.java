package org.agecmpc.internal.mpc;

import java.math.BigInteger;
import java.util.List;
import org.agecmpc.internal.field.Block;
import org.agecmpc.internal.field.KeyStream;
import org.agecmpc.internal.mpc.aes.SharedAes;
import org.agecmpc.internal.party.Unconnected;
import org.agecmpc.internal.table.plain.Secret;

/** The bytes that all workers send for the evaluator's steps, without the carrier's framing. */
public record Traffic(Basis basis) {
  /** The rows of a rehearsal, which fill whole words of bits and lanes of residues. */
  private static final int REHEARSED_ROWS = 64;

  /** Work on so many rows. What it sends must be in proportion to them. */
  public interface RowWork {
    void run(Evaluator evaluator, int rows);
  }

  public long workers() {
    return 2L * basis.z() + 1;
  }

  /** The seeds of all pairs, and the agreement on room. */
  public long setUp() {
    return workers() * basis.z() * (KeyStream.SEED_BYTES + 2L * Long.BYTES);
  }

  public long reshare(long cells) {
    return workers() * basis.z() * Primes.bytes(basis, cells);
  }

  /** To the master, or from it. */
  public long withMaster(long cells) {
    return workers() * cells * basis.primes() * Block.BYTES_PER_RESIDUE;
  }

  /** What it takes to hide all of some verdicts but their answers, before they are opened. */
  public long units(long verdicts) {
    return (basis.z() + 1L) * basis.z() * Primes.bytes(basis, 2 * verdicts) + open(verdicts);
  }

  public long open(long cells) {
    return 2 * reshare(cells);
  }

  /** {@link MinimumCount} on counts that grow by at most so much, and are no product in the end. */
  public long minimumCount(long counts, int minimum, long growth) {
    long earlier = growth / (basis.smallestPrime() / 2);
    return ((earlier + 1) * (minimum - 1) + 2 * earlier) * reshare(counts);
  }

  /** The seeds of a {@link Shuffle}, and its hand-overs of so many residues. */
  public long shuffle(long cells) {
    long passes = Shuffle.passes(basis.z()).size();
    return passes * basis.z() * KeyStream.SEED_BYTES + (passes - 1) * Primes.bytes(basis, cells);
  }

  /** A column of {@link KeyTerms} through one shuffle. */
  public long travellingKeys(long rows) {
    return Shuffle.passes(basis.z()).size() * rows * Secret.KEY_HASH_BYTES;
  }

  /** New shares from the holders' terms. */
  public long deal(long cells) {
    return (basis.z() + 1L) * basis.z() * Primes.bytes(basis, cells);
  }

  /** A {@link Tagger}'s work on the keys of some inputs. */
  public long tags(List<Integer> rows) {
    int z = basis.z();
    int tagBytes = Tagger.tagBytes(rows.stream().mapToLong(Integer::longValue).sum());

    long sent = workers() * z * SharedAes.bitsSentForKey(z) / Byte.SIZE;
    for (long count : rows) {
      sent += (Shuffle.passes(z).size() - 1L) * count * Secret.KEY_HASH_BYTES;
      sent +=
          workers()
              * z
              * ((count + Long.SIZE - 1) / Long.SIZE)
              * Long.BYTES
              * SharedAes.bitsSent(z, tagBytes);
      sent += workers() * 2 * z * (count * tagBytes + Integer.BYTES);
    }
    return sent;
  }

  /**
   * What some work sends for so many rows. Nothing that a worker sends depends on the data, so each
   * rehearses it alone on a few rows, and no formula can fall behind the protocol.
   */
  public long rehearse(long rows, RowWork work) {
    return Math.multiplyExact(
        rehearsed(REHEARSED_ROWS, work), (rows + REHEARSED_ROWS - 1) / REHEARSED_ROWS);
  }

  /** The same without rounding up, for rows that travel together. */
  public long rehearseExactly(long rows, RowWork work) {
    int rest = (int) (rows % REHEARSED_ROWS);
    return rehearse(rows - rest, work) + (rest == 0 ? 0 : rehearsed(rest, work));
  }

  /** {@link Conversion#toBasis} of so many cells within a bound, which may be a product. */
  public long conversion(BigInteger most, boolean product, Basis into, long cells) {
    Degree degree = product ? Degree.DOUBLE : Degree.SINGLE;
    RowWork work =
        (evaluator, rows) ->
            Conversion.toBasis(
                evaluator, new Residues(basis, degree, new Bound(most), rows, 1), into);
    return rehearseExactly(cells, work);
  }

  /** {@link Signs#tellIfNegative} of a product within a bound. */
  public long sign(BigInteger most) {
    Residues cell = new Residues(basis, Degree.DOUBLE, new Bound(most), 1, 1);
    return rehearsed(1, (evaluator, rows) -> Signs.tellIfNegative(evaluator, cell, Fact.NOISE));
  }

  /** Shares within a bound, for a rehearsal. */
  public Residues anyShares(int rows, int columns, BigInteger most) {
    return new Residues(basis, Degree.SINGLE, new Bound(most), rows, columns);
  }

  /** What some work sends for exactly so many rows. */
  public long rehearsed(int rows, RowWork work) {
    long sent = 0;
    for (int seat = 0; seat < workers(); seat++) {
      Evaluator evaluator =
          new Evaluator(
              new Unconnected(seat, (int) workers()), basis, new Transcript(Leakage.NONE));
      work.run(evaluator, rows);
      sent += evaluator.committee.sent();
    }
    return sent;
  }
}

package org.agecmpc.internal.mpc;

import java.nio.IntBuffer;
import java.util.List;
import org.agecmpc.internal.party.Committee;
import org.agecmpc.internal.table.plain.Secret;

/**
 * One worker's terms of a column of key hashes, on their way to a later join. The first holders of
 * every {@link Shuffle} have them. A value serves once: each step may take over its array.
 */
public final class KeyTerms {
  private static final int ROWS_PER_READ = 1 << 14;
  private static final int BYTES = Secret.KEY_HASH_BYTES;

  final int[] terms;

  private KeyTerms(int[] terms) {
    this.terms = terms;
  }

  /** Of an owner's shares. */
  public static KeyTerms read(Evaluator evaluator, KeyShares keys, int rows) {
    Committee committee = evaluator.committee;
    int[] holders = Shuffle.passes(committee.z()).get(0);
    int[] terms = new int[rows * Tagger.INTS];
    if (committee.placeIn(holders) >= 0) {
      int[] workers = committee.workers(holders);
      int self = workers[committee.placeIn(holders)];
      byte[] share = new byte[Math.min(rows, ROWS_PER_READ) * BYTES];
      byte[] term = new byte[share.length];
      for (int first = 0; first < rows; first += ROWS_PER_READ) {
        int count = Math.min(ROWS_PER_READ, rows - first);
        keys.read(first, count, share);
        KeySharing.toTerm(workers, self, share, count * BYTES, term);
        Words.view(term).get(terms, first * Tagger.INTS, count * Tagger.INTS);
        evaluator.progress(0);
      }
    }
    return new KeyTerms(terms);
  }

  /** The rows of all parts, one part after another. */
  public static KeyTerms concat(List<KeyTerms> parts) {
    IntBuffer all = IntBuffer.allocate(parts.stream().mapToInt(part -> part.terms.length).sum());
    parts.forEach(part -> all.put(part.terms));
    return new KeyTerms(all.array());
  }

  /** Any rows, in any order. {@link Residues#NO_ROW} gets a random hash, which matches nothing. */
  public KeyTerms rows(Evaluator evaluator, int[] wanted) {
    int[] some = new int[wanted.length * Tagger.INTS];
    Words.BITS.draw(evaluator.committee.entropy().ownDraws(), new int[][] {some}, some.length);
    for (int at = 0; at < wanted.length; at++) {
      if (wanted[at] != Residues.NO_ROW) {
        System.arraycopy(terms, wanted[at] * Tagger.INTS, some, at * Tagger.INTS, Tagger.INTS);
      }
    }
    return new KeyTerms(some);
  }

  /** In the order of a shuffle, under new masks. */
  public KeyTerms shuffled(Shuffle shuffle) {
    int[][] lane = {terms};
    shuffle.apply(Words.BITS, lane, Tagger.INTS, done -> {});
    shuffle.handBack(Words.BITS, lane, Tagger.INTS);
    return this;
  }

  @Override
  public String toString() {
    return "KeyTerms[redacted]";
  }
}

package org.agecmpc.internal.join;

import static org.agecmpc.internal.join.SlicedBlocks.BYTES;
import static org.agecmpc.internal.join.SlicedBlocks.INTS;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.IntBuffer;
import java.util.Arrays;
import org.agecmpc.internal.number.Declaration;
import org.agecmpc.internal.party.Context;

/**
 * Gives each row a tag: the start of its key hash's AES ciphertext, under a key to which every
 * worker adds fresh bytes of its own. Tags are opened only after the shuffle, and show which rows
 * have equal keys, but nothing of the keys or of the rows' first order.
 */
final class Tagger {
  private static final int FALSE_MATCH_BITS = 40;
  private static final int ROWS_PER_READ = 1 << 14;

  private final Committee committee;
  private final Context context;
  private final int tagBytes;
  private final SharedAes aes;

  /** Draws the round's key, for inputs that have so many rows together. */
  Tagger(Committee committee, long allRows) {
    this.committee = committee;
    context = committee.context();
    tagBytes = tagBytes(allRows);
    byte[] key = new byte[BYTES];
    context.entropy().ownDraws().bytes(key, 0, key.length);
    aes = new SharedAes(committee, key);
  }

  /** Enough that no two of the fewer than rows²/2 pairs agree by chance, but once in 2⁴⁰. */
  static int tagBytes(long allRows) {
    int rowBits = Long.SIZE - Long.numberOfLeadingZeros(allRows);
    return (FALSE_MATCH_BITS + 2 * rowBits - 1 + Byte.SIZE - 1) / Byte.SIZE;
  }

  /** Returns the tags of an input's shuffled rows, each padded with zeros to four ints. */
  int[] tags(Declaration input, KeyShares keys, Shuffle shuffle) {
    context.begin("shuffling the keys of " + input.name());
    int[] terms = new int[input.rows() * INTS];
    if (committee.isIn(committee.firstGroup())) {
      read(keys, input.rows(), terms);
    }
    shuffle.apply(new Alphabet.Bits(terms.length), terms, INTS, context::progress);
    if (!committee.isIn(committee.lastGroup())) {
      Arrays.fill(terms, 0);
    }
    context.begin("encrypting the keys of " + input.name());
    aes.encrypt(terms, tagBytes, context::progress);
    context.begin("opening the tags of " + input.name());
    TagOpening.open(committee, terms, tagBytes);
    return terms;
  }

  private void read(KeyShares keys, int rows, int[] terms) {
    int[] workers = committee.workers(committee.firstGroup());
    byte[] share = new byte[Math.min(rows, ROWS_PER_READ) * BYTES];
    byte[] term = new byte[share.length];
    IntBuffer view = ByteBuffer.wrap(term).order(ByteOrder.LITTLE_ENDIAN).asIntBuffer();
    for (int first = 0; first < rows; first += ROWS_PER_READ) {
      int count = Math.min(ROWS_PER_READ, rows - first);
      keys.read(first, count, share);
      KeySharing.toTerm(workers, context.self().index(), share, count * BYTES, term);
      view.get(0, terms, first * INTS, count * INTS);
      context.progress(0);
    }
  }
}

package org.agecmpc.internal.mpc;

import java.util.Arrays;
import org.agecmpc.internal.mpc.aes.SharedAes;
import org.agecmpc.internal.party.Committee;
import org.agecmpc.internal.table.plain.Secret;

/**
 * Gives each row a tag: the start of its key hash's AES ciphertext, under a key to which every
 * worker adds fresh bytes of its own. Tags are opened only after the shuffle, and show which rows
 * have equal keys, but nothing of the keys or of the rows' first order.
 */
public final class Tagger {
  /** The ints of a hash, and of a tag with its padding. */
  public static final int INTS = Secret.KEY_HASH_BYTES / Integer.BYTES;

  private static final int BYTES = Secret.KEY_HASH_BYTES;
  private static final int FALSE_MATCH_BITS = 40;

  private static final int ROWS_PER_OPENING = 1 << 18;

  private final Evaluator evaluator;
  private final Committee committee;
  private final int tagBytes;
  private final SharedAes aes;

  /** Draws the round's key, for inputs that have so many rows together. */
  public Tagger(Evaluator evaluator, long allRows) {
    this.evaluator = evaluator;
    committee = evaluator.committee;
    tagBytes = tagBytes(allRows);
    byte[] key = new byte[BYTES];
    committee.entropy().ownDraws().bytes(key, 0, key.length);
    aes = new SharedAes(committee, key);
  }

  /** Enough that no two of the fewer than rows²/2 pairs agree by chance, but once in 2⁴⁰. */
  static int tagBytes(long allRows) {
    int rowBits = Long.SIZE - Long.numberOfLeadingZeros(allRows);
    return (FALSE_MATCH_BITS + 2 * rowBits - 1 + Byte.SIZE - 1) / Byte.SIZE;
  }

  /** Returns the tags of an input's shuffled rows, each padded with zeros. */
  public int[] tags(String name, KeyShares keys, Shuffle shuffle) {
    evaluator.begin("shuffling the keys of " + name);
    return tags(name, KeyTerms.read(evaluator, keys, shuffle.rows()), shuffle);
  }

  /** The same for keys that have been through other steps. */
  public int[] tags(String name, KeyTerms keys, Shuffle shuffle) {
    evaluator.begin("shuffling the keys of " + name);
    int[] terms = keys.terms;
    shuffle.apply(Words.BITS, new int[][] {terms}, INTS, evaluator::progress);
    if (committee.placeIn(shuffle.lastHolders()) < 0) {
      Arrays.fill(terms, 0);
    }
    evaluator.begin("encrypting the keys of " + name);
    aes.encrypt(terms, tagBytes, evaluator::progress);
    evaluator.begin("opening the tags of " + name);
    for (int first = 0; first < shuffle.rows(); first += ROWS_PER_OPENING) {
      int count = Math.min(ROWS_PER_OPENING, shuffle.rows() - first);
      open(terms, first, count);
      evaluator.progress((double) (first + count) / shuffle.rows());
    }
    return terms;
  }

  /** Only the tags' own bytes travel. */
  private void open(int[] terms, int first, int rows) {
    byte[] blocks = new byte[rows * BYTES];
    Words.view(blocks).put(terms, first * INTS, rows * INTS);
    int[] words = new int[(rows * tagBytes + Integer.BYTES - 1) / Integer.BYTES];
    byte[] tags = new byte[words.length * Integer.BYTES];
    Loops.copy(blocks, BYTES, tags, tagBytes, rows, tagBytes);
    Words.view(tags).get(words);
    Words.view(tags).put(evaluator.open(words, Fact.TAGS, rows));
    Loops.copy(tags, tagBytes, blocks, BYTES, rows, tagBytes);
    Words.view(blocks).get(terms, first * INTS, rows * INTS);
  }

  private static final class Loops {
    static void copy(byte[] from, int fromStep, byte[] to, int toStep, int rows, int bytes) {
      for (int row = 0; row < rows; row++) {
        System.arraycopy(from, row * fromStep, to, row * toStep, bytes);
      }
    }
  }
}

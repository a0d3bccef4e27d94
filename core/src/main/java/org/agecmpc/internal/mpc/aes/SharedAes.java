package org.agecmpc.internal.mpc.aes;

import static org.agecmpc.internal.mpc.aes.SlicedBlocks.BYTES;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;
import org.agecmpc.internal.field.SmallField;
import org.agecmpc.internal.party.Committee;
import org.agecmpc.internal.party.Context;

/**
 * AES-128 (FIPS 197) on terms: the key, each block and each result is the XOR of what the workers
 * hold. All but {@link SharedInverse} is linear, so each worker does it to its own terms, and the
 * first adds the constants. Between rounds the state is in the {@link Tower}'s basis.
 */
public final class SharedAes {
  static final int ROUNDS = 10;

  /** The blocks whose largest exchange fills a message. */
  static final int LANE_ROWS = Context.MAX_MESSAGE_BYTES / BYTES;

  /** Lanes take turns, so that one is computed while another's message travels. */
  static final int BATCH_ROWS = Context.MAX_UNREAD * LANE_ROWS;

  private final SharedInverse inverse;
  private final boolean addsConstants;
  private final BitMatrix toTower = new BitMatrix(8, 8, Tower::fromAes);
  private final BitMatrix substitute;
  private final BitMatrix mix;
  private final long[][] sums = new long[2 * Byte.SIZE][Planes.MAX_WORDS];

  /** All but the first include the S-box's constant, which MixColumns leaves as it is. */
  private final int[][] roundKeys = new int[ROUNDS + 1][];

  /** Expands the key, of which this worker has a term. */
  public SharedAes(Committee committee, byte[] key) {
    inverse = new SharedInverse(committee);
    addsConstants = committee.self() == 0;
    substitute = new BitMatrix(8, 8, this::affine);
    mix =
        new BitMatrix(
            16,
            8,
            bits ->
                Tower.fromAes(
                    SmallField.BYTES.multiply(2, affine(bits & 0xff)) ^ affine(bits >> 8)));
    int[] words = IntStream.range(0, BYTES).map(i -> key[i] & 0xff).toArray();
    roundKeys[0] = words.clone();
    for (int round = 1; round <= ROUNDS; round++) {
      int[] first = substitute(words[13], words[14], words[15], words[12]);
      first[0] ^= constant(SmallField.BYTES.power(2, round - 1));
      for (int i = 0; i < BYTES; i++) {
        words[i] ^= i < 4 ? first[i] : words[i - 4];
      }
      roundKeys[round] = Arrays.stream(words).map(term -> term ^ constant(0x63)).toArray();
    }
  }

  /** The bits that each worker sends to each of z others, for one block. */
  public static long bitsSent(int z, int keptBytes) {
    return ((ROUNDS - 1L) * BYTES + keptBytes) * SharedInverse.bitsSent(z);
  }

  /** The same for the key, of which each bit takes a whole word. */
  public static long bitsSentForKey(int z) {
    return (long) ROUNDS * SharedInverse.bitsSent(z) * Long.SIZE;
  }

  private int constant(int value) {
    return addsConstants ? value : 0;
  }

  /** From a finished inverse to the S-box's output, but for its constant. */
  private int affine(int finished) {
    int x = Tower.toAes(inverse.termOf(finished));
    int spread = x ^ x << 1 ^ x << 2 ^ x << 3 ^ x << 4;
    return (spread ^ spread >> 8) & 0xff;
  }

  private int[] substitute(int... terms) {
    SlicedByte x = new SlicedByte(1);
    long[][] planes = x.bits();
    for (int row = 0; row < terms.length; row++) {
      for (int bit = 0; bit < Byte.SIZE; bit++) {
        planes[bit][0] |= (long) (Tower.fromAes(terms[row]) >> bit & 1) << row;
      }
    }
    inverse.start(List.of(x));
    inverse.advance(List.of(List.of(x)));
    inverse.finish(List.of(x));
    int[] results = new int[terms.length];
    for (int row = 0; row < terms.length; row++) {
      for (int bit = 0; bit < Byte.SIZE; bit++) {
        results[row] |= (int) (planes[bit][0] >> row & 1) << bit;
      }
      results[row] = affine(results[row]) ^ constant(0x63);
    }
    return results;
  }

  /**
   * Replaces terms of blocks, as in {@link SlicedBlocks}, by terms of their ciphertexts.
   *
   * @param keptBytes how many of each ciphertext's first bytes are wanted; the others become 0
   */
  public void encrypt(int[] blocks, int keptBytes, DoubleConsumer progress) {
    int rows = blocks.length / SlicedBlocks.INTS;
    for (int first = 0; first < rows; first += BATCH_ROWS) {
      int end = Math.min(rows, first + BATCH_ROWS);
      List<List<SlicedBlocks>> lanes = new ArrayList<>();
      for (int row = first; row < end; row += SlicedBlocks.MAX_ROWS) {
        if (row % LANE_ROWS == 0) {
          lanes.add(new ArrayList<>());
        }
        int count = Math.min(SlicedBlocks.MAX_ROWS, end - row);
        lanes.get(lanes.size() - 1).add(new SlicedBlocks(blocks, row, count));
      }
      for (List<SlicedBlocks> lane : lanes) {
        lane.forEach(this::enter);
        inverse.start(inputs(lane, BYTES));
      }
      for (int round = 1; round <= ROUNDS; round++) {
        round(round, lanes, keptBytes);
        progress.accept((first + (end - first) * (double) round / ROUNDS) / rows);
      }
    }
  }

  private void round(int round, List<List<SlicedBlocks>> lanes, int keptBytes) {
    int wanted = round == ROUNDS ? keptBytes : BYTES;
    inverse.advance(lanes.stream().map(lane -> inputs(lane, wanted)).toList());
    for (List<SlicedBlocks> lane : lanes) {
      inverse.finish(inputs(lane, wanted));
      if (round == ROUNDS) {
        lane.forEach(state -> leave(state, keptBytes));
      } else {
        lane.forEach(state -> mix(state, roundKeys[round]));
        inverse.start(inputs(lane, round + 1 == ROUNDS ? keptBytes : BYTES));
      }
    }
  }

  /** The bytes that ShiftRows moves to the first positions. */
  private static List<SlicedByte> inputs(List<SlicedBlocks> lane, int positions) {
    List<SlicedByte> bytes = new ArrayList<>();
    for (SlicedBlocks state : lane) {
      for (int i = 0; i < positions; i++) {
        bytes.add(shifted(state, i / 4, i));
      }
    }
    return bytes;
  }

  private static SlicedByte shifted(SlicedBlocks state, int column, int row) {
    return state.get(4 * ((column + row) % 4) + row % 4);
  }

  private void enter(SlicedBlocks state) {
    for (int i = 0; i < BYTES; i++) {
      SlicedByte x = state.get(i);
      toTower.apply(x.bits(), Tower.fromAes(roundKeys[0][i]), x.spare(), x.words);
      x.takeSpare();
    }
  }

  /** MixColumns makes 2(p + q) + (q + r + s) of a byte p and those below it. */
  private void mix(SlicedBlocks state, int[] key) {
    for (int i = 0; i < BYTES; i++) {
      SlicedByte out = state.get(i);
      long[][] p = shifted(state, i / 4, i).bits();
      long[][] q = shifted(state, i / 4, i + 1).bits();
      long[][] r = shifted(state, i / 4, i + 2).bits();
      long[][] s = shifted(state, i / 4, i + 3).bits();
      for (int bit = 0; bit < Byte.SIZE; bit++) {
        long[] below = sums[Byte.SIZE + bit];
        Planes.xor(p[bit], q[bit], sums[bit], out.words);
        Planes.xor(q[bit], r[bit], below, out.words);
        Planes.xor(below, s[bit], below, out.words);
      }
      mix.apply(sums, Tower.fromAes(key[i]), out.spare(), out.words);
    }
    IntStream.range(0, BYTES).forEach(i -> state.get(i).takeSpare());
  }

  private void leave(SlicedBlocks state, int keptBytes) {
    for (int i = 0; i < BYTES; i++) {
      SlicedByte out = state.get(i);
      if (i < keptBytes) {
        substitute.apply(
            shifted(state, i / 4, i).bits(), roundKeys[ROUNDS][i], out.spare(), out.words);
      } else {
        Arrays.stream(out.spare()).forEach(plane -> Arrays.fill(plane, 0));
      }
    }
    IntStream.range(0, BYTES).forEach(i -> state.get(i).takeSpare());
    state.store();
  }
}

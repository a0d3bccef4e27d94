package org.agecmpc.internal.field;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.IntBuffer;
import java.security.GeneralSecurityException;
import java.util.Arrays;
import javax.crypto.Cipher;
import javax.crypto.spec.IvParameterSpec;
import javax.crypto.spec.SecretKeySpec;

/**
 * AES-256-CTR whose counter block is the stream's number and then the position. Residue i comes
 * from word i, so any range can be read without those before it. A word that is no residue is
 * replaced from counter blocks that belong to that position alone, which leaves no bias.
 */
final class AesKeyStream implements KeyStream {
  /** Short calls, because the JVM uses the AES instructions only after many thousand of them. */
  private static final int BATCH = 1024;

  private static final int BLOCK_BYTES = 16;
  private static final int WORDS_PER_BLOCK = BLOCK_BYTES / Integer.BYTES;
  private static final byte[] ZEROS = new byte[Integer.BYTES * BATCH];
  private static final int[] NONE = new int[BATCH];
  private static final ThreadLocal<Engine> ENGINES = ThreadLocal.withInitial(Engine::new);

  private final SecretKeySpec key;

  AesKeyStream(byte[] seed) {
    if (seed.length != SEED_BYTES) {
      throw new IllegalArgumentException("a seed has " + SEED_BYTES + " bytes");
    }
    key = new SecretKeySpec(seed, "AES");
  }

  @Override
  public void residues(Field field, long stream, long position, int[] out, int offset, int length) {
    Engine engine = ENGINES.get();
    engine.seek(key, stream, position / WORDS_PER_BLOCK);
    engine.draw(field, (int) (position % WORDS_PER_BLOCK));
    int[] gaps = new int[0];
    int found = 0;
    for (int done = 0; done < length; done += BATCH) {
      int count = Math.min(BATCH, length - done);
      engine.draw(field, count);
      System.arraycopy(engine.words, 0, out, offset + done, count);
      for (int i = engine.nextRejected(0, count);
          i < count;
          i = engine.nextRejected(i + 1, count)) {
        gaps = found < gaps.length ? gaps : Arrays.copyOf(gaps, 2 * found + 8);
        gaps[found++] = done + i;
      }
    }
    for (int k = 0; k < found; k++) {
      // The top bit sets these blocks apart. Each position has 256, and half of all words will do.
      engine.seek(key, stream, Long.MIN_VALUE | ((position + gaps[k]) << 8));
      do {
        engine.draw(field, 1);
      } while (engine.nextRejected(0, 1) == 0);
      out[offset + gaps[k]] = engine.words[0];
    }
  }

  @Override
  public void bytes(long stream, long position, byte[] out, int offset, int length) {
    if (position % BLOCK_BYTES != 0) {
      throw new IllegalArgumentException("bytes are read from the start of a block");
    }
    Engine engine = ENGINES.get();
    engine.seek(key, stream, position / BLOCK_BYTES);
    for (int done = 0; done < length; done += ZEROS.length) {
      engine.next(out, offset + done, Math.min(ZEROS.length, length - done));
    }
  }

  @Override
  public String toString() {
    return "KeyStream[redacted]";
  }

  /** One thread's cipher and buffers. */
  private static final class Engine {
    final int[] words = new int[BATCH];
    private final int[] rejected = new int[BATCH];
    private final byte[] random = new byte[ZEROS.length];
    private final IntBuffer view =
        ByteBuffer.wrap(random).order(ByteOrder.LITTLE_ENDIAN).asIntBuffer();
    private final Cipher cipher;

    Engine() {
      try {
        cipher = Cipher.getInstance("AES/CTR/NoPadding");
      } catch (GeneralSecurityException e) {
        throw new IllegalStateException("this JVM has no AES-256-CTR", e);
      }
    }

    void seek(SecretKeySpec key, long stream, long block) {
      byte[] counter = ByteBuffer.allocate(BLOCK_BYTES).putLong(stream).putLong(block).array();
      try {
        cipher.init(Cipher.ENCRYPT_MODE, key, new IvParameterSpec(counter));
      } catch (GeneralSecurityException e) {
        throw new IllegalStateException("this JVM has no AES-256-CTR", e);
      }
    }

    void next(byte[] out, int offset, int length) {
      try {
        if (cipher.update(ZEROS, 0, length, out, offset) != length) {
          throw new IllegalStateException("the AES provider held back part of its key stream");
        }
      } catch (GeneralSecurityException e) {
        throw new IllegalStateException(e);
      }
    }

    /** Fills the first words with candidates. */
    void draw(Field field, int count) {
      next(random, 0, Integer.BYTES * count);
      view.get(0, words, 0, count);
      Loops.trim(words, rejected, count, (1 << field.bits()) - 1, field.prime() >> 1);
    }

    /** The first of the candidates from..to−1 that is no residue, or else to. */
    int nextRejected(int from, int to) {
      int found = Arrays.mismatch(rejected, from, to, NONE, from, to);
      return found < 0 ? to : from + found;
    }
  }

  private static final class Loops {
    /**
     * Makes each word uniform over the 2^k values from −(p−1)/2 up, where p has k bits, and marks
     * those that are no residues. The JIT turns this plain loop into vector code.
     */
    static void trim(int[] words, int[] rejected, int length, int bits, int half) {
      for (int i = 0; i < length; i++) {
        int value = (words[i] & bits) - half;
        words[i] = value;
        rejected[i] = (half - value) >> 31;
      }
    }
  }
}

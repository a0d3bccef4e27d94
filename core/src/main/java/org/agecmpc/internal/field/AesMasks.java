package org.agecmpc.internal.field;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.IntBuffer;
import java.security.GeneralSecurityException;
import java.security.SecureRandom;
import java.util.Arrays;
import javax.crypto.Cipher;
import javax.crypto.spec.IvParameterSpec;
import javax.crypto.spec.SecretKeySpec;

/** One thread's stream of masks, under a key of its own. */
final class AesMasks {
  private static final ThreadLocal<AesMasks> STREAMS = ThreadLocal.withInitial(AesMasks::new);

  static final Masks SUPPLY =
      (field, out, offset, length) -> STREAMS.get().fill(field, out, offset, length);

  /** Short calls, because the JVM uses the AES instructions only after many thousand of them. */
  private static final int BATCH = 1024;

  /** A key serves 4 GiB, so that a long-lived worker's memory holds no key to its past masks. */
  private static final int BATCHES_PER_KEY = 1 << 20;

  private static final byte[] ZEROS = new byte[4 * BATCH];

  private final byte[] random = new byte[4 * BATCH];
  private final IntBuffer words =
      ByteBuffer.wrap(random).order(ByteOrder.nativeOrder()).asIntBuffer();
  private final int[] candidates = new int[BATCH];
  private final int[] redrawn = new int[16];
  private Cipher cipher = freshCipher();
  private int batches;

  private static Cipher freshCipher() {
    byte[] key = new byte[32];
    new SecureRandom().nextBytes(key);
    try {
      Cipher cipher = Cipher.getInstance("AES/CTR/NoPadding");
      cipher.init(
          Cipher.ENCRYPT_MODE, new SecretKeySpec(key, "AES"), new IvParameterSpec(new byte[16]));
      return cipher;
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("this JVM has no AES-256-CTR", e);
    } finally {
      Arrays.fill(key, (byte) 0);
    }
  }

  private void fill(Field field, int[] out, int offset, int length) {
    for (int done = 0; done < length; done += BATCH) {
      int count = Math.min(BATCH, length - done);
      if (!draw(field, out, offset + done, count)) {
        redraw(field, out, offset + done, count);
      }
    }
  }

  /** Replaces each candidate that is no residue by the next that is, which leaves no bias. */
  private void redraw(Field field, int[] out, int offset, int length) {
    int half = field.prime() >> 1;
    int left = 0;
    for (int i = offset; i < offset + length; i++) {
      while (out[i] > half) {
        if (left == 0) {
          left = redrawn.length;
          draw(field, redrawn, 0, left);
        }
        out[i] = redrawn[--left];
      }
    }
  }

  private boolean draw(Field field, int[] out, int offset, int length) {
    if (++batches == BATCHES_PER_KEY) {
      cipher = freshCipher();
      batches = 0;
    }
    try {
      if (cipher.update(ZEROS, 0, 4 * length, random) != 4 * length) {
        throw new IllegalStateException("the AES provider held back part of its key stream");
      }
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException(e);
    }
    words.get(0, candidates, 0, length);
    boolean accepted = trim(candidates, length, field.bitMask(), field.prime() >> 1);
    System.arraycopy(candidates, 0, out, offset, length);
    return accepted;
  }

  /**
   * Makes each word uniform over the 2^k values from −(p−1)/2 up, where p has k bits, and returns
   * whether all are residues. The JIT turns this plain loop into vector code.
   */
  private static boolean trim(int[] words, int length, int bits, int half) {
    int excess = 0;
    for (int i = 0; i < length; i++) {
      words[i] = (words[i] & bits) - half;
      excess |= half - words[i];
    }
    return excess >= 0;
  }
}

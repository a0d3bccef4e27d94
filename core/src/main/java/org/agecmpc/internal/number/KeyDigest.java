package org.agecmpc.internal.number;

import java.io.Serializable;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import org.jspecify.annotations.Nullable;

/**
 * A 128-bit digest of a key column: the XOR of SHA-256(row number, key) over its rows, so that
 * parts of a table can be digested apart. It is as private as the keys.
 */
public final class KeyDigest implements Serializable {
  /** The number of 16-bit limbs. Each is smaller than every prime of a plan. */
  public static final int LIMBS = 8;

  private static final long serialVersionUID = 1L;
  private static final int LONGEST_NUMBER = 1000;

  private final byte[] bits = new byte[2 * LIMBS];
  private transient @Nullable MessageDigest sha256;

  /** Adds the key of a row, numbered from 0. Keys that are the same number, 7 and 7.0, agree. */
  public void add(int row, String key) {
    if (sha256 == null) {
      try {
        sha256 = MessageDigest.getInstance("SHA-256");
      } catch (NoSuchAlgorithmException e) {
        throw new IllegalStateException(e);
      }
    }
    sha256.update(ByteBuffer.allocate(Integer.BYTES).putInt(row).array());
    mix(sha256.digest(canonical(key.strip()).getBytes(StandardCharsets.UTF_8)));
  }

  /** Adds the rows of another part of the table. */
  public void add(KeyDigest part) {
    mix(part.bits);
  }

  private void mix(byte[] other) {
    for (int i = 0; i < bits.length; i++) {
      bits[i] ^= other[i];
    }
  }

  private static String canonical(String key) {
    if (key.isEmpty()
        || key.length() > LONGEST_NUMBER
        || !key.chars().allMatch(c -> (c >= '0' && c <= '9') || c == '.' || c == '-' || c == '+')) {
      return key;
    }
    try {
      return new BigDecimal(key).stripTrailingZeros().toPlainString();
    } catch (NumberFormatException dateOrCode) {
      return key;
    }
  }

  public int limb(int index) {
    return (bits[2 * index] & 0xff) << 8 | (bits[2 * index + 1] & 0xff);
  }

  @Override
  public String toString() {
    return "KeyDigest[redacted]";
  }
}

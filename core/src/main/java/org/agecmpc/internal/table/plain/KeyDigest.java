package org.agecmpc.internal.table.plain;

import java.io.Serializable;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import org.jspecify.annotations.Nullable;

/**
 * A 128-bit digest of a table's keys, whose parts can be digested apart. It is as private as the
 * keys. Version 1 is the XOR of SHA-256(row number, key) over the rows, which catches accidents but
 * which linear algebra can forge. Version 2 is {@link RangeDigests}.
 */
public final class KeyDigest implements Serializable {
  /** The number of 16-bit limbs. Each is smaller than every prime of a plan. */
  public static final int LIMBS = 8;

  /** In version 2, a part starts at a multiple of this many rows, and adds its rows in order. */
  public static final int RANGE_ROWS = 4096;

  private static final long serialVersionUID = 2L;

  private final byte[] bits = new byte[2 * LIMBS];
  private final @Nullable RangeDigests ranges;
  private boolean stale = true;
  private transient @Nullable MessageDigest sha256;

  /** An empty digest of version 1. */
  public KeyDigest() {
    this(KeyCheck.VERSION_1);
  }

  public KeyDigest(KeyCheck check) {
    ranges = check == KeyCheck.VERSION_1 ? null : new RangeDigests();
  }

  /** Adds the key of a row, numbered from 0. Keys that are the same number, 7 and 7.0, agree. */
  public void add(int row, String key) {
    byte[] text = KeyText.checked(key).getBytes(StandardCharsets.UTF_8);
    stale = true;
    if (ranges != null) {
      ranges.add(row, text);
      return;
    }
    if (sha256 == null) {
      sha256 = sha256();
    }
    sha256.update(ByteBuffer.allocate(Integer.BYTES).putInt(row).array());
    mix(sha256.digest(text));
  }

  /** Adds the rows of another part of the table. */
  public void add(KeyDigest part) {
    stale = true;
    if (ranges != null && part.ranges != null) {
      ranges.add(part.ranges);
    } else if (ranges == null && part.ranges == null) {
      mix(part.bits);
    } else {
      throw new IllegalArgumentException("the digests are of different versions");
    }
  }

  private void mix(byte[] other) {
    for (int i = 0; i < bits.length; i++) {
      bits[i] ^= other[i];
    }
  }

  /** Thread-safe once all rows are added. */
  public synchronized int limb(int index) {
    if (ranges != null && stale) {
      System.arraycopy(ranges.digest(), 0, bits, 0, bits.length);
      stale = false;
    }
    return (bits[2 * index] & 0xff) << 8 | (bits[2 * index + 1] & 0xff);
  }

  public static MessageDigest sha256() {
    try {
      return MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException(e);
    }
  }

  @Override
  public String toString() {
    return "KeyDigest[redacted]";
  }
}

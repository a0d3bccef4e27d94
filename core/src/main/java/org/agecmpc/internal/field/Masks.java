package org.agecmpc.internal.field;

import java.security.SecureRandom;

/** A supply of fresh, uniform residues. Tests replace it in order to enumerate every mask. */
public interface Masks {
  /** Fills a range with residues that are never handed out again. Thread-safe. */
  void fill(Field field, int[] out, int offset, int length);

  /** AES-256 in counter mode, keyed from {@link SecureRandom}, with rejection sampling. */
  static Masks secure() {
    return AesMasks.SUPPLY;
  }
}

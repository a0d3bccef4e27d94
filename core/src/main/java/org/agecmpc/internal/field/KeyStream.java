package org.agecmpc.internal.field;

/**
 * What a seed stands for: numbered streams of uniform values, which everyone who has the seed reads
 * alike and at any position. A stream's number must serve one purpose only. Thread-safe.
 */
public interface KeyStream {
  /** The length of a seed. */
  int SEED_BYTES = 32;

  /** Writes the residues at some positions of a stream. */
  void residues(Field field, long stream, long position, int[] out, int offset, int length);

  /** Writes the bytes of a stream from a position on, which is a multiple of 16. */
  void bytes(long stream, long position, byte[] out, int offset, int length);

  /** AES-256 in counter mode, with the seed as its key. */
  static KeyStream of(byte[] seed) {
    return new AesKeyStream(seed);
  }
}

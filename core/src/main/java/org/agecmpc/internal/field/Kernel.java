package org.agecmpc.internal.field;

/**
 * The loops that all the arithmetic rests on. Each runs on one thread, and takes and gives balanced
 * residues. {@link Kernels} chooses the implementation.
 */
interface Kernel {
  /** Adds aᵀb to c, where a is depth×rows and b is depth×columns. */
  void multiplyAdd(Field field, Window a, Window b, Window c, int depth, int rows, int columns);

  /** Sets out to Σ weights[k]·terms[k], each term starting at its offset. out may be a term. */
  void combine(
      Field field,
      int[] weights,
      int[][] terms,
      int[] offsets,
      int[] out,
      int outOffset,
      int length);

  /** Sets c to the entry-wise product of the starts of a and b. */
  void multiply(Field field, int[] a, int[] b, int[] c, int cOffset, int length);

  /** Sets c to a + b or a − b. c may be a or b. */
  void add(Field field, Window a, Window b, boolean subtract, Window c, int rows, int columns);
}

package org.agecmpc.internal.coded.expression;

/** How far a circuit is rearranged to spare traffic and products. */
public enum Economy {
  /** As written, which the stored shares of version-1 jobs depend on. */
  NONE,
  /** Each input's own columns are shared, and mirrored blocks are computed once. */
  OWN_COLUMNS,
  /** Owners also compute the blocks that they alone touch, where that is cheaper. */
  OWN_BLOCKS,

  /** Owners compute all such blocks, so that their sum needs no product of the workers'. */
  EVERY_OWN_BLOCK
}

package org.agecmpc.internal.join;

/** The order in which a join leaves its rows. */
public enum RowOrder {
  /** That of one input's opened tags. If it repeats keys, each worker sees which rows share one. */
  OF_TAGS,

  /** One that no z workers know. It takes one more shuffle of the matched rows. */
  SECRET
}

package org.agecmpc.internal.coded.code.search;

import java.util.OptionalInt;

/**
 * What a scheme that searches for its table must keep to.
 *
 * @param modulus the one prime that the table must suit, if any
 * @param effort a count of word operations, never a time, so that all parties find the same table
 */
public record SearchBounds(OptionalInt modulus, long effort) {
  /** The effort of choosing a plan. A change to it changes the plans of stored jobs. */
  public static final long FULL = 1L << 26;

  /** The effort of asking whether one of many shapes fits. More effort never needs more workers. */
  public static final long PROBE = FULL / 32;
}

package org.agecmpc.internal.model;

import java.math.BigDecimal;
import java.util.List;

/**
 * What the master asks for next.
 *
 * @param halvings of a {@link Kind#STEP}
 * @param from the iterate that the search stands at
 * @param arrived whether that is the point of the last iteration, and not an earlier one
 * @param beta where the move leads, to the master's own digits
 */
record Move(Kind kind, int halvings, Iterate from, boolean arrived, List<BigDecimal> beta) {

  enum Kind {
    /** To the {@link FirstGuess}. */
    GUESS,
    /** {@link Newton#LEAP} of Newton's steps at once. */
    LEAP,
    /** To {@link Newton#SHRUNK} times β, for the Hessian there. */
    SHRINK,
    /** Newton's step, perhaps halved. */
    STEP
  }
}

package org.agecmpc.internal.party;

import java.util.OptionalInt;

/** The answers of a round contradict each other, so nothing of it may be released. */
public final class WrongAnswerException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /**
   * Words the finding.
   *
   * @param suspect the one worker whose answer explains it, if there is one
   */
  public WrongAnswerException(OptionalInt suspect) {
    super(
        (suspect.isPresent() ? "worker " + (suspect.getAsInt() + 1) : "a worker")
            + " returned wrong numbers, so nothing was released");
  }
}

package org.agecmpc;

import org.jspecify.annotations.Nullable;

/** The job could not finish: too few workers, or a time-out. The command exits with 3. */
public final class IncompleteException extends CmpcException {
  private static final long serialVersionUID = 1L;

  /** Creates the exception with a message that names the missing parties. */
  public IncompleteException(String message) {
    super(message, null);
  }

  /** Creates the exception with a message for the user and the underlying failure. */
  public IncompleteException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }
}

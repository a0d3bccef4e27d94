package org.agecmpc;

import org.jspecify.annotations.Nullable;

/** Wrong usage or input, or input past a stated limit. The command exits with 2. */
public final class BadInputException extends CmpcException {
  private static final long serialVersionUID = 1L;

  /** Creates the exception with a message for the user. */
  public BadInputException(String message) {
    super(message, null);
  }

  /** Creates the exception with a message for the user and the underlying failure. */
  public BadInputException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }
}

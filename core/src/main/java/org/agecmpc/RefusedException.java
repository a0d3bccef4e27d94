package org.agecmpc;

import org.jspecify.annotations.Nullable;

/**
 * Refused for safety: an unproven or leaking plan, an unknown identity, a job that differs, or a
 * wrong result detected. The command exits with 4.
 */
public final class RefusedException extends CmpcException {
  private static final long serialVersionUID = 1L;

  /** Creates the exception with a message for the user. */
  public RefusedException(String message) {
    super(message, null);
  }

  /** Creates the exception with a message for the user and the underlying failure. */
  public RefusedException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }
}

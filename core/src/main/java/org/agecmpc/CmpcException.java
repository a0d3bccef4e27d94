package org.agecmpc;

import org.agecmpc.internal.message.Visible;
import org.jspecify.annotations.Nullable;

/** A failure with a known cause. Its message says what is wrong, where, and what to do. */
public abstract sealed class CmpcException extends RuntimeException
    permits BadInputException, IncompleteException, RefusedException {
  private static final long serialVersionUID = 1L;

  CmpcException(String message, @Nullable Throwable cause) {
    super(Visible.message(String.valueOf(message)), cause);
  }
}

package org.agecmpc.internal.exit;

import java.io.PrintStream;
import org.agecmpc.BadInputException;
import org.agecmpc.CmpcException;
import org.agecmpc.IncompleteException;

/** The exit codes of the commands and of the Spark job. Users' scripts depend on them. */
public final class ExitCode {
  public static final int BUG = 1;
  public static final int BAD_INPUT = 2;
  public static final int INCOMPLETE = 3;
  public static final int REFUSED = 4;

  private ExitCode() {}

  /** Tells the user of a failure, and returns its code. Only a bug gets a stack trace. */
  public static int report(Exception failure, PrintStream err) {
    if (failure instanceof CmpcException) {
      err.println("cmpc: " + failure.getMessage());
    } else {
      err.println("cmpc: this is a bug; please report it with the trace below");
      failure.printStackTrace(err);
    }
    return of(failure);
  }

  /** Returns the code of a failure. */
  public static int of(Exception failure) {
    if (!(failure instanceof CmpcException)) {
      return BUG;
    }
    if (failure instanceof BadInputException) {
      return BAD_INPUT;
    }
    return failure instanceof IncompleteException ? INCOMPLETE : REFUSED;
  }
}

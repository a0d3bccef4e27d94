package org.agecmpc.internal.relation;

import org.agecmpc.BadInputException;
import org.agecmpc.RefusedException;
import org.agecmpc.internal.message.Setting;

/**
 * All that the master is told of a join.
 *
 * @param code the number of matched rows; 0 if too few; −n if the nth input repeats a key
 */
record JoinVerdict(int code) {
  static final JoinVerdict TOO_FEW = new JoinVerdict(0);

  static JoinVerdict matched(int rows) {
    return new JoinVerdict(rows);
  }

  static JoinVerdict repeatedKey(int input) {
    return new JoinVerdict(-input - 1);
  }

  /** Returns the number of matched rows, or throws the reason why the job ends here. */
  int rows(int minCount, String likelyCause) {
    if (code < 0) {
      throw new BadInputException(
          "input number "
              + -code
              + " holds a key more than once, so nothing was released; its owner must keep one row"
              + " for each key, or the job must name it with "
              + Setting.REPEATS);
    }
    if (code == 0) {
      throw new RefusedException(
          (minCount > 1
                  ? "the inputs have fewer than " + minCount + " keys in common, the minimum count"
                  : "the inputs have no key in common")
              + ", so nothing was released; "
              + likelyCause);
    }
    return code;
  }
}

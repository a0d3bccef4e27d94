package org.agecmpc.internal.join;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.OptionalInt;
import org.agecmpc.BadInputException;
import org.agecmpc.RefusedException;
import org.agecmpc.internal.message.Setting;
import org.agecmpc.internal.number.AlikeOwners;
import org.agecmpc.internal.number.Declaration;
import org.agecmpc.internal.party.Context;
import org.agecmpc.internal.party.PartyId;
import org.agecmpc.internal.party.WrongAnswerException;

/**
 * All that the master is told of a join.
 *
 * @param code the number of matched rows; 0 if too few; −n if the nth input repeats a key
 */
record Verdict(int code) {
  static final Verdict TOO_FEW = new Verdict(0);

  static Verdict matched(int rows) {
    return new Verdict(rows);
  }

  static Verdict repeatedKey(int input) {
    return new Verdict(-input - 1);
  }

  void send(Context context) {
    context.send(
        PartyId.MASTER, ByteBuffer.allocate(Integer.BYTES).putInt(code).array(), Integer.BYTES);
  }

  /** Hears every worker, and insists that they agree. */
  static Verdict receive(Context context) {
    int[] members = context.members();
    byte[] bytes = new byte[Integer.BYTES];
    int code = 0;
    for (int seat = 0; seat < members.length; seat++) {
      context.receive(PartyId.worker(members[seat]), bytes, bytes.length);
      int told = ByteBuffer.wrap(bytes).getInt();
      if (seat > 0 && told != code) {
        throw new WrongAnswerException(OptionalInt.empty());
      }
      code = told;
    }
    return new Verdict(code);
  }

  /** Returns the number of matched rows, or throws the reason why the job ends here. */
  int rows(int minCount, List<Declaration> inputs) {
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
              + likelyCause(inputs));
    }
    return code;
  }

  private static String likelyCause(List<Declaration> inputs) {
    return AlikeOwners.advice(inputs)
        .orElse(
            "if you expected more, compare how each owner's keys are spelled and encoded (prefixes,"
                + " separators, the order of the key columns, the character set); a row that is"
                + " dropped for a missing cell matches nothing");
  }
}

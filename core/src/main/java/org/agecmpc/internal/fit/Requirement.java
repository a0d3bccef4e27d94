package org.agecmpc.internal.fit;

import java.util.function.Function;
import java.util.List;
import org.agecmpc.internal.relation.RowValue;

/**
 * What the used rows must meet before a fit starts.
 *
 * @param summed what is added up over those rows
 * @param holds a bit, from those sums
 * @param ofInput whether a failure is a fault in the data, and not a count under the minimum
 * @param subject what the master is told of if it fails
 */
public record Requirement(List<RowValue> summed, Function<List<RowValue>, RowValue> holds, boolean ofInput, String subject) {
  /** Some rows are so many at least. If there are none, that fails alike. */
  public static Requirement enough(RowValue bit, int least, String subject) {
    return new Requirement(List.of(bit), sums -> sums.get(0).reaches(least), false, subject);
  }

  public static Requirement enoughOrNone(RowValue bit, int least, String subject) {
    return new Requirement(List.of(bit), sums -> enoughOrNone(sums.get(0), least), false, subject);
  }

  static RowValue enoughOrNone(RowValue count, int least) {
    return RowValue.any(List.of(count.reaches(least), count.reaches(1).not()));
  }

  /** Weights are spread as evenly as over so many equal rows, by Kish's (Σw)²/Σw². */
  public static Requirement spread(RowValue weight, int least, String subject) {
    return new Requirement(List.of(weight, weight.times(weight)), sums -> sums.get(0).times(sums.get(0)).minus(sums.get(1).times(least)).isNegative().not(), false, subject);
  }

  /** No row has a fault. */
  public static Requirement none(RowValue bit, String problem) {
    return new Requirement(List.of(bit), sums -> sums.get(0).reaches(1).not(), true, problem);
  }
}

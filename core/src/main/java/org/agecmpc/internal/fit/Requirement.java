package org.agecmpc.internal.fit;

import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.agecmpc.internal.relation.RowValue;

/**
 * What the used rows must meet before a fit starts.
 *
 * @param summed what is added up over those rows
 * @param holds a bit, from those sums
 * @param subject what the master is told if it fails
 */
public record Requirement(
    List<RowValue> summed,
    Function<List<RowValue>, RowValue> holds,
    Failure failure,
    String subject) {
  /** What it means if one fails. */
  public enum Failure {
    /** The subject is a group under the minimum. */
    SMALL_GROUP,
    /** The subject is a group with {@link Lookalikes}. Their number stands in for its sum. */
    LOOKALIKE,
    BAD_INPUT,
    NO_FIT
  }

  /** Some rows are so many at least. If there are none, that fails alike. */
  public static Requirement enough(RowValue bit, int least, String subject) {
    return new Requirement(
        List.of(bit), sums -> sums.get(0).reaches(least), Failure.SMALL_GROUP, subject);
  }

  public static Requirement enoughOrNone(RowValue bit, int least, String subject) {
    return new Requirement(
        List.of(bit), sums -> enoughOrNone(sums.get(0), least), Failure.SMALL_GROUP, subject);
  }

  static RowValue enoughOrNone(RowValue count, int least) {
    return RowValue.any(List.of(count.reaches(least), count.reaches(1).not()));
  }

  /** A group is not the same as another of this kind, or its opposite, but for a few rows. */
  public static Requirement apart(RowValue bit, String subject) {
    return new Requirement(
        List.of(bit), sums -> sums.get(0).reaches(1).not(), Failure.LOOKALIKE, subject);
  }

  /** Weights are spread as evenly as over so many equal rows, by Kish's (Σw)²/Σw². */
  public static Requirement spread(RowValue weight, int least, String subject) {
    return new Requirement(
        List.of(weight, weight.times(weight)),
        sums -> sums.get(0).times(sums.get(0)).minus(sums.get(1).times(least)).isNegative().not(),
        Failure.SMALL_GROUP,
        subject);
  }

  /** No row has a fault. */
  public static Requirement none(RowValue bit, String problem) {
    return new Requirement(
        List.of(bit), sums -> sums.get(0).reaches(1).not(), Failure.BAD_INPUT, problem);
  }

  /** Without such a row there is no fit. */
  public static Requirement some(RowValue bit, String problem) {
    return new Requirement(List.of(bit), sums -> sums.get(0).reaches(1), Failure.NO_FIT, problem);
  }

  /** It gives way where any row has a fault, which {@link #none} must then report. */
  public Requirement unless(RowValue fault) {
    return new Requirement(
        Stream.concat(summed.stream(), Stream.of(fault)).toList(),
        sums -> RowValue.any(List.of(holds.apply(sums), sums.get(summed.size()).reaches(1))),
        failure,
        subject);
  }

  boolean isOfAGroup() {
    return failure == Failure.SMALL_GROUP;
  }
}

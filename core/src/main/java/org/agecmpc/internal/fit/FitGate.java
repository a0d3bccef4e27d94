package org.agecmpc.internal.fit;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.agecmpc.BadInputException;
import org.agecmpc.CmpcException;
import org.agecmpc.IncompleteException;
import org.agecmpc.RefusedException;
import org.agecmpc.internal.mpc.Evaluator;
import org.agecmpc.internal.mpc.Fact;
import org.agecmpc.internal.mpc.Leakage;
import org.agecmpc.internal.mpc.MasterSide;
import org.agecmpc.internal.mpc.Residues;
import org.agecmpc.internal.mpc.Signs;
import org.agecmpc.internal.party.WrongAnswerException;
import org.agecmpc.internal.relation.RowCircuit;
import org.agecmpc.internal.relation.RowValue;

/**
 * Lets a fit start only if its rows meet all requirements. The workers learn whether they do. The
 * master learns which failed, and no count; with too few rows in all it learns only that, and it
 * hears of a fault in the data only if every count passes.
 */
final class FitGate {
  /** The counts that come with a yes; the rows left out only if they are none or enough. */
  record Counts(long rows, OptionalLong leftOut, long keys) {}

  private static final int MOST_NAMED = 20;

  /** The used rows, the others and the keys come before the requirements' sums. */
  private static final int FIRST_SUM = 3;

  private final List<Requirement> requirements;
  private final int people;
  private final int leastRows;
  private final int leastKeys;
  private final List<RowValue> summed;
  private final List<RowValue> compared;
  private final List<RowValue> answers = new ArrayList<>();
  private final List<RowValue> counts;

  /**
   * Sets the limits.
   *
   * @param people the minimum count, which so many rows surely have
   * @param leastKeys at 0, no keys are counted
   */
  FitGate(
      List<Requirement> requirements,
      int people,
      int leastRows,
      int leastKeys,
      BigInteger rowLimit) {
    this.people = people;
    this.requirements = List.copyOf(requirements);
    this.leastRows = leastRows;
    this.leastKeys = leastKeys;
    this.summed = requirements.stream().flatMap(one -> one.summed().stream()).distinct().toList();
    Map<RowValue, RowValue> sums = new HashMap<>();
    summed.forEach(
        value ->
            sums.put(
                value,
                RowValue.column(
                    0,
                    FIRST_SUM + sums.size(),
                    value.bound().max(BigInteger.ONE).multiply(rowLimit))));
    this.compared =
        requirements.stream()
            .filter(one -> one.failure() == Requirement.Failure.LOOKALIKE)
            .map(one -> one.summed().get(0))
            .distinct()
            .toList();
    Map<RowValue, RowValue> lookalikes = new HashMap<>();
    compared.forEach(
        value ->
            lookalikes.put(
                value,
                RowValue.column(
                    0,
                    FIRST_SUM + summed.size() + lookalikes.size(),
                    BigInteger.valueOf(2L * compared.size()))));
    RowValue rows = RowValue.column(0, 0, rowLimit);
    RowValue others = RowValue.column(0, 1, rowLimit);
    RowValue keys = RowValue.column(0, 2, rowLimit);
    List<RowValue> holds =
        requirements.stream()
            .map(
                one ->
                    one.holds()
                        .apply(
                            one.summed().stream()
                                .map(
                                    (one.failure() == Requirement.Failure.LOOKALIKE
                                            ? lookalikes
                                            : sums)
                                        ::get)
                                .toList()))
            .toList();
    RowValue enough = rows.reaches(leastRows);
    answers.add(enough);
    answers.add(leastKeys == 0 ? enough : enough.and(keys.reaches(leastKeys)));
    RowValue counted =
        RowValue.all(
            Stream.concat(
                    answers.stream(),
                    IntStream.range(0, holds.size())
                        .filter(at -> requirements.get(at).isOfAGroup())
                        .mapToObj(holds::get))
                .toList());
    for (int at = 0; at < holds.size(); at++) {
      answers.add(holds.get(at).and(requirements.get(at).isOfAGroup() ? enough : counted));
    }
    RowValue passes = RowValue.all(answers);
    RowValue shown = passes.and(Requirement.enoughOrNone(others, leastRows));
    answers.addAll(List.of(shown, passes));
    this.counts = List.of(rows.times(passes), others.times(shown), keys.times(passes));
  }

  /** What is added up over the used rows. */
  List<RowValue> summed() {
    return summed;
  }

  /** Which of those are searched for {@link Lookalikes}: none, or two at least. */
  int[] compared() {
    return compared.stream().mapToInt(summed::indexOf).toArray();
  }

  int leastRows() {
    return leastRows;
  }

  private RowCircuit circuit() {
    return new RowCircuit(Stream.concat(answers.stream(), counts.stream()).toList());
  }

  BigInteger range() {
    return circuit().range();
  }

  Leakage addTo(Leakage leakage) {
    return leakage
        .master(Fact.COUNTS_PASS, answers.size())
        .master(Fact.USED_ROWS, counts.size())
        .workers(Fact.COUNTS_PASS, 1);
  }

  /**
   * The answers and then the counts, from a row of the used rows, the others, the keys, the sums
   * and the lookalikes.
   */
  Residues decide(Evaluator evaluator, Residues sums) {
    return Residues.beside(circuit().run(evaluator, evaluator.reshare(sums)));
  }

  /** A worker's side. */
  boolean passes(Evaluator evaluator, Residues sums) {
    Residues decided = decide(evaluator, sums);
    evaluator.reveal(decided.columns(0, answers.size()), Fact.COUNTS_PASS);
    evaluator.reveal(decided.columns(answers.size(), counts.size()), Fact.USED_ROWS);
    Residues passes = decided.select(answers.size() - 1).within(BigInteger.ONE);
    return Signs.tellIfNegative(evaluator, passes.times(BigInteger.ONE.negate()), Fact.COUNTS_PASS);
  }

  /** The master's side. */
  Counts receive(MasterSide master) {
    BigInteger[] told = master.revealed(1, answers.size()).integers();
    BigInteger[] numbers = master.revealed(1, counts.size()).integers();
    if (Arrays.stream(told).anyMatch(bit -> bit.signum() < 0 || bit.bitLength() > 1)) {
      throw new WrongAnswerException(OptionalInt.empty());
    }
    if (told[told.length - 1].signum() == 0) {
      throw refusal(Arrays.stream(told).map(bit -> bit.signum() > 0).toList());
    }
    return new Counts(
        numbers[0].longValueExact(),
        told[told.length - 2].signum() > 0
            ? OptionalLong.of(numbers[1].longValueExact())
            : OptionalLong.empty(),
        numbers[2].longValueExact());
  }

  private CmpcException refusal(List<Boolean> passed) {
    String few =
        leastRows == 1
            ? "no rows"
            : "fewer than %s rows, %s,"
                .formatted(
                    leastRows,
                    leastRows == people
                        ? "the minimum count"
                        : "which the minimum count of "
                            + people
                            + " takes where a key that stands for people repeats");
    if (!passed.get(0)) {
      return new RefusedException(
          "the cohort has "
              + few
              + " to use, so nothing was released; widen it, or choose columns with fewer missing cells");
    }
    if (!passed.get(1)) {
      return new RefusedException(
          "the cohort has fewer than "
              + leastKeys
              + " clusters, so nothing was released; cluster by a key with more values");
    }
    List<Requirement> failed =
        IntStream.range(0, requirements.size())
            .filter(at -> !passed.get(2 + at))
            .mapToObj(requirements::get)
            .toList();
    List<String> small =
        failed.stream()
            .filter(Requirement::isOfAGroup)
            .map(Requirement::subject)
            .distinct()
            .toList();
    if (small.isEmpty()) {
      Requirement first = Collections.min(failed, Comparator.comparing(Requirement::failure));
      if (first.failure() == Requirement.Failure.LOOKALIKE) {
        return new RefusedException(
            "among %s, two have the same rows or the opposite ones, but for %s which a fit would show, so nothing was released; leave out one of the two"
                .formatted(
                    named(
                        failed.stream()
                            .filter(one -> one.failure() == first.failure())
                            .map(Requirement::subject)
                            .toList()),
                    few));
      }
      return first.failure() == Requirement.Failure.BAD_INPUT
          ? new BadInputException(first.subject())
          : new IncompleteException(first.subject());
    }
    return new RefusedException(
        "there are %s in %s, so nothing was released; merge small groups with CASE, leave their rows out with WHERE, or leave out the term"
            .formatted(few, named(small)));
  }

  private static String named(List<String> groups) {
    int more = groups.size() - MOST_NAMED;
    return groups.stream().limit(MOST_NAMED).collect(Collectors.joining(", "))
        + (more > 0 ? " and " + more + " more" : "");
  }
}

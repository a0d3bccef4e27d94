package org.agecmpc.internal.sql;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.agecmpc.internal.mpc.Noising;
import org.agecmpc.internal.query.Figures;
import org.agecmpc.internal.sql.syntax.Select;
import org.agecmpc.internal.sql.syntax.Term;

/** The aggregates of a query with noise, the columns of their intervals, and the words for both. */
final class NoisyResult {
  /** Each keeps or turns the order of one operand's values, while the others stay as they are. */
  private static final Set<String> MONOTONE =
      Set.of("+", "-", "*", "/", "negate", "round", "floor", "ceil");

  private final Groups groups;
  private final NoisyTally tally;
  private final List<Estimate> estimates = new ArrayList<>();

  NoisyResult(Select.Block block, Groups groups, Cohort cohort, NoisyTally tally) {
    if (groups.calls.isEmpty()) {
      throw block.place().error("noise needs a number to go on; select count(*) beside the groups");
    }
    this.groups = groups;
    this.tally = tally;
    for (Groups.Call call : groups.calls) {
      estimates.add(Binder.at(call.term().place(), () -> new Estimate(call, cohort, tally)));
    }
  }

  List<Statistic> statistics() {
    return estimates.stream().map(Estimate::statistic).toList();
  }

  private static boolean aggregates(Term term) {
    return term.all().anyMatch(Term.Aggregate.class::isInstance);
  }

  /** Whether the ends of one aggregate's interval give those of a term's. */
  private boolean hasInterval(Term term) {
    if (!(term instanceof Term.Call call)) {
      return term instanceof Term.Aggregate;
    }
    List<Term> varying =
        call.operands().stream()
            .filter(operand -> !operand.all().allMatch(NoisyResult::isOfConstants))
            .toList();
    return MONOTONE.contains(call.function())
        && varying.size() == 1
        && hasInterval(varying.get(0))
        && (Set.of("+", "-", "*").contains(call.function())
            || varying.get(0).equals(call.operands().get(0)));
  }

  private static boolean isOfConstants(Term term) {
    return term instanceof Term.Literal || term instanceof Term.Call;
  }

  /** The selected columns, each with those of its interval after it. */
  List<Select.Item.Column> columns() {
    return groups.items.stream()
        .flatMap(
            item ->
                (hasInterval(item.term()) ? Stream.of("", " low", " high") : Stream.of(""))
                    .map(end -> new Select.Item.Column(item.term(), item.name() + end)))
        .toList();
  }

  /**
   * One group's values of {@link #columns}.
   *
   * @param above binds terms, given the values of the aggregates
   * @param hidden whether a term has an aggregate that the minimum hides
   */
  List<Datum> cells(
      Optional<List<Optional<List<BigInteger>>>> figures,
      Function<List<Datum>, Binder> above,
      Predicate<Term> hidden) {
    Function<Estimate.End, Binder> at =
        end -> above.apply(estimates.stream().map(one -> value(one, figures, end)).toList());
    Binder middle = at.apply(Estimate.End.MIDDLE);
    List<Binder> ends = List.of(at.apply(Estimate.End.LOW), at.apply(Estimate.End.HIGH));
    List<Datum> cells = new ArrayList<>();
    for (Select.Item.Column item : groups.items) {
      Function<Binder, Datum> value =
          by -> hidden.test(item.term()) ? Datum.NULL : by.bind(item.term());
      cells.add(value.apply(middle));
      if (hasInterval(item.term())) {
        ends.stream()
            .map(value)
            .sorted(
                Comparator.comparing(
                    end -> end.constantOf(BigDecimal.class).orElse(BigDecimal.ZERO)))
            .forEachOrdered(cells::add);
      }
    }
    return cells;
  }

  private static Datum value(
      Estimate one, Optional<List<Optional<List<BigInteger>>>> figures, Estimate.End end) {
    return figures
        .flatMap(all -> all.get(one.statistic().figure()))
        .map(noisy -> one.value(noisy, end))
        .orElse(Datum.NULL);
  }

  TablePlan plan(Function<Figures.Released, Object> finish) {
    long rows = tally.sensitivity.rows();
    List<String> words = new ArrayList<>();
    words.add(
        "With epsilon = %s it hides all rows of any one person of %s, who can change %s of the rows that the query counts."
            .formatted(
                tally.epsilon, tally.sensitivity.tables(), rows == 1 ? "1" : "up to " + rows));
    cap().ifPresent(cap -> words.add("Only " + cap + "."));
    words.add(
        "Each of %s workers adds discrete Laplace noise to every count and sum. %s"
            .formatted(
                Noising.draws(tally.z),
                tally.parts() == 1
                    ? "The query has one, which takes all of epsilon."
                    : "The query has %s, which share epsilon equally; a mean takes two, and so does a sum under a minimum count."
                        .formatted(tally.parts())));
    for (int at = 0; at < estimates.size(); at++) {
      words.add(
          "%s has %s with a chance of 95%%."
              .formatted(placeOf(groups.calls.get(at)), estimates.get(at).width()));
    }
    return tally.plan(
        finish, words, groups.calls.stream().anyMatch(call -> !call.branches().isEmpty()));
  }

  private String placeOf(Groups.Call call) {
    return groups.items.stream()
        .filter(item -> item.term().all().anyMatch(call.term()::equals))
        .map(item -> "\"" + item.name() + "\"")
        .findFirst()
        .orElse("HAVING or ORDER BY");
  }

  private Optional<String> cap() {
    return tally
        .sensitivity
        .cap()
        .map(
            cap ->
                "%s of each person's rows %s, chosen at random, and the intervals do not allow for those left out"
                    .formatted(cap.rows(), cap.rows() == 1 ? "counts" : "count"));
  }

  /**
   * What the analyst is told beside the result, given how many groups and aggregates are hidden.
   */
  List<String> notes(int leftOut, int blank) {
    List<String> notes = new ArrayList<>();
    cap().ifPresent(cap -> notes.add("only " + cap));
    groups.items.stream()
        .filter(item -> aggregates(item.term()) && !hasInterval(item.term()))
        .forEach(
            item ->
                notes.add(
                    "\"%s\" carries noise, but has no interval; select its aggregates to see theirs"
                        .formatted(item.name())));
    String why =
        ", since a noisy count is under %s, which stands for the minimum count of %s people"
            .formatted(tally.minimumRows(), tally.minCount());
    if (leftOut > 0 && !groups.by.isEmpty()) {
      notes.add((leftOut == 1 ? "1 group is" : leftOut + " groups are") + " left out" + why);
      notes.add(
          "a group that is shown may have passed by its noise alone, and its count is then too high");
    }
    if (blank > 0) {
      notes.add((blank == 1 ? "1 aggregate is" : blank + " aggregates are") + " null" + why);
    }
    return notes;
  }
}

package org.agecmpc.internal.sql;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.mpc.Epsilon;
import org.agecmpc.internal.mpc.Laplace;
import org.agecmpc.internal.query.Figures;
import org.agecmpc.internal.query.Noise;
import org.agecmpc.internal.query.Relation;
import org.agecmpc.internal.query.Release;
import org.agecmpc.internal.query.RowCap;
import org.agecmpc.internal.query.Summary;
import org.agecmpc.internal.relation.RowValue;
import org.agecmpc.internal.table.Attribute;

/** Collects counts and sums that carry noise. Each different one gets an equal part of ε. */
final class NoisyTally {
  final Epsilon epsilon;
  final Sensitivity sensitivity;
  final int z;

  private final Cohort cohort;
  private final Tallying tally;

  /** By quantity, the most that one person changes it by, in all groups together. */
  private final SortedMap<Integer, BigInteger> changes = new TreeMap<>();

  /** Whether a minimum is held against a count of keys of which one person may have several. */
  private boolean countsOthers;

  /** Takes a tally that has nothing yet. */
  NoisyTally(Epsilon epsilon, Catalog catalog, Cohort cohort, Tallying tally) {
    this.epsilon = epsilon;
    this.sensitivity = new Sensitivity(cohort.frame(), catalog);
    this.z = catalog.z();
    this.cohort = cohort;
    this.tally = tally;
    sensitivity.cap().ifPresent(cap -> tally.orderBy(cap.key()));
  }

  /** The position of the quantity that sums a value. */
  int total(RowValue value) {
    return add(tally.total(value), sensitivity.rows(), value.bound());
  }

  /** That of the number of different keys where a bit is 1. */
  int distinct(Key key, RowValue where) {
    countsOthers |=
        !cohort.frame().crowds().stream()
            .allMatch(crowd -> crowd.isTold(cohort.frame().origin(), key) && hasOneKeyEach(crowd));
    return cohort.frame().origin().multiplicity(key).rows() == 1
        ? total(where)
        : add(tally.distinct(key, where), sensitivity.keys(key, tally.groups()), BigInteger.ONE);
  }

  private static boolean hasOneKeyEach(Crowd crowd) {
    return crowd.spread() == 1 && crowd.strays() == 0;
  }

  /** Whether the exact query would hold something to the minimum count that this one does not. */
  private boolean skipsMinimums(boolean branches) {
    List<Crowd> crowds = cohort.frame().crowds();
    boolean capCountsPeople = crowds.size() == 1 && hasOneKeyEach(crowds.get(0));
    return minCount() > 1
        && (branches
            || countsOthers
            || !cohort.parts().isEmpty()
            || (sensitivity.cap().isPresent() && !capCountsPeople));
  }

  private int add(int quantity, long rows, BigInteger each) {
    BigInteger change = each.max(BigInteger.ONE).multiply(BigInteger.valueOf(rows));
    if (change.bitLength() > Laplace.MOST_BITS) {
      throw new BadInputException(
          "one person could change this sum by a number of more than %s bits, which no noise hides; bound it with least and greatest"
              .formatted(Laplace.MOST_BITS));
    }
    changes.merge(quantity, change, BigInteger::max);
    return quantity;
  }

  int minCount() {
    return cohort.minCount();
  }

  /** So many counting rows are enough people. */
  long minimumRows() {
    return sensitivity
        .cap()
        .map(cap -> Math.min(cohort.minimumRows(), (minCount() - 1L) * cap.rows() + 1))
        .orElse((long) cohort.minimumRows());
  }

  /** Adds a figure that is blank while a noisy count is under a minimum above 1. */
  int figure(List<Integer> released, int count, long least) {
    return tally.figure(
        released,
        minCount() == 1 ? List.of() : List.of(new Figures.Threshold(count, least, false)));
  }

  /** How many quantities share ε. */
  int parts() {
    return changes.size();
  }

  /** A quantity's noise, once all were added. */
  Laplace law(int quantity) {
    return new Laplace(
        epsilon,
        Optional.ofNullable(changes.get(quantity))
            .orElseThrow()
            .multiply(BigInteger.valueOf(parts())));
  }

  /**
   * Ends it. A group all of whose figures are blank is left out.
   *
   * @param branches whether an aggregate takes its values from some rows only, as by a {@code CASE}
   */
  TablePlan plan(Function<Figures.Released, Object> finish, List<String> words, boolean branches) {
    TablePlan exact = tally.plan(List.of(), released -> finish.apply(withoutBlanks(released)));
    Summary.Tabulation table = (Summary.Tabulation) exact.query().summary();
    Figures figures = table.figures();
    List<Laplace> laws = new ArrayList<>();
    figures.quantities().forEach(unused -> laws.add(law(laws.size())));
    Origin origin = cohort.frame().origin();
    Relation input = table.input();
    int key = input.schema().attributes().indexOf(Attribute.KEY);
    Optional<Sensitivity.Cap> cap = sensitivity.cap();
    if (cap.isPresent()
        && input.all(Relation.PerKey.class).stream().anyMatch(by -> by.folding().copies() > 1)) {
      // A key's groups come in the order of their levels, so a cap would drop the last levels.
      int domain = table.tagged().stream().mapToInt(one -> one.request().domain()).max().orElse(0);
      input = origin.tagged(input, key, new Origin.Order(cap.get().key(), domain + 1));
    }
    Summary noisy =
        new Summary.Tabulation(
            input,
            new Figures(
                figures.filtered() || cap.isPresent(),
                figures.factors(),
                figures.quantities(),
                figures.ofGroup(),
                figures.figures()),
            table.reordered(),
            Optional.of(
                new Noise(
                    laws,
                    z,
                    cap.map(
                        one -> new RowCap(key, one.rows(), origin.multiplicity(one.key()).rows())),
                    skipsMinimums(branches))));
    return new TablePlan(
        new Release(noisy, exact.query().minimum()),
        exact.reads(),
        exact.finish(),
        exact.warnings(),
        words);
  }

  private static Figures.Released withoutBlanks(Figures.Released released) {
    Figures.Released shown = new Figures.Released(new TreeMap<>(released.groups()));
    shown.groups().values().removeIf(figures -> figures.stream().allMatch(Optional::isEmpty));
    return shown;
  }
}

package org.agecmpc.internal.formula;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.fit.Requirement;
import org.agecmpc.internal.relation.RowValue;
import org.agecmpc.internal.sql.Cohort;
import org.agecmpc.internal.sql.Datum;

/**
 * The groups of rows that a fit's sums show apart from the others, each of which must have the
 * minimum count: levels, answers of yes and no, the branches of a CASE, and all their meetings in
 * one term. Nor may two of them differ in only a few rows.
 */
final class Cells {
  private static final int MOST = 5000;
  private static final int MOST_COMPARED = 1000;

  /**
   * A group. One with a term of its own cannot be empty, and a refusal must not tell that somebody
   * is in it.
   */
  private record Cell(String name, RowValue is, boolean mayBeEmpty) {}

  private final Cohort cohort;
  private final Map<RowValue, Cell> cells = new LinkedHashMap<>();

  /** The names of the groups of single columns, without their opposites. */
  private final Map<RowValue, String> compared = new LinkedHashMap<>();

  Cells(Cohort cohort) {
    this.cohort = cohort;
  }

  /** The groups of one term, given which of its columns are categories. */
  void addTerm(List<String> columns, Set<String> categories) {
    List<Cell> product = List.of();
    for (String column : columns) {
      List<Cell> own = of(column, categories.contains(column));
      // Two levels are each other's opposites in the used rows.
      int skipped = cohort.column(column).levels().size() == 2 ? 1 : 0;
      own.stream().skip(skipped).filter(this::varies).forEach(this::compare);
      List<Cell> met =
          product.stream()
              .flatMap(first -> own.stream().map(second -> meeting(first, second)))
              .limit(MOST + 1L)
              .toList();
      product = Stream.of(product, own, met).flatMap(List::stream).toList();
      product.forEach(this::add);
    }
  }

  /** Only the branches of a column whose values are held to the minimum elsewhere. */
  void addBranches(String column) {
    branches(column).forEach(this::add);
  }

  private static Cell meeting(Cell first, Cell second) {
    return new Cell(
        first.name + " with " + second.name,
        first.is.and(second.is),
        first.mayBeEmpty || second.mayBeEmpty);
  }

  private boolean varies(Cell cell) {
    return !cell.is.isConstant() && !cohort.counts().and(cell.is).equals(RowValue.ZERO);
  }

  private void compare(Cell cell) {
    if (!compared.containsKey(cell.is.not())) {
      compared.putIfAbsent(cell.is, cell.name);
    }
    if (compared.size() > MOST_COMPARED) {
      throw new BadInputException(
          "the formula's columns have more than "
              + MOST_COMPARED
              + " levels and branches; leave out a column");
    }
  }

  private void add(Cell cell) {
    if (varies(cell)) {
      cells.merge(cell.is, cell, (old, other) -> old.mayBeEmpty && !other.mayBeEmpty ? other : old);
    }
    if (cells.size() > MOST) {
      throw new BadInputException(
          "the formula's levels and branches make more than "
              + MOST
              + " groups; leave out an interaction");
    }
  }

  private List<Cell> of(String name, boolean category) {
    Datum column = cohort.column(name);
    List<Cell> own = new ArrayList<>();
    column
        .levels()
        .forEach(
            level ->
                own.add(new Cell('"' + name + "=" + level.label() + '"', level.is(), !category)));
    if (own.isEmpty() && column.scale() == 0 && column.number().bound().equals(BigInteger.ONE)) {
      RowValue some = column.number().times(column.number()).asBit();
      own.add(new Cell('"' + name + "=1\"", some, true));
      own.add(new Cell('"' + name + "=0\"", some.not(), true));
    }
    branches(name).forEach(own::add);
    return own;
  }

  private Stream<Cell> branches(String name) {
    return cohort.column(name).branches().stream()
        .map(
            branch ->
                new Cell("a branch of \"" + name + "\"", branch.chosen(), branch.mayBeEmpty()));
  }

  List<Requirement> requirements() {
    int least = cohort.minimumRows();
    Stream<Requirement> apart =
        compared.entrySet().stream()
            .filter(unused -> least > 1 && compared.size() > 1)
            .map(group -> Requirement.apart(group.getKey(), group.getValue()));
    Stream<Requirement> sizes =
        cells.values().stream()
            .map(
                cell ->
                    cell.mayBeEmpty
                        ? Requirement.enoughOrNone(cell.is, least, cell.name)
                        : Requirement.enough(cell.is, least, cell.name));
    return Stream.concat(sizes, apart).toList();
  }
}

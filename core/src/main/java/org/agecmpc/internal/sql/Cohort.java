package org.agecmpc.internal.sql;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.query.Relation;
import org.agecmpc.internal.relation.RowValue;
import org.agecmpc.internal.relation.Scalar;
import org.agecmpc.internal.sql.syntax.Select;

/** The rows of a query, which stay on shares, for an analysis to read. Immutable. */
public final class Cohort {
  /**
   * A table without a mask.
   *
   * @param reads what its scans take
   */
  public record Rows(Relation relation, List<TableRead> reads) {}

  private final Frame frame;
  private final List<Derived.Named> columns;
  private final int asked;
  private final List<String> warnings;

  Cohort(Derived rows, int asked, List<String> warnings) {
    this.frame = rows.frame();
    this.columns = rows.columns();
    this.asked = asked;
    this.warnings = warnings;
  }

  /** Lowers a query, or says why it cannot be. */
  public static Cohort of(Select query, Catalog catalog) {
    Lowering lowering = new Lowering(catalog);
    return new Cohort(lowering.rows(query), catalog.minCount(), lowering.warnings());
  }

  public List<String> names() {
    return columns.stream().map(Derived.Named::name).toList();
  }

  /** A column by its name in any letter case, or an error that lists them. */
  public Datum column(String name) {
    List<Derived.Named> found =
        columns.stream().filter(column -> Scope.same(column.name(), name)).toList();
    if (found.size() != 1) {
      throw new BadInputException(
          found.isEmpty()
              ? "there is no column \"%s\"; the columns are %s"
                  .formatted(name, String.join(", ", names()))
              : "several columns are called \"%s\"; select one, or rename them with AS"
                  .formatted(name));
    }
    return found.get(0).datum();
  }

  /** 1 in its rows, and 0 in padding and in those that a condition drops. */
  public RowValue counts() {
    return frame.counts();
  }

  /** Those of its rows in which a bit is 1. */
  public Cohort where(RowValue bit) {
    return new Cohort(new Derived(frame.where(bit), columns), asked, warnings);
  }

  /** The rows that workers hold for it, whether they count or not. */
  public long mostRows() {
    return frame.origin().mostRows();
  }

  /** The fewest people behind a number: the strictest of what the analyst and the owners ask. */
  public int minCount() {
    return frame.crowds().stream().mapToInt(crowd -> crowd.fewest(asked)).max().orElseThrow();
  }

  /** So many rows are surely enough people. */
  public int minimumRows() {
    return (int)
        Math.min(
            Integer.MAX_VALUE,
            frame.crowds().stream()
                .mapToLong(crowd -> crowd.fewestRows(asked))
                .max()
                .orElseThrow());
  }

  /**
   * Whether a table has several rows of one person, or a join makes them. A union alone does not.
   */
  public boolean repeatsPeople() {
    Origin origin = frame.origin();
    return frame.crowds().stream()
        .filter(Crowd::main)
        .anyMatch(
            crowd ->
                crowd
                    .key()
                    .map(key -> origin.multiplicity(origin.canonical(key)).repeats())
                    .orElse(crowd.repeats() > 1));
  }

  /** What the analyst should be told of the query. */
  public List<String> warnings() {
    return warnings;
  }

  /** Some attributes, which are made from its columns, for all rows that workers hold. */
  public Rows table(List<Scalar.Computed> outputs) {
    return table(outputs, Optional.empty());
  }

  /** The same and then a key, in the order of that key's tags. Rows without a key have one each. */
  public Rows tableByKey(String keyColumn, List<Scalar.Computed> outputs) {
    return table(
        outputs,
        Optional.of(
            keyOf(column(keyColumn))
                .orElseThrow(
                    () ->
                        new BadInputException(
                            "\"%s\" is no key of its own; a data set's keys are those that its owner published"
                                .formatted(keyColumn)))));
  }

  /** The key that a column alone makes, if it does. */
  Optional<Key> keyOf(Datum column) {
    return column.keys().stream()
        .map(Key.Part::key)
        .filter(key -> key.columns() == 1)
        .map(frame.origin()::canonical)
        .findFirst();
  }

  private Rows table(List<Scalar.Computed> outputs, Optional<Key> key) {
    Wanted wanted = new Wanted();
    List<Scalar> attributes = new ArrayList<>();
    outputs.forEach(
        output ->
            attributes.add(
                new Scalar.Computed(
                    output.attribute(),
                    output.columns().stream().map(value -> wanted.column(value, 0)).toList())));
    key.ifPresent(one -> attributes.add(new Scalar.Cell(wanted.attribute(one))));
    Scans scans = new Scans();
    return new Rows(
        new Relation.Project(build(wanted.values(), wanted.keys(), scans), attributes),
        scans.reads);
  }

  /** Some values and keys, in the order of the first key if there is one. */
  Relation build(List<RowValue> values, List<Key> keys, Scans scans) {
    return keys.isEmpty()
        ? frame.origin().make(values, keys, OptionalInt.empty(), scans)
        : frame
            .origin()
            .ordered(values, keys, new Origin.Order(keys.get(0), scans.newDomain()), scans);
  }

  /** Starts a table of figures, with a group for each combination of some columns' values. */
  public Tallying tally(List<Datum> by) {
    return new Tallying(this, by.stream().map(datum -> Factor.of(datum, counts())).toList());
  }

  /** The values that a column can have in its rows, or an error if they are not public. */
  public List<Datum.Level> levels(Datum column) {
    return Factor.of(column, counts()).levels().stream().flatMap(Optional::stream).toList();
  }

  /** A column's name as the query writes it. */
  public String nameOf(String name) {
    return names().stream().filter(own -> Scope.same(own, name)).findFirst().orElse(name);
  }

  /** The rows of each table that has a minimum count and that only some rows come from. */
  public List<RowValue> parts() {
    return frame.crowds().stream()
        .filter(crowd -> crowd.fewest(asked) > 1 && !counts().implies(crowd.has()))
        .map(Crowd::has)
        .distinct()
        .toList();
  }

  Frame frame() {
    return frame;
  }

  int asked() {
    return asked;
  }
}

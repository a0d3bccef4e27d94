package org.agecmpc.internal.sql;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.query.Relation;
import org.agecmpc.internal.relation.RowValue;
import org.agecmpc.internal.relation.Scalar;
import org.agecmpc.internal.table.plain.Declaration;

/** The rows of several origins, one below another. */
final class StackedOrigin extends Origin {
  final List<Origin> parts;

  /** For each column and each key, what each part puts there. */
  private final List<List<RowValue>> columns = new ArrayList<>();

  final List<List<Key>> keys = new ArrayList<>();
  private final Map<List<RowValue>, RowValue> made = new HashMap<>();

  StackedOrigin(int number, List<Origin> parts) {
    super(number);
    this.parts = parts;
  }

  /** The column in which each part has a value of its own. */
  RowValue column(List<RowValue> each) {
    if (each.get(0).isConstant() && each.stream().distinct().count() == 1) {
      return each.get(0);
    }
    return made.computeIfAbsent(
        each,
        unused -> {
          columns.add(each);
          return each.stream().allMatch(RowValue::isBit)
              ? RowValue.flag(number, columns.size() - 1)
              : RowValue.column(
                  number,
                  columns.size() - 1,
                  each.stream().map(RowValue::bound).reduce(BigInteger.ZERO, BigInteger::max));
        });
  }

  /** The same for several columns of which at most one is 1 in a row. */
  List<RowValue> category(List<List<RowValue>> levels) {
    int first = columns.size();
    columns.addAll(levels);
    return IntStream.range(first, columns.size())
        .mapToObj(at -> RowValue.flag(new RowValue.Address(number, at, first)))
        .toList();
  }

  /** The key that is one of each part's, if all hash alike. */
  Optional<Key> key(List<Key> each) {
    if (!each.stream().allMatch(each.get(0)::matches)) {
      return Optional.empty();
    }
    List<Key> own =
        IntStream.range(0, parts.size())
            .mapToObj(at -> parts.get(at).canonical(each.get(at)))
            .toList();
    if (!keys.contains(own)) {
      keys.add(own);
    }
    return Optional.of(each.get(0).in(number, keys.indexOf(own)));
  }

  @Override
  String name() {
    return parts.stream().map(Origin::name).distinct().collect(Collectors.joining(" and "));
  }

  @Override
  long mostRows() {
    return parts.stream().mapToLong(Origin::mostRows).sum();
  }

  @Override
  Multiplicity multiplicity(Key key) {
    List<Multiplicity> each =
        IntStream.range(0, parts.size())
            .mapToObj(at -> parts.get(at).multiplicity(keys.get(key.index()).get(at)))
            .toList();
    return new Multiplicity(
        each.stream().mapToLong(Multiplicity::rows).sum(),
        each.stream().anyMatch(Multiplicity::repeats));
  }

  @Override
  Relation make(List<RowValue> values, List<Key> wantedKeys, OptionalInt domain, Scans scans) {
    if (mostRows() > Declaration.MAX_ROWS) {
      throw new BadInputException(
          "a union can have %s rows, and the limit is %s"
              .formatted(mostRows(), Declaration.MAX_ROWS));
    }
    Wanted wanted = new Wanted();
    List<RowValue> outputs = rewrite(values, column -> wanted.column(column, 0));
    wantedKeys.forEach(wanted::add);
    List<Relation> inputs = new ArrayList<>();
    for (Origin part : parts) {
      int at = inputs.size();
      List<RowValue> own =
          wanted.values().stream()
              .map(column -> column.isConstant() ? column : columns.get(indexOf(column)).get(at))
              .toList();
      List<Scalar> alike = new ArrayList<>();
      for (RowValue column : wanted.values()) {
        alike.add(
            new Scalar.Computed(
                Scalar.Computed.attributeOf(column), List.of(column.asColumn(0, alike.size()))));
      }
      wanted.keys().forEach(key -> alike.add(new Scalar.Cell(alike.size())));
      inputs.add(
          new Relation.Project(
              part.make(
                  own,
                  wanted.keys().stream().map(key -> keys.get(key.index()).get(at)).toList(),
                  OptionalInt.empty(),
                  scans),
              alike));
    }
    return project(
        new Relation.Union(inputs), outputs, wantedKeys.stream().map(wanted::attribute).toList());
  }
}

package org.agecmpc.internal.sql;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.relation.RowValue;
import org.agecmpc.internal.sql.syntax.Select;

/** {@code UNION ALL}: stacks columns by their positions, and unites their levels. */
final class Unions {
  private final List<Derived> parts;
  private final StackedOrigin origin;

  Unions(int number, List<Derived> parts) {
    this.parts = parts;
    this.origin =
        new StackedOrigin(number, parts.stream().map(part -> part.frame().origin()).toList());
  }

  Derived of(Select query) {
    List<Derived.Named> first = parts.get(0).columns();
    for (int at = 1; at < parts.size(); at++) {
      if (parts.get(at).columns().size() != first.size()) {
        throw query
            .blocks()
            .get(at)
            .place()
            .error(
                "this SELECT has %s columns and the first has %s, but a union needs the same number; list them"
                    .formatted(parts.get(at).columns().size(), first.size()));
      }
    }
    List<Derived.Named> columns = new ArrayList<>();
    for (Derived.Named column : first) {
      try {
        columns.add(
            new Derived.Named(
                column.name(), stack(column(columns.size())).withKeys(keysOf(columns.size()))));
      } catch (BadInputException e) {
        throw query
            .place()
            .error("in the column " + column.name() + " of this union, " + e.getMessage());
      }
    }
    List<Crowd> crowds =
        Crowd.united(parts.stream().map(part -> part.frame().crowds()).toList(), origin);
    return new Derived(
        new Frame(
            origin,
            origin.column(parts.stream().map(part -> part.frame().counts()).toList()),
            crowds),
        columns);
  }

  private List<Datum> column(int at) {
    return parts.stream().map(part -> part.columns().get(at).datum()).toList();
  }

  private Datum stack(List<Datum> given) {
    RowValue known = origin.column(given.stream().map(Datum::known).toList());
    if (given.stream().anyMatch(one -> one.kind() == Datum.Kind.KEY)) {
      return Datum.of(Datum.Kind.KEY, 0, RowValue.ZERO).zeroUnless(known);
    }
    List<Datum> each = Choices.alike(given);
    List<Datum> typed = each.stream().filter(one -> one.kind() != Datum.Kind.NULL).toList();
    if (typed.isEmpty()) {
      return Datum.NULL;
    }
    Datum.Kind kind =
        typed
            .get(0)
            .require(
                "a union", Datum.Kind.NUMBER, Datum.Kind.DATE, Datum.Kind.BOOLEAN, Datum.Kind.TEXT)
            .kind();
    int scale = typed.stream().mapToInt(Datum::scale).max().orElseThrow();
    Datum stacked =
        typed.stream().anyMatch(one -> one.rawLevels().isEmpty())
            ? Datum.of(
                kind,
                scale,
                origin.column(
                    each.stream()
                        .map(one -> one.number().times(BigInteger.TEN.pow(scale - one.scale())))
                        .toList()))
            : levels(each);
    List<Datum.Branch> branches = new ArrayList<>();
    for (int at = 0; at < each.size(); at++) {
      int part = at;
      each.get(at)
          .branches()
          .forEach(
              branch ->
                  branches.add(
                      branch.map(
                          rows ->
                              origin.column(
                                  IntStream.range(0, each.size())
                                      .mapToObj(other -> other == part ? rows : RowValue.ZERO)
                                      .toList()))));
    }
    return stacked.zeroUnless(known).withBranches(branches.stream());
  }

  private Datum levels(List<Datum> each) {
    Map<Object, Datum.Level> all = new LinkedHashMap<>();
    each.forEach(one -> one.rawLevels().forEach(level -> all.putIfAbsent(level.value(), level)));
    List<Map<Object, RowValue>> own =
        each.stream()
            .map(
                one ->
                    one.levels().stream()
                        .collect(Collectors.toMap(Datum.Level::value, Datum.Level::is)))
            .toList();
    Iterator<RowValue> flags =
        origin
            .category(
                all.keySet().stream()
                    .map(
                        value ->
                            own.stream()
                                .map(levels -> levels.getOrDefault(value, RowValue.ZERO))
                                .toList())
                    .toList())
            .iterator();
    return Datum.of(all.values().stream().map(level -> level.in(flags.next())).toList());
  }

  /** A key stays one if every part has a key in the same columns. */
  private List<Key.Part> keysOf(int column) {
    List<Key.Part> kept = new ArrayList<>();
    for (Key.Part first : column(column).get(0).keys()) {
      List<Key> each = new ArrayList<>();
      for (Derived part : parts) {
        part.columns().get(column).datum().keys().stream()
            .map(Key.Part::key)
            .filter(
                key ->
                    placesOf(key, part, column).equals(placesOf(first.key(), parts.get(0), column)))
            .findFirst()
            .ifPresent(each::add);
      }
      if (each.size() == parts.size()) {
        origin.key(each).ifPresent(key -> kept.add(new Key.Part(key, first.position())));
      }
    }
    return kept;
  }

  /**
   * For each of a key's columns, where a part has it: at a given place, or else the first, or else
   * −1.
   */
  private static List<Integer> placesOf(Key key, Derived part, int given) {
    return IntStream.range(0, key.columns())
        .mapToObj(
            position ->
                IntStream.concat(IntStream.of(given), IntStream.range(0, part.columns().size()))
                    .filter(
                        at ->
                            part.columns()
                                .get(at)
                                .datum()
                                .keys()
                                .contains(new Key.Part(key, position)))
                    .findFirst()
                    .orElse(-1))
        .toList();
  }
}

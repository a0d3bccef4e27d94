package org.agecmpc.internal.sql;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.query.Relation;
import org.agecmpc.internal.relation.RowValue;
import org.agecmpc.internal.relation.Scalar;
import org.agecmpc.internal.relation.TagBook;

/**
 * Where some rows come from: a table, a join, a union, or the groups of a key. Values name its
 * columns by its number, and it makes its part of the tree only once it is known which are used.
 * Rows that a filter drops stay in it, so all its sizes are public.
 */
abstract sealed class Origin permits StoredOrigin, JoinedOrigin, StackedOrigin, FoldedOrigin {
  /** Stands for any larger count of rows, so that no product overflows. */
  static final long COUNTLESS = 1L << 31;

  /**
   * How often one value of a key occurs.
   *
   * @param rows the most that have it, whether or not they count
   * @param repeats whether a table has it several times, and not just several tables once each
   */
  record Multiplicity(long rows, boolean repeats) {
    Multiplicity times(Multiplicity other) {
      return new Multiplicity(product(rows, other.rows), repeats || other.repeats);
    }
  }

  /** The order of one key's tags in some domain. */
  record Order(Key key, int domain) {}

  final int number;

  Origin(int number) {
    this.number = number;
  }

  static long product(long a, long b) {
    return Math.min(COUNTLESS, Math.min(a, COUNTLESS) * Math.min(b, COUNTLESS));
  }

  /** What messages call it. */
  abstract String name();

  abstract long mostRows();

  /** A bit for each origin whose columns it has. */
  long tables() {
    return 1L << number;
  }

  /**
   * The one key that stands for all that its joins have matched. The other methods take only such.
   */
  Key canonical(Key key) {
    return key;
  }

  abstract Multiplicity multiplicity(Key key);

  /** The tables whose columns are the same in all rows with one value of a key. */
  long determinedBy(Key key) {
    return multiplicity(key).rows == 1 ? tables() : 0;
  }

  /** Whether making its rows leaves them in the order of a key's tags. */
  boolean isOrderedBy(Key key) {
    return false;
  }

  /**
   * A table of some values and then some keys.
   *
   * @param domain of the tags that it {@linkplain #isOrderedBy is ordered by}, if they must meet
   *     others
   */
  abstract Relation make(List<RowValue> values, List<Key> keys, OptionalInt domain, Scans scans);

  /** The same in the order of one of those keys. */
  final Relation ordered(List<RowValue> values, List<Key> keys, Order order, Scans scans) {
    if (isOrderedBy(order.key)) {
      return make(values, keys, OptionalInt.of(order.domain), scans);
    }
    return tagged(
        make(values, keys, OptionalInt.empty(), scans),
        values.size() + keys.indexOf(order.key),
        order);
  }

  /** A table of its rows in the order of the key that is one of its attributes. */
  final Relation.Tagged tagged(Relation rows, int attribute, Order order) {
    if (mostRows() > Lowering.MOST_ROWS) {
      throw new BadInputException(
          "%s can have %s rows, but a key matches or groups at most %s"
              .formatted(name(), mostRows(), Lowering.MOST_ROWS));
    }
    return new Relation.Tagged(
        rows, new TagBook.Request(attribute, order.domain, multiplicity(order.key).rows, name()));
  }

  /** Some values of a table's columns, and then some of its attributes that are keys. */
  static Relation project(Relation input, List<RowValue> values, List<Integer> keys) {
    return new Relation.Project(
        input,
        Stream.<Scalar>concat(
                values.stream().map(Scalar.Computed::of), keys.stream().map(Scalar.Cell::new))
            .toList());
  }

  /** Some values with each of their columns replaced. */
  static List<RowValue> rewrite(List<RowValue> values, UnaryOperator<RowValue> column) {
    return rewrite(
        values, value -> value.address().map(unused -> column.apply(value)), new long[0]);
  }

  /** Some values with their largest parts replaced that have a replacement. */
  static List<RowValue> rewrite(
      List<RowValue> values, Function<RowValue, Optional<RowValue>> replacement, long[] groups) {
    Map<RowValue, RowValue> done = new HashMap<>();
    return values.stream().map(value -> rewrite(value, replacement, groups, done)).toList();
  }

  private static RowValue rewrite(
      RowValue value,
      Function<RowValue, Optional<RowValue>> replacement,
      long[] groups,
      Map<RowValue, RowValue> done) {
    RowValue found = value.isConstant() ? value : done.get(value);
    if (found == null) {
      found =
          replacement
              .apply(value)
              .orElseGet(() -> value.map(part -> rewrite(part, replacement, groups, done), groups));
      done.put(value, found);
    }
    return found;
  }

  /** The number of a column in its origin. */
  static int indexOf(RowValue column) {
    return column.address().orElseThrow().column();
  }
}

package org.agecmpc.internal.sql;

import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.Stream;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.query.Relation;
import org.agecmpc.internal.relation.Merge;
import org.agecmpc.internal.relation.RowValue;

/**
 * The rows of two origins whose keys have equal tags. What a value reads of one side alone is
 * computed before the join, so that few columns go through its shuffles.
 */
final class JoinedOrigin extends Origin {
  private static final int PAIRED = 0;
  private static final int MARKED = 1;

  final Merge.Kind kind;
  final Origin left;
  final Origin right;
  final Key leftKey;
  final Key rightKey;
  private RowValue condition = RowValue.ONE;

  JoinedOrigin(int number, Merge.Kind kind, Origin left, Key leftKey, Origin right, Key rightKey) {
    super(number);
    this.kind = kind;
    this.left = left;
    this.right = right;
    this.leftKey = left.canonical(leftKey);
    this.rightKey = right.canonical(rightKey);
    if (mostPairs() > Lowering.MOST_ROWS) {
      throw new BadInputException(
          "%s could pair %s rows, and the limit is %s; total one side by its key in a subquery first"
              .formatted(name(), mostPairs(), Lowering.MOST_ROWS));
    }
  }

  /** 1 in a row that has a right row beside it. */
  RowValue paired() {
    return RowValue.flag(number, PAIRED);
  }

  /** 1 in a row whose left row meets a condition with any of its partners. A join has one such. */
  RowValue marked(RowValue where) {
    condition = where;
    return RowValue.flag(number, MARKED);
  }

  private long mostPairs() {
    long pairs =
        Math.min(
            product(left.mostRows(), right.multiplicity(rightKey).rows()),
            product(right.mostRows(), left.multiplicity(leftKey).rows()));
    return kind == Merge.Kind.LOOKUP
        ? left.mostRows()
        : kind == Merge.Kind.PAIRS_AND_REST ? pairs + left.mostRows() : pairs;
  }

  @Override
  String name() {
    return left.name() + " with " + right.name();
  }

  @Override
  long mostRows() {
    return kind == Merge.Kind.MARK ? left.mostRows() : mostPairs();
  }

  @Override
  long tables() {
    return super.tables() | left.tables() | right.tables();
  }

  boolean isLeft(Key key) {
    return (left.tables() >>> key.table() & 1) == 1;
  }

  @Override
  Key canonical(Key key) {
    Key own = isLeft(key) ? left.canonical(key) : right.canonical(key);
    return own.equals(rightKey) ? leftKey : own;
  }

  @Override
  Multiplicity multiplicity(Key key) {
    Multiplicity partners = right.multiplicity(rightKey);
    if (!isLeft(key)) {
      return right.multiplicity(key).times(left.multiplicity(leftKey));
    }
    return switch (kind) {
      case MARK, LOOKUP -> left.multiplicity(key);
      case PAIRS -> left.multiplicity(key).times(partners);
      case PAIRS_AND_REST ->
          left.multiplicity(key).times(new Multiplicity(partners.rows() + 1, partners.repeats()));
    };
  }

  @Override
  long determinedBy(Key key) {
    long tables = super.determinedBy(key) | (isLeft(key) ? left.determinedBy(key) : 0);
    if (key.equals(leftKey) && (kind == Merge.Kind.PAIRS || kind == Merge.Kind.LOOKUP)) {
      return tables | right.determinedBy(rightKey) | 1L << number;
    }
    return !isLeft(key) && kind == Merge.Kind.PAIRS ? tables | right.determinedBy(key) : tables;
  }

  @Override
  boolean isOrderedBy(Key key) {
    return key.equals(leftKey);
  }

  @Override
  Relation make(List<RowValue> values, List<Key> keys, OptionalInt given, Scans scans) {
    Wanted lefts = new Wanted();
    Wanted rights = new Wanted();
    // The first pass finds the columns of each side, and so where those of the right one start.
    split(Stream.concat(values.stream(), Stream.of(condition)).toList(), lefts, rights, 0);
    lefts.add(leftKey);
    rights.add(rightKey);
    keys.forEach(key -> (isLeft(key) ? lefts : rights).add(key));
    int domain = given.orElseGet(scans::newDomain);
    int width = lefts.values().size();
    Relation join =
        new Relation.KeyJoin(
            left.ordered(lefts.values(), lefts.keys(), new Order(leftKey, domain), scans),
            right.ordered(rights.values(), rights.keys(), new Order(rightKey, domain), scans),
            new Merge(
                kind,
                lefts.attribute(leftKey),
                rights.attribute(rightKey),
                split(List.of(condition), lefts, rights, width).get(0)),
            right.multiplicity(rightKey).rows(),
            mostPairs());
    int mark = kind == Merge.Kind.PAIRS_AND_REST ? 1 : 0;
    return project(
        join,
        split(values, lefts, rights, width + mark),
        keys.stream()
            .map(
                key ->
                    isLeft(key)
                        ? lefts.attribute(key)
                        : lefts.attributes() + mark + rights.attribute(key))
            .toList());
  }

  private List<RowValue> split(List<RowValue> values, Wanted lefts, Wanted rights, int rightStart) {
    return rewrite(
        values,
        value -> {
          if (value.readsOnly(left.tables())) {
            return Optional.of(lefts.column(value, 0));
          } else if (value.readsOnly(right.tables())) {
            return Optional.of(rights.column(value, rightStart));
          }
          return value
              .address()
              .map(
                  flag ->
                      RowValue.flag(
                          0,
                          flag.column() == MARKED
                              ? lefts.values().size()
                              : rightStart + rights.values().size()));
        },
        new long[] {left.tables(), right.tables()});
  }
}

package org.agecmpc.internal.sql;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.agecmpc.internal.query.Relation;
import org.agecmpc.internal.relation.Fold;
import org.agecmpc.internal.relation.Folding;
import org.agecmpc.internal.relation.RowValue;
import org.agecmpc.internal.relation.Scalar;
import org.agecmpc.internal.table.Attribute;

/**
 * A row for each value of a key and each of some groups. Rows whose key is null have tags of their
 * own, so they are folded apart, into last rows.
 */
final class FoldedOrigin extends Origin {
  /** A column, with what goes into it for each of {@link #members}. */
  private record Folded(Fold fold, List<RowValue> inputs) {}

  final Key key;
  final Frame input;
  final Key inputKey;
  private final int copies;
  final boolean keyless;

  /** The input's rows for each group, and then once more for those without a key. */
  private final List<RowValue> members = new ArrayList<>();

  private final List<Folded> columns = new ArrayList<>();

  /**
   * Folds the rows of a frame.
   *
   * @param known 1 where the key is not null
   * @param groups bits of which one is 1 in each row
   */
  FoldedOrigin(int number, Frame input, Key inputKey, RowValue known, List<RowValue> groups) {
    super(number);
    this.input = input;
    this.inputKey = input.origin().canonical(inputKey);
    this.key = inputKey.in(number, 0);
    this.copies = groups.size();
    this.keyless = !input.counts().implies(known);
    for (RowValue block : keyless ? List.of(known, known.not()) : List.of(known)) {
      groups.forEach(group -> members.add(RowValue.all(List.of(input.counts(), block, group))));
    }
  }

  /** The groups that have a row which counts. */
  Frame frame() {
    RowValue counts =
        members.equals(List.of(RowValue.ONE)) ? RowValue.ONE : sum(RowValue.ONE).reaches(1);
    return new Frame(
        this,
        counts,
        Crowd.merged(
            input.crowds().stream()
                .map(
                    crowd ->
                        crowd
                            .by(input.origin(), inputKey, key, copies)
                            .withStrays(keyless ? copies : 0)
                            .where(any(crowd.has())))
                .toList(),
            this));
  }

  /** The most rows that go into one. */
  long mostMembers() {
    return keyless ? input.origin().mostRows() : input.origin().multiplicity(inputKey).rows();
  }

  RowValue sum(RowValue value) {
    return column(
        Fold.SUM,
        members.stream().map(value::times).toList(),
        value.bound().multiply(BigInteger.valueOf(mostMembers())),
        value.isBit() && mostMembers() == 1);
  }

  /** Whether a bit is 1 in any row of a group. Anything, for a group without rows. */
  RowValue any(RowValue bit) {
    return input.counts().implies(bit) ? RowValue.ONE : sum(bit).reaches(1);
  }

  /** The largest value among the rows where a bit is 1. Anything, if there are none. */
  RowValue max(RowValue value, RowValue where) {
    RowValue shift = RowValue.of(value.bound());
    List<RowValue> inputs =
        members.stream().map(member -> value.plus(shift).times(member.and(where))).toList();
    if (members.stream().map(where::and).allMatch(RowValue.ZERO::equals)) {
      return RowValue.ZERO;
    }
    return column(Fold.MAX, inputs, value.bound().shiftLeft(1), false)
        .minus(shift)
        .within(value.bound());
  }

  /** Whether all rows of a key have the same value, so that {@link #first} gives it. */
  boolean determines(Datum datum) {
    return datum.isConstant()
        || (!keyless && datum.readsOnly(input.origin().determinedBy(inputKey)));
  }

  RowValue first(RowValue value) {
    return value.isConstant()
        ? value
        : column(
            Fold.FIRST, Collections.nCopies(members.size(), value), value.bound(), value.isBit());
  }

  /** 1 in the rows of some groups, by their positions. */
  RowValue isOneOf(IntPredicate groups) {
    return flag(at -> groups.test(at % copies));
  }

  /** 0 in the rows of the key null. */
  RowValue hasKey() {
    return flag(at -> at < copies);
  }

  private RowValue flag(IntPredicate slots) {
    List<RowValue> bits =
        IntStream.range(0, members.size())
            .mapToObj(at -> slots.test(at) ? RowValue.ONE : RowValue.ZERO)
            .toList();
    return bits.contains(RowValue.ZERO)
        ? column(Fold.FIRST, bits, BigInteger.ONE, true)
        : RowValue.ONE;
  }

  private RowValue column(Fold fold, List<RowValue> inputs, BigInteger bound, boolean bit) {
    Folded folded = new Folded(fold, inputs);
    if (inputs.stream().allMatch(RowValue.ZERO::equals)) {
      return RowValue.ZERO;
    } else if (!columns.contains(folded)) {
      columns.add(folded);
    }
    int at = columns.indexOf(folded);
    return bit ? RowValue.flag(number, at) : RowValue.column(number, at, bound);
  }

  @Override
  String name() {
    return input.origin().name();
  }

  @Override
  long mostRows() {
    return (input.origin().mostRows() + (keyless ? 1 : 0)) * copies;
  }

  @Override
  Multiplicity multiplicity(Key unused) {
    return new Multiplicity(copies, copies > 1);
  }

  @Override
  boolean isOrderedBy(Key unused) {
    return true;
  }

  @Override
  Relation make(List<RowValue> values, List<Key> keys, OptionalInt domain, Scans scans) {
    Map<Integer, RowValue> used = new LinkedHashMap<>();

    List<RowValue> outputs =
        rewrite(
            values,
            column -> {
              used.merge(
                  indexOf(column), column, (a, b) -> a.bound().compareTo(b.bound()) < 0 ? b : a);
              return column.asColumn(0, List.copyOf(used.keySet()).indexOf(indexOf(column)));
            });
    List<Folded> folds =
        used.isEmpty()
            ? List.of(new Folded(Fold.FIRST, Collections.nCopies(members.size(), RowValue.ONE)))
            : used.keySet().stream().map(columns::get).toList();
    List<Attribute> attributes =
        (used.isEmpty() ? Stream.of(RowValue.ONE) : used.values().stream())
            .map(Scalar.Computed::attributeOf)
            .toList();
    Wanted wanted = new Wanted();
    List<RowValue> wide = new ArrayList<>();
    for (int slot = 0; slot < members.size(); slot++) {
      for (Folded fold : folds) {
        wide.add(wanted.column(fold.inputs.get(slot), 0));
      }
    }
    Relation rows =
        input
            .origin()
            .ordered(
                wanted.values(),
                List.of(inputKey),
                new Order(inputKey, domain.orElseGet(scans::newDomain)),
                scans);
    Relation folded =
        new Relation.PerKey(
            project(rows, wide, List.of(wanted.attribute(inputKey))),
            wide.size(),
            new Folding(folds.stream().map(Folded::fold).toList(), attributes, copies, keyless));
    return project(folded, outputs, Collections.nCopies(keys.size(), folds.size()));
  }
}

package org.agecmpc.internal.sql;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.agecmpc.internal.message.Setting;
import org.agecmpc.internal.relation.RowValue;
import org.agecmpc.internal.sql.syntax.Place;
import org.agecmpc.internal.sql.syntax.Select;

/** A subquery that groups by a key, and perhaps by levels too. Its rows stay on shares. */
final class KeyGroups {
  /** The most combinations of levels beside the key. */
  private static final int MOST_COPIES = 256;

  /** The most rows of a key that {@code avg} takes, each of which costs a comparison. */
  private static final int MOST_AVERAGED = 1000;

  private static final int MORE_DECIMALS = 12;

  private final Lowering lowering;
  private final Select.Block block;
  private final Groups groups;
  private final Key key;

  /** The entries of {@code GROUP BY} that split a key's rows, and their factors. */
  private final List<Groups.By> splitting = new ArrayList<>();

  private final List<Factor> factors = new ArrayList<>();
  private final FoldedOrigin folded;

  KeyGroups(Lowering lowering, Select.Block block, Groups groups) {
    this.lowering = lowering;
    this.block = block;
    this.groups = groups;
    this.key = chooseKey();
    RowValue known =
        RowValue.all(
            groups.by.stream()
                .filter(by -> partOf(by.datum()).isPresent())
                .map(by -> by.datum().known())
                .toList());
    if (key.columns() > 1 && !groups.frame.counts().implies(known)) {
      throw block
          .place()
          .error(
              "a key of several columns cannot be grouped where one is null; if they are a file's and one alone is the key, name the others in "
                  + Setting.CATEGORIES
                  + ", or else add IS NOT NULL for each to WHERE");
    } else if (block.distinct() && Groups.aggregates(block)) {
      throw block
          .place()
          .error("a subquery takes DISTINCT or aggregates, but not both; nest one in the other");
    }
    int number = lowering.number(block.place());
    FoldedOrigin plain = new FoldedOrigin(number, groups.frame, key, known, List.of(RowValue.ONE));
    for (Groups.By by : groups.by) {
      if (partOf(by.datum()).isEmpty()
          && (by.datum().kind() == Datum.Kind.KEY || !plain.determines(by.datum()))) {
        if (by.datum().kind() == Datum.Kind.KEY) {
          throw by.term()
              .place()
              .error(
                  "a subquery groups by one key; a data set's owner can publish these columns together as one");
        }
        splitting.add(by);
        factors.add(
            Binder.at(by.term().place(), () -> Factor.of(by.datum(), groups.frame.counts())));
      }
    }
    long copies = Factor.combinations(factors);
    if (copies > MOST_COPIES) {
      throw block
          .place()
          .error(
              "each key could have %s groups, and the limit is %s; group by fewer levels"
                  .formatted(copies, MOST_COPIES));
    }
    this.folded =
        new FoldedOrigin(
            number,
            groups.frame,
            key,
            known,
            IntStream.range(0, (int) copies)
                .mapToObj(
                    copy ->
                        RowValue.all(
                            IntStream.range(0, factors.size())
                                .mapToObj(
                                    at ->
                                        factors
                                            .get(at)
                                            .bits()
                                            .get(Factor.levelIn(factors, at, copy)))
                                .toList()))
                .toList());
  }

  /**
   * Of the keys whose columns are all grouped by, that which leaves the fewest keys and numbers
   * over.
   */
  private Key chooseKey() {
    Origin origin = groups.frame.origin();
    Map<Key, Set<Integer>> found = new LinkedHashMap<>();
    Map<Key, Integer> unlisted = new HashMap<>();
    for (Groups.By by : groups.by) {
      for (Key.Part part : by.datum().keys()) {
        found
            .computeIfAbsent(origin.canonical(part.key()), unused -> new HashSet<>())
            .add(part.position());
        unlisted.merge(
            origin.canonical(part.key()), by.datum().rawLevels().isEmpty() ? 1 : 0, Integer::sum);
      }
    }
    return found.entrySet().stream()
        .filter(entry -> entry.getValue().size() == entry.getKey().columns())
        .map(Map.Entry::getKey)
        .min(
            Comparator.comparingInt((Key one) -> -unlisted.getOrDefault(one, 0))
                .thenComparingLong(one -> origin.multiplicity(one).rows()))
        .orElseThrow(
            () ->
                block
                    .place()
                    .error(
                        "a subquery can only aggregate by a key, as in GROUP BY id; aggregate by levels alone in the outermost query, which may use HAVING, ORDER BY and arithmetic"));
  }

  /** What a column is of the key, if it is the first one that is. */
  private Optional<Key.Part> partOf(Datum datum) {
    return datum.keys().stream()
        .filter(part -> groups.frame.origin().canonical(part.key()).equals(key))
        .filter(
            part ->
                groups.by.stream()
                    .map(Groups.By::datum)
                    .filter(other -> isAt(other, part.position()))
                    .findFirst()
                    .orElseThrow()
                    .known()
                    .equals(datum.known()))
        .findFirst();
  }

  private boolean isAt(Datum datum, int position) {
    return datum.keys().stream()
        .anyMatch(
            part ->
                part.position() == position
                    && groups.frame.origin().canonical(part.key()).equals(key));
  }

  Derived rows() {
    Binder above =
        groups.above(
            groups.by.stream().map(this::carried).toList(),
            groups.calls.stream().map(this::aggregate).toList(),
            new Site(UnaryOperator.identity(), false, lowering::warn));
    return new Derived(
        folded.frame().where(block.having().map(above::holds).orElse(RowValue.ONE)),
        groups.items.stream()
            .map(item -> new Derived.Named(item.name(), above.bind(item.term())))
            .toList());
  }

  private Datum carried(Groups.By by) {
    Datum datum = by.datum();
    Optional<Key.Part> part = partOf(datum);
    Datum carried;
    if (splitting.contains(by)) {
      carried = levelOfCopy(splitting.indexOf(by));
    } else if (folded.determines(datum)) {
      carried = datum.map(folded::first, folded::first);
    } else {
      // A column of the key, which only the rows that count surely hold.
      carried =
          datum.map(
              value -> folded.max(value, datum.known()),
              bit ->
                  bit.equals(datum.known()) ? folded.hasKey() : folded.any(bit.and(datum.known())));
    }
    return carried
        .withKeys(part.stream().map(own -> new Key.Part(folded.key, own.position())).toList())
        .withBranches(datum.branches().stream().map(branch -> branch.map(folded::any)));
  }

  private Datum levelOfCopy(int factor) {
    List<Optional<Datum.Level>> levels = factors.get(factor).levels();
    List<Datum.Level> own =
        IntStream.range(0, levels.size())
            .boxed()
            .flatMap(
                at ->
                    levels
                        .get(at)
                        .map(
                            level ->
                                level.in(
                                    folded.isOneOf(
                                        copy -> Factor.levelIn(factors, factor, copy) == at)))
                        .stream())
            .toList();
    return own.isEmpty()
        ? Datum.NULL
        : Datum.of(own)
            .zeroUnless(
                folded.isOneOf(
                    copy -> levels.get(Factor.levelIn(factors, factor, copy)).isPresent()));
  }

  private Datum aggregate(Groups.Call call) {
    Datum value = call.value();
    RowValue taken = call.taken();
    RowValue raw = value.raw(value.scale());
    Datum result =
        switch (call.term().function()) {
          case "count" ->
              Datum.of(
                  Datum.Kind.NUMBER,
                  0,
                  call.term().distinct() ? differentLevels(call) : folded.sum(taken));
          case "sum" ->
              Datum.of(
                      Datum.Kind.NUMBER,
                      value.scale(),
                      folded.sum(value.numberWhere(call.filter())))
                  .zeroUnless(folded.any(taken));
          case "avg" -> mean(call);
          case "min" -> extreme(value, folded.max(raw.times(-1), taken).times(-1), taken);
          case "max" -> extreme(value, folded.max(raw, taken), taken);
          default ->
              throw call.term()
                  .place()
                  .error(
                      "a subquery takes count, sum, avg, min and max of a key's rows; use "
                          + call.term().function()
                          + " in the outermost query");
        };
    return result.withBranches(call.branches().stream().map(branch -> branch.map(folded::any)));
  }

  private RowValue differentLevels(Groups.Call call) {
    if (call.value().rawLevels().isEmpty() && call.value().kind() != Datum.Kind.NULL) {
      throw call.term()
          .place()
          .error(
              "a subquery counts only different levels; for anything else, group by it and the key first");
    }
    return RowValue.sum(
        call.value().levels().stream()
            .map(level -> folded.any(level.is().and(call.filter())))
            .toList());
  }

  private Datum extreme(Datum value, RowValue units, RowValue taken) {
    if (value.kind() == Datum.Kind.NULL) {
      return value;
    }
    Datum extreme =
        value.kind() == Datum.Kind.BOOLEAN
            ? Datum.of(units.reaches(1))
            : Datum.of(value.kind(), value.scale(), units);
    return extreme.onlyWhere(folded.any(taken));
  }

  /**
   * The sum times a reciprocal that comparisons of the count select. The reciprocal has so many
   * bits that the rounded product is the rounded quotient.
   */
  private Datum mean(Groups.Call call) {
    long most = folded.mostMembers();
    Place place = call.term().place();
    if (most > MOST_AVERAGED) {
      throw place.error(
          "avg by a key takes at most %s rows of one, and here there may be %s; leave out rows without a key with IS NOT NULL, or select sum and count, and multiply where you would divide"
              .formatted(MOST_AVERAGED, most));
    }
    lowering.warn(
        place.say(
            "avg by a key is rounded to " + (call.value().scale() + MORE_DECIMALS) + " decimals"));
    RowValue sum = folded.sum(call.value().numberWhere(call.filter()));
    RowValue count = folded.sum(call.taken());
    BigInteger unit =
        BigInteger.ONE.shiftLeft(
            sum.bound().bitLength() + BigInteger.valueOf(4 * most).bitLength());
    BigInteger digits = BigInteger.TEN.pow(MORE_DECIMALS);
    List<RowValue> steps = new ArrayList<>();
    List<BigInteger> changes = new ArrayList<>();
    BigInteger before = BigInteger.ZERO;
    for (long rows = 1; rows <= most; rows++) {
      BigInteger reciprocal = unit.multiply(digits).divide(BigInteger.valueOf(rows));
      steps.add(count.reaches(rows));
      changes.add(reciprocal.subtract(before));
      before = reciprocal;
    }
    RowValue mean =
        sum.times(RowValue.sum(steps, changes).within(unit.multiply(digits)))
            .plus(RowValue.of(unit.shiftRight(1)))
            .over(unit);
    return Datum.of(
            Datum.Kind.NUMBER,
            call.value().scale() + MORE_DECIMALS,
            mean.within(call.value().number().bound().multiply(digits)))
        .zeroUnless(folded.any(call.taken()));
  }
}

package org.agecmpc.internal.sql;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Period;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.relation.RowValue;

/**
 * A value of SQL in each row. Immutable. Where it is null, its raw integers may hold anything
 * within their bounds, so that a chain of operations pays for one product with {@link #known} at
 * its end.
 */
public final class Datum {
  /** Its type. A key has no value that a query can read, and {@code NULL} no type yet. */
  public enum Kind {
    NUMBER("a number"),
    DATE("a date"),
    BOOLEAN("a condition"),
    TEXT("text"),
    KEY("a key"),
    INTERVAL("an interval"),
    NULL("NULL");

    private final String words;

    Kind(String words) {
      this.words = words;
    }

    @Override
    public String toString() {
      return words;
    }
  }

  /**
   * One of the public values that a datum can take.
   *
   * @param label how its owner wrote it
   * @param is 1 in the rows that have it
   */
  public record Level(Object value, String label, RowValue is) {
    Level in(RowValue rows) {
      return new Level(value, label, rows);
    }
  }

  /**
   * The rows that took one way through a {@code CASE}. A sum can show them apart from the others,
   * so they are a group.
   *
   * @param mayBeEmpty whether no rows at all pass the minimum too
   */
  public record Branch(RowValue chosen, boolean mayBeEmpty) {
    Branch map(UnaryOperator<RowValue> rows) {
      return new Branch(rows.apply(chosen), mayBeEmpty);
    }
  }

  static final Datum NULL =
      new Datum(Kind.NULL, 0, RowValue.ZERO, List.of(), RowValue.ZERO, true, List.of(), List.of());

  private static final int MOST_DECIMALS = 500;

  private final Kind kind;
  private final int scale;
  private final RowValue raw;
  private final List<Level> listed;
  private final RowValue known;
  private final boolean zeroed;
  private final List<Key.Part> keys;
  private final List<Branch> branches;

  private Datum(
      Kind kind,
      int scale,
      RowValue raw,
      List<Level> listed,
      RowValue known,
      boolean zeroed,
      List<Key.Part> keys,
      List<Branch> branches) {
    if (scale > MOST_DECIMALS) {
      throw new BadInputException(
          "a number would have more than " + MOST_DECIMALS + " decimals, which is the limit");
    }
    this.kind = kind;
    this.scale = scale;
    this.raw = raw;
    this.listed = listed;
    this.known = known;
    this.zeroed = zeroed || known.equals(RowValue.ONE);
    this.keys = keys;
    this.branches = branches;
  }

  /** A number, a date or a key that is never null. */
  static Datum of(Kind kind, int scale, RowValue units) {
    if (units.isConstant() && kind == Kind.NUMBER) {
      return constant(new BigDecimal(units.constant(), scale));
    } else if (units.isConstant() && kind == Kind.DATE) {
      return constant(Dates.day(units.constant()));
    }
    return new Datum(kind, scale, units, List.of(), RowValue.ONE, true, List.of(), List.of());
  }

  /** One that has exactly one of some different values in each row. */
  static Datum of(List<Level> levels) {
    List<Level> sorted =
        levels.stream().sorted(Comparator.comparing(Level::value, Constants::compare)).toList();
    Kind kind = Constants.kindOf(sorted.get(0).value);
    int scale = sorted.stream().mapToInt(level -> Constants.scale(level.value)).max().orElseThrow();
    List<BigInteger> units =
        sorted.stream().map(level -> Constants.units(level.value, scale)).toList();
    BigInteger most = units.stream().map(BigInteger::abs).reduce(BigInteger.ZERO, BigInteger::max);
    RowValue raw = RowValue.sum(sorted.stream().map(Level::is).toList(), units).within(most);
    boolean bit = units.stream().allMatch(one -> one.signum() >= 0 && one.bitLength() <= 1);
    return new Datum(
        kind, scale, bit ? raw.asBit() : raw, sorted, RowValue.ONE, true, List.of(), List.of());
  }

  /** A condition that is never null. */
  static Datum of(RowValue holds) {
    return of(holds, holds.not());
  }

  /** A condition, of which the caller says where it is null. */
  static Datum of(RowValue holds, RowValue fails) {
    return of(List.of(new Level(false, "false", fails), new Level(true, "true", holds)));
  }

  static Datum constant(Object value) {
    Object plain = value instanceof BigDecimal number ? Constants.plain(number) : value;
    return constant(new Level(plain, Constants.label(plain), RowValue.ONE));
  }

  static Datum constant(Level level) {
    return of(List.of(level.in(RowValue.ONE)));
  }

  /** The same, but null wherever a bit is 0. */
  Datum onlyWhere(RowValue bit) {
    return known.implies(bit)
        ? this
        : new Datum(kind, scale, raw, listed, known.and(bit), false, keys, branches);
  }

  /** The same for one without nulls whose integers are all 0 wherever that bit is. */
  Datum zeroUnless(RowValue bit) {
    // Integers that have folded into the constant 0 are a level, which a null must not have.
    List<Level> own =
        listed.stream()
            .map(level -> level.is.equals(RowValue.ONE) ? level.in(bit) : level)
            .toList();
    return new Datum(kind, scale, raw, own, bit, true, keys, branches);
  }

  Datum withKeys(List<Key.Part> parts) {
    return new Datum(kind, scale, raw, listed, known, zeroed, List.copyOf(parts), branches);
  }

  Datum withBranches(Stream<Branch> all) {
    List<Branch> real = all.filter(branch -> !branch.chosen.isConstant()).distinct().toList();
    return new Datum(kind, scale, raw, listed, known, zeroed, keys, real);
  }

  /** The same in other rows, given how its integer and each of its bits get there. */
  Datum map(UnaryOperator<RowValue> integer, UnaryOperator<RowValue> bit) {
    if (kind == Kind.NULL) {
      return this;
    }
    Datum moved =
        listed.isEmpty()
            ? of(kind, scale, integer.apply(raw))
            : of(listed.stream().map(level -> level.in(bit.apply(level.is))).toList());
    return moved.onlyWhere(bit.apply(known));
  }

  public Kind kind() {
    return kind;
  }

  /** The digits after the point. */
  public int scale() {
    return scale;
  }

  /** 1 for a value and 0 for null. */
  public RowValue known() {
    return known;
  }

  /** In units of its last digit, or days, or 1 for true. It is 0 for null. */
  public RowValue number() {
    return zeroed ? raw : raw.times(known);
  }

  /** Its {@link #number} where a bit is 1, and 0 elsewhere. */
  RowValue numberWhere(RowValue bit) {
    return raw.times(zeroed ? bit : bit.and(known));
  }

  /** As {@link #number}, but anything for null, and in units of as many decimals or more. */
  RowValue raw(int decimals) {
    return raw.times(BigInteger.TEN.pow(decimals - scale));
  }

  /** Its values in ascending order, if they are public. No row of a null has one. */
  public List<Level> levels() {
    return zeroed ? listed : listed.stream().map(level -> level.in(level.is.and(known))).toList();
  }

  /** As {@link #levels}, but a null may have any one. */
  List<Level> rawLevels() {
    return listed;
  }

  List<Key.Part> keys() {
    return keys;
  }

  /** The ways that rows took to it, each of which the minimum count must hold for. */
  public List<Branch> branches() {
    return branches;
  }

  boolean isConstant() {
    return readsOnly(0);
  }

  boolean readsOnly(long tables) {
    return (kind != Kind.KEY || tables != 0)
        && raw.readsOnly(tables)
        && known.readsOnly(tables)
        && listed.stream().allMatch(level -> level.is.readsOnly(tables));
  }

  /** The value of a constant, unless it is null. */
  Optional<Level> level() {
    return levels().stream().filter(level -> level.is.equals(RowValue.ONE)).findFirst();
  }

  /** The value of a constant of some type, or nothing if it is null, varies or has another type. */
  <T> Optional<T> constantOf(Class<T> type) {
    return isConstant()
        ? level().map(Level::value).filter(type::isInstance).map(type::cast)
        : Optional.empty();
  }

  /** The value of an interval. */
  Period interval() {
    return constantOf(Period.class)
        .orElseThrow(
            () ->
                new BadInputException(
                    "an interval must be a constant; add a number of days instead"));
  }

  /** Where a condition, or a column of zeros and ones, is true or else false. */
  RowValue is(boolean wanted) {
    if (kind != Kind.BOOLEAN
        && kind != Kind.NULL
        && !(kind == Kind.NUMBER && scale == 0 && raw.isBit())) {
      throw new BadInputException(
          "this takes a condition, not " + kind + "; compare it, as in x > 0");
    }
    RowValue bit =
        kind == Kind.BOOLEAN
            ? RowValue.oneOf(
                listed.stream().filter(level -> level.value.equals(wanted)).map(Level::is).toList())
            : wanted ? raw : raw.not();
    return zeroed && (wanted || kind == Kind.BOOLEAN) ? bit : bit.and(known);
  }

  /** A condition as 0 or 1, whose two values are then branches; and anything else as it is. */
  Datum asNumber() {
    if (kind == Kind.NUMBER
        && scale == 0
        && raw.isBit()
        && !raw.isConstant()
        && branches.isEmpty()) {
      return withBranches(answers());
    } else if (kind != Kind.BOOLEAN) {
      return this;
    }
    Datum number =
        of(
            listed.stream()
                .map(
                    level -> {
                      BigDecimal digit = new BigDecimal(Constants.units(level.value, 0));
                      return new Level(digit, digit.toString(), level.is);
                    })
                .toList());
    return (zeroed ? number.zeroUnless(known) : number.onlyWhere(known)).withBranches(answers());
  }

  private Stream<Branch> answers() {
    return Stream.of(new Branch(is(true), false), new Branch(is(false), true));
  }

  /** Levels as the text that their owner wrote, and anything else as it is. */
  Datum asText() {
    return listed.isEmpty() || kind == Kind.TEXT
        ? this
        : of(listed.stream().map(level -> new Level(level.label, level.label, level.is)).toList())
            .onlyWhere(known);
  }

  /** Returns it if it is of one of some kinds, or {@code NULL}. */
  Datum require(String user, Kind... kinds) {
    if (kind == Kind.NULL || List.of(kinds).contains(kind)) {
      return this;
    }
    throw new BadInputException(
        kind == Kind.KEY
            ? user + " cannot read a key, which is only joined, grouped in a subquery, or counted"
            : "%s takes %s, not %s"
                .formatted(
                    user,
                    Arrays.stream(kinds).map(Kind::toString).collect(Collectors.joining(" or ")),
                    kind));
  }
}

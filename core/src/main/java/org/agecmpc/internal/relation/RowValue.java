package org.agecmpc.internal.relation;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.BinaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.agecmpc.BadInputException;
import org.jspecify.annotations.Nullable;

/**
 * One integer in each row, as a circuit over some columns. Immutable. Constants fold away as it is
 * built, and so does whatever depends on one category alone, since that is a sum of its levels.
 */
public final class RowValue {
  /** The most nodes on a way from a column. */
  public static final int MAX_DEPTH = 400;

  /** The most nodes, where one that is used twice counts twice. */
  private static final long MAX_SIZE = 1L << 24;

  private static final int MAX_BITS = 2000;

  /** What a node does with its operands. */
  enum Kind {
    COLUMN,
    SUM,
    PRODUCT,
    ALL,
    NEGATIVE,
    QUOTIENT
  }

  /**
   * Where a column is.
   *
   * @param table from 0 to 63. A circuit that runs has only the table 0.
   * @param category the same for all columns of which at most one is 1 in a row; or else −1
   */
  public record Address(int table, int column, int category) {}

  public static final RowValue ZERO = of(0);
  public static final RowValue ONE = of(1);

  final Kind kind;

  /** Each with its weight in a sum, or its power in a product. */
  final Map<RowValue, BigInteger> operands;

  /** What a sum adds, or a quotient's divisor. */
  final BigInteger number;

  private final @Nullable Address address;
  private final BigInteger bound;
  private final boolean bit;
  private final long tables;
  private final long size;
  private final int depth;
  private final int hash;

  private RowValue(
      Kind kind,
      Map<RowValue, BigInteger> operands,
      BigInteger number,
      @Nullable Address address,
      BigInteger bound,
      boolean bit) {
    this.kind = kind;
    this.operands = operands;
    this.number = number;
    this.address = address;
    this.bound = bit ? bound.min(BigInteger.ONE) : bound;
    this.bit = bit;
    long read = address == null ? 0 : 1L << address.table;
    long nodes = 1;
    int deepest = 0;
    int mixed = 0;
    for (Map.Entry<RowValue, BigInteger> each : operands.entrySet()) {
      RowValue operand = each.getKey();
      read |= operand.tables;
      nodes += operand.size;
      deepest = Math.max(deepest, operand.depth);
      mixed +=
          Integer.rotateLeft((operand.hash + each.getValue().hashCode()) * 0x9e3779b9, 13)
              * 0x85ebca6b;
    }
    this.tables = read;
    this.size = nodes;
    this.depth = deepest + 1;
    this.hash = Objects.hash(kind.name(), number, address, mixed);
    if (size > MAX_SIZE || depth > MAX_DEPTH) {
      throw new BadInputException(
          "an expression is too large once its subqueries are written out; simplify it");
    } else if (bound.bitLength() > MAX_BITS) {
      throw new BadInputException(
          "a number could have more than "
              + MAX_BITS
              + " bits, which is the limit; multiply fewer columns, or use fewer decimals");
    }
  }

  public static RowValue of(long constant) {
    return of(BigInteger.valueOf(constant));
  }

  public static RowValue of(BigInteger constant) {
    return new RowValue(Kind.SUM, Map.of(), constant, null, constant.abs(), isBit(constant));
  }

  private static boolean isBit(BigInteger value) {
    return value.signum() >= 0 && value.bitLength() <= 1;
  }

  /** A column of integers within a bound. */
  public static RowValue column(int table, int column, BigInteger bound) {
    return new RowValue(
        Kind.COLUMN, Map.of(), BigInteger.ZERO, new Address(table, column, -1), bound, false);
  }

  /** A column of zeros and ones. */
  public static RowValue flag(Address address) {
    return new RowValue(Kind.COLUMN, Map.of(), BigInteger.ZERO, address, BigInteger.ONE, true);
  }

  /** A column of zeros and ones that belongs to no category. */
  public static RowValue flag(int table, int column) {
    return flag(new Address(table, column, -1));
  }

  /** A column that holds this value. */
  public RowValue asColumn(int table, int column) {
    return bit ? flag(table, column) : column(table, column, bound);
  }

  public static RowValue sum(List<RowValue> parts) {
    return sum(parts, Collections.nCopies(parts.size(), BigInteger.ONE));
  }

  public static RowValue sum(List<RowValue> parts, List<BigInteger> weights) {
    Map<RowValue, BigInteger> terms = new LinkedHashMap<>();
    BigInteger constant = BigInteger.ZERO;
    BigInteger most = BigInteger.ZERO;
    for (int at = 0; at < parts.size(); at++) {
      RowValue part = parts.get(at);
      BigInteger weight = weights.get(at);
      most = most.add(part.bound.multiply(weight.abs()));
      constant = constant.add(part.constantTerm().multiply(weight));
      part.terms().forEach((term, own) -> terms.merge(term, own.multiply(weight), BigInteger::add));
    }
    return sum(terms, constant, most);
  }

  private static RowValue sum(
      Map<RowValue, BigInteger> terms, BigInteger constant, BigInteger most) {
    terms.values().removeIf(weight -> weight.signum() == 0);
    if (terms.isEmpty()) {
      return of(constant);
    } else if (constant.signum() == 0
        && List.copyOf(terms.values()).equals(List.of(BigInteger.ONE))) {
      return terms.keySet().iterator().next().within(most);
    }
    RowValue sum = new RowValue(Kind.SUM, terms, constant, null, most, false);
    if (sum.category() < 0 && !(terms.size() == 1 && terms.keySet().iterator().next().bit)) {
      return sum;
    }
    List<BigInteger> values =
        Stream.concat(Stream.of(constant), terms.values().stream().map(constant::add)).toList();
    BigInteger largest =
        values.stream().map(BigInteger::abs).reduce(BigInteger.ZERO, BigInteger::max);
    return new RowValue(
        Kind.SUM, terms, constant, null, largest, values.stream().allMatch(RowValue::isBit));
  }

  private Map<RowValue, BigInteger> terms() {
    return kind == Kind.SUM ? operands : Map.of(this, BigInteger.ONE);
  }

  private BigInteger constantTerm() {
    return kind == Kind.SUM ? number : BigInteger.ZERO;
  }

  /** A number for the one category whose levels this is a sum of, or −1. */
  private long category() {
    long found = -1;
    for (RowValue term : terms().keySet()) {
      Address place = term.address;
      long own =
          place == null || place.category < 0
              ? -1
              : (long) place.table << Integer.SIZE | place.category;
      if (own < 0 || (found >= 0 && own != found)) {
        return -1;
      }
      found = own;
    }
    return found;
  }

  /** Applies a function to the values that two sums of one category have at each of its levels. */
  private RowValue byLevel(RowValue other, BinaryOperator<BigInteger> function) {
    BigInteger atNone = function.apply(constantTerm(), other.constantTerm());
    Map<RowValue, BigInteger> terms = new LinkedHashMap<>(terms());
    terms.putAll(other.terms());
    terms.replaceAll(
        (level, unused) -> function.apply(at(level), other.at(level)).subtract(atNone));
    return sum(
        terms,
        atNone,
        terms.values().stream().map(BigInteger::abs).reduce(atNone.abs(), BigInteger::add));
  }

  private BigInteger at(RowValue level) {
    return constantTerm().add(terms().getOrDefault(level, BigInteger.ZERO));
  }

  /** Whether all of some bits are 1. */
  public static RowValue all(List<RowValue> bits) {
    Map<Object, RowValue> needed = new LinkedHashMap<>();
    for (RowValue one : bits) {
      if (!one.bit) {
        throw new IllegalArgumentException("only bits can all hold");
      }
      for (RowValue part : one.conjuncts()) {
        long category = part.category();
        needed.merge(
            category < 0 ? part : category,
            part,
            (a, b) -> category < 0 ? a : a.byLevel(b, BigInteger::multiply));
      }
    }
    Map<RowValue, BigInteger> parts = new LinkedHashMap<>();
    needed.values().forEach(part -> parts.put(part, BigInteger.ONE));
    if (parts.containsKey(ZERO)
        || parts.keySet().stream().anyMatch(part -> parts.containsKey(part.not()))) {
      return ZERO;
    } else if (parts.size() < 2) {
      return parts.isEmpty() ? ONE : parts.keySet().iterator().next();
    }
    return new RowValue(Kind.ALL, parts, BigInteger.ZERO, null, BigInteger.ONE, true);
  }

  /** Whether any of some bits is 1. */
  public static RowValue any(List<RowValue> bits) {
    return all(bits.stream().map(RowValue::not).toList()).not();
  }

  /** The same for bits of which at most one is 1 in a row, which takes no traffic. */
  public static RowValue oneOf(List<RowValue> bits) {
    return sum(bits).asBit();
  }

  private Set<RowValue> conjuncts() {
    return kind == Kind.ALL ? operands.keySet() : equals(ONE) ? Set.of() : Set.of(this);
  }

  /** Whether it shows in their form that another bit is 1 wherever this is. */
  public boolean implies(RowValue other) {
    return conjuncts().containsAll(other.conjuncts());
  }

  public RowValue and(RowValue other) {
    return all(List.of(this, other));
  }

  public RowValue not() {
    return ONE.minus(this).asBit();
  }

  public RowValue plus(RowValue other) {
    return sum(List.of(this, other));
  }

  public RowValue plus(long constant) {
    return plus(of(constant));
  }

  public RowValue minus(RowValue other) {
    return sum(List.of(this, other), List.of(BigInteger.ONE, BigInteger.ONE.negate()));
  }

  public RowValue times(long factor) {
    return times(BigInteger.valueOf(factor));
  }

  public RowValue times(BigInteger factor) {
    return factor.equals(BigInteger.ONE) ? this : sum(List.of(this), List.of(factor));
  }

  public RowValue times(RowValue other) {
    if (isConstant() || other.isConstant()) {
      return isConstant() ? other.times(number) : times(other.number);
    } else if (bit && other.bit) {
      return and(other);
    } else if (category() >= 0 && category() == other.category()) {
      return byLevel(other, BigInteger::multiply);
    }
    Map<RowValue, BigInteger> factors = new LinkedHashMap<>(Map.of(this, BigInteger.ONE));
    factors.merge(other, BigInteger.ONE, BigInteger::add);
    return new RowValue(
        Kind.PRODUCT, factors, BigInteger.ZERO, null, bound.multiply(other.bound), false);
  }

  public RowValue isNegative() {
    if (isConstant() || category() >= 0) {
      return byLevel(this, (value, same) -> value.signum() < 0 ? BigInteger.ONE : BigInteger.ZERO);
    }
    return bit
        ? ZERO
        : new RowValue(
            Kind.NEGATIVE,
            Map.of(this, BigInteger.ONE),
            BigInteger.ZERO,
            null,
            BigInteger.ONE,
            true);
  }

  /** Whether it is a number or more. */
  public RowValue reaches(long least) {
    if (bound.compareTo(BigInteger.valueOf(least)) < 0) {
      return ZERO;
    }
    return bit && least == 1 ? this : plus(-least).isNegative().not();
  }

  /** The quotient by a positive number, rounded down. */
  public RowValue over(BigInteger divisor) {
    if (isConstant() || category() >= 0) {
      return byLevel(this, (value, same) -> value.subtract(value.mod(divisor)).divide(divisor));
    }
    return divisor.equals(BigInteger.ONE)
        ? this
        : new RowValue(
            Kind.QUOTIENT,
            Map.of(this, BigInteger.ONE),
            divisor,
            null,
            bound.divide(divisor).add(BigInteger.ONE),
            false);
  }

  public RowValue over(long divisor) {
    return over(BigInteger.valueOf(divisor));
  }

  /** What {@link #over} leaves. */
  public RowValue rest(long divisor) {
    return minus(over(divisor).times(divisor)).within(BigInteger.valueOf(divisor - 1));
  }

  /** The same, with a bound that the caller has proved. */
  public RowValue within(BigInteger most) {
    return most.compareTo(bound) >= 0 || isConstant()
        ? this
        : new RowValue(kind, operands, number, address, most, bit);
  }

  /** The same, where the caller has proved that it is 0 or 1. */
  public RowValue asBit() {
    return bit ? this : new RowValue(kind, operands, number, address, bound, true);
  }

  /** The largest absolute value. */
  public BigInteger bound() {
    return bound;
  }

  public boolean isBit() {
    return bit;
  }

  public boolean isConstant() {
    return tables == 0;
  }

  /** The value of a constant. */
  public BigInteger constant() {
    if (!isConstant()) {
      throw new IllegalStateException("it differs from row to row");
    }
    return number;
  }

  /** Where it is, if it is a column. */
  public Optional<Address> address() {
    return Optional.ofNullable(address);
  }

  /** Whether it reads no tables but some, which are the bits of a number. */
  public boolean readsOnly(long some) {
    return (tables & ~some) == 0;
  }

  /**
   * The same node over other operands. In a sum or a conjunction, all operands that read only the
   * tables of one group are replaced together.
   */
  public RowValue map(UnaryOperator<RowValue> replace, long... groups) {
    List<RowValue> parts = new ArrayList<>();
    List<BigInteger> weights = new ArrayList<>();
    Map<RowValue, BigInteger> rest = new LinkedHashMap<>(operands);
    for (long group : kind == Kind.SUM || kind == Kind.ALL ? groups : new long[0]) {
      List<RowValue> own = rest.keySet().stream().filter(part -> part.readsOnly(group)).toList();
      if (own.size() > 1) {
        parts.add(
            replace.apply(
                kind == Kind.ALL ? all(own) : sum(own, own.stream().map(rest::get).toList())));
        weights.add(BigInteger.ONE);
        own.forEach(rest::remove);
      }
    }
    rest.forEach(
        (part, weight) -> {
          RowValue other = replace.apply(part).within(part.bound);
          parts.add(part.bit ? other.asBit() : other);
          weights.add(weight);
        });
    RowValue mapped =
        switch (kind) {
          case COLUMN -> this;
          case SUM -> sum(parts, weights).plus(of(number));
          case PRODUCT -> parts.get(0).times(parts.get(parts.size() - 1));
          case ALL -> all(parts);
          case NEGATIVE -> parts.get(0).isNegative();
          case QUOTIENT -> parts.get(0).over(number);
        };
    return bit ? mapped.asBit() : mapped.within(bound);
  }

  /** All different nodes of some values, each after its operands. */
  public static Set<RowValue> nodes(Collection<RowValue> values) {
    Set<RowValue> nodes = new LinkedHashSet<>();
    values.forEach(value -> value.addTo(nodes));
    return nodes;
  }

  private void addTo(Set<RowValue> nodes) {
    if (!nodes.contains(this)) {
      operands.keySet().forEach(operand -> operand.addTo(nodes));
      nodes.add(this);
    }
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof RowValue that
        && hash == that.hash
        && kind == that.kind
        && number.equals(that.number)
        && Objects.equals(address, that.address)
        && operands.equals(that.operands);
  }

  @Override
  public int hashCode() {
    return hash;
  }

  @Override
  public String toString() {
    return "RowValue[" + kind + "]";
  }
}

package org.agecmpc.internal.table;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The attributes of a table, and where their integers lie in a row. A "column" here is the place of
 * one integer.
 */
public final class Schema {
  private final List<Attribute> attributes;
  private final int[] starts;

  /** The type of each column's integers. */
  private final List<Type> columns = new ArrayList<>();

  private final List<String> names = new ArrayList<>();

  public Schema(List<Attribute> attributes) {
    this.attributes = List.copyOf(attributes);
    this.starts = new int[attributes.size()];
    for (int at = 0; at < starts.length; at++) {
      Attribute attribute = attributes.get(at);
      starts[at] = columns.size();
      columns.addAll(Collections.nCopies(attribute.type().width(), attribute.type()));
      if (attribute.type() instanceof Type.Level category) {
        category.levels().forEach(level -> names.add(attribute.name() + "=" + level));
      } else {
        names.addAll(Collections.nCopies(attribute.type().width(), attribute.name()));
      }
      if (attribute.nullable()) {
        names.add(attribute.name() + " is known");
        columns.add(new Type.Bool());
      }
    }
  }

  /** The attributes of all parts, side by side. */
  public static Schema beside(List<Schema> parts) {
    return new Schema(parts.stream().flatMap(part -> part.attributes.stream()).toList());
  }

  public List<Attribute> attributes() {
    return attributes;
  }

  public Attribute get(int attribute) {
    return attributes.get(attribute);
  }

  /** The integers of a row. */
  public int width() {
    return columns.size();
  }

  /** The columns of an attribute's value. */
  public int[] values(int attribute) {
    int[] values = new int[get(attribute).type().width()];
    Arrays.setAll(values, at -> starts[attribute] + at);
    return values;
  }

  /** The column that says whether an attribute has a value, if it can be null. */
  public OptionalInt validity(int attribute) {
    Attribute wanted = get(attribute);
    return wanted.nullable()
        ? OptionalInt.of(starts[attribute] + wanted.type().width())
        : OptionalInt.empty();
  }

  /** The attributes that hold levels. */
  public int[] categories() {
    return IntStream.range(0, starts.length)
        .filter(at -> get(at).type() instanceof Type.Level)
        .toArray();
  }

  /** The column of every level of every attribute. */
  public int[] levels() {
    return Arrays.stream(categories()).flatMap(at -> Arrays.stream(values(at))).toArray();
  }

  /** Such as {@code age} or {@code species=Gentoo}. */
  public String name(int column) {
    return names.get(column);
  }

  public int scale(int column) {
    return columns.get(column).scale();
  }

  public int[] scales() {
    return columns.stream().mapToInt(Type::scale).toArray();
  }

  /** The largest absolute value in some columns, or 0 in none. */
  public BigInteger bound(int... some) {
    return Arrays.stream(some)
        .mapToObj(column -> columns.get(column).bound())
        .reduce(BigInteger.ZERO, BigInteger::max);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Schema that && attributes.equals(that.attributes);
  }

  @Override
  public int hashCode() {
    return attributes.hashCode();
  }

  @Override
  public String toString() {
    return attributes.toString();
  }
}

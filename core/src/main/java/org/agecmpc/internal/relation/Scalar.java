package org.agecmpc.internal.relation;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.agecmpc.internal.table.Attribute;
import org.agecmpc.internal.table.Schema;
import org.agecmpc.internal.table.Type;

/** One attribute of a projection, or the condition of a filter. */
public sealed interface Scalar {
  /** Its name and type, over rows of a schema. */
  Attribute attribute(Schema input);

  /** Its integers in a row, as {@link Attribute} lays them out. */
  List<RowValue> columns(Schema input);

  /** An attribute of the input, by its position. */
  record Cell(int index) implements Scalar {
    @Override
    public Attribute attribute(Schema input) {
      return input.get(index);
    }

    @Override
    public List<RowValue> columns(Schema input) {
      Type type = input.get(index).type();
      boolean flags = type instanceof Type.Bool || type instanceof Type.Level;
      return Stream.concat(
              Arrays.stream(input.values(index))
                  .mapToObj(
                      at -> flags ? RowValue.flag(0, at) : RowValue.column(0, at, type.bound())),
              input.validity(index).stream().mapToObj(at -> RowValue.flag(0, at)))
          .toList();
    }
  }

  /** The exact product of two numbers, which is null wherever one of them is. */
  record Times(Scalar left, Scalar right) implements Scalar {
    @Override
    public Attribute attribute(Schema input) {
      Attribute a = operand(left, input);
      Attribute b = operand(right, input);
      Type type =
          new Type.Decimal(
              a.type().scale() + b.type().scale(), a.type().bound().multiply(b.type().bound()));
      return new Attribute(a.name() + "*" + b.name(), type, a.nullable() || b.nullable());
    }

    @Override
    public List<RowValue> columns(Schema input) {
      List<RowValue> a = left.columns(input);
      List<RowValue> b = right.columns(input);
      List<RowValue> known = Stream.concat(a.stream().skip(1), b.stream().skip(1)).toList();
      RowValue product = a.get(0).times(b.get(0));
      return known.isEmpty() ? List.of(product) : List.of(product, RowValue.all(known));
    }

    private static Attribute operand(Scalar scalar, Schema input) {
      Attribute attribute = scalar.attribute(input);
      if (attribute.type() instanceof Type.Level || attribute.type() instanceof Type.Key) {
        throw new IllegalArgumentException(attribute.name() + " holds no numbers");
      }
      return attribute;
    }
  }

  /** Any circuit over the input's columns. */
  record Computed(Attribute attribute, List<RowValue> columns) implements Scalar {
    public Computed {
      columns = List.copyOf(columns);
      if (columns.size() != attribute.width()) {
        throw new IllegalArgumentException(
            attribute.name() + " has " + attribute.width() + " integers");
      }
    }

    /** One integer without a name. */
    public static Computed of(RowValue value) {
      return new Computed(attributeOf(value), List.of(value));
    }

    /** The attribute that holds one integer. */
    public static Attribute attributeOf(RowValue value) {
      return new Attribute(
          "", value.isBit() ? new Type.Bool() : new Type.Decimal(0, value.bound()));
    }

    @Override
    public Attribute attribute(Schema input) {
      return attribute;
    }

    @Override
    public List<RowValue> columns(Schema input) {
      return columns;
    }
  }
}

package org.agecmpc.internal.relation;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.agecmpc.internal.table.Attribute;
import org.agecmpc.internal.table.Schema;
import org.agecmpc.internal.table.Type;

/** An expression, both as a scalar over a schema and as SQL's value in a plain row. */
public record Formula(
    Function<Schema, Scalar> scalar, Function<PlainTable.Row, Optional<BigDecimal>> value) {
  public Scalar on(Schema schema) {
    return scalar.apply(schema);
  }

  public static List<Scalar> on(Schema schema, List<Formula> formulas) {
    return formulas.stream().map(formula -> formula.on(schema)).toList();
  }

  public static Formula cell(int index) {
    return new Formula(schema -> new Scalar.Cell(index), row -> row.get(index));
  }

  public static Formula number(String digits) {
    BigDecimal given = new BigDecimal(digits);
    BigDecimal number = given.setScale(Math.max(0, given.scale()));
    Type type = new Type.Decimal(number.scale(), number.unscaledValue().abs());
    return new Formula(
        schema ->
            new Scalar.Computed(
                new Attribute(digits, type), List.of(RowValue.of(number.unscaledValue()))),
        row -> Optional.of(number));
  }

  public static Formula times(Formula left, Formula right) {
    return new Formula(
        schema -> new Scalar.Times(left.on(schema), right.on(schema)),
        row -> left.value.apply(row).flatMap(a -> right.value.apply(row).map(a::multiply)));
  }

  public static Formula less(Formula left, Formula right) {
    return new Formula(
        schema -> {
          RowValue less =
              left.inUnitsOf(right, schema).minus(right.inUnitsOf(left, schema)).isNegative();
          List<RowValue> known = Stream.concat(left.known(schema), right.known(schema)).toList();
          RowValue both = RowValue.all(known);
          return new Scalar.Computed(
              new Attribute("less", new Type.Bool(), !known.isEmpty()),
              known.isEmpty() ? List.of(less) : List.of(less.and(both), both));
        },
        row ->
            left.value
                .apply(row)
                .flatMap(a -> right.value.apply(row).map(b -> PlainTable.of(a.compareTo(b) < 0))));
  }

  public static Formula isKnown(Formula operand) {
    return new Formula(
        schema -> Scalar.Computed.of(RowValue.all(operand.known(schema).toList())),
        row -> Optional.of(PlainTable.of(operand.value.apply(row).isPresent())));
  }

  private RowValue inUnitsOf(Formula other, Schema schema) {
    int scale = other.on(schema).attribute(schema).type().scale();
    return on(schema).columns(schema).get(0).times(BigInteger.TEN.pow(scale));
  }

  private Stream<RowValue> known(Schema schema) {
    return on(schema).columns(schema).stream().skip(on(schema).attribute(schema).type().width());
  }
}

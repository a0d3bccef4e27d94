package org.agecmpc.internal.relation;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.OptionalInt;
import org.agecmpc.internal.mpc.Bits;
import org.agecmpc.internal.mpc.Conversion;
import org.agecmpc.internal.mpc.Evaluator;
import org.agecmpc.internal.mpc.Residues;
import org.agecmpc.internal.mpc.Signs;
import org.agecmpc.internal.table.Attribute;
import org.agecmpc.internal.table.Schema;
import org.agecmpc.internal.table.Type;

/** One value for each row, which is null wherever an operand is. */
public sealed interface Scalar {
  /**
   * Columns that may not be reshared yet.
   *
   * @param value 0 where it is null
   * @param valid 1 for a value and 0 for null
   */
  record Values(Residues value, Residues valid) {
    Values reshared(Evaluator evaluator) {
      return new Values(evaluator.reshare(value), evaluator.reshare(valid));
    }
  }

  /** Its name and type, over rows of a schema. */
  Attribute attribute(Schema input);

  Values evaluate(Evaluator evaluator, Batch batch);

  /** What the primes' product must exceed for the comparisons in it. */
  default BigInteger range(Schema input) {
    return BigInteger.ONE;
  }

  /** An attribute of the input, by its position. */
  record Cell(int index) implements Scalar {
    @Override
    public Attribute attribute(Schema input) {
      return input.get(index);
    }

    @Override
    public Values evaluate(Evaluator evaluator, Batch batch) {
      OptionalInt validity = batch.schema().validity(index);
      return new Values(
          batch.columns(batch.schema().values(index)),
          validity.isPresent() ? batch.columns(validity.getAsInt()) : everywhere(batch));
    }
  }

  /** A public number. */
  record Literal(BigDecimal number) implements Scalar {
    public Literal {
      number = number.setScale(Math.max(0, number.scale()));
    }

    @Override
    public Attribute attribute(Schema input) {
      return new Attribute(
          number.toPlainString(), new Type.Decimal(number.scale(), number.unscaledValue().abs()));
    }

    @Override
    public Values evaluate(Evaluator evaluator, Batch batch) {
      return new Values(everywhere(batch).times(number.unscaledValue()), everywhere(batch));
    }
  }

  /** The exact product of two numbers. */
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
    public Values evaluate(Evaluator evaluator, Batch batch) {
      Values a = left.evaluate(evaluator, batch).reshared(evaluator);
      Values b = right.evaluate(evaluator, batch).reshared(evaluator);
      return new Values(evaluator.times(a.value, b.value), evaluator.times(a.valid, b.valid));
    }

    @Override
    public BigInteger range(Schema input) {
      return left.range(input).max(right.range(input));
    }
  }

  /** Whether one number or day is less than another, exactly. */
  record Less(Scalar left, Scalar right) implements Scalar {
    @Override
    public Attribute attribute(Schema input) {
      Attribute a = operand(left, input);
      Attribute b = operand(right, input);
      return new Attribute(
          a.name() + "<" + b.name(), new Type.Bool(), a.nullable() || b.nullable());
    }

    @Override
    public Values evaluate(Evaluator evaluator, Batch batch) {
      Values a = left.evaluate(evaluator, batch);
      Values b = right.evaluate(evaluator, batch);
      Schema input = batch.schema();
      Bits less =
          Signs.isLess(
              evaluator, a.value.times(unit(left, input)), b.value.times(unit(right, input)));
      Residues valid = evaluator.multiply(evaluator.reshare(a.valid), evaluator.reshare(b.valid));
      return new Values(
          evaluator.times(Conversion.toResidues(evaluator, less, valid.basis()), valid), valid);
    }

    @Override
    public BigInteger range(Schema input) {
      BigInteger difference = bound(left, input).add(bound(right, input));
      return Signs.range(difference).max(left.range(input)).max(right.range(input));
    }

    private BigInteger bound(Scalar side, Schema input) {
      return side.attribute(input).type().bound().multiply(unit(side, input));
    }

    /** What brings one side to the finer scale of the two. */
    private BigInteger unit(Scalar side, Schema input) {
      int finer =
          Math.max(left.attribute(input).type().scale(), right.attribute(input).type().scale());
      return BigInteger.TEN.pow(finer - side.attribute(input).type().scale());
    }
  }

  /** Whether a value is there. This is never null itself. */
  record IsKnown(Scalar operand) implements Scalar {
    @Override
    public Attribute attribute(Schema input) {
      return new Attribute(operand.attribute(input).name() + " is known", new Type.Bool());
    }

    @Override
    public Values evaluate(Evaluator evaluator, Batch batch) {
      return new Values(operand.evaluate(evaluator, batch).valid, everywhere(batch));
    }

    @Override
    public BigInteger range(Schema input) {
      return operand.range(input);
    }
  }

  private static Attribute operand(Scalar scalar, Schema input) {
    Attribute attribute = scalar.attribute(input);
    if (attribute.type() instanceof Type.Level || attribute.type() instanceof Type.Key) {
      throw new IllegalArgumentException(attribute.name() + " holds no numbers");
    }
    return attribute;
  }

  private static Residues everywhere(Batch batch) {
    return Residues.ones(batch.mask().basis(), batch.rows());
  }
}

package org.agecmpc.internal.coded.expression;

import java.math.BigDecimal;
import java.math.RoundingMode;
import org.agecmpc.internal.coded.expression.Expr.Scalar;
import org.agecmpc.internal.coded.expression.Expr.Shape;
import org.agecmpc.internal.table.plain.Declaration;
import org.agecmpc.internal.table.plain.Rows;

/** The shape rules of each operator. {@code at} is the operator's position, for errors. */
final class Operators {
  static final int MAX_OPERATIONS = 1000;
  static final int MAX_POWER = 1024;

  private final Text text;
  private int operations;

  Operators(Text text) {
    this.text = text;
  }

  Expr scalar(int at, BigDecimal value) {
    BigDecimal stripped = value.stripTrailingZeros();
    if (Math.abs((long) stripped.scale()) > Rows.MAX_SCALE
        || stripped.precision() > Rows.MAX_SCALE) {
      throw text.fault(at, "a number may have at most " + Rows.MAX_SCALE + " digits");
    }
    return new Scalar(stripped);
  }

  Expr transpose(int at, Expr operand) {
    return operand instanceof Scalar
        ? operand
        : counted(at, new Expr.Transpose(operand.shape().transpose(), operand));
  }

  Expr negate(int at, Expr operand) {
    return scale(at, BigDecimal.ONE.negate(), operand);
  }

  private Expr scale(int at, BigDecimal factor, Expr operand) {
    return operand instanceof Scalar scalar
        ? scalar(at, factor.multiply(scalar.value()))
        : counted(at, new Expr.Scaled(operand.shape(), factor, operand));
  }

  Expr add(int at, Expr left, Expr right) {
    return add(at, left, right, "a sum or difference");
  }

  private Expr add(int at, Expr left, Expr right, String what) {
    if (left instanceof Scalar a && right instanceof Scalar b) {
      return scalar(at, a.value().add(b.value()));
    }
    Expr first = repeated(spread(at, left, right.shape()), right.shape());
    Expr second = repeated(spread(at, right, left.shape()), left.shape());
    if (isUprightRow(second.shape(), first.shape())
        || isUprightRow(first.shape(), second.shape())) {
      throw text.fault(
          at,
          "%s needs equal shapes, not %s and %s; only a single row goes into every row, so give that column as one, as NumPy's reshape(1, -1) does"
              .formatted(what, first.shape(), second.shape()));
    }
    requireSameShape(at, first, second, what);
    return counted(at, new Expr.Sum(first.shape(), first, second));
  }

  /** An array of one dimension, such as a bias, is read as a column. */
  private static boolean isUprightRow(Shape column, Shape other) {
    return column.columns() == 1 && column.rows() > 1 && column.rows() == other.columns();
  }

  /** Puts a single row into every row of a shape that is as wide. */
  private static Expr repeated(Expr row, Shape shape) {
    return row.shape().rows() == 1 && shape.rows() > 1 && row.shape().columns() == shape.columns()
        ? new Expr.Times(shape, new Expr.Ones(new Shape(shape.rows(), 1)), row, false)
        : row;
  }

  Expr compare(int at, Expr left, Comparison comparison, Expr right) {
    Expr difference = add(at, left, negate(at, right), "a comparison");
    return difference instanceof Scalar scalar
        ? new Scalar(comparison.holds(scalar.value().signum()) ? BigDecimal.ONE : BigDecimal.ZERO)
        : counted(at, new Expr.Compared(difference.shape(), difference, comparison));
  }

  Expr relu(int at, Expr operand) {
    return operand instanceof Scalar scalar
        ? new Scalar(scalar.value().max(BigDecimal.ZERO))
        : counted(at, new Expr.Relu(operand.shape(), operand));
  }

  Expr round(int at, Expr operand, int decimals) {
    return operand instanceof Scalar scalar
        ? scalar(
            at,
            scalar
                .value()
                .add(BigDecimal.valueOf(5, decimals + 1))
                .setScale(decimals, RoundingMode.FLOOR))
        : counted(at, new Expr.Rounded(operand.shape(), operand, decimals));
  }

  Expr argmax(int at, Expr operand) {
    return operand instanceof Scalar
        ? new Scalar(BigDecimal.ONE)
        : counted(at, new Expr.Argmax(new Shape(operand.shape().rows(), 1), operand));
  }

  /** Turns a number into a matrix that is full of it. */
  private Expr spread(int at, Expr operand, Shape shape) {
    return operand instanceof Scalar scalar
        ? scale(at, scalar.value(), new Expr.Ones(shape))
        : operand;
  }

  Expr multiply(int at, Expr left, Expr right, boolean entrywise) {
    if (left instanceof Scalar scalar) {
      return scale(at, scalar.value(), right);
    }
    if (right instanceof Scalar scalar) {
      return scale(at, scalar.value(), left);
    }
    if (entrywise) {
      requireSameShape(at, left, right, "an element-wise product");
    } else if (left.shape().columns() != right.shape().rows()) {
      throw text.fault(
          at,
          "cannot multiply "
              + left.shape()
              + " by "
              + right.shape()
              + ": the left side's columns must equal the right side's rows"
              + (right instanceof Expr.Name name
                  ? ", so give it the %s that %s takes".formatted(name.shape().rows(), name.name())
                  : "")
              + (left.shape().rows() == right.shape().rows() ? "; is a ' missing?" : ""));
    }
    Shape shape = new Shape(left.shape().rows(), right.shape().columns());
    return counted(at, new Expr.Times(shape, left, right, entrywise));
  }

  Expr divide(int at, Expr left, Expr right) {
    if (!(right instanceof Scalar divisor)) {
      throw text.fault(at, "only a number can be a divisor");
    }
    try {
      return scale(at, BigDecimal.ONE.divide(divisor.value()), left);
    } catch (ArithmeticException e) {
      throw text.fault(at, "this division has no exact decimal result; divide afterwards");
    }
  }

  Expr power(int at, Expr base, int exponent, boolean entrywise) {
    if (!entrywise && base.shape().rows() != base.shape().columns()) {
      throw text.fault(
          at,
          "a power needs a square matrix, not " + base.shape() + "; .^ works element by element");
    }
    if (exponent == 0) {
      return base instanceof Scalar
          ? new Scalar(BigDecimal.ONE)
          : entrywise ? new Expr.Ones(base.shape()) : new Expr.Identity(base.shape());
    }
    if (exponent == 1) {
      return base;
    }
    Expr root = power(at, base, exponent / 2, entrywise);
    Expr square = multiply(at, root, root, entrywise);
    return exponent % 2 == 0 ? square : multiply(at, square, base, entrywise);
  }

  Expr stack(int at, Expr first, Expr second, boolean vertical) {
    Shape a = vertical ? first.shape() : first.shape().transpose();
    Shape b = vertical ? second.shape() : second.shape().transpose();
    if (a.columns() != b.columns()) {
      throw text.fault(
          at,
          "cannot stack "
              + first.shape()
              + " and "
              + second.shape()
              + (vertical ? ": their columns differ" : " side by side: their rows differ"));
    }
    if ((long) a.rows() + b.rows() > Declaration.MAX_ROWS) {
      throw text.fault(at, "a side may have at most " + Declaration.MAX_ROWS + " lines");
    }
    Shape joined = new Shape(a.rows() + b.rows(), a.columns());
    return counted(
        at,
        new Expr.Stack(
            vertical ? joined : joined.transpose(),
            spread(at, first, first.shape()),
            spread(at, second, second.shape()),
            vertical));
  }

  private void requireSameShape(int at, Expr left, Expr right, String what) {
    if (!left.shape().matches(right.shape())) {
      throw text.fault(
          at, what + " needs equal shapes, not " + left.shape() + " and " + right.shape());
    }
  }

  private Expr counted(int at, Expr node) {
    if (++operations > MAX_OPERATIONS) {
      throw text.fault(at, "an expression may have at most " + MAX_OPERATIONS + " operations");
    }
    return node;
  }
}

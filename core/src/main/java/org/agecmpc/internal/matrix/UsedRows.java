package org.agecmpc.internal.matrix;

import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.coded.expression.Expr;
import org.agecmpc.internal.message.Setting;

/**
 * Follows the inputs' rows through an expression. Their order means nothing, so no step may name a
 * position among them. Some may not count: a row reaches a result of a fixed shape only through a
 * sum over the rows, so its mask goes into each such sum, whatever has been added to it before.
 */
final class UsedRows {
  private static final Pattern POWER_OF_ZERO = Pattern.compile("\\^\\p{javaWhitespace}*0+(?!\\d)");

  /** A node, with the mask of its rows and that of its columns where those are the inputs' rows. */
  private record Marked(Expr node, Optional<Expr> rows, Optional<Expr> columns) {}

  private final Set<String> known;
  private final Optional<Expr> mask;
  private final IdentityHashMap<Expr, Marked> done = new IdentityHashMap<>();

  /** A row counts if it has a 1 in each of the flags, which are columns. */
  UsedRows(Set<String> known, List<Expr> flags) {
    this.known = known;
    this.mask = flags.isEmpty() ? Optional.empty() : Optional.of(product(flags));
  }

  private static Expr product(List<Expr> flags) {
    int half = flags.size() / 2;
    return half == 0
        ? flags.get(0)
        : new Expr.Times(
            flags.get(0).shape(),
            product(flags.subList(0, half)),
            product(flags.subList(half, flags.size())),
            true);
  }

  /** Returns what gives the expression's value on the rows that count. */
  Expr apply(String expression, Expr root) {
    Marked result = mark(root);
    if (mask.isPresent() && (result.rows.isPresent() || result.columns.isPresent())) {
      throw new BadInputException(
          "this result has a line for each row, and on data sets nobody may learn which rows have gaps; sum over the rows, as A'*B does, choose other columns, or read gaps as 0 with "
              + Setting.MISSING.to("zero"));
    }
    // Such a power keeps nothing of its base but the shape.
    if (mask.isPresent() && POWER_OF_ZERO.matcher(expression).find()) {
      throw new BadInputException(
          "a power of 0 cannot leave out rows with gaps; write 0*A + 1 for A.^0");
    }
    return result.node;
  }

  private Marked mark(Expr node) {
    Marked marked = done.get(node);
    if (marked == null) {
      List<Marked> operands = new ArrayList<>();
      for (Expr operand : node.operands()) {
        operands.add(mark(operand));
      }
      marked =
          operands.isEmpty()
              ? leaf(node)
              : operands.size() == 1
                  ? unary(node, operands.get(0))
                  : binary(node, operands.get(0), operands.get(1));
      done.put(node, marked);
    }
    return marked;
  }

  private Marked leaf(Expr node) {
    boolean input = node instanceof Expr.Name name && !known.contains(name.name());
    return new Marked(
        node,
        input ? Optional.of(mask.orElse(ones(node.shape().rows(), 1))) : Optional.empty(),
        Optional.empty());
  }

  private static Marked unary(Expr node, Marked a) {
    Expr.Shape shape = node.shape();
    if (node instanceof Expr.Transpose) {
      return new Marked(
          new Expr.Transpose(shape, a.node), /* rows= */ a.columns, /* columns= */ a.rows);
    } else if (node instanceof Expr.Argmax && a.columns.isPresent()) {
      throw new BadInputException(
          "joined rows come in a secret order, so argmax cannot number one of them; take it across the columns of each row");
    }
    Expr same;
    if (node instanceof Expr.Scaled scaled) {
      same = new Expr.Scaled(shape, scaled.factor(), a.node);
    } else if (node instanceof Expr.Rounded rounded) {
      same = new Expr.Rounded(shape, a.node, rounded.decimals());
    } else if (node instanceof Expr.Compared compared) {
      same = new Expr.Compared(shape, a.node, compared.comparison());
    } else {
      same =
          node instanceof Expr.Relu ? new Expr.Relu(shape, a.node) : new Expr.Argmax(shape, a.node);
    }
    return new Marked(same, a.rows, a.columns);
  }

  private Marked binary(Expr node, Marked a, Marked b) {
    Expr.Shape shape = node.shape();
    Optional<Expr> rows = a.rows.or(() -> b.rows);
    Optional<Expr> columns = a.columns.or(() -> b.columns);
    if (node instanceof Expr.Stack stack) {
      Expr same = new Expr.Stack(shape, a.node, b.node, stack.vertical());
      return stack.vertical()
          ? new Marked(
              same,
              rows.map(any -> below(a.rows, a.node.shape().rows(), b.rows, b.node.shape().rows())),
              columns)
          : new Marked(
              same,
              rows,
              columns.map(
                  any ->
                      below(
                          a.columns,
                          a.node.shape().columns(),
                          b.columns,
                          b.node.shape().columns())));
    } else if (node instanceof Expr.Times times && !times.entrywise()) {
      return new Marked(summed(shape, a, b), a.rows, b.columns);
    }
    return new Marked(
        node instanceof Expr.Sum
            ? new Expr.Sum(shape, a.node, b.node)
            : new Expr.Times(shape, a.node, b.node, true),
        rows,
        columns);
  }

  /** The narrower factor takes the mask. */
  private Expr summed(Expr.Shape shape, Marked a, Marked b) {
    Expr inner = mask.isEmpty() ? null : a.columns.or(() -> b.rows).orElse(null);
    if (inner == null) {
      return new Expr.Times(shape, a.node, b.node, false);
    }
    return shape.columns() <= shape.rows()
        ? new Expr.Times(shape, a.node, masked(b.node, inner), false)
        : new Expr.Times(shape, transposed(masked(transposed(a.node), inner)), b.node, false);
  }

  private static Expr masked(Expr node, Expr rows) {
    Expr.Shape shape = node.shape();
    return new Expr.Times(
        shape, node, new Expr.Times(shape, rows, ones(1, shape.columns()), false), true);
  }

  private static Expr transposed(Expr node) {
    return new Expr.Transpose(node.shape().transpose(), node);
  }

  private static Expr below(
      Optional<Expr> first, int firstRows, Optional<Expr> second, int secondRows) {
    return new Expr.Stack(
        new Expr.Shape(firstRows + secondRows, 1),
        first.orElse(ones(firstRows, 1)),
        second.orElse(ones(secondRows, 1)),
        true);
  }

  private static Expr ones(int rows, int columns) {
    return new Expr.Ones(new Expr.Shape(rows, columns));
  }
}

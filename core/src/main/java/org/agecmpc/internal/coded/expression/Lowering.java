package org.agecmpc.internal.coded.expression;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import org.agecmpc.BadInputException;
import org.agecmpc.Matrix;
import org.agecmpc.internal.table.plain.Declaration;
import org.agecmpc.internal.table.plain.Extent;

/**
 * Lowers a tree to a list of products of linear forms. Transpositions are pushed down to the
 * inputs, so that no product has to be transposed once the workers hold it.
 */
final class Lowering {
  static final int MAX_PRODUCTS = 256;

  private final List<Declaration> inputs;
  private final Map<String, Matrix> known;
  private final List<Product> products = new ArrayList<>();
  private final IdentityHashMap<Expr, Value> plain = new IdentityHashMap<>();
  private final IdentityHashMap<Expr, Value> flipped = new IdentityHashMap<>();

  final ColumnOrder order = new ColumnOrder();

  Lowering(List<Declaration> inputs, Map<String, Matrix> known) {
    this.inputs = inputs;
    this.known = known;
    inputs.forEach(input -> order.addTable(input.columnNames()));
    known.values().forEach(matrix -> order.addTable(matrix.columnNames()));
  }

  List<Product> products() {
    return List.copyOf(products);
  }

  /** Lowers a node, or its transpose. */
  Value lower(Expr node, boolean transposed) {
    IdentityHashMap<Expr, Value> done = transposed ? flipped : plain;
    Value value = done.get(node);
    if (value == null) {
      value = convert(node, transposed);
      done.put(node, value);
    }
    return value;
  }

  private Value convert(Expr node, boolean transposed) {
    Expr.Shape shape = transposed ? node.shape().transpose() : node.shape();
    if (node instanceof Expr.Name name) {
      return named(name.name(), shape, transposed);
    } else if (node instanceof Expr.Transpose transpose) {
      return lower(transpose.operand(), !transposed);
    } else if (node instanceof Expr.Scaled scaled) {
      Value value = lower(scaled.operand(), transposed);
      return new Value(
          value.form().times(scaled.factor()),
          value.extent().timesEntries(Extent.of(scaled.factor())),
          value.rowNames(),
          value.columnNames());
    } else if (node instanceof Expr.Sum sum) {
      Value a = lower(sum.left(), transposed);
      Value b = lower(sum.right(), transposed);
      Extent extent = a.extent().plus(b.extent(), shape.rows(), shape.columns());
      return alike(a.form().plus(b.form(), 0, 0), extent, a, b);
    } else if (node instanceof Expr.Times times) {
      return times(times, transposed);
    } else if (node instanceof Expr.Stack stack) {
      return stack(
          lower(stack.first(), transposed),
          lower(stack.second(), transposed),
          stack.vertical() != transposed);
    }
    if (node instanceof Expr.Step) {
      throw new IllegalArgumentException("a circuit holds nothing but a polynomial");
    }
    Atom atom = node instanceof Expr.Ones ? new Atom.Ones() : new Atom.Identity();
    Linear form = Linear.of(atom, false, shape.rows(), shape.columns());
    return new Value(form, Extent.of(BigDecimal.ONE), List.of(), List.of());
  }

  private Value named(String name, Expr.Shape shape, boolean transposed) {
    Matrix matrix = known.get(name);
    int index = 0;
    while (matrix == null && !inputs.get(index).name().equals(name)) {
      index++;
    }
    Atom atom = matrix == null ? new Atom.Input(index) : new Atom.Known(matrix);
    Extent extent =
        Extent.of(matrix == null ? inputs.get(index).columns() : Names.columnsOf(matrix));
    List<String> names = matrix == null ? inputs.get(index).columnNames() : matrix.columnNames();
    Linear form = Linear.of(atom, transposed, shape.rows(), shape.columns());
    return transposed
        ? new Value(form, extent.transpose(), names, List.of())
        : new Value(form, extent, List.of(), names);
  }

  private Value times(Expr.Times node, boolean transposed) {
    if (node.entrywise()) {
      Value a = lower(node.left(), transposed);
      Value b = lower(node.right(), transposed);
      return alike(multiply(a.form(), b.form(), true), a.extent().timesEntries(b.extent()), a, b);
    }
    // Workers form aᵀb. XY is (Xᵀ)ᵀY, and its transpose is Yᵀ(Xᵀ).
    Value x = lower(node.left(), true);
    Value y = lower(node.right(), false);
    order.compare(x.rowNames(), y.rowNames());
    Value a = transposed ? y : x;
    Value b = transposed ? x : y;
    Extent extent = a.extent().transposeTimes(b.extent(), a.form().rows());
    return new Value(multiply(a.form(), b.form(), false), extent, a.columnNames(), b.columnNames());
  }

  /** Adds a product, unless the same one is there already, and returns the form of its result. */
  private Linear multiply(Linear left, Linear right, boolean entrywise) {
    Product product = new Product(left, right, entrywise);
    int index = products.indexOf(product);
    if (index < 0) {
      index = products.size();
      products.add(product);
    }
    if (products.size() > MAX_PRODUCTS) {
      throw new BadInputException(
          "the expression needs more than " + MAX_PRODUCTS + " products, which is the limit");
    }
    return Linear.of(new Atom.Held(index), false, product.rows(), product.columns());
  }

  private Value stack(Value a, Value b, boolean vertical) {
    Linear x = a.form();
    Linear y = b.form();
    if (vertical) {
      return new Value(
          x.plus(y, x.rows(), 0),
          a.extent().above(b.extent(), x.rows(), y.rows(), x.columns()),
          ColumnOrder.joined(a.rowNames(), b.rowNames()),
          order.either(a.columnNames(), b.columnNames()));
    }
    return new Value(
        x.plus(y, 0, x.columns()),
        a.extent().beside(b.extent(), x.rows(), x.columns(), y.columns()),
        order.either(a.rowNames(), b.rowNames()),
        ColumnOrder.joined(a.columnNames(), b.columnNames()));
  }

  /** A value that is labelled like its two operands. */
  private Value alike(Linear form, Extent extent, Value a, Value b) {
    return new Value(
        form,
        extent,
        order.either(a.rowNames(), b.rowNames()),
        order.either(a.columnNames(), b.columnNames()));
  }
}

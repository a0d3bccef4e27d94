package org.agecmpc.internal.matrix;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.agecmpc.BadInputException;
import org.agecmpc.Matrix;
import org.agecmpc.internal.coded.expression.ColumnOrder;
import org.agecmpc.internal.coded.expression.Expr;
import org.agecmpc.internal.coded.expression.Names;
import org.agecmpc.internal.coded.expression.Parser;
import org.agecmpc.internal.message.Setting;
import org.agecmpc.internal.table.plain.Declaration;
import org.agecmpc.internal.table.plain.Extent;

/** An expression with all that is public about each of its nodes. Every party derives the same. */
public final class Program {
  /** The most bits of a number that is compared or rounded. */
  static final int MAX_STEP_BITS = 2000;

  /** The most cells of the result, and of any matrix that the workers keep on the way. */
  private static final long MAX_CELLS = 1 << 30;

  /** Where a name's cells are: in an input's shares, from some column on. */
  record Place(int input, int firstColumn) {}

  final List<Operand> operands;
  final Map<String, Matrix> known;
  final Expr root;

  /** Each node once, after its operands. */
  final List<Expr> nodes = new ArrayList<>();

  private final Map<String, Place> places = new HashMap<>();
  private final IdentityHashMap<Expr, Facts> facts = new IdentityHashMap<>();
  private final ColumnOrder order = new ColumnOrder();

  /**
   * Checks an expression, or says why it cannot run.
   *
   * @param joined whether the inputs' rows are those of a join, whose order means nothing
   */
  public Program(
      String expression, List<Operand> operands, Map<String, Matrix> known, boolean joined) {
    this.operands = List.copyOf(operands);
    this.known = known;
    List<Declaration> tables = operands.stream().map(Operand::table).toList();
    Expr written = Parser.parse(expression, tables, known);
    List<Expr> flags = new ArrayList<>();
    for (int input = 0; input < tables.size(); input++) {
      Declaration table = tables.get(input);
      order.addTable(table.columnNames());
      places.put(table.name(), new Place(input, 0));
      for (int flag = 0; flag < operands.get(input).flags(); flag++) {
        String name = table.name() + " " + flag;
        places.put(name, new Place(input, table.columns().size() + flag));
        flags.add(new Expr.Name(new Expr.Shape(table.rows(), 1), name));
      }
    }
    known.values().forEach(matrix -> order.addTable(matrix.columnNames()));
    root =
        joined || !flags.isEmpty()
            ? new UsedRows(known.keySet(), flags).apply(expression, written)
            : written;
    visit(root);
    requireSize(root);
    modelOf(root)
        .ifPresent(
            model -> {
              throw model.misuse();
            });
    order
        .clash()
        .ifPresent(
            clash -> {
              throw new BadInputException(clash);
            });
  }

  private Facts visit(Expr node) {
    Facts found = facts.get(node);
    if (found == null) {
      List<Facts> parts = new ArrayList<>();
      for (Expr operand : node.operands()) {
        parts.add(visit(operand));
      }
      found = node instanceof Expr.Name name ? named(name.name()) : Facts.of(node, parts, order);
      found.extent().requireWithinLimit();
      facts.put(node, found);
      nodes.add(node);
      check(node);
    }
    return found;
  }

  private Facts named(String name) {
    Matrix matrix = known.get(name);
    if (matrix != null) {
      return Facts.of(Names.columnsOf(matrix), matrix.columnNames(), true);
    }
    Place place = Objects.requireNonNull(places.get(name));
    Declaration table = operands.get(place.input).table();
    return place.firstColumn > 0
        ? Facts.of(List.of(Declaration.INDICATOR), List.of(), false)
        : Facts.of(table.columns(), table.columnNames(), false);
  }

  private void check(Expr node) {
    if (isKept(node)) {
      requireSize(node);
    }
    List<Expr> parts = node.operands();
    boolean product = node instanceof Expr.Times times && !times.entrywise();
    for (Expr operand : product ? parts.subList(0, 1) : parts) {
      modelOf(operand)
          .ifPresent(
              model -> {
                throw model.misuse();
              });
    }
    if (node instanceof Expr.Step step
        && extent(step.operand()).units().bitLength() > MAX_STEP_BITS) {
      throw new BadInputException(
          "relu, round, argmax and comparisons take numbers of up to %s bits, and these could have %s; use fewer decimals (%s), or round earlier, as in round(A*B, 4)"
              .formatted(
                  MAX_STEP_BITS, extent(step.operand()).units().bitLength(), Setting.DECIMALS));
    }
  }

  private static void requireSize(Expr node) {
    if ((long) node.shape().rows() * node.shape().columns() > MAX_CELLS) {
      throw new BadInputException(
          "the expression has a matrix of %s, but the limit is %s cells; compute it for some rows or columns at a time"
              .formatted(node.shape(), MAX_CELLS));
    }
  }

  /** Whether workers compute a node once and keep it. They form all others as they read them. */
  static boolean isKept(Expr node) {
    return node instanceof Expr.Step || (node instanceof Expr.Times times && !repeats(times));
  }

  /** Whether a product only repeats one row or one column. */
  private static boolean repeats(Expr.Times times) {
    return !times.entrywise()
        && times.left().shape().columns() == 1
        && (times.left() instanceof Expr.Ones || times.right() instanceof Expr.Ones);
  }

  Facts facts(Expr node) {
    return Objects.requireNonNull(facts.get(node));
  }

  Extent extent(Expr node) {
    return facts(node).extent();
  }

  /** Where the shares of a node are, if it names a private input. */
  Optional<Place> placeOf(Expr node) {
    return node instanceof Expr.Name name
        ? Optional.ofNullable(places.get(name.name()))
        : Optional.empty();
  }

  private Optional<StoredModel> modelOf(Expr node) {
    return placeOf(node).flatMap(place -> operands.get(place.input).model());
  }

  /** The stored model that a node multiplies by, if it is such a product. */
  Optional<StoredModel> modelIn(Expr node) {
    return node instanceof Expr.Times times ? modelOf(times.right()) : Optional.empty();
  }

  /** Names the first stored model whose left factor can be longer than it leaves room for. */
  public Optional<String> lackOfRoom() {
    for (Expr node : nodes) {
      StoredModel model = modelIn(node).orElse(null);
      Extent left = model == null ? null : extent(node.operands().get(0));
      if (model != null && left != null && left.units().bitLength() > model.room()) {
        return Optional.of(
            "@%s leaves room for a left factor of %s bits, but this one has %s decimals and can take %s"
                .formatted(
                    model.dataset(), model.room(), left.decimals(), left.units().bitLength()));
      }
    }
    return Optional.empty();
  }

  /** That of the result. */
  public Expr.Shape shape() {
    return root.shape();
  }

  public long cells() {
    return (long) shape().rows() * shape().columns();
  }

  /** The most that rounding the inputs can have changed a cell of the result. */
  public BigDecimal maxError() {
    return extent(root).error();
  }
}

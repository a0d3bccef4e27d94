package org.agecmpc.internal.matrix;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.agecmpc.internal.coded.expression.Expr;
import org.agecmpc.internal.mpc.Basis;
import org.agecmpc.internal.mpc.CodedProducts;
import org.agecmpc.internal.mpc.ColumnRun;
import org.agecmpc.internal.mpc.Conversion;
import org.agecmpc.internal.mpc.Evaluator;
import org.agecmpc.internal.mpc.ProductSum;
import org.agecmpc.internal.mpc.Residues;
import org.agecmpc.internal.mpc.Spill;
import org.agecmpc.internal.mpc.StoredShares;
import org.agecmpc.internal.relation.Spills;
import org.agecmpc.internal.table.plain.Extent;

/**
 * A worker's side of a {@link Program}. It computes each product and each step once, in batches,
 * and keeps it in memory or on disk.
 */
public final class Execution {
  private final Evaluator evaluator;
  private final Program program;
  private final List<StoredShares> inputs;
  private final CodedProducts models;
  private final Spills spills;
  private final Batches batches;
  private final IdentityHashMap<Expr, Sheet> sheets = new IdentityHashMap<>();

  /**
   * Agrees on the size of a batch.
   *
   * @param inputs each in the primes of {@link Demand#ofInput}; that of a stored model is not read
   * @param room the heap that it may use, if that is more than it needs
   */
  public Execution(
      Evaluator evaluator,
      Program program,
      List<StoredShares> inputs,
      CodedProducts models,
      Spills spills,
      long room) {
    this.evaluator = evaluator;
    this.program = program;
    this.inputs = inputs;
    this.models = models;
    this.spills = spills;
    long spare = room - Expenses.keptBytes(Batches.within(0, program, evaluator.basis()));
    this.batches = Batches.within(evaluator.leastRoom(spare), program, evaluator.basis());
  }

  /** Gives the master the result, which calls {@link Delivery#receive}. */
  public void run() {
    evaluator.begin("computing");
    program.nodes.forEach(
        node -> sheets.put(node, Program.isKept(node) ? computed(node) : formed(node)));
    Delivery.send(evaluator, program, sheet(program.root));
  }

  private Sheet sheet(Expr node) {
    return Objects.requireNonNull(sheets.get(node));
  }

  /** What takes no traffic. */
  private Sheet formed(Expr node) {
    if (node instanceof Expr.Name name) {
      return program
          .placeOf(name)
          .map(place -> Sheet.of(evaluator, inputs.get(place.input()), place.firstColumn()))
          .orElseGet(
              () ->
                  Sheet.of(
                      Objects.requireNonNull(program.known.get(name.name())),
                      program.extent(name).decimals(),
                      batches.wanted(name)));
    } else if (node instanceof Expr.Transpose transpose) {
      return sheet(transpose.operand()).transposed();
    } else if (node instanceof Expr.Scaled scaled) {
      return sheet(scaled.operand()).map(cells -> cells.timesDecimal(scaled.factor()));
    } else if (node instanceof Expr.Sum sum) {
      return sheet(sum.left()).with(sheet(sum.right()), Residues::plus);
    } else if (node instanceof Expr.Times times) {
      return times.left() instanceof Expr.Ones
          ? sheet(times.right()).repeated()
          : sheet(times.left()).transposed().repeated().transposed();
    } else if (node instanceof Expr.Stack stack) {
      Sheet first = sheet(stack.first());
      Sheet second = sheet(stack.second());
      Expr.Shape shape = stack.first().shape();
      return stack.vertical()
          ? first.above(shape.rows(), second)
          : first.transposed().above(shape.columns(), second.transposed()).transposed();
    }
    return node instanceof Expr.Ones ? Sheet.ones() : Sheet.identity();
  }

  private Sheet computed(Expr node) {
    Sheet work = node instanceof Expr.Step step ? step(step) : product((Expr.Times) node);
    boolean byColumns = batches.goesByColumns(node);
    Expr.Shape shape = batches.kept(node);
    Basis basis = batches.wanted(node);
    Spill spill = spills.create(basis, shape.rows(), List.of(new ColumnRun(0, shape.columns())));
    int lines = batches.lines(node);
    for (int line = 0; line < shape.rows(); line += lines) {
      int count = Math.min(lines, shape.rows() - line);
      spill.write(
          line,
          (byColumns ? work.transposed() : work).read(basis, line, count, 0, shape.columns()));
      evaluator.progress(
          (sheets.size() + (double) (line + count) / shape.rows()) / program.nodes.size());
    }
    Sheet kept = Sheet.of(evaluator, spill, 0);
    return byColumns ? kept.transposed() : kept;
  }

  private Sheet step(Expr.Step step) {
    Sheet operand = sheet(step.operand());
    Extent extent = program.extent(step.operand());
    Basis working = batches.working(step);
    if (step instanceof Expr.Argmax) {
      return argmax(step, operand, extent, working);
    } else if (step instanceof Expr.Rounded rounded && rounded.decimals() >= extent.decimals()) {
      return operand;
    }
    return (basis, row, rows, column, columns) ->
        CellSteps.apply(
            evaluator, step, extent, operand.read(working, row, rows, column, columns), basis);
  }

  /** A row that is longer than a batch goes in parts, each of which meets the winner so far. */
  private Sheet argmax(Expr.Step step, Sheet operand, Extent extent, Basis working) {
    int all = step.operand().shape().columns();
    int width = (int) batches.lineCells(step);
    return (basis, row, rows, column, columns) -> {
      Contest best = null;
      for (int first = 0; first < all; first += width) {
        Contest part =
            Contest.of(
                CellSteps.integers(
                    operand.read(working, row, rows, first, Math.min(width, all - first)), extent),
                first + 1);
        best = (best == null ? part : best.and(part)).winner(evaluator);
      }
      return Conversion.inPrimes(
          evaluator, Objects.requireNonNull(best).numbers().within(BigInteger.valueOf(all)), basis);
    };
  }

  private Sheet product(Expr.Times times) {
    Sheet left = sheet(times.left());
    Sheet right = sheet(times.right());
    Optional<Digits> digits = batches.digits(times);
    if (times.entrywise()) {
      return left.with(right, evaluator::multiply);
    } else if (digits.isPresent()) {
      return withModel(times, digits.get());
    }
    int depth = times.left().shape().columns();
    int cells = batches.cells(times);
    return (basis, row, rows, column, columns) -> {
      ProductSum sum = new ProductSum(evaluator, basis, rows, columns);
      int step = Math.max(1, cells / Math.max(rows, columns));
      for (int first = 0; first < depth; first += step) {
        int count = Math.min(step, depth - first);
        sum.add(
            left.transposed().read(basis, first, count, row, rows),
            right.read(basis, first, count, column, columns));
        evaluator.progress((double) sheets.size() / program.nodes.size());
      }
      return evaluator.reshare(sum.value());
    };
  }

  /** Its batches are whole rows. */
  private Sheet withModel(Expr.Times times, Digits digits) {
    Extent left = program.extent(times.left());
    BigDecimal unit = BigDecimal.ONE.movePointRight(program.extent(times.right()).decimals());
    BigDecimal back =
        BigDecimal.ONE.movePointLeft(left.decimals() + program.extent(times.right()).decimals());
    int input = program.placeOf(times.right()).orElseThrow().input();
    Basis working = batches.working(times);
    return (basis, row, rows, column, columns) -> {
      Residues x = sheet(times.left()).read(working, row, rows, 0, times.left().shape().columns());
      Residues products =
          models.multiply(evaluator, digits.cut(evaluator, CellSteps.integers(x, left)), input);
      return digits.join(evaluator, products.timesDecimal(unit), basis).timesDecimal(back);
    };
  }
}

package org.agecmpc.internal.matrix;

import java.math.BigInteger;
import java.util.stream.Stream;
import org.agecmpc.internal.coded.expression.Expr;
import org.agecmpc.internal.mpc.Basis;
import org.agecmpc.internal.mpc.CodedMatrix;
import org.agecmpc.internal.mpc.Conversion;
import org.agecmpc.internal.mpc.Evaluator;
import org.agecmpc.internal.mpc.Residues;
import org.agecmpc.internal.mpc.Spill;
import org.agecmpc.internal.mpc.StoredShares;
import org.agecmpc.internal.mpc.Traffic;
import org.agecmpc.internal.table.plain.Extent;

/** What a program costs at most: bytes without the carrier's framing, disk and heap. */
public record Expenses(Program program, Basis basis) {
  /** Bits travel in words, so each trip may carry so many cells more than it has. */
  private static final int PADDING = Integer.SIZE;

  /** The heap for each cell of a public matrix, while its residues are found. */
  private static final int PUBLIC_CELL_BYTES = 80;

  private static Stream<Expr> kept(Program program) {
    return program.nodes.stream().filter(Program::isKept);
  }

  private static long cells(Expr node) {
    return (long) node.shape().rows() * node.shape().columns();
  }

  /** The smallest batches, which send the most. */
  private Batches smallest() {
    return Batches.within(0, program, basis);
  }

  public long betweenWorkers() {
    Batches batches = smallest();
    long setUp =
        program.operands.stream()
            .flatMap(operand -> operand.model().stream())
            .mapToLong(model -> model.matrix().setUp())
            .sum();
    return setUp + kept(program).mapToLong(node -> traffic(batches, node)).sum();
  }

  public long withMaster() {
    return new Traffic(Delivery.basis(program, basis)).withMaster(program.cells());
  }

  private long traffic(Batches batches, Expr node) {
    Basis wanted = batches.wanted(node);
    Basis working = batches.working(node);
    Expr first = node.operands().get(0);
    Extent extent = program.extent(first);
    Traffic traffic = new Traffic(basis);
    // A single batch is the same with any room, so its words are known.
    long padding = batches.count(node) == 1 ? 0 : PADDING * batches.count(node);
    if (node instanceof Expr.Argmax) {
      int columns = first.shape().columns();
      Traffic.RowWork duels =
          (evaluator, rows) -> {
            Residues values = zeros(evaluator, working, rows).within(extent.units());
            new Contest(values, values).against(evaluator, new Contest(values, values));
          };
      long width = batches.lineCells(node);
      long knockout = 0;
      if (width < columns) {
        long trips =
            ((columns - 1) / width + 1)
                * BigInteger.valueOf(width).bitLength()
                * batches.count(node);
        knockout = traffic.rehearse(cells(node) * (columns - 1) + PADDING * trips, duels);
      } else {
        for (int left = columns; left > 1; left -= left / 2) {
          knockout += traffic.rehearseExactly(cells(node) * (left / 2) + padding, duels);
        }
      }
      return knockout
          + traffic.rehearseExactly(
              cells(node) + padding,
              (evaluator, rows) ->
                  Conversion.inPrimes(
                      evaluator,
                      zeros(evaluator, working, rows).within(BigInteger.valueOf(columns)),
                      wanted));
    } else if (node instanceof Expr.Step step) {
      return step instanceof Expr.Rounded rounded && rounded.decimals() >= extent.decimals()
          ? 0
          : traffic.rehearseExactly(
              cells(node) + padding,
              (evaluator, rows) ->
                  CellSteps.apply(
                      evaluator, step, extent, zeros(evaluator, working, rows), wanted));
    }
    Digits digits = batches.digits(node).orElse(null);
    if (digits == null) {
      return node.operands().stream().anyMatch(operand -> program.facts(operand).open())
          ? 0
          : new Traffic(wanted).reshare(cells(node) + padding);
    }
    CodedMatrix matrix = program.modelIn(node).orElseThrow().matrix();
    int lines = batches.lines(node);
    int rest = node.shape().rows() % lines;
    return node.shape().rows() / lines * matrix.traffic(digits.basis(), lines * digits.count())
        + (rest == 0 ? 0 : matrix.traffic(digits.basis(), rest * digits.count()))
        + traffic.rehearseExactly(
            cells(first) + padding,
            (evaluator, rows) -> digits.cut(evaluator, zeros(evaluator, working, rows)))
        + traffic.rehearseExactly(
            cells(node) + padding,
            (evaluator, rows) ->
                digits.join(
                    evaluator, zeros(evaluator, digits.basis(), rows * digits.count()), wanted));
  }

  private static Residues zeros(Evaluator evaluator, Basis in, int rows) {
    return evaluator.read(StoredShares.of(rows, 1, (field, first, count, into) -> {}), in, 0, rows);
  }

  /** Of one worker's disk. */
  public long scratch() {
    Batches batches = smallest();
    return kept(program)
        .mapToLong(
            node ->
                Spill.diskBytes(
                    batches.wanted(node).primes(), node.shape().rows(), node.shape().columns()))
        .sum();
  }

  /** The heap that a worker takes if it may use so much. With no room, that is what it needs. */
  public long heap(long room) {
    long kept = keptBytes(smallest());
    Batches batches = Batches.within(room - kept, program, basis);
    long residues =
        kept(program)
            .mapToLong(node -> batches.lines(node) * batches.lineCells(node) * batches.primes(node))
            .reduce(Batches.FEWEST, Math::max);
    // The chunks of a long sum fill a batch, however small their product is.
    return kept
        + Math.max(
            residues * Batches.bytesPerResidue(basis.z()),
            batches.residues() * Batches.bytesPerResidue(0));
  }

  /** The heap that stays taken from one batch to the next. */
  static long keptBytes(Batches batches) {
    long bytes = 0;
    for (Expr node : batches.program().nodes) {
      int primes = batches.wanted(node).primes();
      if (Program.isKept(node)) {
        bytes += Spill.heapBytes(primes, node.shape().rows(), node.shape().columns());
      } else if (node instanceof Expr.Name && batches.program().facts(node).open()) {
        bytes += cells(node) * (PUBLIC_CELL_BYTES + 2L * primes * Integer.BYTES);
      }
    }
    return bytes;
  }
}

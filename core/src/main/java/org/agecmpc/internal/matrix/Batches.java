package org.agecmpc.internal.matrix;

import java.util.Optional;
import org.agecmpc.internal.coded.expression.Expr;
import org.agecmpc.internal.mpc.Basis;
import org.agecmpc.internal.mpc.CodedProducts;

/**
 * How the nodes that workers keep are cut, so that a batch fits the heap.
 *
 * @param residues of one matrix in a batch, in all its primes together
 */
record Batches(Program program, Demand demand, Basis basis, int residues) {
  /** Fewer would cost more in trips than a worker saves. */
  static final int FEWEST = 1 << 16;

  private static final int MOST = 1 << 20;

  /** A matrix that is wider than this, and than it is long, goes by its columns. */
  private static final int WIDE = 1 << 12;

  /** A product's batch leaves room for chunks of its factors that are this deep. */
  private static final int DEPTH = 1 << 10;

  /** The largest that fit so much heap. */
  static Batches within(long room, Program program, Basis basis) {
    long fitting = room / bytesPerResidue(basis.z());
    return new Batches(
        program,
        new Demand(program, basis.z()),
        basis,
        (int) Math.max(FEWEST, Math.min(MOST, fitting)));
  }

  /** The heap that a step takes. Rounding takes most: 2z + 1 bits, which z + 1 holders share. */
  static long bytesPerResidue(int z) {
    return (16 + 3 * (2L * z + 1) * (z + 3)) * Integer.BYTES;
  }

  Basis wanted(Expr node) {
    return basis.covering(demand.wanted(node));
  }

  Basis working(Expr node) {
    return basis.covering(demand.working(node));
  }

  Optional<Digits> digits(Expr node) {
    return program
        .modelIn(node)
        .map(
            model ->
                Digits.of(
                    basis,
                    model.matrix(),
                    program.extent(node.operands().get(0)),
                    program.extent(node.operands().get(1))));
  }

  /** The most primes that a node is computed in. */
  int primes(Expr node) {
    return Math.max(
        Math.max(wanted(node).primes(), working(node).primes()),
        digits(node).map(digits -> digits.basis().primes()).orElse(1));
  }

  int cells(Expr node) {
    return Math.max(1, residues / primes(node));
  }

  boolean goesByColumns(Expr node) {
    return node.shape().columns() > Math.max(WIDE, node.shape().rows())
        && program.modelIn(node).isEmpty();
  }

  /** A node's shape as it is kept. */
  Expr.Shape kept(Expr node) {
    return goesByColumns(node) ? node.shape().transpose() : node.shape();
  }

  /** The cells that each kept line takes while it is computed. */
  long lineCells(Expr node) {
    int width = kept(node).columns();
    int across = node.operands().get(0).shape().columns();
    Optional<Digits> digits = digits(node);
    if (digits.isPresent()) {
      return (long) digits.get().count() * Math.max(width, across);
    } else if (node instanceof Expr.Argmax) {
      return Math.min(across, cells(node));
    }
    return node instanceof Expr.Times times && !times.entrywise()
        ? Math.max(width, Math.min(across, DEPTH))
        : width;
  }

  /** The lines of a batch. */
  int lines(Expr node) {
    int most =
        digits(node)
            .map(digits -> CodedProducts.MAX_ROWS / digits.count())
            .orElse(Integer.MAX_VALUE);
    return (int)
        Math.max(1, Math.min(Math.min(most, kept(node).rows()), cells(node) / lineCells(node)));
  }

  long count(Expr node) {
    return (kept(node).rows() - 1L) / lines(node) + 1;
  }
}

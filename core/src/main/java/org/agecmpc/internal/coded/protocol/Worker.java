package org.agecmpc.internal.coded.protocol;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.IntFunction;
import org.agecmpc.internal.coded.expression.Atom;
import org.agecmpc.internal.coded.expression.Term;
import org.agecmpc.internal.field.Arithmetic;
import org.agecmpc.internal.field.Block;
import org.agecmpc.internal.field.Field;
import org.jspecify.annotations.Nullable;

/**
 * Phase 2: one worker's arithmetic for one prime. It holds H(αₙ) of each product and nothing else.
 * Calls to {@link #multiply} for one step must not overlap; all else is thread-safe.
 */
final class Worker {
  private final Prime prime;
  private final Field field;
  private final int index;
  private final Encoder encoder;
  private final Block[] held;
  private final int[] rowsDone;

  Worker(Prime prime, int index) {
    this(prime, index, new Block[prime.plan().steps().size()]);
    Arrays.setAll(held, step -> new Block());
  }

  private Worker(Prime prime, int index, Block[] held) {
    this.prime = prime;
    this.field = prime.field();
    this.index = index;
    this.encoder = new Encoder(field);
    this.held = held;
    this.rowsDone = new int[held.length];
  }

  /** The same worker for another prime, which takes over this one's memory. */
  Worker moveTo(Prime next) {
    Arrays.fill(rowsDone, 0);
    return new Worker(next, index, held);
  }

  /**
   * Adds F_A(αₙ)·F_B(αₙ) for some share rows to H(αₙ). Rows come in order; row 0 starts the product
   * again, as a new round must for a step that {@link Step#isReshared}.
   */
  void multiply(Step step, int firstRow, Block a, Block b) {
    Block h = held[step.index()];
    if (firstRow == 0) {
      h.resize(step.result().shareRows(), step.result().shareColumns()).clear();
    } else if (firstRow != rowsDone[step.index()]) {
      throw new IllegalStateException("rows must come in order, and once");
    }
    rowsDone[step.index()] = 0;
    if (step.entrywise()) {
      Arithmetic.multiplyEntries(field, a, b, h.cells(), firstRow * h.columns());
    } else if (step.isSquare()) {
      Arithmetic.addUpperGram(field, a, h);
      if (firstRow + a.rows() == step.left().coding().shareRows()) {
        Arithmetic.mirror(h);
      }
    } else {
      Arithmetic.multiplyAdd(field, a, b, h);
    }
    rowsDone[step.index()] = firstRow + a.rows();
  }

  /** Whether all rows of a product are in. */
  boolean holds(Step step) {
    return rowsDone[step.index()] == step.left().coding().shareRows();
  }

  /**
   * Builds Gₙ(x) for some share rows. A product is Σₙ rₙ·H(αₙ), so the worker shares its own term
   * of that sum as a source would, with fresh masks. Each receiver n′ gets Gₙ(αₙ′), all from one
   * call.
   */
  void reshare(
      Sharing sharing,
      Round round,
      Masking masking,
      @Nullable Seeding seeding,
      int firstRow,
      int rows,
      Polynomial into) {
    IntFunction<int[]> weights = appendOwnTerm(sharing, round, firstRow, rows, into);
    masking.cover(prime, sharing, seeding, firstRow, weights, into);
  }

  /**
   * Writes some rows of this worker's bare term of an additive output, in which t = 1. It leaks
   * unless a sharing of zero is added.
   *
   * @param fromSources the sources' part of the output, as a share of degree z
   */
  void ownTerm(
      Sharing output,
      Round round,
      int firstRow,
      Inbox fromSources,
      Polynomial scratch,
      Block into) {
    Block share = fromSources.sum();
    scratch.weigh(appendOwnTerm(output, round, firstRow, share.rows(), scratch));
    scratch.evaluate(index, into);
    if (!output.sources().isEmpty() || !output.known.isEmpty()) {
      int weight = round.constantWeight(index);
      Arithmetic.addScaled(field, weight, share.cells(), 0, into.cells(), 0, into.size());
    }
  }

  /** Starts a polynomial with this worker's term, and returns the factors of that data. */
  private IntFunction<int[]> appendOwnTerm(
      Sharing sharing, Round round, int firstRow, int rows, Polynomial into) {
    Coding coding = sharing.coding();
    Objects.checkFromIndexSize(firstRow, rows, coding.shareRows());
    int position = round.positionOf(index);
    int[][] all = round.weights();
    int[] r = new int[all.length];
    for (int block = 0; block < r.length; block++) {
      r[block] = all[block][position];
    }
    List<Term> direct = sharing.isAligned() ? List.of() : sharing.direct;
    int[] factors = factors(direct);
    into.reset(field, rows, coding.shareColumns());
    for (Term term : direct) {
      into.appendView(product(term).cells(), firstRow * coding.shareColumns());
    }
    if (!sharing.recoded.isEmpty()) {
      encoder.appendData(
          coding,
          sharing.recoded,
          (term, top, count, cells) -> readOwnTerm(term, r, top, count, cells),
          firstRow,
          rows,
          into);
    }
    return receiver -> weights(sharing, r, factors, receiver);
  }

  /** All t² blocks of a direct term are multiples of H(αₙ), so their scalars fold into one. */
  private int[] weights(Sharing sharing, int[] r, int[] factors, int receiver) {
    int[] powers = prime.dataPowers(sharing, receiver);
    int skipped = sharing.recoded.isEmpty() ? sharing.coding().data.length : 0;
    int[] weights = new int[factors.length + powers.length - skipped];
    long folded = 0;
    for (int block = 0; factors.length > 0 && block < r.length; block++) {
      folded += (long) r[block] * powers[block];
    }
    for (int k = 0; k < factors.length; k++) {
      weights[k] = field.multiply(factors[k], field.reduce(folded));
    }
    System.arraycopy(powers, skipped, weights, factors.length, powers.length - skipped);
    return weights;
  }

  /** Writes rows of the matrix whose block (i, l) is rₙ^(i,l)·H(αₙ). */
  private void readOwnTerm(Term term, int[] r, int top, int count, int[] into) {
    Step step = stepOf(term);
    Coding coding = step.result();
    int[][] h = {product(term).cells()};
    int t = coding.columnBlocks;
    int width = coding.shareColumns();
    int[] weight = new int[1];
    int[] offset = new int[1];
    for (int row = top; row < top + count; row++) {
      offset[0] = row % coding.shareRows() * width;
      for (int l = 0; l < t && coding.widthOf(l) > 0; l++) {
        weight[0] = r[(step.entrywise() ? l : row / coding.shareRows()) * t + l];
        int at = (row - top) * coding.columns + l * width;
        Arithmetic.combine(field, weight, h, offset, into, at, coding.widthOf(l));
      }
    }
  }

  /**
   * Returns the master's answer for some rows of an output: I(αₙ) after a reshare, or H(αₙ) plus
   * the sources' noise when aligned. The block belongs to the inbox, which must be opened anew.
   */
  Block release(Sharing output, int firstRow, Inbox inbox) {
    if (!output.isOutput()) {
      throw new IllegalArgumentException("an operand is never released");
    }
    Block answer = inbox.sum();
    if (output.isAligned()) {
      int[] factors = factors(output.direct);
      for (int k = 0; k < factors.length; k++) {
        int[] h = product(output.direct.get(k)).cells();
        Arithmetic.addScaled(
            field, factors[k], h, firstRow * answer.columns(), answer.cells(), 0, answer.size());
      }
    }
    return answer;
  }

  private int[] factors(List<Term> terms) {
    int[] factors = new int[terms.size()];
    for (int k = 0; k < factors.length; k++) {
      factors[k] = field.reduce(terms.get(k).factor().stripTrailingZeros());
    }
    return factors;
  }

  private Step stepOf(Term term) {
    return prime.plan().steps().get(((Atom.Held) term.atom()).product());
  }

  private Block product(Term term) {
    Step step = stepOf(term);
    if (!holds(step)) {
      throw new IllegalStateException("a product is used only once all its rows are in");
    }
    return held[step.index()];
  }
}

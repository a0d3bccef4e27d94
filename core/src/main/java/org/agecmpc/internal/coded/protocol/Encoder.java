package org.agecmpc.internal.coded.protocol;

import java.util.Arrays;
import java.util.List;
import org.agecmpc.internal.coded.expression.Atom;
import org.agecmpc.internal.coded.expression.Term;
import org.agecmpc.internal.field.Arithmetic;
import org.agecmpc.internal.field.Block;
import org.agecmpc.internal.field.Field;
import org.agecmpc.internal.field.Parallel;

/** Fills a polynomial's coefficients: the blocks of a sum of terms. */
final class Encoder {
  /** The cells cut at a time, which stay in the second-level cache. */
  static final int SLAB_CELLS = 1 << 15;

  /** A slab of the sum, and a slab of one term. */
  private static final ThreadLocal<Block[]> SLABS =
      ThreadLocal.withInitial(() -> new Block[] {new Block(), new Block()});

  /** Supplies the residues of a term's atom, after any transposition and before its factor. */
  interface Atoms {
    void read(Term term, int firstRow, int rows, int[] into);

    /** Fills a term of checksums in the first rows of a slab, from the cells to its left. */
    default void appendChecksums(Term term, Block slab, int rows) {
      throw new IllegalStateException("only their owner has checksums");
    }
  }

  private final Field field;

  Encoder(Field field) {
    this.field = field;
  }

  void appendData(
      Coding coding, List<Term> terms, Atoms atoms, int firstRow, int rows, Polynomial into) {
    int[][] blocks = into.append(coding.data.length);
    int[] factors = new int[terms.size()];
    for (int k = 0; k < factors.length; k++) {
      factors[k] = field.reduce(terms.get(k).factor().stripTrailingZeros());
    }
    Cut cut = new Cut(coding, terms, factors, atoms, blocks, firstRow);
    int step = (int) Math.max(1, SLAB_CELLS / ((long) coding.columns * coding.rowBlocks));
    Parallel.forRanges(rows, step, cut);
  }

  /** Cuts the rows of one sum into blocks, a slab at a time. */
  private final class Cut implements Parallel.Range {
    private final Coding coding;
    private final List<Term> terms;
    private final int[] factors;
    private final Atoms atoms;
    private final int[][] blocks;
    private final int firstRow;

    Cut(Coding coding, List<Term> terms, int[] factors, Atoms atoms, int[][] blocks, int firstRow) {
      this.coding = coding;
      this.terms = terms;
      this.factors = factors;
      this.atoms = atoms;
      this.blocks = blocks;
      this.firstRow = firstRow;
    }

    @Override
    public void run(int first, int count) {
      int s = coding.rowBlocks;
      if (blocks.length == 1 && first == 0 && isOneAtom(firstRow, count)) {
        atoms.read(terms.get(0), firstRow, count, blocks[0]);
        return;
      }
      if (blocks.length == 1) {
        int[] whole = sum(firstRow + first, count);
        System.arraycopy(whole, 0, blocks[0], first * coding.columns, count * coding.columns);
        return;
      }
      int[] slab = coding.interleaved ? sum((firstRow + first) * s, count * s) : new int[0];
      for (int block = 0; block < s; block++) {
        if (coding.interleaved) {
          scatter(slab, block * coding.columns, s * coding.columns, block, first, count);
        } else {
          slab = sum(block * coding.shareRows() + firstRow + first, count);
          scatter(slab, 0, coding.columns, block, first, count);
        }
      }
    }

    private void scatter(int[] slab, int start, int stride, int rowBlock, int first, int count) {
      int width = coding.shareColumns();
      for (int columnBlock = 0; columnBlock < coding.columnBlocks; columnBlock++) {
        int[] block = blocks[rowBlock * coding.columnBlocks + columnBlock];
        int filled = coding.widthOf(columnBlock);
        if (filled < width) {
          Arrays.fill(block, first * width, (first + count) * width, 0);
        }
        for (int row = 0; row < count && filled > 0; row++) {
          int from = start + row * stride + columnBlock * width;
          System.arraycopy(slab, from, block, (first + row) * width, filled);
        }
      }
    }

    private boolean isOneAtom(int top, int count) {
      return terms.size() == 1
          && factors[0] == 1
          && terms.get(0).fills(coding.rows, coding.columns)
          && top + count <= coding.rows;
    }

    /** Returns some rows of the sum; those past its end are zero. */
    private int[] sum(int top, int count) {
      Block[] slabs = SLABS.get();
      Block sum = slabs[0].resize(count, coding.columns);
      if (isOneAtom(top, count)) {
        atoms.read(terms.get(0), top, count, sum.cells());
        return sum.cells();
      }
      sum.clear();
      for (int k = 0; k < factors.length; k++) {
        Term term = terms.get(k);
        int from = Math.max(top, term.row());
        int rows = Math.min(top + count, term.row() + term.rows()) - from;
        if (rows > 0 && term.atom() instanceof Atom.Checksum) {
          atoms.appendChecksums(term, sum, rows);
        } else if (rows > 0) {
          Block part = slabs[1].resize(rows, term.columns());
          atoms.read(term, from - term.row(), rows, part.cells());
          if (k == 0 && factors[k] == 1) {
            for (int row = 0; row < rows; row++) {
              int to = (from - top + row) * coding.columns + term.column();
              System.arraycopy(part.cells(), row * term.columns(), sum.cells(), to, term.columns());
            }
          } else {
            Arithmetic.addScaled(field, factors[k], part, sum, from - top, term.column());
          }
        }
      }
      return sum.cells();
    }
  }
}

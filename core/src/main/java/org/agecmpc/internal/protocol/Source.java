package org.agecmpc.internal.protocol;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.agecmpc.internal.expression.Atom;
import org.agecmpc.internal.expression.Term;
import org.agecmpc.internal.field.Field;
import org.agecmpc.internal.field.Masks;
import org.agecmpc.internal.number.Declaration;
import org.agecmpc.internal.number.Secret;
import org.jspecify.annotations.Nullable;

/** Phase 1: one input's owner turns its table into masked polynomials. Thread-safe. */
public final class Source {
  private final Prime prime;
  private final int input;
  private final Secret secret;
  private final Masks masks;
  private final Encoder encoder;
  private int @Nullable [] transposed;

  public Source(Prime prime, int input, Secret secret, Masks masks) {
    this.prime = prime;
    this.input = input;
    this.secret = secret;
    this.masks = masks;
    this.encoder = new Encoder(prime.field(), masks);
  }

  /**
   * Builds F(x) = Σ block·x^e + Σ mask·x^e for some share rows. Worker n gets F(αₙ). The masks are
   * fresh on every call, so all workers' pieces of these rows must come from one call.
   */
  public Polynomial share(Sharing sharing, int firstRow, int rows, Polynomial into) {
    Coding coding = sharing.coding();
    Objects.checkFromIndexSize(firstRow, rows, coding.shareRows());
    List<Term> terms = sharing.termsOf(input);
    int skipped = terms.isEmpty() ? coding.data.length : 0;
    into.reset(
        prime.field(),
        rows,
        coding.shareColumns(),
        worker -> Arrays.copyOfRange(prime.powers(sharing, worker), skipped, coding.terms()));
    if (!terms.isEmpty()) {
      encoder.appendData(coding, terms, this::read, firstRow, rows, into);
    }
    encoder.appendMasks(coding, rows, into);
    return into;
  }

  private void read(Term term, int firstRow, int rows, int[] into) {
    Field field = prime.field();
    Atom atom = term.atom();
    int columns = term.columns();
    if (atom instanceof Atom.Input && !term.transposed()) {
      secret.residues(field, firstRow, rows, into);
    } else if (atom instanceof Atom.Input) {
      System.arraycopy(transposed(), firstRow * columns, into, 0, rows * columns);
    } else if (atom instanceof Atom.Noise) {
      masks.fill(field, into, 0, rows * columns);
    } else if (atom instanceof Atom.Ones) {
      Arrays.fill(into, 0, rows * columns, 1);
    } else if (atom instanceof Atom.Known known) {
      for (int cell = 0; cell < rows * columns; cell++) {
        int row = firstRow + cell / columns;
        int column = cell % columns;
        BigDecimal value =
            term.transposed() ? known.matrix().get(column, row) : known.matrix().get(row, column);
        into[cell] = field.reduce(value.stripTrailingZeros());
      }
    } else {
      Arrays.fill(into, 0, rows * columns, 0);
      for (int row = firstRow; row < firstRow + rows; row++) {
        int diagonal = atom instanceof Atom.Keys ? secret.keys().limb(row / columns) : 1;
        into[(row - firstRow) * columns + row % columns] = field.reduce(diagonal);
      }
    }
  }

  private synchronized int[] transposed() {
    if (transposed == null) {
      Declaration declared = prime.plan().circuit().inputs().get(input);
      int rows = declared.rows();
      int columns = declared.columns().size();
      int[] all = new int[Math.multiplyExact(rows, columns)];
      int step = Math.min(rows, Math.max(16, (1 << 15) / columns));
      int[] slab = new int[step * columns];
      for (int top = 0; top < rows; top += step) {
        int count = Math.min(step, rows - top);
        secret.residues(prime.field(), top, count, slab);
        for (int column = 0; column < columns; column++) {
          for (int row = 0; row < count; row++) {
            all[column * rows + top + row] = slab[row * columns + column];
          }
        }
      }
      transposed = all;
    }
    return transposed;
  }
}

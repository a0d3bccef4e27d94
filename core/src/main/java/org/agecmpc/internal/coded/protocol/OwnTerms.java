package org.agecmpc.internal.coded.protocol;

import java.util.Arrays;
import org.agecmpc.internal.coded.expression.Atom;
import org.agecmpc.internal.coded.expression.Term;
import org.agecmpc.internal.field.Block;
import org.agecmpc.internal.field.Field;
import org.agecmpc.internal.table.plain.Declaration;
import org.agecmpc.internal.table.plain.Secret;
import org.jspecify.annotations.Nullable;

/**
 * The residues of the terms that one table gives, with what one prime's terms share. Thread-safe.
 */
final class OwnTerms {
  private final Plan plan;
  private final int input;
  private final Secret secret;

  /** The prime of what is kept below. */
  private int keptFor = -1;

  private int @Nullable [] transposed;
  private @Nullable Block gram;

  OwnTerms(Plan plan, int input, Secret secret) {
    this.plan = plan;
    this.input = input;
    this.secret = secret;
  }

  /** Writes some rows of a term's atom, which is anything but noise or a product. */
  void read(Prime prime, Term term, int firstRow, int rows, int[] into) {
    Field field = prime.field();
    Atom atom = term.atom();
    int columns = term.columns();
    if (atom instanceof Atom.Input && !term.transposed()) {
      secret.residues(field, firstRow, rows, into);
    } else if (atom instanceof Atom.Input) {
      System.arraycopy(transposed(prime), firstRow * columns, into, 0, rows * columns);
    } else if (atom instanceof Atom.OwnProduct own) {
      readOwnProduct(own, gram(prime), firstRow, rows, columns, into);
    } else if (atom instanceof Atom.Keys) {
      Arrays.fill(into, 0, rows * columns, 0);
      for (int row = firstRow; row < firstRow + rows; row++) {
        int limb = secret.keys().limb(row / columns);
        into[(row - firstRow) * columns + row % columns] = field.reduce(limb);
      }
    } else {
      prime.readPublic(term, firstRow, rows, into);
    }
  }

  private static void readOwnProduct(
      Atom.OwnProduct own, Block gram, int firstRow, int rows, int columns, int[] into) {
    if (own.leftOnes() || own.rightOnes()) {
      System.arraycopy(gram.cells(), 1 + firstRow, into, 0, rows * columns);
      return;
    }
    for (int row = 0; row < rows; row++) {
      int from = (1 + firstRow + row) * gram.columns() + 1;
      System.arraycopy(gram.cells(), from, into, row * columns, columns);
    }
  }

  private void keepFor(Prime prime) {
    if (keptFor != prime.index()) {
      keptFor = prime.index();
      transposed = null;
      gram = null;
    }
  }

  private synchronized Block gram(Prime prime) {
    keepFor(prime);
    if (gram == null) {
      Field field = prime.field();
      int rows = plan.inputs().get(input).rows();
      gram =
          secret
              .ownGram(field)
              .or(() -> secret.quickGram(field))
              .orElseGet(() -> OwnGram.of(plan, input, field, secret, 0, rows));
    }
    return gram;
  }

  private synchronized int[] transposed(Prime prime) {
    keepFor(prime);
    if (transposed == null) {
      Declaration declared = plan.inputs().get(input);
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

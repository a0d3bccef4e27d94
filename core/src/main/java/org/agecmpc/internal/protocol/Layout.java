package org.agecmpc.internal.protocol;

import java.util.ArrayList;
import java.util.List;
import org.agecmpc.Exchange;
import org.agecmpc.internal.code.Code;
import org.agecmpc.internal.code.DegreeTable;
import org.agecmpc.internal.expression.Atom;
import org.agecmpc.internal.expression.Circuit;
import org.agecmpc.internal.expression.Linear;
import org.agecmpc.internal.expression.Product;
import org.agecmpc.internal.expression.Term;

/** Gives every operand, product and output of a circuit its coding under a degree table. */
final class Layout {
  final List<Step> steps = new ArrayList<>();
  final List<Sharing> outputs = new ArrayList<>();
  final List<Sharing> sharings = new ArrayList<>();

  private final Circuit circuit;
  private final DegreeTable table;
  private final boolean aligned;

  Layout(Circuit circuit, Code code) {
    this.circuit = circuit;
    this.table = code.table();
    this.aligned = code.exchange() == Exchange.ALIGNED;
    for (Product product : circuit.products()) {
      addStep(product);
    }
    addOutput(circuit.result().form());
    if (circuit.keyCheck().isPresent()) {
      addOutput(circuit.keyCheck().get());
    }
  }

  /**
   * A table keeps apart only sums over all s row blocks, so an entry-wise product uses one row
   * block and reads the wanted cells (i, i).
   */
  private void addStep(Product product) {
    int t = table.t();
    int s = product.entrywise() ? 1 : table.s();
    int[] left = new int[s * t];
    int[] right = new int[s * t];
    int[] diagonal = new int[t];
    for (int i = 0; i < t; i++) {
      diagonal[i] = table.wanted(i, i);
      for (int j = 0; j < s; j++) {
        left[j * t + i] = table.dataA(i, j);
        right[j * t + i] = table.dataB(j, i);
      }
    }
    Coding result =
        product.entrywise()
            ? new Coding(product.rows(), product.columns(), 1, t, false, diagonal, new int[0])
            : new Coding(product.rows(), product.columns(), t, t, false, wanted(table), new int[0]);
    Sharing a = operand(product.left(), s, left, table.maskA());
    Sharing b = operand(product.right(), s, right, table.maskB());
    steps.add(new Step(steps.size(), a, b, product.entrywise(), result));
  }

  private Sharing operand(Linear form, int s, int[] data, int[] masks) {
    Coding coding = new Coding(form.rows(), form.columns(), s, table.t(), true, data, masks);
    Sharing sharing = new Sharing(sharings.size(), coding, form, circuit, false, false);
    sharings.add(sharing);
    return sharing;
  }

  /**
   * An aligned output has the coding of H, with noise on the garbage exponents. Those include a
   * shifted copy of A's mask exponents, so the proof for A's shares covers it too.
   */
  private void addOutput(Linear form) {
    int t = table.t();
    int[] data = aligned ? wanted(table) : run(0, t * t);
    int[] masks = aligned && table.z() > 0 ? table.garbage() : run(t * t, table.z());
    Coding coding = new Coding(form.rows(), form.columns(), t, t, false, data, masks);
    Sharing sharing = new Sharing(sharings.size(), coding, form, circuit, true, aligned);
    for (Term term : sharing.direct) {
      Step step = steps.get(((Atom.Held) term.atom()).product());
      sharing.needsFreshNoise |= aligned && masks.length > 0 && step.isReshared();
    }
    sharings.add(sharing);
    outputs.add(sharing);
  }

  /** The exponents of the polynomial that the master interpolates. */
  int[] answerExponents() {
    return aligned ? table.sums() : run(0, answersNeeded());
  }

  int answersNeeded() {
    return aligned ? table.workers() : table.t() * table.t() + table.z();
  }

  /** The exponent of block (i, l) of a product, at i·t + l. */
  static int[] wanted(DegreeTable table) {
    int t = table.t();
    int[] wanted = new int[t * t];
    for (int block = 0; block < wanted.length; block++) {
      wanted[block] = table.wanted(block / t, block % t);
    }
    return wanted;
  }

  private static int[] run(int first, int count) {
    int[] exponents = new int[count];
    for (int i = 0; i < count; i++) {
      exponents[i] = first + i;
    }
    return exponents;
  }
}

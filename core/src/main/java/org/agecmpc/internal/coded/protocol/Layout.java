package org.agecmpc.internal.coded.protocol;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.agecmpc.Exchange;
import org.agecmpc.internal.coded.code.Code;
import org.agecmpc.internal.coded.code.DegreeTable;
import org.agecmpc.internal.coded.expression.Atom;
import org.agecmpc.internal.coded.expression.Checksums;
import org.agecmpc.internal.coded.expression.Circuit;
import org.agecmpc.internal.coded.expression.Guard;
import org.agecmpc.internal.coded.expression.Linear;
import org.agecmpc.internal.coded.expression.Product;
import org.agecmpc.internal.coded.expression.Term;
import org.agecmpc.internal.coded.expression.Tile;
import org.agecmpc.internal.table.plain.Declaration;

/** Gives every operand, product and output of a circuit its coding under a degree table. */
final class Layout {
  final List<Step> steps = new ArrayList<>();
  final List<Sharing> outputs = new ArrayList<>();
  final List<Sharing> sharings = new ArrayList<>();

  /**
   * By output, its tile of the result. Any seeds of checksums follow, and then the check of keys.
   */
  final List<Tile> tiles = new ArrayList<>();

  /** The tiles that the master forms alone. */
  final List<Tile> publicTiles = new ArrayList<>();

  /** By input, the output that holds the seed of its checksums. */
  final Map<Integer, Integer> seedOutputs = new TreeMap<>();

  final int inputs;
  private final DegreeTable table;
  private final boolean aligned;
  private final boolean lean;
  private final Map<List<Object>, Sharing> operands = new HashMap<>();

  private Layout(int inputs, Code code, boolean lean) {
    this.inputs = inputs;
    this.table = code.table();
    this.aligned = code.exchange() == Exchange.ALIGNED;
    this.lean = lean;
  }

  static Layout of(Circuit circuit, Code code, boolean lean) {
    Layout layout = new Layout(circuit.inputs().size(), code, lean);
    circuit.products().forEach(layout::addStep);
    boolean allPublic = circuit.tiles().stream().allMatch(tile -> tile.form().isPublic());
    for (Tile tile : circuit.tiles()) {
      if (tile.form().isPublic() && !allPublic) {
        layout.publicTiles.add(tile);
      } else {
        layout.tiles.add(tile);
        layout.addOutput(tile.form(), tile.guard() instanceof Guard.Surplus);
      }
    }
    if (circuit.checksums().isPresent()) {
      layout.addSeeds(circuit.checksums().get());
    }
    circuit.keyCheck().ifPresent(check -> layout.addOutput(check, false));
    return layout;
  }

  /** Each seed is an output of its own, so that no other source has a part in it. */
  private void addSeeds(Checksums size) {
    for (Tile tile : tiles) {
      for (int owner : tile.guard().owners()) {
        if (seedOutputs.putIfAbsent(owner, outputs.size()) == null) {
          addOutput(Linear.of(new Atom.ChecksumSeed(owner), false, 1, size.seedDigits()), true);
        }
      }
    }
  }

  /**
   * Sharing k is input k as a right factor, and there is nothing else. At s = t = 1 that is a
   * Shamir sharing.
   */
  static Layout ofTables(List<Declaration> tables, Code code) {
    Layout layout = new Layout(tables.size(), code, true);
    DegreeTable table = code.table();
    int[] blocks = Arrays.stream(table.dataB()).flatMapToInt(Arrays::stream).toArray();
    for (int input = 0; input < tables.size(); input++) {
      int rows = tables.get(input).rows();
      int columns = tables.get(input).columns().size();
      Term whole = new Term(new Atom.Input(input), false, BigDecimal.ONE, 0, 0, rows, columns);
      layout.operand(new Linear(rows, columns, List.of(whole)), table.s(), blocks, table.maskB());
    }
    return layout;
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
    Sharing sharing = new Sharing(sharings.size(), coding, form, this, false, false, lean);
    // One sharing serves every product that wants this matrix in this coding.
    if (lean && !sharing.isReshared() && !form.hasNoise()) {
      List<Object> key = List.of(form, s, Arrays.toString(coding.exponents()));
      Sharing earlier = operands.putIfAbsent(key, sharing);
      if (earlier != null) {
        return earlier;
      }
    }
    sharings.add(sharing);
    return sharing;
  }

  /**
   * An aligned output has the coding of H, with noise on the garbage exponents. Those include a
   * shifted copy of A's mask exponents, so the proof for A's shares covers it too.
   *
   * @param surplus whether surplus answers check it, which takes the shorter coding
   */
  private void addOutput(Linear form, boolean surplus) {
    boolean likeH = aligned && !surplus;
    int t = table.t();
    int[] data = likeH ? wanted(table) : run(0, t * t);
    int[] masks = likeH && table.z() > 0 ? table.garbage() : run(t * t, table.z());
    Coding coding = new Coding(form.rows(), form.columns(), t, t, false, data, masks);
    Sharing sharing = new Sharing(sharings.size(), coding, form, this, true, likeH, lean);
    sharing.hasSurplus = surplus;
    sharing.additive = lean && !aligned && t == 1 && sharing.isReshared();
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

package org.agecmpc.internal.coded.protocol;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.agecmpc.internal.coded.expression.Atom;
import org.agecmpc.internal.coded.expression.Linear;
import org.agecmpc.internal.coded.expression.Term;

/**
 * One matrix on its way to the workers, as an operand of a product or as an output. Every
 * contributor masks its own part afresh, and a worker's share is the sum of the pieces it receives.
 */
public final class Sharing {
  private final int id;
  private final Coding coding;
  private final boolean output;
  private final boolean aligned;
  private final Map<Integer, List<Term>> bySource = new TreeMap<>();

  /** Products that already have the output's layout, so that a worker needs only to scale its H. */
  final List<Term> direct = new ArrayList<>();

  /** Products that must be cut anew. */
  final List<Term> recoded = new ArrayList<>();

  /**
   * Whether an aligned output adds a product whose garbage differs from round to round. Under the
   * sources' noise alone, two rounds' answers would subtract to that garbage, which leaks.
   */
  boolean needsFreshNoise;

  /** Public terms that each worker evaluates for itself. */
  final List<Term> known = new ArrayList<>();

  /** Whether each member answers with its term of the sum, under a sharing of zero. */
  boolean additive;

  /** Whether z more workers must answer than it has coefficients, so that any z errors show. */
  boolean hasSurplus;

  /**
   * Sorts the terms of a matrix by who contributes them.
   *
   * @param lean whether workers evaluate public terms themselves, rather than get them from a
   *     source
   */
  Sharing(
      int id,
      Coding coding,
      Linear form,
      Layout layout,
      boolean output,
      boolean aligned,
      boolean lean) {
    this.id = id;
    this.coding = coding;
    this.output = output;
    this.aligned = aligned;
    for (Term term : form.terms()) {
      if (term.atom() instanceof Atom.Held held) {
        boolean fits =
            output
                && term.fills(form.rows(), form.columns())
                && !layout.steps.get(held.product()).entrywise();
        (fits ? direct : recoded).add(term);
      } else if (term.atom() instanceof Atom.Owned owned) {
        enlist(owned.input()).add(term);
      } else {
        known.add(term);
      }
    }
    // Every source sends noise, so that none can strip it for a master it colludes with.
    for (int input = 0; aligned && coding.masks.length > 0 && input < layout.inputs; input++) {
      enlist(input);
    }
    for (Term term : form.terms()) {
      // Checksums cover the public terms too, so their owner adds those, and before them.
      if (term.atom() instanceof Atom.Checksum checksum) {
        enlist(checksum.input()).addAll(0, known);
        known.clear();
      }
    }
    if (!lean && !known.isEmpty()) {
      enlist(bySource.isEmpty() ? 0 : sources().get(0)).addAll(known);
      known.clear();
    }
  }

  private List<Term> enlist(int input) {
    bySource.putIfAbsent(input, new ArrayList<>());
    return termsOf(input);
  }

  /** The position in {@link Plan#sharings}. */
  public int id() {
    return id;
  }

  public Coding coding() {
    return coding;
  }

  /** Whether the master, rather than a product, gets this matrix. */
  public boolean isOutput() {
    return output;
  }

  /** The inputs whose sources send a piece to every worker, in ascending order. */
  public List<Integer> sources() {
    return List.copyOf(bySource.keySet());
  }

  /** Whether every member of the round sends a piece, which takes an exchange between workers. */
  public boolean isReshared() {
    return !recoded.isEmpty() || (!aligned && !direct.isEmpty()) || needsFreshNoise;
  }

  /** Whether the workers' products go into it, so that all N have a part in it. */
  public boolean isOfProducts() {
    return !direct.isEmpty() || !recoded.isEmpty();
  }

  /** Whether this is an output in the coding of H itself, so that each worker adds its own H. */
  boolean isAligned() {
    return aligned;
  }

  /**
   * Whether share rows from r on need only the input's rows from r·rowBlocks on, in step. If not, a
   * source needs other rows, its whole table or its key digest.
   */
  public boolean streams(int input) {
    for (Term term : termsOf(input)) {
      boolean inStep = coding.interleaved && !term.transposed() && term.row() == 0;
      if (term.atom() instanceof Atom.Keys
          || term.atom() instanceof Atom.OwnProduct
          || (term.atom() instanceof Atom.Input && !inStep)) {
        return false;
      }
    }
    return true;
  }

  /** Whether a source's piece depends on the cells of its table. */
  public boolean reads(int input) {
    return termsOf(input).stream()
        .anyMatch(
            term -> term.atom() instanceof Atom.Input || term.atom() instanceof Atom.OwnProduct);
  }

  /** Whether a source's piece holds cells of its table, and not just sums over its rows. */
  public boolean holdsCells(int input) {
    return termsOf(input).stream().anyMatch(term -> term.atom() instanceof Atom.Input);
  }

  /** Whether a source's piece holds the Gram matrix of its own table. */
  boolean squares(int input) {
    Atom gram = new Atom.OwnProduct(input, false, false);
    return termsOf(input).stream().anyMatch(term -> term.atom().equals(gram));
  }

  /** Whether a source has to hold its whole table, transposed, to make its piece. */
  boolean transposes(int input) {
    for (Term term : termsOf(input)) {
      if (term.transposed() && term.atom() instanceof Atom.Input) {
        return true;
      }
    }
    return false;
  }

  List<Term> termsOf(int input) {
    return bySource.getOrDefault(input, List.of());
  }
}

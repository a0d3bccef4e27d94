package org.agecmpc.internal.protocol;

import java.math.BigInteger;
import java.util.List;
import org.agecmpc.BadInputException;
import org.agecmpc.Options;
import org.agecmpc.internal.code.Code;
import org.agecmpc.internal.code.Planner;
import org.agecmpc.internal.code.Points;
import org.agecmpc.internal.expression.Atom;
import org.agecmpc.internal.expression.Circuit;
import org.agecmpc.internal.expression.Linear;
import org.agecmpc.internal.expression.Term;

/**
 * Everything public about a job: a circuit laid out on a code, with proved points for enough
 * primes. It is a function of its arguments, so all parties derive the same one.
 */
public final class Plan {
  /** The most cells of a result or of a worker's block: the limit of an array. */
  public static final int MAX_CELLS = 1 << 30;

  private final Circuit circuit;
  private final Layout layout;
  private final Code code;
  private final boolean modular;
  private final List<Points> points;

  /** Chooses the code and proves it, or throws. */
  public static Plan of(Circuit circuit, Options options) {
    return new Plan(circuit, Planner.choose(options), options.modulus().isPresent());
  }

  /**
   * Proves a chosen code for the circuit, or throws.
   *
   * @param modular whether the code has a fixed modulus, in whose field the result stays
   */
  public Plan(Circuit circuit, Code code, boolean modular) {
    this.circuit = circuit;
    this.code = code;
    this.modular = modular;
    if (modular && !circuit.result().extent().isIntegral()) {
      throw new BadInputException(
          "--modulus computes with integers, but there are decimals; scale them away, round them"
              + " with --decimals 0, or leave out --modulus");
    }
    if (modular && circuit.keyCheck().isPresent()) {
      throw new BadInputException("--key needs the plan's own primes; leave out --modulus");
    }
    if (!modular) {
      circuit.result().extent().requireWithinLimit();
    }
    this.layout = new Layout(circuit, code);
    Linear result = circuit.result().form();
    requireArray((long) result.rows() * result.columns(), "the result");
    for (Step step : steps()) {
      requireArray(step.result().shareCells(), "a worker's block of a product");
    }
    this.points = code.points(range(circuit));
  }

  /** Results lie in −bound..bound, so the primes' product must exceed this. */
  static BigInteger range(Circuit circuit) {
    return circuit.result().extent().bound().shiftLeft(1).max(BigInteger.ONE);
  }

  private static void requireArray(long cells, String what) {
    if (cells > MAX_CELLS) {
      throw new BadInputException(
          what
              + " would have "
              + cells
              + " cells, but the limit is "
              + MAX_CELLS
              + "; compute it for some columns at a time");
    }
  }

  public Circuit circuit() {
    return circuit;
  }

  public Code code() {
    return code;
  }

  boolean isModular() {
    return modular;
  }

  Layout layout() {
    return layout;
  }

  /** The proved points, one set per prime. */
  public List<Points> points() {
    return points;
  }

  /** The products, each after those that it needs. */
  public List<Step> steps() {
    return layout.steps;
  }

  /** What the master gets: the result, and then the check of keys if there is one. */
  public List<Sharing> outputs() {
    return layout.outputs;
  }

  /** The operands of all steps, and then the outputs. */
  public List<Sharing> sharings() {
    return layout.sharings;
  }

  /** How many answers the master needs: N when aligned, and t²+z after a reshare. */
  public int answersNeeded() {
    return layout.answersNeeded();
  }

  /** The number of times in a row that workers send to each other. */
  public int exchanges() {
    int[] before = new int[sharings().size()];
    int most = 0;
    for (Sharing sharing : sharings()) {
      int deepest = 0;
      for (List<Term> terms : List.of(sharing.direct, sharing.recoded)) {
        for (Term term : terms) {
          Step step = steps().get(((Atom.Held) term.atom()).product());
          deepest =
              Math.max(deepest, Math.max(before[step.left().id()], before[step.right().id()]));
        }
      }
      before[sharing.id()] = deepest + (sharing.isReshared() ? 1 : 0);
      most = Math.max(most, before[sharing.id()]);
    }
    return most;
  }
}

package org.agecmpc.internal.matrix;

import java.math.BigInteger;
import java.util.IdentityHashMap;
import java.util.Objects;
import org.agecmpc.internal.coded.expression.Expr;
import org.agecmpc.internal.mpc.Division;
import org.agecmpc.internal.mpc.Signs;
import org.agecmpc.internal.table.plain.Extent;

/**
 * The pass for primes. A polynomial's operands need the primes that its reader wants. A step, or a
 * product with a stored model, takes the fewest that hold its operand, and gives its value in any.
 * So the first layers of a network do not pay for the digits of the last.
 */
public final class Demand {
  private final Program program;
  private final int z;
  private final IdentityHashMap<Expr, BigInteger> wanted = new IdentityHashMap<>();

  public Demand(Program program, int z) {
    this.program = program;
    this.z = z;
    wanted.put(program.root, program.extent(program.root).units().shiftLeft(1).max(BigInteger.ONE));
    for (int at = program.nodes.size() - 1; at >= 0; at--) {
      Expr node = program.nodes.get(at);
      BigInteger range = working(node);
      node.operands().forEach(operand -> wanted.merge(operand, range, BigInteger::max));
    }
  }

  /** What the primes that a node is read in must exceed. */
  BigInteger wanted(Expr node) {
    return Objects.requireNonNull(wanted.get(node));
  }

  /** The same for the primes that it reads its operands in. */
  BigInteger working(Expr node) {
    if (!(node instanceof Expr.Step) && program.modelIn(node).isEmpty()) {
      return wanted(node);
    }
    Extent operand = program.extent(node.operands().get(0));
    BigInteger units = operand.units();
    if (node instanceof Expr.Rounded rounded) {
      int dropped = operand.decimals() - rounded.decimals();
      return dropped <= 0 ? wanted(node) : Division.range(units, BigInteger.TEN.pow(dropped), z);
    } else if (node instanceof Expr.Argmax) {
      return Signs.range(units.shiftLeft(1))
          .max(Division.roughRange(program.extent(node).units(), z));
    }
    return node instanceof Expr.Step
        ? Signs.range(units).max(Division.roughRange(units, z))
        : Division.roughRange(units, z);
  }

  /** What all the round's primes must exceed. */
  public BigInteger range() {
    return wanted.values().stream().reduce(BigInteger.ONE, BigInteger::max);
  }

  /** The same for those of one input's shares. */
  public BigInteger ofInput(int input) {
    return program.nodes.stream()
        .filter(node -> program.placeOf(node).filter(place -> place.input() == input).isPresent())
        .map(this::wanted)
        .reduce(BigInteger.ONE, BigInteger::max);
  }
}

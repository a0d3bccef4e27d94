package org.agecmpc.internal.mpc;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One bit of every row, in a circuit that is not evaluated yet. Constants fold away as it is built,
 * and gates that no output needs are never computed.
 */
final class Gate {
  /** What a gate does. A leaf has its shares, or is a constant. */
  enum Kind {
    LEAF,
    NOT,
    XOR,
    AND
  }

  static final Gate ZERO = new Gate(Kind.LEAF, List.of(), null);
  static final Gate ONE = new Gate(Kind.NOT, List.of(ZERO), null);

  final Kind kind;
  final List<Gate> inputs;

  /** The most ANDs on a way from a leaf, each of which is one trip. */
  final int depth;

  final int @Nullable [][] shares;

  private Gate(Kind kind, List<Gate> inputs, int @Nullable [][] shares) {
    this.kind = kind;
    this.inputs = inputs;
    this.shares = shares;
    int deepest = 0;
    for (Gate input : inputs) {
      deepest = Math.max(deepest, input.depth);
    }
    this.depth = deepest + (kind == Kind.AND ? 1 : 0);
  }

  static Gate leaf(int[][] shares) {
    return new Gate(Kind.LEAF, List.of(), shares);
  }

  Gate not() {
    if (equals(ZERO)) {
      return ONE;
    }
    return kind == Kind.NOT ? inputs.get(0) : new Gate(Kind.NOT, List.of(this), null);
  }

  Gate xor(Gate other) {
    if (other.isConstant()) {
      return other.equals(ZERO) ? this : not();
    }
    return isConstant() ? other.xor(this) : new Gate(Kind.XOR, List.of(this, other), null);
  }

  Gate and(Gate other) {
    if (other.isConstant()) {
      return other.equals(ZERO) ? ZERO : this;
    }
    return isConstant() ? other.and(this) : new Gate(Kind.AND, List.of(this, other), null);
  }

  private boolean isConstant() {
    return equals(ZERO) || equals(ONE);
  }
}

package org.agecmpc.internal.mpc;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One bit of every row, in a circuit that is not evaluated yet. Constants fold away as it is built,
 * and gates that no output needs are never computed.
 */
final class BitGate {
  /** What a gate does. A leaf has its shares, or is a constant. */
  enum Kind {
    LEAF,
    NOT,
    XOR,
    AND
  }

  static final BitGate ZERO = new BitGate(Kind.LEAF, List.of(), null);
  static final BitGate ONE = new BitGate(Kind.NOT, List.of(ZERO), null);

  final Kind kind;
  final List<BitGate> inputs;

  /** The most ANDs on a way from a leaf, each of which is one trip. */
  final int depth;

  final int @Nullable [][] shares;

  private BitGate(Kind kind, List<BitGate> inputs, int @Nullable [][] shares) {
    this.kind = kind;
    this.inputs = inputs;
    this.shares = shares;
    int deepest = 0;
    for (BitGate input : inputs) {
      deepest = Math.max(deepest, input.depth);
    }
    this.depth = deepest + (kind == Kind.AND ? 1 : 0);
  }

  static BitGate leaf(int[][] shares) {
    return new BitGate(Kind.LEAF, List.of(), shares);
  }

  BitGate not() {
    if (equals(ZERO)) {
      return ONE;
    }
    return kind == Kind.NOT ? inputs.get(0) : new BitGate(Kind.NOT, List.of(this), null);
  }

  BitGate xor(BitGate other) {
    if (other.isConstant()) {
      return other.equals(ZERO) ? this : not();
    }
    return isConstant() ? other.xor(this) : new BitGate(Kind.XOR, List.of(this, other), null);
  }

  BitGate and(BitGate other) {
    if (other.isConstant()) {
      return other.equals(ZERO) ? ZERO : this;
    }
    return isConstant() ? other.and(this) : new BitGate(Kind.AND, List.of(this, other), null);
  }

  private boolean isConstant() {
    return equals(ZERO) || equals(ONE);
  }
}

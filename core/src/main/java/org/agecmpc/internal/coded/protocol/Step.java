package org.agecmpc.internal.coded.protocol;

/**
 * One product as the workers see it. Its two operands have the same number of share rows.
 *
 * @param index the position in {@link Plan#steps}
 * @param result where the blocks of the product sit in H
 */
public record Step(int index, Sharing left, Sharing right, boolean entrywise, Coding result) {
  /** Whether both operands are one sharing, so that H is symmetric. */
  public boolean isSquare() {
    return left.equals(right);
  }

  /** The columns of the wider operand's share. */
  public int width() {
    return Math.max(left.coding().shareColumns(), right.coding().shareColumns());
  }

  /** Whether the product needs earlier ones, and so belongs to one round. */
  public boolean isReshared() {
    return left.isReshared() || right.isReshared();
  }
}

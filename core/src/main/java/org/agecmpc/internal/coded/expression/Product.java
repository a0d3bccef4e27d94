package org.agecmpc.internal.coded.expression;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One multiplication by the workers: leftᵀ·right, or the two entry by entry. */
public record Product(Linear left, Linear right, boolean entrywise) {
  public int rows() {
    return entrywise ? left.rows() : left.columns();
  }

  public int columns() {
    return right.columns();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Product that
        && left.equals(that.left)
        && right.equals(that.right)
        && entrywise == that.entrywise;
  }

  @Override
  public int hashCode() {
    return Objects.hash(left, right, entrywise);
  }
}

package org.agecmpc.internal.coded.expression;

import org.agecmpc.Matrix;
import org.jspecify.annotations.Nullable;

/** A matrix that one kind of party can produce without help. */
public sealed interface Atom {
  /** An atom that only the source of one input has. */
  sealed interface Owned extends Atom {
    int input();
  }

  /** A private input. */
  record Input(int input) implements Owned {
    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Input that && input == that.input;
    }

    @Override
    public int hashCode() {
      return input;
    }
  }

  /**
   * A block of [1 X]ᵀ[1 X], which the owner of X computes alone.
   *
   * @param leftOnes whether the left factor is the column of ones, rather than X
   */
  record OwnProduct(int input, boolean leftOnes, boolean rightOnes) implements Owned {
    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof OwnProduct that
          && input == that.input
          && leftOnes == that.leftOnes
          && rightOnes == that.rightOnes;
    }

    @Override
    public int hashCode() {
      return 4 * input + (leftOnes ? 2 : 0) + (rightOnes ? 1 : 0);
    }
  }

  /** Uniform residues that an input's source draws anew for each term, so no two are alike. */
  record Noise(int input) implements Owned {}

  /** The limbs of an input's key digest, each times an identity matrix, stacked. */
  record Keys(int input) implements Owned {}

  /**
   * Checksums of the first columns of the sum that it stands in, all of which are this input's or
   * public. It comes after their terms.
   *
   * @param which {@link #ALL} for those columns times the owner's secret U, or else the number in
   *     U's first row that they are a multiple by
   */
  record Checksum(int input, int which) implements Owned {
    public static final int ALL = -1;

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Checksum that && input == that.input && which == that.which;
    }

    @Override
    public int hashCode() {
      return 64 * input + which;
    }
  }

  /** The digits of the seed of an owner's checksums, in one row. */
  record ChecksumSeed(int input) implements Owned {}

  /** A public matrix. */
  record Known(Matrix matrix) implements Atom {}

  /** A public matrix of ones. */
  record Ones() implements Atom {
    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Ones;
    }

    @Override
    public int hashCode() {
      return -1;
    }
  }

  /** A public identity matrix. */
  record Identity() implements Atom {}

  /** An earlier product, which the workers hold in coded form. Never transposed. */
  record Held(int product) implements Atom {
    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Held that && product == that.product;
    }

    @Override
    public int hashCode() {
      return product;
    }
  }
}

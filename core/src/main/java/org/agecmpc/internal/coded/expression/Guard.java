package org.agecmpc.internal.coded.expression;

import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;

/** What shows the master that one tile is right. Owners are given as their inputs' numbers. */
public sealed interface Guard {

  /** Those whose secret checksums the master needs. */
  default List<Integer> owners() {
    return List.of();
  }

  /** Nothing does. */
  record None() implements Guard {}

  /** The sources share the tile themselves, and z more workers answer than it takes to decode. */
  record Surplus() implements Guard {}

  /**
   * The tile Y has the rows UᵀY below it and the columns YV beside it.
   *
   * @param rows those of Y
   * @param left the owner of U
   * @param right the owner of V
   */
  record Border(int rows, int columns, OptionalInt left, OptionalInt right) implements Guard {
    @Override
    public List<Integer> owners() {
      return IntStream.concat(left.stream(), right.stream()).boxed().toList();
    }
  }

  /**
   * The tile is followed by its multiples by each owner's secret numbers.
   *
   * @param columns those of the tile alone
   */
  record Multiples(int columns, List<Integer> owners) implements Guard {}
}

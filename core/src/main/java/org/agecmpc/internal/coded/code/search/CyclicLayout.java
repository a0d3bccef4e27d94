package org.agecmpc.internal.coded.code.search;

import org.agecmpc.internal.coded.code.DegreeTable;
import org.agecmpc.internal.coded.code.Exponents;
import org.agecmpc.internal.coded.code.Shape;

/**
 * The data of a cyclic table: A at i + jx and B at lw − kx, so that Y is at i + lw, all modulo q.
 * Multiplying every exponent by a unit only permutes the points, so the step of i is 1.
 */
public record CyclicLayout(Shape shape, int q, int x, int w) {
  public DegreeTable table(int[] maskA, int[] maskB) {
    return new DegreeTable(
        Exponents.grid(0, shape.t(), 1, shape.s(), x, q),
        Exponents.grid(0, shape.s(), -x, shape.t(), w, q),
        maskA,
        maskB,
        q);
  }

  public DegreeTable table(int firstA, int stepA, int firstB, int stepB) {
    return table(
        Exponents.progression(firstA, stepA, shape.z(), q),
        Exponents.progression(firstB, stepB, shape.z(), q));
  }
}

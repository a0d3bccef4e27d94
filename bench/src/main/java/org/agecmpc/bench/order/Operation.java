package org.agecmpc.bench.order;

import java.math.BigInteger;
import java.util.List;
import java.util.function.Function;
import org.agecmpc.Options;
import org.agecmpc.internal.coded.code.Code;
import org.agecmpc.internal.coded.code.Planner;
import org.agecmpc.internal.mpc.Basis;
import org.agecmpc.internal.mpc.Bits;
import org.agecmpc.internal.mpc.Conversion;
import org.agecmpc.internal.mpc.Evaluator;
import org.agecmpc.internal.mpc.Residues;
import org.agecmpc.internal.mpc.Signs;
import org.agecmpc.internal.mpc.Sorting;

/** What is measured, on columns of signed 32-bit integers at z = 1. */
enum Operation {
  COMPARE,
  SORT;

  static final BigInteger BOUND = BigInteger.ONE.shiftLeft(31);

  private static final int Z = 1;
  private static final Code CODE = Planner.choose(Options.defaults().withScheme("bgw").withZ(Z));

  int columns() {
    return this == COMPARE ? 2 : 1;
  }

  /** The fewest primes that it needs, of the size that jobs on whole shares use. */
  Basis basis(int rows) {
    BigInteger range =
        this == COMPARE ? Signs.range(BOUND.shiftLeft(1)) : Sorting.range(BOUND, rows, Z);
    return new Basis(Z, CODE.points(range));
  }

  /** Computes shares of the result, and returns how a later round makes residues of them. */
  Function<Evaluator, Residues> run(Evaluator evaluator, List<Residues> columns) {
    Residues first = columns.get(0);
    if (this == COMPARE) {
      Bits less = evaluator.evaluate(Signs.isLess(evaluator, first, columns.get(1)));
      return later -> Conversion.toResidues(later, less, later.basis());
    }
    Residues sorted = Sorting.sort(evaluator, columns, first.columns(0, 0));
    return later -> sorted;
  }
}

package org.agecmpc.internal.mpc;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.BinaryOperator;
import org.agecmpc.internal.field.Arithmetic;
import org.agecmpc.internal.field.Field;
import org.agecmpc.internal.party.WrongAnswerException;

/**
 * Shared answers of yes or no. A verdict is zero in every prime for no, and in none for yes. Before
 * anybody sees one, it is multiplied by a fresh random unit, as by Bar-Ilan and Beaver (1989),
 * which leaves nothing of it but the answer. No step can err by chance.
 */
public final class Verdicts {
  private Verdicts() {}

  /**
   * What the master gets of a {@link #release}.
   *
   * @param passed the rows whose verdict is yes
   * @param values row by row; zeros in the other rows
   */
  public record Released(BitSet passed, List<BigInteger> values) {}

  /** Yes where a or b is: x² − ny² is zero only at x = y = 0, if n is no square. */
  static Residues either(Evaluator evaluator, Residues a, Residues b) {
    Residues squares = evaluator.times(b, b);
    for (int prime = 0; prime < a.basis().primes(); prime++) {
      Field field = a.basis().field(prime);
      Arithmetic.scale(field, nonSquare(field), squares.cells[prime], 0, squares.size());
    }
    return evaluator.reshare(evaluator.times(a, a).minus(squares.unbounded()));
  }

  private static int nonSquare(Field field) {
    int n = 2;
    while (field.power(n, field.prime() / 2) == 1) {
      n++;
    }
    return n;
  }

  /** For each column, yes if all its rows are. The result is one row. */
  public static Residues all(Evaluator evaluator, Residues verdicts) {
    return fold(verdicts, evaluator::multiply);
  }

  /** For each column, yes if any of its rows is. The result is one row. */
  public static Residues any(Evaluator evaluator, Residues verdicts) {
    return fold(verdicts, (a, b) -> either(evaluator, a, b));
  }

  /** Combines the rows in pairs, so that the exchanges grow with the logarithm of their number. */
  private static Residues fold(Residues rows, BinaryOperator<Residues> pair) {
    int columns = rows.columns();
    Residues left = rows.unbounded();
    while (left.rows() > 1) {
      int half = left.rows() / 2;
      int odd = left.rows() % 2;
      Residues paired =
          pair.apply(left.slice(0, half, columns), left.slice(half * columns, half, columns));
      Residues last = left.slice(2 * half * columns, odd, columns);
      left = Residues.concat(List.of(paired, last)).shaped(half + odd, columns);
    }
    return left;
  }

  /** Tells a column of verdicts to the workers. */
  public static BitSet open(Evaluator evaluator, Residues verdicts, Fact fact) {
    return answers(evaluator.open(evaluator.times(verdicts, units(evaluator, verdicts)), fact));
  }

  /** Tells a column of verdicts to the master alone. */
  public static void release(Evaluator evaluator, Residues verdicts, Fact fact) {
    revealKeys(evaluator, verdicts, fact);
  }

  /**
   * Tells a column of verdicts on counts to the master alone, and with each yes a row of integers.
   * The master gets key and key·values, where the key is a random unit for yes and zero for no.
   */
  public static void release(Evaluator evaluator, Residues verdicts, Residues values, Fact fact) {
    values.bound.requireFit(values.basis());
    Residues keys = revealKeys(evaluator, verdicts, Fact.COUNTS_PASS);
    evaluator.revealResidues(evaluator.times(evaluator.reshare(values), keys), fact);
  }

  private static Residues revealKeys(Evaluator evaluator, Residues verdicts, Fact fact) {
    Residues keys = evaluator.multiply(verdicts, units(evaluator, verdicts));
    evaluator.revealResidues(keys, fact);
    return keys;
  }

  /** The master's side of a {@link #release}, which has no columns if it is of verdicts alone. */
  public static Released receive(MasterSide master, int rows, int columns) {
    Residues keys = master.revealed(rows, 1);
    Residues locked = master.revealed(rows, columns);
    BitSet passed = answers(keys);
    for (int prime = 0; prime < master.basis().primes(); prime++) {
      Field field = master.basis().field(prime);
      int[] cells = keys.cells[prime];
      passed.stream().forEach(row -> cells[row] = field.inverse(cells[row]));
    }
    return new Released(passed, Arrays.asList(Products.entries(locked, keys).integers()));
  }

  private static BitSet answers(Residues keys) {
    BitSet passed = new BitSet();
    for (int row = 0; row < keys.rows(); row++) {
      passed.set(row, keys.cells[0][row] != 0);
      for (int[] others : keys.cells) {
        if (passed.get(row) == (others[row] == 0)) {
          throw new WrongAnswerException(OptionalInt.empty());
        }
      }
    }
    return passed;
  }

  /** Uniform non-zero values. A draw is kept if its product with another opens as non-zero. */
  private static Residues units(Evaluator evaluator, Residues verdicts) {
    if (verdicts.columns() != 1) {
      // A row has one unit, and two verdicts times the same unit would show their ratio.
      throw new IllegalArgumentException("verdicts are told as one column, not as " + verdicts);
    }
    Basis basis = verdicts.basis();
    int rows = verdicts.rows();
    Residues units = new Residues(basis, Degree.SINGLE, Bound.NONE, rows, 1);
    int[] found = new int[basis.primes()];
    for (int lacking = rows; lacking > 0; ) {
      Residues pairs = evaluator.random(basis, 2, lacking);
      Residues drawn = pairs.slice(0, lacking, 1);
      Residues products =
          evaluator.open(evaluator.times(drawn, pairs.slice(lacking, lacking, 1)), Fact.NOISE);
      for (int prime = 0; prime < found.length; prime++) {
        for (int i = 0; i < lacking && found[prime] < rows; i++) {
          if (products.cells[prime][i] != 0) {
            units.cells[prime][found[prime]++] = drawn.cells[prime][i];
          }
        }
      }
      lacking = rows - Arrays.stream(found).min().orElseThrow();
    }
    return units;
  }
}

package org.agecmpc.internal.analysis;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.BinaryOperator;
import org.agecmpc.internal.field.Field;
import org.agecmpc.internal.party.WrongAnswerException;
import org.agecmpc.internal.shamir.Basis;
import org.agecmpc.internal.shamir.Degree;
import org.agecmpc.internal.shamir.Shamir;
import org.agecmpc.internal.shamir.ShamirMaster;
import org.agecmpc.internal.shamir.Shares;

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
  public static Shares either(Shamir shamir, Shares a, Shares b) {
    Shares scaled = b.times(BigInteger.ONE);
    for (int prime = 0; prime < a.basis().primes(); prime++) {
      Field field = a.basis().field(prime);
      int n = nonSquare(field);
      int[] cells = scaled.cells(prime);
      Arrays.setAll(cells, i -> field.multiply(cells[i], n));
    }
    return shamir.reshare(a.times(a).minus(scaled.times(b)));
  }

  private static int nonSquare(Field field) {
    int n = 2;
    while (field.power(n, field.prime() / 2) == 1) {
      n++;
    }
    return n;
  }

  /** For each column, yes if all its rows are. The result is one row. */
  public static Shares all(Shamir shamir, Shares verdicts) {
    return fold(verdicts, shamir::multiply);
  }

  /** For each column, yes if any of its rows is. The result is one row. */
  public static Shares any(Shamir shamir, Shares verdicts) {
    return fold(verdicts, (a, b) -> either(shamir, a, b));
  }

  /** Combines the rows in pairs, so that the exchanges grow with the logarithm of their number. */
  private static Shares fold(Shares rows, BinaryOperator<Shares> pair) {
    int columns = rows.columns();
    Shares left = rows;
    while (left.rows() > 1) {
      int half = left.rows() / 2;
      int odd = left.rows() % 2;
      Shares paired =
          pair.apply(left.slice(0, half, columns), left.slice(half * columns, half, columns));
      Shares last = left.slice(2 * half * columns, odd, columns);
      left = Shares.concat(List.of(paired, last)).slice(0, half + odd, columns);
    }
    return left;
  }

  /** Tells a column of verdicts to the workers. */
  public static BitSet open(Shamir shamir, Shares verdicts) {
    return answers(shamir.open(verdicts.times(units(shamir, verdicts.rows()))));
  }

  /**
   * Tells a column of verdicts to the master alone, and with each yes a row of values. The master
   * gets key and key·values, where the key is a random unit for yes and zero for no.
   */
  public static void release(Shamir shamir, Shares verdicts, Shares values) {
    Shares keys = shamir.multiply(verdicts, units(shamir, verdicts.rows()));
    shamir.reveal(keys);
    shamir.reveal(shamir.reshare(values).times(keys));
  }

  /** The master's side of {@link #release}. */
  public static Released receive(ShamirMaster master, int rows, int columns) {
    Shares keys = master.revealResidues(rows, 1);
    Shares locked = master.revealResidues(rows, columns);
    BitSet passed = answers(keys);
    for (int prime = 0; prime < master.basis().primes(); prime++) {
      Field field = master.basis().field(prime);
      int[] cells = keys.cells(prime);
      passed.stream().forEach(row -> cells[row] = field.inverse(cells[row]));
    }
    return new Released(passed, Arrays.asList(locked.times(keys).integers()));
  }

  private static BitSet answers(Shares keys) {
    BitSet passed = new BitSet();
    for (int row = 0; row < keys.rows(); row++) {
      passed.set(row, keys.cells(0)[row] != 0);
      for (int prime = 1; prime < keys.basis().primes(); prime++) {
        if (passed.get(row) == (keys.cells(prime)[row] == 0)) {
          throw new WrongAnswerException(OptionalInt.empty());
        }
      }
    }
    return passed;
  }

  /** Uniform non-zero values. A draw is kept if its product with another opens as non-zero. */
  private static Shares units(Shamir shamir, int rows) {
    Basis basis = shamir.basis();
    Shares units = new Shares(basis, Degree.SINGLE, rows, 1);
    int[] found = new int[basis.primes()];
    for (int lacking = rows; lacking > 0; ) {
      Shares drawn = shamir.random(lacking, 1);
      Shares products = shamir.open(drawn.times(shamir.random(lacking, 1)));
      for (int prime = 0; prime < found.length; prime++) {
        for (int i = 0; i < lacking && found[prime] < rows; i++) {
          if (products.cells(prime)[i] != 0) {
            units.cells(prime)[found[prime]++] = drawn.cells(prime)[i];
          }
        }
      }
      lacking = rows - Arrays.stream(found).min().orElseThrow();
    }
    return units;
  }
}

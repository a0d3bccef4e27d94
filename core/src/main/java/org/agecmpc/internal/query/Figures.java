package org.agecmpc.internal.query;

import java.math.BigInteger;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import org.agecmpc.internal.table.Schema;

/**
 * What the master gets of each group of a table of integers without a mask. The table's first
 * column is 1 in the rows that count. A column for each level of each factor comes next.
 *
 * @param filtered whether any row may not count
 * @param factors their numbers of levels; the last one's level changes fastest
 * @param ofGroup what a group must meet for anything of it to be released
 */
public record Figures(
    boolean filtered,
    List<Integer> factors,
    List<Quantity> quantities,
    List<Threshold> ofGroup,
    List<Figure> figures) {
  /**
   * A minimum of a quantity, by its position.
   *
   * @param orNone whether 0 passes too
   */
  public record Threshold(int quantity, long least, boolean orNone) {}

  /** Some quantities that are released together, if they meet all thresholds. */
  public record Figure(List<Integer> quantities, List<Threshold> thresholds) {}

  /** For each group that is released, the quantities of each of its figures that is. */
  public record Released(SortedMap<Integer, List<Optional<List<BigInteger>>>> groups) {
    @Override
    public String toString() {
      return "Released[redacted]";
    }
  }

  public int groups() {
    return factors.stream().reduce(1, Math::multiplyExact);
  }

  <T extends Quantity> List<T> all(Class<T> kind) {
    return quantities.stream().filter(kind::isInstance).map(kind::cast).toList();
  }

  /** The largest absolute value of a quantity. */
  static BigInteger bound(Quantity quantity, Schema input, long rows) {
    if (quantity instanceof Quantity.Derived derived) {
      Derivation of = derived.of();
      return of.bound(of.inputs().stream().map(one -> bound(one, input, rows)).toList());
    }
    if (quantity instanceof Quantity.Quantile quantile) {
      return input.bound(quantile.column()).multiply(quantile.unit());
    }
    return quantity instanceof Quantity.Total total && total.column() != Quantity.EVERY_ROW
        ? input.bound(total.column()).multiply(BigInteger.valueOf(rows))
        : BigInteger.valueOf(rows);
  }
}

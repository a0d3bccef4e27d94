package org.agecmpc.internal.relation;

import java.util.List;
import org.agecmpc.internal.mpc.Basis;
import org.agecmpc.internal.mpc.Evaluator;
import org.agecmpc.internal.mpc.Residues;
import org.agecmpc.internal.table.Schema;

/**
 * One worker's shares of some rows of a table.
 *
 * @param mask a column: 1 in a row that counts, and otherwise 0. If it is public, all rows count.
 * @param cells the schema's columns, each in units of its last decimal
 * @param clean whether all cells of a row that does not count are 0
 */
public record Batch(Schema schema, Residues mask, Residues cells, boolean clean) {
  /** Rows that all count. */
  public static Batch of(Schema schema, Residues cells) {
    return new Batch(schema, Residues.ones(cells.basis(), cells.rows()), cells, true);
  }

  /** The rows of all parts. */
  static Batch below(List<Batch> parts) {
    return new Batch(
        parts.get(0).schema,
        Residues.below(parts.stream().map(Batch::mask).toList()),
        Residues.below(parts.stream().map(Batch::cells).toList()),
        parts.stream().allMatch(Batch::clean));
  }

  /** The cells, where all rows must count. */
  public Residues unmasked() {
    if (!mask.isPublic()) {
      throw new IllegalStateException("this step would lose the table's mask");
    }
    return cells;
  }

  public int rows() {
    return mask.rows();
  }

  /** The same in some first primes only. */
  Batch in(Basis first) {
    return new Batch(schema, mask.in(first), cells.in(first), clean);
  }

  /** Some columns, with their own bound. */
  public Residues columns(int... wanted) {
    return cells.select(wanted).within(schema.bound(wanted));
  }

  /** Some columns, with zeros in the rows that do not count. */
  public Residues masked(Evaluator evaluator, int... wanted) {
    return clean ? columns(wanted) : evaluator.multiply(columns(wanted), mask);
  }
}

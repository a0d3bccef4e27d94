package org.agecmpc.internal.relation;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import org.agecmpc.internal.mpc.Evaluator;
import org.agecmpc.internal.mpc.Residues;
import org.agecmpc.internal.mpc.StoredShares;
import org.agecmpc.internal.table.Attribute;
import org.agecmpc.internal.table.Schema;
import org.agecmpc.internal.table.Type;

/**
 * A join of two tables without masks whose tags are open, and so in the same order. It opens
 * nothing more. Rows are paired whether or not a filter has passed them, so conditions stay secret.
 *
 * @param condition for {@link Kind#MARK} and {@link Kind#PAIRS_AND_REST}, over the columns of the
 *     left table and then of the right
 */
public record Merge(Kind kind, int leftKey, int rightKey, RowValue condition) {
  private static final Attribute FLAG = new Attribute("(flag)", new Type.Bool());

  /** Which rows it gives, and what follows the left table's attributes. */
  public enum Kind {
    /** Each pair of rows with one key: the right table's attributes. */
    PAIRS,

    /** Each left row: those of its one partner or else zeros, and whether it has a partner. */
    LOOKUP,

    /** Each left row: whether the condition holds with any of its partners. */
    MARK,

    /**
     * Each pair, and each left row once more with zeros: as for a mark, and then as for a lookup.
     */
    PAIRS_AND_REST
  }

  public Schema schema(Schema left, Schema right) {
    Schema flag = new Schema(List.of(FLAG));
    return Schema.beside(
        switch (kind) {
          case PAIRS -> List.of(left, right);
          case LOOKUP -> List.of(left, right, flag);
          case MARK -> List.of(left, flag);
          case PAIRS_AND_REST -> List.of(left, flag, right, flag);
        });
  }

  /** What it computes for each pair, and then for each left row's count of those. */
  public List<RowCircuit> circuits(long partners) {
    return kind == Kind.PAIRS || kind == Kind.LOOKUP
        ? List.of()
        : List.of(new RowCircuit(List.of(condition)), new RowCircuit(List.of(isAny(partners))));
  }

  private static RowValue isAny(long partners) {
    return RowValue.column(0, 0, BigInteger.valueOf(partners)).reaches(1);
  }

  /** Joins two tables, in which a left row has at most so many partners. */
  public SharedTable apply(
      Evaluator evaluator, SharedTable left, SharedTable right, long partners) {
    Pairs pairs = new Pairs(left.key(leftKey).open(), right.key(rightKey).open());
    SharedTable own = left;
    if (kind == Kind.MARK || kind == Kind.PAIRS_AND_REST) {
      Pairs.Rows all = pairs.rows(Pairs.Rest.NEVER);
      SharedTable both =
          new SideBySide(
              evaluator,
              List.of(
                  new Gathered(evaluator, left, all.left()),
                  new Gathered(evaluator, right, all.right())));
      Schema count =
          new Schema(
              List.of(new Attribute("(count)", new Type.Decimal(0, BigInteger.valueOf(partners)))));
      SharedTable counts =
          new Runs(
              evaluator,
              flag(evaluator, both, condition),
              all.starts(),
              0,
              List.of(Fold.SUM),
              count);
      own = new SideBySide(evaluator, List.of(left, flag(evaluator, counts, isAny(partners))));
    }
    if (kind == Kind.MARK) {
      return own;
    }
    Pairs.Rows rows =
        pairs.rows(
            kind == Kind.PAIRS
                ? Pairs.Rest.NEVER
                : kind == Kind.LOOKUP ? Pairs.Rest.IF_ALONE : Pairs.Rest.ALWAYS);
    List<SharedTable> parts =
        new ArrayList<>(
            List.of(
                new Gathered(evaluator, own, rows.left()),
                new Gathered(evaluator, right, rows.right())));
    if (kind != Kind.PAIRS) {
      int[] partner = rows.right();
      StoredShares paired =
          StoredShares.of(
              partner.length,
              1,
              (field, first, count, into) -> {
                for (int at = 0; at < count; at++) {
                  into[at] = partner[first + at] == Residues.NO_ROW ? 0 : 1;
                }
              });
      parts.add(new AtRest(evaluator, new Schema(List.of(FLAG)), paired, partner.length, false));
    }
    return new SideBySide(evaluator, parts);
  }

  private static SharedTable flag(Evaluator evaluator, SharedTable table, RowValue value) {
    return new Projected(evaluator, table, List.of(new Scalar.Computed(FLAG, List.of(value))));
  }
}

package org.agecmpc.internal.query;

import java.math.BigInteger;
import java.util.OptionalInt;
import java.util.function.ToLongFunction;
import java.util.stream.LongStream;
import org.agecmpc.internal.relation.Merge;

/** The pass for numbers of rows. The bounds of single cells follow from each node's schema. */
public final class Bounds {
  private Bounds() {}

  /** The most rows that a table can have. */
  public static long mostRows(Relation node) {
    if (node instanceof Relation.Join join) {
      OptionalInt repeating = join.rules().repeating();
      return repeating.isPresent()
          ? mostRows(join.inputs().get(repeating.getAsInt()))
          : join.inputs().stream().mapToLong(Bounds::mostRows).min().orElseThrow();
    }
    return rows(node, Bounds::mostRows);
  }

  /** The same, but a join counts as its longest input. The primes of stored jobs rest on this. */
  public static long rowLimit(Relation node) {
    return rows(node, Bounds::rowLimit);
  }

  private static long rows(Relation node, ToLongFunction<Relation> ofInput) {
    if (node instanceof Relation.Scan scan) {
      return scan.upload().rows();
    }
    if (node instanceof Relation.KeyJoin join) {
      boolean eachLeft =
          join.merge().kind() == Merge.Kind.MARK || join.merge().kind() == Merge.Kind.LOOKUP;
      return eachLeft ? ofInput.applyAsLong(join.left()) : join.mostPairs();
    }
    if (node instanceof Relation.PerKey fold) {
      return (ofInput.applyAsLong(fold.input()) + (fold.folding().keyless() ? 1 : 0))
          * fold.folding().copies();
    }
    LongStream inputs = node.inputs().stream().mapToLong(ofInput);
    return node instanceof Relation.Union ? inputs.sum() : inputs.max().orElseThrow();
  }

  /** The largest absolute value of a sum, in units of its last decimal. */
  static BigInteger ofSums(Summary.Sums sums) {
    return sums.rowBound().multiply(BigInteger.valueOf(Math.max(1, rowLimit(sums.input()))));
  }
}

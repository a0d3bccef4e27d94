package org.agecmpc.internal.query;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.agecmpc.internal.mpc.Evaluator;
import org.agecmpc.internal.mpc.StoredShares;
import org.agecmpc.internal.relation.AtRest;
import org.agecmpc.internal.relation.Filtered;
import org.agecmpc.internal.relation.Projected;
import org.agecmpc.internal.relation.SharedTable;
import org.agecmpc.internal.relation.SideBySide;
import org.agecmpc.internal.relation.Stacked;
import org.agecmpc.internal.table.Schema;

/** Turns a node into the table that one party reads in one round. */
final class NodeTables {
  private NodeTables() {}

  /**
   * Opens a node.
   *
   * @param given the party's own table for each scan and join, and for any other node that it has
   */
  static SharedTable open(
      Evaluator evaluator, Relation node, Function<Relation, Optional<SharedTable>> given) {
    Optional<SharedTable> own = given.apply(node);
    if (own.isPresent()) {
      return own.get();
    }
    List<SharedTable> inputs =
        node.inputs().stream().map(input -> open(evaluator, input, given)).toList();
    if (node instanceof Relation.Filter filter) {
      return new Filtered(evaluator, inputs.get(0), filter.condition());
    }
    if (node instanceof Relation.Project project) {
      return new Projected(evaluator, inputs.get(0), project.outputs());
    }
    if (node instanceof Relation.Union) {
      return new Stacked(inputs);
    }
    if (node instanceof Relation.KeyJoin join) {
      return join.merge().apply(evaluator, inputs.get(0), inputs.get(1), join.partners());
    }
    if (node instanceof Relation.PerKey fold) {
      return fold.folding().apply(evaluator, inputs.get(0), fold.key());
    }
    if (node instanceof Relation.Beside) {
      return new SideBySide(evaluator, inputs);
    }
    throw new IllegalArgumentException(
        "this party has no table for " + node.getClass().getSimpleName());
  }

  static AtRest scan(Evaluator evaluator, Relation.Scan scan, StoredShares shares) {
    return new AtRest(
        evaluator, scan.schema(), shares, scan.upload().rows(), scan.upload().presence());
  }

  /** So many rows that take the same traffic as any others. */
  static SharedTable ofZeros(Evaluator evaluator, Relation root, int rows) {
    return open(
        evaluator,
        root,
        node -> {
          if (!startsRows(node)) {
            return Optional.empty();
          }
          boolean masked =
              !(node instanceof Relation.Join)
                  && node.all(Relation.Scan.class).stream()
                      .anyMatch(scan -> scan.upload().presence());
          return Optional.of(zeros(evaluator, node.schema(), rows, masked));
        });
  }

  /** Whether a node's rows are other than those of its inputs. */
  static boolean startsRows(Relation node) {
    return !(node instanceof Relation.Filter
        || node instanceof Relation.Project
        || node instanceof Relation.Beside);
  }

  static AtRest zeros(Evaluator evaluator, Schema schema, int rows, boolean masked) {
    return new AtRest(
        evaluator,
        schema,
        StoredShares.of(rows, schema.width() + (masked ? 1 : 0), (field, first, count, into) -> {}),
        rows,
        masked);
  }
}

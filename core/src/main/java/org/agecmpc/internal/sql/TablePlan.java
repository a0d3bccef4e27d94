package org.agecmpc.internal.sql;

import java.util.List;
import java.util.function.UnaryOperator;
import org.agecmpc.internal.query.Release;

/**
 * A question on tables as a tree. Every party derives the same.
 *
 * @param reads one for each scan; a table may have several
 * @param finish turns what the tree releases into the result
 * @param warnings what the analyst should be told of the question, whatever the data
 * @param noise in sentences, whom it hides and how wide its intervals are; none if it is exact
 */
public record TablePlan(
    Release query,
    List<TableRead> reads,
    UnaryOperator<Object> finish,
    List<String> warnings,
    List<String> noise) {
  /** One that is exact. */
  public TablePlan(
      Release query, List<TableRead> reads, UnaryOperator<Object> finish, List<String> warnings) {
    this(query, reads, finish, warnings, List.of());
  }

  public TablePlan {
    reads = List.copyOf(reads);
    warnings = List.copyOf(warnings);
  }
}

package org.agecmpc.internal.sql.syntax;

import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;

/**
 * A query, as it was written.
 *
 * @param blocks several for a {@code UNION ALL}
 */
public record Select(
    Place place,
    List<Named> with,
    List<Block> blocks,
    List<Order> order,
    OptionalLong limit,
    long offset) {
  /** An entry of {@code WITH}, which later ones may use. */
  public record Named(Place place, String name, Select query) {}

  /** One {@code SELECT} with its clauses. */
  public record Block(
      Place place,
      boolean distinct,
      List<Item> items,
      List<From> from,
      Optional<Term> where,
      List<Term> groupBy,
      Optional<Term> having) {}

  /** What is selected. */
  public sealed interface Item {
    /**
     * One column.
     *
     * @param name its alias, or else a column's own name, or else the term's text, such as {@code
     *     count(*)}
     */
    record Column(Term term, String name) implements Item {}

    /** All columns of one table, or of all if that is empty. */
    record Star(Place place, String table) implements Item {}
  }

  /**
   * A table, and how it is joined to those before it. One after a comma is an inner join.
   *
   * @param table the name of a table or of an entry of {@code WITH}; empty for a subquery
   * @param alias what columns call it: the table's name if it has no other, and empty for a
   *     subquery without one
   */
  public record From(
      Place place,
      String table,
      Optional<Select> subquery,
      String alias,
      boolean left,
      Optional<Term> on,
      List<String> using) {}

  /** An entry of {@code ORDER BY}. Nulls come last unless it says otherwise. */
  public record Order(Term term, boolean descending, boolean nullsFirst) {}
}

package org.agecmpc.internal.sql.syntax;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** An expression of SQL, as it was written. Names have no quotes, and match in any letter case. */
public sealed interface Term {
  Place place();

  /** The terms that it is made from, without those of a subquery. */
  default List<Term> operands() {
    return List.of();
  }

  /** This term and all below it. */
  default Stream<Term> all() {
    return Stream.concat(Stream.of(this), operands().stream().flatMap(Term::all));
  }

  /**
   * A column.
   *
   * @param table empty if it was not named
   */
  record Name(Place place, String table, String column) implements Term {
    @Override
    public String toString() {
      return table.isEmpty() ? column : table + "." + column;
    }
  }

  /**
   * A constant.
   *
   * @param text a plain decimal, the text without quotes, an ISO date, {@code true} or {@code
   *     false}, nothing, or an interval's whole number
   */
  record Literal(Place place, Kind kind, String text) implements Term {
    /** An interval of weeks is one of days, and one of years is one of months. */
    public enum Kind {
      NUMBER,
      TEXT,
      DATE,
      BOOLEAN,
      NULL,
      DAYS,
      MONTHS
    }
  }

  /**
   * An operator, or a function of one row. A negated form, such as {@code NOT IN}, is a {@code not}
   * of the plain one.
   *
   * @param function in lower case: a function's own name, with {@code year} for {@code extract(year
   *     FROM x)}; or {@code and} and {@code or} of any number of operands, {@code not}, {@code = <>
   *     < <= > >= + - * /}, {@code negate}, {@code between}, {@code in}, {@code like}, {@code
   *     ilike}, {@code is null}, {@code is true} or {@code is false}; or {@code case}, with each
   *     condition before its value and then any {@code ELSE}; or {@code case of}, with its subject
   *     before those
   */
  record Call(Place place, String function, List<Term> operands) implements Term {
    public Call {
      operands = List.copyOf(operands);
    }
  }

  /**
   * A function of a group's rows.
   *
   * @param function in lower case
   * @param arguments none for {@code count(*)}; for a quantile the value, and then the fraction
   */
  record Aggregate(
      Place place, String function, boolean distinct, List<Term> arguments, Optional<Term> filter)
      implements Term {
    /** The names that are read as aggregates. */
    public static final List<String> FUNCTIONS =
        List.of(
            "count",
            "sum",
            "avg",
            "stddev",
            "stddev_samp",
            "stddev_pop",
            "variance",
            "var_samp",
            "var_pop",
            "median",
            "percentile_cont",
            "quantile_cont",
            "min",
            "max");

    public Aggregate {
      arguments = List.copyOf(arguments);
    }

    @Override
    public List<Term> operands() {
      return Stream.concat(arguments.stream(), filter.stream()).toList();
    }
  }

  /** Whether a subquery has a row. */
  record Exists(Place place, Select query) implements Term {}
}

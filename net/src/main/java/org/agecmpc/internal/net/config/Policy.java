package org.agecmpc.internal.net.config;

import java.time.LocalDate;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import org.agecmpc.internal.mpc.Epsilon;

/**
 * What an owner allows to be asked of its rows.
 *
 * @param analysts who may ask; every master if it is empty
 * @param allow what needs no approval
 * @param expressions matrix expressions that need none, without white space
 * @param with the other data sets that those may use
 * @param minCount the fewest people behind anything that is released
 * @param minSources the fewest sources that two results may differ by, unless it is all of them
 * @param queries how many different ones may be answered
 * @param expires the last day, in UTC, on which the rows may be used
 * @param epsilon the total for all queries with noise; with one, no other runs without approval
 * @param rowsPerKey the most rows of one person that count in a query with noise
 */
public record Policy(
    List<String> analysts,
    Set<Kind> allow,
    List<String> expressions,
    List<String> with,
    int minCount,
    OptionalInt minSources,
    OptionalInt queries,
    Optional<LocalDate> expires,
    Optional<Epsilon> epsilon,
    OptionalInt rowsPerKey) {

  /** The most that {@code queries} may be. */
  public static final int MAX_QUERIES = 100_000;

  /** The kinds of query that a policy can allow. */
  public enum Kind {
    TABLES,
    FITS
  }

  public Policy {
    analysts = List.copyOf(analysts);
    allow = Set.copyOf(allow);
    expressions = List.copyOf(expressions);
    with = List.copyOf(with);
  }
}

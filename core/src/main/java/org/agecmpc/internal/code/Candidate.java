package org.agecmpc.internal.code;

import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/**
 * A table that the planner weighs.
 *
 * @param points the points in the one field that the options fix, once they are found
 */
record Candidate(
    Scheme scheme,
    OptionalInt gap,
    DegreeTable table,
    int spares,
    Privacy privacy,
    @Nullable Points points)
    implements Comparable<Candidate> {

  /** Fills a table whose spares would take too many minors to check. */
  static Candidate of(Scheme scheme, Scheme.Variant variant, int spares) {
    DegreeTable table = variant.table();
    if (Proofs.decodingMinors(table, spares) > Proofs.MAX_MINORS) {
      table = table.filled();
    }
    Privacy privacy = Proofs.privacy(table, table.workers() + spares);
    return new Candidate(scheme, variant.gap(), table, spares, privacy, null);
  }

  int workers() {
    return table.workers() + spares;
  }

  Candidate with(Privacy proof, @Nullable Points found) {
    return new Candidate(scheme, gap, table, spares, proof, found);
  }

  /** Fewer workers come first, and then the cheaper proof. */
  @Override
  public int compareTo(Candidate other) {
    int order = Integer.compare(workers(), other.workers());
    return order != 0 ? order : privacy.compareTo(other.privacy);
  }
}

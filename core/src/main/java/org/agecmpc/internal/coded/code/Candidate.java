package org.agecmpc.internal.coded.code;

import java.util.OptionalInt;
import org.agecmpc.internal.coded.code.proof.Proofs;
import org.agecmpc.internal.coded.code.scheme.Scheme;
import org.agecmpc.internal.coded.code.search.PointSearch;
import org.agecmpc.internal.field.Field;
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

  static Candidate of(Scheme scheme, Scheme.Variant variant, int spares, boolean filled) {
    DegreeTable table = filled ? variant.table().filled() : variant.table();
    Privacy privacy = Proofs.privacy(table, table.workers() + spares);
    return new Candidate(scheme, variant.gap(), table, spares, privacy, null);
  }

  int workers() {
    return table.workers() + spares;
  }

  /** Returns whether it is feasible to check that any N of the points decode. */
  boolean isCheckable() {
    return Proofs.decodingMinors(table, spares) <= Proofs.MAX_MINORS;
  }

  /** Returns this candidate with points that have this proof in the field, or null. */
  @Nullable Candidate in(Field field, Privacy proof) {
    Points found = PointSearch.find(field, table, workers(), proof);
    return found == null ? null : at(found, proof);
  }

  Candidate at(Points found, Privacy proof) {
    return new Candidate(scheme, gap, table, found.size() - table.workers(), proof, found);
  }

  /** Fewer workers come first, then the cheaper proof, then a table that suits every prime. */
  @Override
  public int compareTo(Candidate other) {
    int order = Integer.compare(workers(), other.workers());
    order = order != 0 ? order : privacy.compareTo(other.privacy);
    return order != 0 ? order : Integer.compare(table.cycle(), other.table.cycle());
  }
}

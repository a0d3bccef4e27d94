package org.agecmpc.internal.sql;

import java.util.List;
import java.util.stream.Stream;
import org.agecmpc.internal.relation.RowValue;

/**
 * The rows of a query at one of its steps.
 *
 * @param counts 1 in the rows that SQL would have
 */
record Frame(Origin origin, RowValue counts, List<Crowd> crowds) {
  Frame where(RowValue bit) {
    return new Frame(origin, counts.and(bit), crowds);
  }

  /**
   * The people of a join of these rows and others.
   *
   * @param matched 1 where the other table has a row
   */
  List<Crowd> crowdsWith(Key own, Frame other, Key theirs, Origin joined, RowValue matched) {
    return Crowd.merged(
        Stream.concat(
                crowdsBeside(own, other, theirs)
                    // A null key matches nothing.
                    .map(crowd -> matched.equals(RowValue.ONE) ? crowd.withStrays(0) : crowd),
                other
                    .crowdsBeside(theirs, this, own)
                    .map(crowd -> crowd.withStrays(0).where(crowd.has().and(matched))))
            .toList(),
        joined);
  }

  private Stream<Crowd> crowdsBeside(Key own, Frame other, Key theirs) {
    boolean lookedUp =
        origin.multiplicity(origin.canonical(own)).rows() == 1
            && other.crowds.stream()
                .anyMatch(crowd -> crowd.main() && !crowd.isTold(other.origin, theirs));
    long partners = other.origin.multiplicity(other.origin.canonical(theirs)).rows();
    return crowds.stream()
        .map(
            crowd ->
                (lookedUp && crowd.isTold(origin, own) ? crowd.lookedUp() : crowd).times(partners));
  }
}

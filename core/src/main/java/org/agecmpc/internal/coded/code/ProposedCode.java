package org.agecmpc.internal.coded.code;

import java.util.Arrays;
import java.util.OptionalInt;
import org.agecmpc.Exchange;
import org.agecmpc.RefusedException;
import org.agecmpc.internal.coded.code.proof.Proofs;
import org.agecmpc.internal.coded.code.scheme.Scheme;
import org.agecmpc.internal.coded.code.scheme.Schemes;
import org.agecmpc.internal.coded.code.search.PointSearch;
import org.agecmpc.internal.field.Field;

/**
 * A code as another party describes it. No part of it is trusted: the scheme and the gap are only
 * labels, and privacy is proved from the table and the points.
 *
 * @param filled whether decoding also solves for the unused exponents below the largest
 */
public record ProposedCode(
    String scheme,
    OptionalInt gap,
    DegreeTable table,
    boolean filled,
    int spares,
    Exchange exchange,
    Pins pins) {

  /**
   * Returns the code, after the checks that the planner's own points pass.
   *
   * @throws RefusedException with the reason, if one fails or would take too long
   */
  public Code prove() {
    Scheme named =
        Schemes.ALL.stream()
            .filter(one -> one.name().equals(scheme))
            .findFirst()
            .orElseThrow(() -> new RefusedException("its scheme is not known to this release"));
    Candidate candidate = Candidate.of(named, new Scheme.Variant(table, gap), spares, filled);
    require(candidate.privacy() != Privacy.UNPROVEN, "its masks have no privacy proof");
    require(candidate.isCheckable(), "it has too many ways to lose its spares to check them");
    require(!pins.points().isEmpty(), "it has no primes");
    int above = Field.LIMIT;
    for (Points points : pins.points()) {
      int prime = points.field().prime();
      require(
          prime < above && prime > PointSearch.SMALLEST_PRIME,
          "its primes do not descend, or one is below 2^16");
      above = prime;
      prove(candidate, points);
    }
    return new Code(candidate, exchange, pins);
  }

  private static void prove(Candidate candidate, Points points) {
    DegreeTable table = candidate.table();
    String where = " modulo " + points.field().prime();
    int[] all = points.all();
    require(all.length == candidate.workers(), "it lacks one point for each worker" + where);
    require(
        Arrays.stream(all).allMatch(point -> point != 0),
        "a worker's point is 0" + where + ", so its share would be the data itself");
    require(Polynomials.repeat(all).length == 0, "two workers have the same point" + where);
    require(
        table.cycle() == 0 || points.areRootsOfUnity(table.cycle()),
        "its points are no roots of unity" + where);
    // The limits on the number of minors count on geometric points.
    require(
        points.isGeometric() || (table.isDense() && candidate.privacy() != Privacy.EXHAUSTIVE),
        "its points are no powers of one number" + where + ", which its proof needs");
    require(
        Proofs.hides(points, table.maskA(), table.cycle(), true)
            && Proofs.hides(points, table.maskB(), table.cycle(), true),
        "its points fail the privacy proof" + where + ", so z workers could cancel the masks");
    require(Proofs.decodes(points, table), "its points do not determine the result" + where);
  }

  private static void require(boolean holds, String otherwise) {
    if (!holds) {
      throw new RefusedException(otherwise);
    }
  }
}

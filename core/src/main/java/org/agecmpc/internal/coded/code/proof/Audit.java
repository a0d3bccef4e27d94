package org.agecmpc.internal.coded.code.proof;

import java.util.List;
import java.util.stream.Collectors;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.coded.code.DegreeTable;
import org.agecmpc.internal.coded.code.Planner;
import org.agecmpc.internal.coded.code.Points;
import org.agecmpc.internal.coded.code.Polynomials;
import org.agecmpc.internal.coded.code.Privacy;
import org.agecmpc.internal.field.Field;

/**
 * What is known about a table at somebody else's points.
 *
 * @param privacy the proof, or {@link Privacy#UNPROVEN} for a leak or a search that did not finish
 * @param coalition workers, counted from 0, that learn something about an input; or none
 * @param input the input that the coalition learns about, A or B; empty without a coalition
 * @param decoding whether any N of the points decode
 */
public record Audit(Privacy privacy, List<Integer> coalition, String input, Decoding decoding) {
  /** Whether any N of the points determine the result. */
  public enum Decoding {
    DECODES,
    REPEATED_POINT,
    NOT_ROOTS_OF_UNITY,
    SINGULAR,
    UNDECIDED
  }

  /** The most minors to check for decoding. */
  private static final long MAX_MINORS = 1 << 25;

  /** The largest system to solve by elimination. */
  private static final int MAX_ELIMINATION = 2000;

  /**
   * Audits one point for each worker; those beyond N are spares.
   *
   * @throws BadInputException if there are too few points or too many
   */
  public static Audit of(DegreeTable table, Field field, int[] given) {
    if (given.length < table.workers() || given.length > Planner.MAX_WORKERS) {
      throw new BadInputException(
          "there are "
              + given.length
              + " points, but the table needs "
              + table.workers()
              + ", and spares may bring that up to "
              + Planner.MAX_WORKERS);
    }
    Points points = Points.reducing(field, given);
    Decoding decoding = decoding(table, points);
    if (table.z() == 0) {
      return new Audit(Privacy.NONE, List.of(), "", decoding);
    }
    Privacy weakest = Privacy.PROGRESSION;
    for (String input : List.of("A", "B")) {
      boolean a = input.equals("A");
      LeakSearch search =
          new LeakSearch(
              points, a ? table.dataA() : table.dataB(), a ? table.maskA() : table.maskB());
      Privacy privacy = search.run(table.cycle());
      if (!search.coalition().isEmpty()) {
        return new Audit(privacy, search.coalition(), input, decoding);
      }
      weakest = privacy.compareTo(weakest) > 0 ? privacy : weakest;
    }
    return new Audit(weakest, List.of(), "", decoding);
  }

  private static Decoding decoding(DegreeTable table, Points points) {
    if (Polynomials.repeat(points.all()).length > 0) {
      return Decoding.REPEATED_POINT;
    }
    if (table.cycle() > 0 && !points.areRootsOfUnity(table.cycle())) {
      return Decoding.NOT_ROOTS_OF_UNITY;
    }
    boolean quick = table.isDense() || points.isGeometric() || points.size() <= MAX_ELIMINATION;
    if (!quick || Proofs.decodingMinors(table, points.size() - table.workers()) > MAX_MINORS) {
      return Decoding.UNDECIDED;
    }
    return Proofs.decodes(points, table) ? Decoding.DECODES : Decoding.SINGULAR;
  }

  /** Returns whether the points are proved both private and decodable. */
  public boolean passed() {
    return isPrivate() && decoding == Decoding.DECODES;
  }

  public boolean isPrivate() {
    return privacy == Privacy.PROGRESSION || privacy == Privacy.EXHAUSTIVE;
  }

  /** Returns the coalition as users count workers, from 1. */
  public List<Integer> numberedCoalition() {
    return coalition.stream().map(worker -> worker + 1).toList();
  }

  /** Returns the finding on privacy, for a user. */
  public String privacyFinding() {
    if (!coalition.isEmpty()) {
      String workers =
          numberedCoalition().stream().map(String::valueOf).collect(Collectors.joining(", "));
      return (coalition.size() == 1 ? "leak: worker " : "leak: workers ")
          + workers
          + " can cancel the masks and read a linear combination of the blocks of "
          + input;
    }
    return switch (privacy) {
      case PROGRESSION -> "private: the masks form a Vandermonde matrix at any z of the points";
      case EXHAUSTIVE -> "private: every coalition of z workers was checked";
      case UNPROVEN ->
          "cannot decide privacy: no leak was found, but coalitions are too many to check";
      case NONE -> "not private: z is 0, so there are no masks";
    };
  }

  /** Returns the finding on decoding, for a user. */
  public String decodingFinding() {
    return switch (decoding) {
      case DECODES -> "decodable: any N of the points determine the result";
      case REPEATED_POINT -> "not decodable: two workers have the same point";
      case NOT_ROOTS_OF_UNITY ->
          "not decodable: the points of a cyclic table must be q-th roots of unity; for other points, name another scheme";
      case SINGULAR -> "not decodable: N of the points give a singular system";
      case UNDECIDED -> "cannot decide decoding: the systems are too large or too many to check";
    };
  }
}

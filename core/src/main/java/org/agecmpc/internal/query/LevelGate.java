package org.agecmpc.internal.query;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.agecmpc.RefusedException;
import org.agecmpc.internal.message.Setting;
import org.agecmpc.internal.mpc.Evaluator;
import org.agecmpc.internal.mpc.Fact;
import org.agecmpc.internal.mpc.MasterSide;
import org.agecmpc.internal.mpc.Residues;
import org.agecmpc.internal.mpc.Verdicts;
import org.agecmpc.internal.table.Schema;
import org.agecmpc.internal.table.Type;

/**
 * The minimum counts of sums of products and of fits, which would show the rows of a small group.
 * The used rows and every level must reach the minimum. An empty level fails like a small one, so
 * that a refusal does not tell that somebody has it.
 *
 * <p>On a refusal the master learns which levels failed, and no count. If there are too few rows in
 * all, it learns only that.
 */
record LevelGate(Schema schema, int minimum) {
  private static final int MOST_NAMED = 20;

  LevelGate(Release query) {
    this(query.summary().input().schema(), query.minimum().orElseThrow());
  }

  /** The master gets one for all rows, one for each level, and one for all of those. */
  int verdicts() {
    return 2 + schema.levels().length;
  }

  /**
   * Gives the master some sums if all counts pass, and returns that verdict.
   *
   * @param each the verdicts on {@link LevelCounts}
   */
  Residues release(Evaluator evaluator, Residues each, Residues sums, Fact fact) {
    // With too few rows in all, every level fails with them.
    Residues told = evaluator.multiply(each, each.pick(each.rows(), 1, (row, column) -> 0));
    Verdicts.release(evaluator, told, Fact.COUNTS_PASS);
    Residues verdict = Verdicts.all(evaluator, told);
    Verdicts.release(evaluator, verdict, sums.shaped(1, sums.size()), fact);
    return verdict;
  }

  /**
   * The master's side of {@link #release}.
   *
   * @throws RefusedException if a count is under the minimum
   */
  List<BigInteger> receive(MasterSide master, int sums) {
    BitSet passed = Verdicts.receive(master, verdicts() - 1, 0).passed();
    Verdicts.Released released = Verdicts.receive(master, 1, sums);
    if (!released.passed().get(0)) {
      throw new RefusedException(refusal(passed));
    }
    return released.values();
  }

  private String refusal(BitSet passed) {
    String few = minimum == 1 ? "no rows" : "fewer than " + minimum + " rows, the minimum count,";
    if (!passed.get(0)) {
      return "the owners have "
          + few
          + " to use, so nothing was released; bring more rows, or choose columns with fewer missing cells";
    }
    List<String> small = new ArrayList<>();
    List<String> settings = new ArrayList<>();
    int place = 1;
    for (int attribute : schema.categories()) {
      String name = schema.get(attribute).name();
      for (String level : ((Type.Level) schema.get(attribute).type()).levels()) {
        if (!passed.get(place++)) {
          small.add('"' + name + "=" + level + '"');
          settings.add(Setting.NA_IN.in(name, level));
        }
      }
    }
    return (small.size() == 1 ? "the level %s has %s" : "the levels %s each have %s")
            .formatted(list(small), few)
        + " among those used, so nothing was released; the owner can merge such a level with another,"
        + " or leave out its rows with "
        + list(settings)
        + " and "
        + Setting.MISSING.to("drop")
        + " (a job's levels must then lack it)";
  }

  private static String list(List<String> names) {
    int more = names.size() - MOST_NAMED;
    return more > 0
        ? String.join(", ", names.subList(0, MOST_NAMED)) + " and " + more + " more"
        : String.join(", ", names);
  }
}

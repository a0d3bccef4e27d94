package org.agecmpc.internal.relation;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.mpc.Basis;
import org.agecmpc.internal.mpc.ColumnRun;
import org.agecmpc.internal.mpc.Evaluator;
import org.agecmpc.internal.mpc.Fact;
import org.agecmpc.internal.mpc.KeyShares;
import org.agecmpc.internal.mpc.MasterSide;
import org.agecmpc.internal.mpc.RowSelection;
import org.agecmpc.internal.mpc.Shuffle;
import org.agecmpc.internal.mpc.Spill;
import org.agecmpc.internal.mpc.Tagger;

/**
 * The inner join of stored tables, after Laur, Talviste and Willemson, "From oblivious AES to
 * efficient and secure database join in the multiparty setting" (2013). The keys go first, so that
 * no column is touched unless enough of them match, and only matched rows are ever stored.
 *
 * <p>The workers learn the pattern of equal keys among rows in an order that no z of them know: how
 * many keys each set of inputs has in common, and how often each key occurs in a repeating input.
 * The master learns the number of matched rows, or only that too few keys matched.
 *
 * @param repeating the one input that may hold a key several times
 * @param minimum the fewest distinct keys that must match
 * @param secretOrder whether the joined rows are shuffled once more. Otherwise they keep the order
 *     of the tags, so workers know which of them share a key.
 * @param likelyCause what to say if too few keys match
 * @param mostRepeats the most matched rows that one key of the repeating input may have
 */
public record InnerJoin(
    OptionalInt repeating, int minimum, boolean secretOrder, String likelyCause, int mostRepeats) {

  /** A join in which a key may repeat any number of times. */
  public InnerJoin(OptionalInt repeating, int minimum, boolean secretOrder, String likelyCause) {
    this(repeating, minimum, secretOrder, likelyCause, Integer.MAX_VALUE);
  }

  /** Each input's matched rows, lined up, and the number of different keys among them. */
  public record Matched(List<AtRest> tables, int keys) {}

  /** One input. A row that its mask leaves out has a random key, so it matches none. */
  public record Side(String name, AtRest table, KeyShares keys, Basis basis) {
    /** One whose shares are in the round's primes. */
    public Side(String name, AtRest table, KeyShares keys) {
      this(name, table, keys, table.evaluator().basis());
    }
  }

  /**
   * A worker's side: returns each input's matched rows, lined up. If the job must end, it tells the
   * master so, and then throws what {@link #matchedRows} throws.
   */
  public List<AtRest> run(Evaluator evaluator, List<Side> sides, Spills spills) {
    return run(evaluator, sides, spills, ColumnRun.MAX_CELLS);
  }

  List<AtRest> run(Evaluator evaluator, List<Side> sides, Spills spills, int maxCells) {
    return match(evaluator, sides, spills, maxCells).tables;
  }

  /** As {@link #run}, for a join that is kept. */
  public Matched match(Evaluator evaluator, List<Side> sides, Spills spills) {
    return match(evaluator, sides, spills, ColumnRun.MAX_CELLS);
  }

  /** Tells the master of a join that was kept just what {@link #run} would, and ends alike. */
  public void recall(Evaluator evaluator, int rows, int keys) {
    tell(evaluator, keys < minimum ? JoinVerdict.TOO_FEW : JoinVerdict.matched(rows));
  }

  private int tell(Evaluator evaluator, JoinVerdict verdict) {
    evaluator.tell(verdict.code(), Fact.MATCHED_ROWS);
    return rows(verdict);
  }

  private int rows(JoinVerdict verdict) {
    if (repeating.isPresent() && verdict.equals(JoinVerdict.repeatedKey(repeating.getAsInt()))) {
      throw new BadInputException(
          "input number %s has more than the %s rows for one key that its schema states, so nothing was released; its owners must publish all rows of a key together"
              .formatted(repeating.getAsInt() + 1, mostRepeats));
    }
    return verdict.rows(minimum, likelyCause);
  }

  private Matched match(Evaluator evaluator, List<Side> sides, Spills spills, int maxCells) {
    evaluator.begin("preparing the join");
    List<Shuffle> shuffles =
        sides.stream().map(side -> new Shuffle(evaluator, (int) side.table.rows())).toList();
    Tagger tagger =
        new Tagger(evaluator, sides.stream().mapToLong(side -> side.table.rows()).sum());
    Matching matching =
        Matching.of(
            sides.size(),
            repeating,
            minimum,
            input -> {
              int[] tags =
                  tagger.tags(sides.get(input).name, sides.get(input).keys, shuffles.get(input));
              evaluator.begin("matching");
              return tags;
            });
    int rows =
        tell(
            evaluator,
            matching.mostRepeats() > mostRepeats
                ? JoinVerdict.repeatedKey(repeating.orElseThrow())
                : matching.verdict());
    Shuffle again = secretOrder ? shuffles.get(0).next(rows) : null;
    List<AtRest> matched = new ArrayList<>();
    for (int input = 0; input < sides.size(); input++) {
      AtRest table = sides.get(input).table;
      evaluator.begin("shuffling the rows of " + sides.get(input).name);
      int held = (int) table.rows() + (secretOrder ? rows : 0);
      Spill spill =
          spills.create(
              sides.get(input).basis, rows, ColumnRun.of(table.schema().width(), held, maxCells));
      new RowSelection(evaluator, shuffles.get(input), matching.rowsOf(input), again)
          .copy(table.shares(), spill);
      matched.add(new AtRest(evaluator, table.schema(), spill, rows, false));
    }
    return new Matched(matched, matching.keys());
  }

  /**
   * The master's side.
   *
   * @throws org.agecmpc.RefusedException if fewer keys match than the minimum, or none
   * @throws org.agecmpc.BadInputException if an input repeats a key although it may not
   */
  public int matchedRows(MasterSide master) {
    master.context().begin("joining");
    return rows(new JoinVerdict(master.told()));
  }
}

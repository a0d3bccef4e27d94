package org.agecmpc.internal.analysis;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.agecmpc.RefusedException;
import org.agecmpc.internal.message.Setting;
import org.agecmpc.internal.number.Category;
import org.agecmpc.internal.shamir.Degree;
import org.agecmpc.internal.shamir.Shamir;
import org.agecmpc.internal.shamir.ShamirMaster;
import org.agecmpc.internal.shamir.Shares;

/**
 * The minimum counts of a model, whose sums would show the rows of a small group. The used rows and
 * every level must reach the minimum. An empty level fails like a small one, so that a refusal does
 * not tell that somebody has it.
 *
 * <p>On a refusal the master learns which levels failed, and no count. If there are too few rows in
 * all, it learns only that.
 */
public final class ModelGate {
  private static final int MOST_NAMED = 20;

  private final JointTable table;
  private final int minimum;
  private final int[] levels;

  public ModelGate(JointTable table, int minimum) {
    this.table = table;
    this.minimum = MinimumCount.require(minimum);
    this.levels = table.categories().stream().flatMapToInt(ModelGate::columns).toArray();
  }

  private static IntStream columns(Category category) {
    return IntStream.range(0, category.levels().size()).map(at -> category.firstColumn() + at);
  }

  /**
   * For a protocol that goes on in many steps: counts the rows, and tells the workers whether they
   * may go on. They learn that, and not why. The master calls {@link #admitted}.
   */
  public boolean admit(Shamir shamir, JointRows rows) {
    MinimumCount gate = new MinimumCount(shamir, minimum);
    Shares[] counts = {new Shares(shamir.basis(), Degree.DOUBLE, counts(), 1)};
    rows.forEach(
        rows.chunkRows(0),
        chunk -> {
          gate.before(chunk.used().rows(), () -> counts[0]);
          counts[0] = counts[0].plus(count(chunk));
        });
    Shares verdict = release(shamir, gate, counts[0], counts[0].slice(0, 1, 1));
    return Verdicts.open(shamir, verdict).get(0);
  }

  /**
   * The master's side of {@link #admit}: the number of used rows.
   *
   * @throws RefusedException if a count is under the minimum
   */
  public long admitted(ShamirMaster master) {
    return receive(master, 1).get(0).longValueExact();
  }

  /** The used rows, and then each level. */
  int counts() {
    return 1 + levels.length;
  }

  /** The column of one chunk's counts. */
  Shares count(JointRows.Chunk chunk) {
    Shares used = chunk.used();
    return Shares.concat(
        List.of(
            used.transposeTimes(JointRows.ones(used.basis(), used.rows())),
            chunk.values().select(levels).transposeTimes(used)));
  }

  /** Gives the master a row of sums if all counts pass, and returns that verdict. */
  Shares release(Shamir shamir, MinimumCount gate, Shares counts, Shares sums) {
    Shares each = gate.verdicts(counts);
    // With too few rows in all, every level fails with them.
    Shares told = shamir.multiply(each, each.pick(each.rows(), 1, (row, column) -> 0));
    Verdicts.release(shamir, told, told.columns(0, 0));
    Shares verdict = Verdicts.all(shamir, told);
    Verdicts.release(shamir, verdict, sums);
    return verdict;
  }

  /** The master's side of {@link #release}. */
  List<BigInteger> receive(ShamirMaster master, int sums) {
    BitSet passed = Verdicts.receive(master, counts(), 0).passed();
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
    List<String> small =
        IntStream.range(0, levels.length)
            .filter(at -> !passed.get(1 + at))
            .mapToObj(at -> '"' + table.names().get(levels[at]) + '"')
            .toList();
    List<String> settings = new ArrayList<>();
    int place = 1;
    for (Category category : table.categories()) {
      for (String level : category.levels()) {
        if (!passed.get(place++)) {
          settings.add(Setting.NA_IN.in(category.name(), level));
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

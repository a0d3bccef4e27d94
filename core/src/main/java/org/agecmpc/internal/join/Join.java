package org.agecmpc.internal.join;

import java.nio.file.Path;
import java.util.List;
import java.util.OptionalInt;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.message.Setting;
import org.agecmpc.internal.number.Declaration;
import org.agecmpc.internal.number.Secret;
import org.agecmpc.internal.party.Context;
import org.agecmpc.internal.shamir.Shamir;

/**
 * The inner join of shared tables, after Laur, Talviste and Willemson, "From oblivious AES to
 * efficient and secure database join in the multiparty setting" (2013).
 *
 * <p>The workers learn the pattern of equal keys among rows in an order that no z of them know: how
 * many keys each set of inputs has in common, and how often each key occurs in a repeating input.
 * The master learns the number of matched rows, or only that too few keys matched.
 */
public final class Join {
  /** The most rows of one input. */
  public static final int MAX_ROWS = Declaration.MAX_JOINED_ROWS;

  /** A shuffle takes 3, 10 and 35 passes at z = 1, 2 and 3, and would take 126 at z = 4. */
  public static final int MAX_Z = 3;

  private Join() {}

  /** Refuses a join that is past the limits. */
  public static void check(int z, List<Declaration> declared) {
    if (z > MAX_Z) {
      throw new BadInputException(
          "a join takes z up to " + MAX_Z + ", not " + z + "; set z to " + MAX_Z + " or less");
    }
    if (declared.size() < 2) {
      throw new BadInputException(
          "a join needs two inputs or more; add one, or leave out " + Setting.JOIN);
    }
    for (Declaration input : declared) {
      if (input.rows() > MAX_ROWS) {
        throw new BadInputException(
            input.name()
                + " declares "
                + input.rows()
                + " rows, but a join takes at most "
                + MAX_ROWS
                + " from each input; leave out rows that cannot match, or declare fewer");
      }
    }
  }

  /**
   * A worker's side. If the job must end, it tells the master so, and then throws what {@link
   * #lead} throws.
   *
   * @param tables this worker's shares of degree z
   * @param repeatingInput the one input that may hold a key several times
   * @param minCount the fewest distinct keys that must match
   * @param directory where the shares of the matched rows go, if they are many
   */
  public static JoinedRows work(
      Shamir shamir,
      List<Declaration> declared,
      List<Secret> tables,
      List<KeyShares> keys,
      OptionalInt repeatingInput,
      int minCount,
      RowOrder order,
      Path directory) {
    Context context = shamir.context();
    int z = shamir.basis().z();
    check(z, declared);
    if (context.members().length != 2 * z + 1) {
      throw new IllegalArgumentException("a round of a join has exactly 2z + 1 workers");
    }
    JoinRound round = new JoinRound(context, declared);
    Matching matching = round.match(keys, repeatingInput, minCount);
    matching.verdict().send(context);
    int rows = matching.verdict().rows(minCount, declared);
    return round.select(
        matching, rows, order, tables, shamir.basis().points(), ColumnRun.MAX_CELLS, directory);
  }

  /**
   * The master's side: returns the number of matched rows.
   *
   * @throws org.agecmpc.RefusedException if fewer keys match than the minimum count, or none
   * @throws BadInputException if an input repeats a key although it may not
   */
  public static int lead(Context context, int minCount, List<Declaration> declared) {
    context.begin("joining");
    return Verdict.receive(context).rows(minCount, declared);
  }
}

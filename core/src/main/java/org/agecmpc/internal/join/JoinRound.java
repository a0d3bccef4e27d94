package org.agecmpc.internal.join;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import org.agecmpc.internal.code.Points;
import org.agecmpc.internal.number.Declaration;
import org.agecmpc.internal.number.Secret;
import org.agecmpc.internal.party.Context;

/**
 * One worker's part in one round of a join. The keys go first, so that no column is touched unless
 * enough of them match, and only matched rows are ever stored.
 */
final class JoinRound {
  private final List<Declaration> declared;
  private final Committee committee;
  private final List<Shuffle> shuffles;

  /** Draws a new order for each input. */
  JoinRound(Context context, List<Declaration> declared) {
    this.declared = declared;
    context.begin("preparing the join");
    committee = new Committee(context);
    shuffles = declared.stream().map(input -> new Shuffle(committee, input.rows())).toList();
  }

  Matching match(List<KeyShares> keys, OptionalInt repeatingInput, int minCount) {
    Tagger tagger = new Tagger(committee, declared.stream().mapToLong(Declaration::rows).sum());
    return Matching.of(
        declared.size(),
        repeatingInput,
        minCount,
        input -> {
          int[] tags = tagger.tags(declared.get(input), keys.get(input), shuffles.get(input));
          committee.context().begin("matching");
          return tags;
        });
  }

  JoinedRows select(
      Matching matching,
      int rows,
      RowOrder order,
      List<Secret> tables,
      List<Points> points,
      int maxCells,
      Path directory) {
    List<Integer> primes = points.stream().map(each -> each.field().prime()).toList();
    long bytes =
        declared.stream().mapToLong(input -> MatchedTable.bytes(input, primes.size(), rows)).sum();
    Shuffle again = order == RowOrder.SECRET ? Shuffle.backwards(committee, rows) : null;
    Scratch scratch = new Scratch(directory, bytes);
    try {
      List<MatchedTable> results = new ArrayList<>();
      long start = 0;
      for (int k = 0; k < declared.size(); k++) {
        Declaration input = declared.get(k);
        List<ColumnRun> runs =
            ColumnRun.of(input, input.rows() + (again == null ? 0 : rows), maxCells);
        MatchedTable result = new MatchedTable(input, runs, primes, rows, scratch, start);
        new RowSelection(
                committee, shuffles.get(k), tables.get(k), matching.rowsOf(k), again, result)
            .run(points);
        results.add(result);
        start += MatchedTable.bytes(input, primes.size(), rows);
      }
      return new JoinedRows(rows, results, scratch);
    } catch (RuntimeException | Error e) {
      scratch.close();
      throw e;
    }
  }
}

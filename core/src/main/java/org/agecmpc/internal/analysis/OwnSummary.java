package org.agecmpc.internal.analysis;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.agecmpc.internal.code.Points;
import org.agecmpc.internal.field.Field;
import org.agecmpc.internal.number.KeyDigest;
import org.agecmpc.internal.number.Secret;
import org.agecmpc.internal.shamir.Basis;
import org.agecmpc.internal.shamir.Shares;

/**
 * What an owner of rows shares: one column of its counts, and then its sums. A count stops at the
 * minimum, which changes no verdict on the total and keeps it small.
 */
final class OwnSummary implements Secret {
  private final JointTable table;
  private final Summary<?> summary;
  private final int minimum;
  private final int input;
  private final Secret own;
  private final Map<Integer, int[]> byPrime = new ConcurrentHashMap<>();

  OwnSummary(JointTable table, Summary<?> summary, int minimum, int input, Secret own) {
    this.table = table;
    this.summary = summary;
    this.minimum = minimum;
    this.input = input;
    this.own = own;
  }

  @Override
  public void residues(Field field, int firstRow, int rows, int[] into) {
    int[] cells = byPrime.computeIfAbsent(field.prime(), unused -> summarise(field));
    System.arraycopy(cells, firstRow, into, 0, rows);
  }

  private int[] summarise(Field field) {
    Basis alone = new Basis(0, List.of(new Points(field, new int[] {1})));
    JointRows rows = JointRows.own(table, alone, input, own);
    Summary.Tally tally = summary.start(alone, Shares::reshareAlone);
    int[] capped = new int[summary.counts()];
    rows.forEach(
        rows.chunkRows(summary.width()),
        chunk -> {
          tally.add(chunk);
          // A count that was under the minimum a chunk ago is still below the prime.
          int[] counts = tally.counts().cells(0);
          Arrays.setAll(
              capped, at -> Math.max(capped[at], Math.min(minimum, field.unsigned(counts[at]))));
        });
    int[] cells = Arrays.copyOf(capped, capped.length + summary.sums());
    System.arraycopy(tally.sums().cells(0), 0, cells, capped.length, summary.sums());
    return cells;
  }

  @Override
  public KeyDigest keys() {
    return own.keys();
  }
}

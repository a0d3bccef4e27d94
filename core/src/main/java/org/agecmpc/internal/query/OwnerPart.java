package org.agecmpc.internal.query;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.field.Field;
import org.agecmpc.internal.mpc.Evaluator;
import org.agecmpc.internal.mpc.StoredShares;
import org.agecmpc.internal.relation.SharedTable;
import org.agecmpc.internal.relation.Tally;
import org.agecmpc.internal.table.plain.Column;
import org.agecmpc.internal.table.plain.Declaration;
import org.agecmpc.internal.table.plain.Secret;

/** What the owners upload for a tree on whole shares. */
public final class OwnerPart {
  private OwnerPart() {}

  /** The shape of each owner's upload. */
  public static List<Declaration> uploads(Release query) {
    Stream<Declaration> tables = query.scans().stream().map(Relation.Scan::upload);
    if (Placement.of(query) == Placement.OWNERS) {
      Summary.Sums sums = (Summary.Sums) query.summary();
      List<Column> column = List.of(new Column(0, new BigDecimal(Bounds.ofSums(sums)), false));
      int cells = sums.counts() + sums.sums();
      return tables.map(table -> new Declaration(table.name(), cells, column, List.of())).toList();
    }
    if (query.checksKeys() && query.scans().size() < 2) {
      throw new BadInputException("checking keys needs at least two private inputs");
    }
    return (query.checksKeys() ? tables.map(KeyAgreement::declare) : tables).toList();
  }

  /** One owner's upload, from its table as its scan lays it out. */
  public static Secret upload(Release query, int input, Secret table) {
    Relation.Scan scan = query.scans().get(input);
    if (Placement.of(query) == Placement.OWNERS) {
      Map<Integer, int[]> byPrime = new ConcurrentHashMap<>();
      return (field, firstRow, rows, into) -> {
        int[] cells =
            byPrime.computeIfAbsent(field.prime(), unused -> ownSums(query, scan, table, field));
        System.arraycopy(cells, firstRow, into, 0, rows);
      };
    }
    return query.checksKeys() ? KeyAgreement.append(scan.upload(), table) : table;
  }

  /**
   * The counts of an owner's rows, and then their sums. A count stops at the minimum, which changes
   * no verdict on the total and keeps it small.
   */
  private static int[] ownSums(Release query, Relation.Scan scan, Secret table, Field field) {
    Summary.Sums sums = (Summary.Sums) query.summary();
    int minimum = query.minimum().orElseThrow();
    Evaluator alone = Evaluator.alone(field);
    StoredShares plain =
        StoredShares.of(scan.upload().rows(), scan.upload().columns().size(), table::residues);
    SharedTable own =
        NodeTables.open(
            alone,
            sums.summed(),
            node ->
                node instanceof Relation.Union
                    ? Optional.of(NodeTables.scan(alone, scan, plain))
                    : Optional.empty());
    Tally tally = sums.start(alone);
    int[] capped = new int[sums.counts()];
    own.forEach(
        alone,
        alone.basis(),
        Tallies.batchRows(sums, alone.basis()),
        batch -> {
          tally.add(batch);
          // A count that was under the minimum a batch ago is still below the prime.
          int[] counts = alone.inTheClear(tally.counts());
          Arrays.setAll(
              capped, at -> Math.max(capped[at], Math.min(minimum, field.unsigned(counts[at]))));
        });
    return IntStream.concat(Arrays.stream(capped), Arrays.stream(alone.inTheClear(tally.sums())))
        .toArray();
  }
}

package org.agecmpc.internal.query;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.agecmpc.internal.mpc.Basis;
import org.agecmpc.internal.mpc.BitRows;
import org.agecmpc.internal.mpc.Evaluator;
import org.agecmpc.internal.mpc.Residues;
import org.agecmpc.internal.mpc.Signs;
import org.agecmpc.internal.relation.Batch;
import org.agecmpc.internal.relation.Fold;
import org.agecmpc.internal.relation.Runs;
import org.agecmpc.internal.relation.SharedTable;
import org.agecmpc.internal.table.Attribute;
import org.agecmpc.internal.table.Schema;
import org.agecmpc.internal.table.Type;

/**
 * The different keys of each group, for some counts on one key. Its tags show which rows belong
 * together. Whether any of those is in a group stays on shares, so it opens nothing more.
 */
record Headcounts(Evaluator evaluator, Figures figures, List<Quantity.Distinct> counts) {
  /** The most words of bits that wait to be added. */
  private static final int PENDING_WORDS = 1 << 20;

  /** The counts of some figures, by their keys. */
  static Map<Integer, List<Quantity.Distinct>> byKey(Figures figures) {
    return figures.all(Quantity.Distinct.class).stream()
        .collect(Collectors.groupingBy(Quantity.Distinct::key, TreeMap::new, Collectors.toList()));
  }

  int width() {
    return figures.groups() * counts.size();
  }

  /** For each group and count, 1 in the rows that it takes; not yet reshared. */
  Residues flags(Batch batch) {
    GroupedRows groups = new GroupedRows(evaluator, figures);
    return groups.within(
        groups.members(batch), batch, counts.stream().map(Quantity.Distinct::column).toList());
  }

  BigInteger mostRepeats() {
    return BigInteger.valueOf(counts.get(0).mostRepeats());
  }

  /** Returns a column for each count, of a table in the order of the key's tags. */
  Map<Quantity, Residues> of(SharedTable table) {
    evaluator.begin("counting people");
    Schema wide =
        new Schema(
            Collections.nCopies(width(), new Attribute("", new Type.Decimal(0, mostRepeats()))));
    SharedTable flags =
        new SharedTable() {
          @Override
          public Schema schema() {
            return wide;
          }

          @Override
          public long rows() {
            return table.rows();
          }

          @Override
          public Batch read(Basis basis, long first, int count) {
            return Batch.of(wide, flags(table.read(basis, first, count)));
          }
        };
    SharedTable people =
        new Runs(
            evaluator,
            flags,
            table.key(counts.get(0).key()).starts(),
            0,
            Collections.nCopies(width(), Fold.SUM),
            wide);
    Basis few = evaluator.basis().covering(Signs.range(mostRepeats()));
    int step = people.batchRows(few);
    Residues sum = Residues.filled(evaluator.basis(), width(), 1, BigInteger.ZERO);
    List<BitRows> pending = new ArrayList<>();
    for (long first = 0; first < people.rows(); first += step) {
      int count = (int) Math.min(step, people.rows() - first);
      pending.add(
          BitRows.whereAny(
              evaluator, people.read(few, first, count).unmasked().within(mostRepeats())));
      if (first + count == people.rows()
          || (long) pending.size() * step * width() / Integer.SIZE > PENDING_WORDS) {
        sum = sum.plus(BitRows.joined(pending).sizes(evaluator, evaluator.basis()));
        pending.clear();
      }
      evaluator.progress((double) (first + count) / (double) people.rows());
    }
    Residues byGroup = sum.shaped(figures.groups(), counts.size());
    return IntStream.range(0, counts.size())
        .boxed()
        .collect(Collectors.toMap(counts::get, byGroup::select));
  }
}

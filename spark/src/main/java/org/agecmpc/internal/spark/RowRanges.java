package org.agecmpc.internal.spark;

import java.util.ArrayList;
import java.util.List;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.net.client.Uploader;
import org.agecmpc.internal.net.config.Contract;
import org.agecmpc.internal.net.wire.ShareRange;
import org.agecmpc.internal.number.Declaration;
import org.agecmpc.internal.protocol.Sharing;

/** Says which share rows come from which rows of an input. */
final class RowRanges {
  private final List<Sharing> sharings;
  private final int input;
  private final int rows;
  private final int unit;

  /** Refuses a job in which some share row needs table rows that lie far apart. */
  RowRanges(Contract contract, int input) {
    Declaration declared = contract.job().declarations().get(input);
    this.sharings = contract.sharingsOf(input);
    this.input = input;
    this.rows = declared.rows();
    int multiple = 1;
    for (Sharing sharing : reading()) {
      if (!sharing.streams(input)) {
        throw new BadInputException(
            "this job cannot take "
                + declared.name()
                + " from Spark, since it needs rows that lie far apart at once; use it only in"
                + " sums over its rows, as in A'*B and stats, or send it with cmpc submit");
      }
      int step = multiple;
      while (multiple % sharing.coding().rowBlocks() != 0) {
        multiple += step;
      }
    }
    this.unit = multiple;
  }

  private List<Sharing> reading() {
    return sharings.stream().filter(one -> one.reads(input)).toList();
  }

  /** The table may be cut at multiples of this without cutting through a share row. */
  int unit() {
    return unit;
  }

  /** The share rows of a run of table rows, whose ends are multiples of the unit or the table's. */
  List<ShareRange> of(int first, int end) {
    List<ShareRange> ranges = new ArrayList<>();
    for (Sharing sharing : reading()) {
      int from = shareRows(sharing, first);
      ranges.add(Uploader.range(sharing, from, shareRows(sharing, end) - from));
    }
    return ranges;
  }

  /** The share rows that need no cell: noise, the key check, and what lies below the table. */
  List<ShareRange> withoutRows() {
    List<ShareRange> ranges = new ArrayList<>();
    for (Sharing sharing : sharings) {
      int from = sharing.reads(input) ? shareRows(sharing, rows) : 0;
      if (from < sharing.coding().shareRows()) {
        ranges.add(Uploader.range(sharing, from, sharing.coding().shareRows() - from));
      }
    }
    return ranges;
  }

  private static int shareRows(Sharing sharing, int tableRows) {
    return -Math.floorDiv(-tableRows, sharing.coding().rowBlocks());
  }
}

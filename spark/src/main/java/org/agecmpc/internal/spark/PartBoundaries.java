package org.agecmpc.internal.spark;

import java.util.ArrayList;
import java.util.List;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.coded.protocol.Sharing;
import org.agecmpc.internal.net.client.Uploader;
import org.agecmpc.internal.net.config.Contract;
import org.agecmpc.internal.net.wire.ShareRange;
import org.agecmpc.internal.table.plain.Declaration;
import org.agecmpc.internal.table.plain.KeyDigest;

/**
 * Where an input is cut into parts. Workers store each part's rows, so the cuts depend on the job
 * alone: never on Spark's partitions, whose sizes follow the data.
 */
final class PartBoundaries {
  /** A part is large enough to pay for its connections, and small enough to send again. */
  private static final int CELLS_PER_PART = 1 << 22;

  private static final int MAX_ROWS_PER_PART = 1 << 18;

  /** Leaves room under a worker's limit for other inputs and for repeated tasks. */
  private static final int MAX_PARTS = 10_000;

  private final List<Sharing> sharings;
  private final int input;
  private final int rows;
  private final int rowsPerPart;
  private final boolean sentByTasks;

  /** Refuses a version-1 job in which some share row needs table rows that lie far apart. */
  PartBoundaries(Contract contract, int input) {
    Declaration declared = contract.job().declarations().get(input);
    this.sharings = contract.plan().sharingsOf(input);
    this.input = input;
    this.rows = declared.rows();
    boolean streams = reading().stream().allMatch(one -> one.streams(input));
    if (!streams && contract.job().version() < 2) {
      throw new BadInputException(
          "this job cannot take "
              + declared.name()
              + " from Spark, since it needs rows that lie far apart at once; use it only in"
              + " sums over its rows, as in A'*B and stats, or send it with cmpc submit");
    }
    this.sentByTasks = streams && Preparation.keepsRowsApart(contract.protocol(), input);
    int multiple = KeyDigest.RANGE_ROWS;
    for (Sharing sharing : reading()) {
      int step = multiple;
      while (multiple % sharing.coding().rowBlocks() != 0) {
        multiple += step;
      }
    }
    int wanted = Math.min(MAX_ROWS_PER_PART, CELLS_PER_PART / declared.columns().size());
    // A cut at such a multiple goes through no share row, and no range of the key digest.
    this.rowsPerPart = multiple * divideUp(Math.max(wanted, divideUp(rows, MAX_PARTS)), multiple);
  }

  private List<Sharing> reading() {
    return sharings.stream().filter(one -> one.holdsCells(input)).toList();
  }

  /** Whether each part can be shared by itself. If not, the driver shares the whole table. */
  boolean sentByTasks() {
    return sentByTasks;
  }

  /** Whether what the driver shares includes sums over all rows. */
  boolean needsOwnBlocks() {
    return sharings.stream().anyMatch(one -> one.reads(input) && !one.holdsCells(input));
  }

  int first(int part) {
    return part * rowsPerPart;
  }

  int rowsPerPart() {
    return rowsPerPart;
  }

  int count() {
    return divideUp(rows, rowsPerPart);
  }

  /** The first table row after a part. */
  int end(int part) {
    return Math.min(rows, (part + 1) * rowsPerPart);
  }

  List<ShareRange> shareRowsOf(int part) {
    List<ShareRange> ranges = new ArrayList<>();
    for (Sharing sharing : reading()) {
      int from = shareRows(sharing, first(part));
      ranges.add(Uploader.range(sharing, from, shareRows(sharing, end(part)) - from));
    }
    return ranges;
  }

  /**
   * The share rows that need no cell: noise, the key check, own blocks, and what lies below the
   * table.
   */
  List<ShareRange> withoutRows() {
    List<ShareRange> ranges = new ArrayList<>();
    for (Sharing sharing : sharings) {
      int from = sharing.holdsCells(input) ? shareRows(sharing, rows) : 0;
      if (from < sharing.coding().shareRows()) {
        ranges.add(Uploader.range(sharing, from, sharing.coding().shareRows() - from));
      }
    }
    return ranges;
  }

  private static int shareRows(Sharing sharing, int tableRows) {
    return divideUp(tableRows, sharing.coding().rowBlocks());
  }

  private static int divideUp(int dividend, int divisor) {
    return -Math.floorDiv(-dividend, divisor);
  }
}

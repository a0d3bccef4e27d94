package org.agecmpc.internal.net.spool;

import java.util.ArrayList;
import java.util.List;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.coded.code.Points;
import org.agecmpc.internal.coded.protocol.PackedSize;
import org.agecmpc.internal.coded.protocol.Plan;
import org.agecmpc.internal.coded.protocol.Sharing;
import org.agecmpc.internal.field.Block;
import org.agecmpc.internal.field.KeyStream;
import org.agecmpc.internal.job.KeyDealer;
import org.agecmpc.internal.net.config.Contract;
import org.agecmpc.internal.net.config.Texts;
import org.agecmpc.internal.net.wire.PartLayout;
import org.agecmpc.internal.net.wire.ShareRange;
import org.agecmpc.internal.table.plain.Secret;

/**
 * Some share rows of one input at one worker, for every prime: a seed if the worker has one, the
 * residues that the seed does not stand for, and then any shares of join keys.
 *
 * @param starts where each prime's residues start, and then the keys
 */
public record Part(
    int input, String attempt, PartLayout layout, int seedBytes, List<Long> starts, long keyBytes) {
  /** The most ranges in a part. */
  public static final int MAX_RANGES = 4096;

  /** In place of a worker's number, for shares that were restored: no seed stands for any. */
  static final int WITHOUT_SEED = -1;

  /** One part with all rows of a data set's upload, for shares that are restored. */
  public static Part restored(Contract contract) {
    Sharing sharing = contract.plan().sharings().get(0);
    ShareRange.Builder all =
        ShareRange.newBuilder().setSharing(sharing.id()).setRows(sharing.coding().shareRows());
    PartLayout layout = PartLayout.newBuilder().setId(Texts.freshId()).addRanges(all).build();
    return of(contract, 0, Texts.freshId(), layout, WITHOUT_SEED);
  }

  /** Checks that the ranges lie in sharings that the input contributes to. */
  public static Part of(
      Contract contract, int input, String attempt, PartLayout layout, int worker) {
    Plan plan = contract.plan();
    List<Sharing> sharings = plan.sharings();
    boolean valid =
        Texts.isId(attempt) && Texts.isId(layout.getId()) && layout.getRangesCount() <= MAX_RANGES;
    double cells = 0;
    long rows = 0;
    for (ShareRange range : layout.getRangesList()) {
      valid &= range.getSharing() >= 0 && range.getSharing() < sharings.size();
      if (valid) {
        Sharing sharing = sharings.get(range.getSharing());
        valid =
            sharing.sources().contains(input)
                && range.getFirstRow() >= 0
                && range.getRows() > 0
                && range.getRows() <= sharing.coding().shareRows() - range.getFirstRow();
        cells += (double) range.getRows() * sharing.coding().shareColumns();
        rows += range.getRows();
      }
    }
    // Below 2⁵³, sizes are exact.
    if (!valid || cells * Block.BYTES_PER_RESIDUE * plan.points().size() >= 0x1p53) {
      throw new BadInputException("a part names rows that its input does not have, or too many");
    }
    int seedBytes = plan.seeds().holders(input).contains(worker) ? KeyStream.SEED_BYTES : 0;
    PackedSize size = PackedSize.NOTHING;
    for (ShareRange range : layout.getRangesList()) {
      size = size.plus(size(plan, range, input, worker));
    }
    List<Long> starts = new ArrayList<>(List.of((long) seedBytes));
    for (Points points : plan.points()) {
      starts.add(starts.get(starts.size() - 1) + size.bytes(points.field()));
    }
    int keys = contract.protocol().keys();
    boolean sent = keys > 0 && !KeyDealer.isSeeded(plan, input, worker);
    return new Part(
        input,
        attempt,
        layout,
        seedBytes,
        List.copyOf(starts),
        sent ? keys * rows * Secret.KEY_HASH_BYTES : 0);
  }

  /** What a worker stores of a range for one prime. */
  static PackedSize size(Plan plan, ShareRange range, int input, int worker) {
    Sharing sharing = plan.sharings().get(range.getSharing());
    return plan.seeds().covers(sharing, input, worker)
        ? PackedSize.NOTHING
        : plan.format(sharing).size(range.getRows());
  }

  public String id() {
    return layout.getId();
  }

  long keysStart() {
    return starts.get(starts.size() - 1);
  }

  /** The size of its content. */
  public long bytes() {
    return keysStart() + keyBytes;
  }

  /** The size of its file. */
  public long diskBytes() {
    return Pages.fileSize(bytes());
  }
}

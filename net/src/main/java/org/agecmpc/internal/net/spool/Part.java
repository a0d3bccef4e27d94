package org.agecmpc.internal.net.spool;

import java.util.List;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.field.Block;
import org.agecmpc.internal.field.KeyStream;
import org.agecmpc.internal.job.KeyDealer;
import org.agecmpc.internal.net.config.Contract;
import org.agecmpc.internal.net.config.Texts;
import org.agecmpc.internal.net.wire.PartLayout;
import org.agecmpc.internal.net.wire.ShareRange;
import org.agecmpc.internal.number.Secret;
import org.agecmpc.internal.protocol.Plan;
import org.agecmpc.internal.protocol.Sharing;

/**
 * Some share rows of one input at one worker, for every prime: a seed if the worker has one, the
 * residues that the seed does not stand for, and then any shares of join keys.
 *
 * @param bytesPerPrime the size of all its ranges for one prime
 */
public record Part(
    int input,
    String attempt,
    PartLayout layout,
    int seedBytes,
    long bytesPerPrime,
    int primes,
    long keyBytes) {
  /** The most ranges in a part. */
  public static final int MAX_RANGES = 4096;

  /** Checks that the ranges lie in sharings that the input contributes to. */
  public static Part of(
      Contract contract, int input, String attempt, PartLayout layout, int worker) {
    Plan plan = contract.plan();
    List<Sharing> sharings = plan.sharings();
    boolean valid =
        Texts.isId(attempt) && Texts.isId(layout.getId()) && layout.getRangesCount() <= MAX_RANGES;
    double bytes = 0;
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
        bytes += valid ? (double) range.getRows() * rowBytes(plan, sharing, input, worker) : 0;
        rows += range.getRows();
      }
    }
    int primes = plan.points().size();
    // Below 2⁵³, the sum is exact.
    if (!valid || bytes * primes >= 0x1p53) {
      throw new BadInputException("a part names rows that its input does not have, or too many");
    }
    int seedBytes = plan.seeds().holders(input).contains(worker) ? KeyStream.SEED_BYTES : 0;
    boolean keys = contract.protocol().joins() && !KeyDealer.isSeeded(plan, input, worker);
    return new Part(
        input,
        attempt,
        layout,
        seedBytes,
        (long) bytes,
        primes,
        keys ? rows * Secret.KEY_HASH_BYTES : 0);
  }

  /** The bytes that a worker stores of one share row for one prime. */
  static int rowBytes(Plan plan, Sharing sharing, int input, int worker) {
    return plan.seeds().covers(sharing, input, worker)
        ? 0
        : sharing.coding().shareColumns() * Block.BYTES_PER_RESIDUE;
  }

  public String id() {
    return layout.getId();
  }

  /** Where a prime's residues start; past the last prime, the keys. */
  long start(int prime) {
    return seedBytes + bytesPerPrime * prime;
  }

  /** The size of its content. */
  public long bytes() {
    return start(primes) + keyBytes;
  }

  /** The size of its file. */
  public long diskBytes() {
    return Pages.fileSize(bytes());
  }
}

package org.agecmpc.internal.net.spool;

import java.util.List;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.field.Block;
import org.agecmpc.internal.net.config.Contract;
import org.agecmpc.internal.net.config.Texts;
import org.agecmpc.internal.net.wire.PartLayout;
import org.agecmpc.internal.net.wire.ShareRange;
import org.agecmpc.internal.protocol.Sharing;

/**
 * Some share rows of one input, for every prime.
 *
 * @param bytesPerPrime the size of all its ranges for one prime
 */
public record Part(int input, String attempt, PartLayout layout, long bytesPerPrime, int primes) {
  /** The most ranges in a part. */
  public static final int MAX_RANGES = 4096;

  /** Checks that the ranges lie in sharings that the input contributes to. */
  public static Part of(Contract contract, int input, String attempt, PartLayout layout) {
    List<Sharing> sharings = contract.plan().sharings();
    boolean valid =
        Texts.isId(attempt) && Texts.isId(layout.getId()) && layout.getRangesCount() <= MAX_RANGES;
    double bytes = 0;
    for (ShareRange range : layout.getRangesList()) {
      valid &= range.getSharing() >= 0 && range.getSharing() < sharings.size();
      if (valid) {
        Sharing sharing = sharings.get(range.getSharing());
        valid =
            sharing.sources().contains(input)
                && range.getFirstRow() >= 0
                && range.getRows() > 0
                && range.getRows() <= sharing.coding().shareRows() - range.getFirstRow();
        bytes += (double) range.getRows() * rowBytes(sharing);
      }
    }
    int primes = contract.plan().points().size();
    // Below 2⁵³, the sum is exact.
    if (!valid || bytes * primes >= 0x1p53) {
      throw new BadInputException("a part names rows that its input does not have, or too many");
    }
    return new Part(input, attempt, layout, (long) bytes, primes);
  }

  static int rowBytes(Sharing sharing) {
    return sharing.coding().shareColumns() * Block.BYTES_PER_RESIDUE;
  }

  public String id() {
    return layout.getId();
  }

  /** The size of its residues. */
  public long bytes() {
    return bytesPerPrime * primes;
  }

  /** The size of its file. */
  public long diskBytes() {
    return Pages.fileSize(bytes());
  }
}

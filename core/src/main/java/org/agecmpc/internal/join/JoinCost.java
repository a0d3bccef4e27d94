package org.agecmpc.internal.join;

import java.util.List;
import java.util.OptionalInt;
import org.agecmpc.internal.field.Block;
import org.agecmpc.internal.number.Declaration;

/**
 * The most that one round of a join takes, which is when as many rows match as can.
 *
 * @param heapBytes of one worker, without the carrier's buffers
 * @param scratchBytes of one worker's disk
 * @param bytesBetweenWorkers of all workers together, without the carrier's framing
 */
public record JoinCost(long heapBytes, long scratchBytes, long bytesBetweenWorkers) {
  /** A batch of AES's state, the messages in hand, and a scratch that stays in memory. */
  private static final long FIXED_HEAP = 40L << 20;

  private static final long HEAP_PER_Z = 8L << 20;

  /** The seeds, and the 40 exchanges that expand the key, for each pair of workers. */
  private static final long SETUP_BYTES = 4096;

  public static JoinCost of(
      int z, int primes, List<Declaration> declared, OptionalInt repeatingInput, RowOrder order) {
    long longest = declared.stream().mapToLong(Declaration::rows).max().orElse(0);
    long allRows = declared.stream().mapToLong(Declaration::rows).sum();
    long leading = declared.get(repeatingInput.orElse(0)).rows();
    long matched =
        repeatingInput.isPresent()
            ? leading
            : declared.stream().mapToLong(Declaration::rows).min().orElse(0);
    long shuffledAgain = order == RowOrder.SECRET ? matched : 0;
    long workers = 2L * z + 1;
    long handOvers = Committee.revolvingDoor(2 * z + 1, z + 1).size() - 1L;
    int tagBytes = Tagger.tagBytes(allRows);
    long inverses = (SharedAes.ROUNDS - 1L) * SlicedBlocks.BYTES + tagBytes;
    long sent = workers * z * SETUP_BYTES;
    long scratch = 0;
    long runCells = 0;
    for (Declaration input : declared) {
      long rows = input.rows();
      long words = (rows + Long.SIZE - 1) / Long.SIZE;
      long rowBytes = (long) ColumnRun.columns(input) * primes * Block.BYTES_PER_RESIDUE;
      sent += handOvers * rows * (SlicedBlocks.BYTES + rowBytes);
      sent += handOvers * shuffledAgain * rowBytes;
      sent += workers * z * words * Long.BYTES * inverses * SharedInverse.bitsSent(z);
      sent += workers * 2 * z * rows * tagBytes;
      sent += (z + 1L) * z * matched * rowBytes;
      scratch += MatchedTable.bytes(input, primes, matched);
      // Runs only narrow as more rows match, and never pass their limit.
      for (ColumnRun run : ColumnRun.of(input, input.rows(), ColumnRun.MAX_CELLS)) {
        long cells = (rows + shuffledAgain) * run.width();
        runCells = Math.max(runCells, Math.min(cells, ColumnRun.MAX_CELLS));
      }
    }
    long positions = (declared.size() + 3L) * leading * Integer.BYTES;
    long tags = (leading + longest) * SlicedBlocks.BYTES + 2 * longest * Integer.BYTES;
    long heap = FIXED_HEAP + z * HEAP_PER_Z + positions + Math.max(tags, runCells * Integer.BYTES);
    return new JoinCost(heap, scratch <= Scratch.MAX_IN_MEMORY ? 0 : scratch, sent);
  }
}

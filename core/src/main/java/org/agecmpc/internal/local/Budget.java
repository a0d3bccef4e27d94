package org.agecmpc.internal.local;

import java.util.List;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.coded.protocol.Footprint;
import org.agecmpc.internal.coded.protocol.Plan;
import org.agecmpc.internal.coded.protocol.Sharing;
import org.agecmpc.internal.coded.protocol.Step;
import org.agecmpc.internal.field.Arithmetic;
import org.agecmpc.internal.field.HeapRegions;
import org.agecmpc.internal.field.Parallel;
import org.agecmpc.internal.job.Protocol;
import org.agecmpc.internal.job.WholeShareProtocol;
import org.agecmpc.internal.table.plain.Secret;

/** Fits a run into the heap: refuses one that cannot fit, and sizes the chunks of one that can. */
final class Budget {
  private static final long MEGABYTE = 1 << 20;

  /** The JVM's own objects, and each thread's packed panels and slabs. */
  private static final long OVERHEAD = (16 + 8L * Parallel.THREADS) * MEGABYTE;

  /** Deeper chunks gain nothing more from Strassen's method. */
  private static final int DEEPEST_CHUNK = Arithmetic.STRASSEN_SIZE;

  /** A narrow share's chunk, whose coefficients then stay in the second-level cache. */
  private static final int NARROW_CHUNK_CELLS = 1 << 16;

  /** A worker's polynomial, sum, piece and unread answers, beside the coefficients. */
  private static final int BLOCKS_PER_EXCHANGE = 5;

  private final Plan plan;
  private final long heap;
  private final long spare;

  /**
   * Checks that the plan fits.
   *
   * @param taken the bytes that the inputs occupy
   */
  Budget(Protocol protocol, long heap, long taken) {
    this.plan = protocol.plan();
    this.heap = heap;
    long perPrime = 0;
    long oneRow = 0;
    for (Step step : plan.steps()) {
      perPrime += plan.code().workers() * allocated(step.result().shareCells() * Integer.BYTES);
      oneRow = Math.max(oneRow, bytesPerRow(step));
    }
    for (int input = 0; input < plan.inputs().size(); input++) {
      perPrime += allocated(Footprint.sourceMemory(plan, input));
      perPrime +=
          protocol.joins() ? (long) plan.inputs().get(input).rows() * Secret.KEY_HASH_BYTES : 0;
    }
    for (Sharing sharing : plan.sharings()) {
      perPrime += (long) plan.code().workers() * sharing.coding().terms() * Integer.BYTES;
    }
    long ownMemory = Footprint.of(plan).workerMemory();
    if (protocol instanceof WholeShareProtocol whole) {
      ownMemory = whole.workerMemory(0);
      perPrime += plan.code().table().workers() * ownMemory;
    }
    long messages = 0;
    for (Sharing sharing : plan.sharings()) {
      if (sharing.isOutput() || sharing.isReshared()) {
        long blocks =
            (long) BLOCKS_PER_EXCHANGE + (sharing.isReshared() ? sharing.coding().terms() : 0);
        long cells = (long) plan.chunkRows(sharing) * sharing.coding().shareColumns();
        messages = Math.max(messages, plan.code().workers() * blocks * cells * Integer.BYTES);
      }
    }
    int primes = plan.points().size();
    long master = primes * allocated(Footprint.masterMemory(plan) / primes);
    long needed = taken + OVERHEAD + master + perPrime + oneRow + messages;
    spare = usable(heap) - needed;
    if (spare < 0) {
      // A larger heap also keeps more of the inputs, up to a quarter of itself.
      long enough = (needed - taken) * 7 / 4 / MEGABYTE + 32;
      throw new BadInputException(
          "this job needs about "
              + needed / MEGABYTE
              + " MB to run all "
              + plan.code().workers()
              + " workers in one process, but the heap is "
              + heap / MEGABYTE
              + " MB; set JAVA_OPTS=-Xmx"
              + enough
              + "m, compute some columns at a time, or run it"
              + " between machines, where a worker needs "
              + (ownMemory / MEGABYTE + 1)
              + " MB for its products");
    }
  }

  /** What each worker on whole shares may use. Half of what is spare is left to the collector. */
  long room() {
    return spare / 2 / plan.code().table().workers();
  }

  /** The collector needs room to work. */
  private static long usable(long heap) {
    return heap / 100 * 85;
  }

  /** What an array of so many bytes takes of the heap. */
  private long allocated(long bytes) {
    long region = HeapRegions.bytes(heap);
    return bytes < region / 2 ? bytes + 16 : (bytes / region + 1) * region;
  }

  /** The share rows to multiply at a time. */
  int chunkRows(Step step) {
    int narrower =
        Math.min(step.left().coding().shareColumns(), step.right().coding().shareColumns());
    int wider = Math.max(step.left().coding().shareColumns(), step.right().coding().shareColumns());
    int wanted =
        Math.max(
            NARROW_CHUNK_CELLS / wider, step.entrywise() ? 1 : Math.min(DEEPEST_CHUNK, narrower));
    // Arrays may take twice their size in regions, and Strassen's temporaries come on top.
    long affordable = Math.min(spare / 3 / bytesPerRow(step), Plan.MAX_CELLS / wider);
    int all = step.left().coding().shareRows();
    long most = Math.max(1, Math.min(wanted, affordable));
    long chunks = (all + most - 1) / most;
    return (int) ((all + chunks - 1) / chunks);
  }

  /**
   * Two chunks of each source's coefficients, each core's sums and piece, and the reshared rows.
   */
  private long bytesPerRow(Step step) {
    long cells = 0;
    for (Sharing operand : List.of(step.left(), step.right())) {
      long blocks =
          2L * operand.sources().size() * operand.coding().terms() + 2L * Parallel.THREADS;
      cells +=
          (blocks + (step.isReshared() ? plan.code().workers() : 0))
              * operand.coding().shareColumns();
    }
    return cells * Integer.BYTES;
  }
}

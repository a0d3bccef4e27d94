package org.agecmpc.internal.coded.protocol;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.agecmpc.internal.coded.code.Points;
import org.agecmpc.internal.field.Block;
import org.agecmpc.internal.field.KeyStream;
import org.agecmpc.internal.table.plain.Declaration;

/**
 * The bytes that a run moves and holds when no worker fails, without framing.
 *
 * @param workerMemory one worker's products for one prime, which is all that it must keep in memory
 *     beside a chunk of shares
 */
public record Footprint(
    int primes, long sourceToWorker, long workerToWorker, long workerToMaster, long workerMemory) {

  /** The footprint of a round in which all workers take part, spares included. */
  public static Footprint of(Plan plan) {
    int[] workers = IntStream.range(0, plan.code().workers()).toArray();

    int primes = plan.points().size();
    double fromSources = 0;
    double between = 0;
    double toMaster = 0;
    BitSet seededPairs = new BitSet();
    for (Sharing sharing : plan.sharings()) {
      double bytes = (double) sharing.coding().shareCells() * Block.BYTES_PER_RESIDUE * primes;
      double uploaded = piece(plan, sharing);
      for (int input : sharing.sources()) {
        fromSources += uploaded * (workers.length - plan.seeds().of(sharing, input).length);
      }
      int[] receivers = plan.receivers(sharing, workers);
      for (int n = 0; sharing.isReshared() && !sharing.additive && n < workers.length; n++) {
        int[] seeded = plan.seeds().ofReshare(sharing, n, receivers);
        between += bytes * (receivers.length - seeded.length - (n < receivers.length ? 1 : 0));
        for (int receiver : seeded) {
          seededPairs.set(n * workers.length + receiver);
        }
      }
      int answering = plan.hasExchange() ? receivers.length : plan.answering();
      toMaster += sharing.isOutput() ? bytes * answering : 0;
    }
    for (int input = 0; input < plan.inputs().size(); input++) {
      fromSources += KeyStream.SEED_BYTES * plan.seeds().holders(input).size();
    }
    boolean additive = plan.outputs().stream().anyMatch(output -> output.additive);
    double zeroSeeds = additive ? workers.length * (workers.length - 1) / 2.0 : 0;
    between += KeyStream.SEED_BYTES * (seededPairs.cardinality() + zeroSeeds);
    long memory = 0;
    for (Step step : plan.steps()) {
      memory += step.result().shareCells() * Integer.BYTES;
    }
    // Doubles are exact up to 9 PB, and saturate rather than wrap beyond a long.
    return new Footprint(primes, (long) fromSources, (long) between, (long) toMaster, memory);
  }

  /** The bytes of what one source sends one worker for a sharing, unless a seed stands for it. */
  public static double piece(Plan plan, Sharing sharing) {
    PackedSize size = plan.format(sharing).size(sharing.coding().shareRows());
    double bytes = 0;
    for (Points points : plan.points()) {
      bytes += (double) size.bytes(points.field());
    }
    return bytes;
  }

  /** The bytes of the shares that the fullest worker stores. */
  public static long workerDisk(Plan plan) {
    double[] held = new double[plan.code().workers()];
    for (Sharing sharing : plan.sharings()) {
      double piece = piece(plan, sharing);
      for (int input : sharing.sources()) {
        for (int worker = 0; worker < held.length; worker++) {
          held[worker] += plan.seeds().covers(sharing, input, worker) ? 0 : piece;
        }
      }
    }
    return (long) Arrays.stream(held).max().orElseThrow();
  }

  /**
   * The bytes that a source holds for one prime beside a chunk: its table, if it is transposed, and
   * its Gram matrix, if checksums have it square a table of any width.
   */
  public static long sourceMemory(Plan plan, int input) {
    Declaration declared = plan.inputs().get(input);
    long columns = declared.columns().size();
    long table = 0;
    long gram = 0;
    for (Sharing sharing : plan.sharings()) {
      table = sharing.transposes(input) ? declared.rows() * columns : table;
      gram = plan.checksums().isPresent() && sharing.squares(input) ? 2 * columns * columns : gram;
    }
    return (table + gram) * Integer.BYTES;
  }

  /** The bytes that the master holds: the outputs, once for each prime. */
  public static long masterMemory(Plan plan) {
    long cells = 0;
    for (Sharing output : plan.outputs()) {
      cells += (long) output.coding().rows * output.coding().columns;
    }
    // Tiles are put together a prime at a time, and mirrored ones then take twice the room.
    return cells * plan.points().size() * Integer.BYTES * (plan.layout().tiles.size() > 1 ? 3 : 1);
  }
}

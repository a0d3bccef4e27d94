package org.agecmpc.internal.protocol;

import java.math.BigDecimal;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.agecmpc.internal.code.Code;
import org.agecmpc.internal.expression.Circuit;
import org.agecmpc.internal.field.Block;
import org.agecmpc.internal.number.Column;
import org.agecmpc.internal.number.Declaration;

/**
 * The bytes that a run moves and holds when no worker fails, without framing.
 *
 * @param workerMemory one worker's products for one prime, which is all that it must keep in memory
 *     beside a chunk of shares
 */
public record Footprint(
    int primes, long sourceToWorker, long workerToWorker, long workerToMaster, long workerMemory) {

  public static Footprint of(Plan plan) {
    return of(plan.layout(), plan.code(), plan.points().size());
  }

  /** The footprint of AᵀB for two size×size matrices of signed 16-bit integers. */
  public static Footprint ofSquare(Code code, int size) {
    List<Column> columns =
        Collections.nCopies(size, new Column(0, BigDecimal.valueOf(1 << 15), false));
    List<Declaration> inputs =
        List.of(
            new Declaration("A", size, columns, List.of()),
            new Declaration("B", size, columns, List.of()));
    Circuit circuit = Circuit.of("A'*B", inputs, Map.of(), false);
    return of(new Layout(circuit, code), code, code.points(Plan.range(circuit)).size());
  }

  private static Footprint of(Layout layout, Code code, int primes) {
    long workers = code.workers();
    long answering = Math.min(workers, layout.answersNeeded() + code.spares());
    double fromSources = 0;
    double between = 0;
    double toMaster = 0;
    for (Sharing sharing : layout.sharings) {
      double bytes = (double) sharing.coding().shareCells() * Block.BYTES_PER_RESIDUE * primes;
      fromSources += bytes * sharing.sources().size() * (double) workers;
      if (sharing.isReshared()) {
        between += bytes * (double) ((sharing.isOutput() ? answering : workers) * (workers - 1));
      }
      toMaster += sharing.isOutput() ? bytes * (double) answering : 0;
    }
    long memory = 0;
    for (Step step : layout.steps) {
      memory += step.result().shareCells() * Integer.BYTES;
    }
    // Doubles are exact up to 9 PB, and saturate rather than wrap beyond a long.
    return new Footprint(primes, (long) fromSources, (long) between, (long) toMaster, memory);
  }

  /** The bytes that a source holds for one prime beside a chunk: its table, if it is transposed. */
  public static long sourceMemory(Plan plan, int input) {
    Declaration declared = plan.circuit().inputs().get(input);
    for (Sharing sharing : plan.sharings()) {
      if (sharing.transposes(input)) {
        return (long) declared.rows() * declared.columns().size() * Integer.BYTES;
      }
    }
    return 0;
  }

  /** The bytes that the master holds: the outputs, once for each prime. */
  public static long masterMemory(Plan plan) {
    long cells = 0;
    for (Sharing output : plan.outputs()) {
      cells += (long) output.coding().rows * output.coding().columns;
    }
    return cells * plan.points().size() * Integer.BYTES;
  }
}

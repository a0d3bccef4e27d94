package org.agecmpc.internal.net.worker;

import java.io.IOException;
import java.io.StreamCorruptedException;
import java.nio.file.NoSuchFileException;
import java.util.HashMap;
import java.util.Map;
import org.agecmpc.IncompleteException;
import org.agecmpc.internal.field.Arithmetic;
import org.agecmpc.internal.field.Block;
import org.agecmpc.internal.field.Masks;
import org.agecmpc.internal.net.config.Contract;
import org.agecmpc.internal.net.worker.JobStore.Inputs;
import org.agecmpc.internal.protocol.Footprint;
import org.agecmpc.internal.protocol.Inbox;
import org.agecmpc.internal.protocol.Plan;
import org.agecmpc.internal.protocol.Prime;
import org.agecmpc.internal.protocol.Round;
import org.agecmpc.internal.protocol.Sharing;
import org.agecmpc.internal.protocol.Step;
import org.agecmpc.internal.protocol.Worker;
import org.jspecify.annotations.Nullable;

/**
 * The products that a worker forms from its spool alone, which rounds can share. It keeps all
 * primes' if they are small beside the heap, and otherwise one prime's. One thread uses it at a
 * time.
 */
final class Bench {
  /** Small chunks stay in the cache, but the kernel wants many rows of a wide share at once. */
  private static final int CACHED_CELLS = 1 << 16;

  private static final int WANTED_ROWS = 512;
  private static final long MAX_CELLS = Math.min(1 << 22, Runtime.getRuntime().maxMemory() / 512);

  final Inputs inputs;
  final boolean keepsAll;
  private final JobStore store;
  private final int index;
  private final Map<Integer, Worker> byPrime = new HashMap<>();
  private Inbox left = new Inbox();
  private Inbox right = new Inbox();
  private Block piece = new Block();
  private byte[] scratch = new byte[0];

  Bench(JobStore store, Inputs inputs, int index, boolean keepsAll) {
    this.store = store;
    this.inputs = inputs;
    this.index = index;
    this.keepsAll = keepsAll;
  }

  /** The heap that a bench and its round need. */
  static long memory(Contract contract, boolean keepsAll) {
    Plan plan = contract.plan();
    long cells = 0;
    for (Step step : plan.steps()) {
      cells = Math.max(cells, (long) chunkRows(step) * width(step));
    }
    // Two operands, a piece, its bytes, and the kernel's own copies.
    long buffers = 6 * cells * Integer.BYTES + contract.chunkMemory();
    return buffers + Footprint.of(plan).workerMemory() * (keepsAll ? plan.points().size() : 1);
  }

  private static int width(Step step) {
    return Math.max(step.left().coding().shareColumns(), step.right().coding().shareColumns());
  }

  private static int chunkRows(Step step) {
    int wanted = width(step) < Arithmetic.STRASSEN_SIZE ? WANTED_ROWS : Arithmetic.STRASSEN_SIZE;
    long rows = Math.min(Math.max(wanted, CACHED_CELLS / width(step)), MAX_CELLS / width(step));
    return (int) Math.max(1, Math.min(rows, step.left().coding().shareRows()));
  }

  /**
   * Returns the worker for a prime, holding every product that needs no exchange.
   *
   * @param check runs between chunks, and throws to stop the work
   */
  Worker prepare(Prime prime, Runnable check) throws IOException {
    Worker worker = byPrime.get(prime.index());
    if (worker == null) {
      if (keepsAll || byPrime.isEmpty()) {
        worker = new Worker(prime, index, Masks.secure());
      } else {
        worker = byPrime.values().iterator().next().moveTo(prime, Masks.secure());
        byPrime.clear();
      }
      byPrime.put(prime.index(), worker);
    }
    for (Step step : prime.plan().steps()) {
      if (!step.isReshared() && !worker.holds(step)) {
        multiply(worker, prime, step, check);
      }
    }
    if (prime.index() == prime.plan().points().size() - 1) {
      dropBuffers();
    }
    return worker;
  }

  /** An exchange needs far smaller ones, and the master may not come for hours. */
  private void dropBuffers() {
    left = new Inbox();
    right = new Inbox();
    piece = new Block();
    scratch = new byte[0];
  }

  private void multiply(Worker worker, Prime prime, Step step, Runnable check) throws IOException {
    int all = step.left().coding().shareRows();
    for (int row = 0, most = chunkRows(step); row < all; row += most) {
      check.run();
      int rows = Math.min(most, all - row);
      open(left, prime, step.left(), null, row, rows);
      open(right, prime, step.right(), null, row, rows);
      worker.multiply(step, row, left, right);
    }
  }

  /** Opens an inbox with the sources' pieces in it. */
  void open(
      Inbox inbox, Prime prime, Sharing sharing, @Nullable Round round, int firstRow, int rows)
      throws IOException {
    inbox.open(prime, sharing, round, rows);
    for (int input : sharing.sources()) {
      piece.resize(rows, sharing.coding().shareColumns());
      if (scratch.length < piece.size() * Block.BYTES_PER_RESIDUE) {
        scratch = new byte[piece.size() * Block.BYTES_PER_RESIDUE];
      }
      try {
        inputs.shares().get(input).read(prime, sharing, firstRow, piece, scratch);
      } catch (StreamCorruptedException | NoSuchFileException e) {
        store.dropDamaged(inputs, input);
        throw new IncompleteException("its shares are damaged or were replaced", e);
      }
      inbox.addFromSource(input, piece);
    }
  }
}

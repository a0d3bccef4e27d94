package org.agecmpc.internal.net.worker;

import java.io.IOException;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.agecmpc.internal.coded.protocol.HeapNeed;
import org.agecmpc.internal.coded.protocol.Plan;
import org.agecmpc.internal.coded.protocol.Prime;
import org.agecmpc.internal.coded.protocol.ProductCache;
import org.agecmpc.internal.coded.protocol.Sharing;
import org.agecmpc.internal.coded.protocol.Step;
import org.agecmpc.internal.coded.protocol.Uploads;
import org.agecmpc.internal.field.Block;
import org.agecmpc.internal.job.WholeShareProtocol;
import org.agecmpc.internal.net.config.Contract;
import org.agecmpc.internal.net.spool.Shares;
import org.agecmpc.internal.net.worker.JobStore.Inputs;

/**
 * A job's inputs as the protocol reads them from the spool, with the products that are kept between
 * rounds: all primes' if they are small beside the heap, and otherwise one's. For one thread at a
 * time.
 */
final class SpooledInputs implements Uploads {
  /** What a protocol on whole shares holds of its chunks. */
  static final long WHOLE_SHARE_BYTES = 32 << 20;

  /** What it may take beyond its needs: so little that two such jobs run at once. */
  static final long ROOM = MemoryLoans.BUDGET / 2 - WHOLE_SHARE_BYTES;

  final Inputs inputs;
  final boolean keepsAll;
  private final JobStore store;
  final ProductCache products;
  private Workspace space = new Workspace();
  private byte[] scratch = new byte[0];

  SpooledInputs(JobStore store, Inputs inputs, int index, boolean keepsAll) {
    this.store = store;
    this.inputs = inputs;
    this.keepsAll = keepsAll;
    this.products = new ProductCache(inputs.contract().plan(), this, index, keepsAll);
  }

  /** The heap that the products and a round need. */
  static long memory(Contract contract, boolean keepsAll) {
    Plan plan = contract.plan();
    if (contract.protocol() instanceof WholeShareProtocol whole) {
      return WHOLE_SHARE_BYTES + whole.workerMemory(ROOM);
    }
    return HeapNeed.ofWorker(plan, MemoryLoans.HEAP, keepsAll ? plan.points().size() : 1);
  }

  @Override
  public int chunkRows(Step step) {
    return HeapNeed.rowsAtOnce(step, MemoryLoans.HEAP);
  }

  @Override
  public void compute(Consumer<Workspace> chunk) {
    chunk.accept(space);
  }

  /** The master may not come for hours. */
  void dropBuffers() {
    space = new Workspace();
    scratch = new byte[0];
  }

  @Override
  public void read(int input, Prime prime, Sharing sharing, int firstRow, Block into) {
    int bytes = prime.plan().format(sharing).mostBytes(into.rows());
    if (scratch.length < bytes) {
      scratch = new byte[bytes];
    }
    reading(input, shares -> shares.read(prime, sharing, firstRow, into, scratch));
  }

  @Override
  public void readKeys(int input, int firstRow, int rows, byte[] into) {
    reading(input, shares -> shares.readKeys(0, firstRow, rows, into));
  }

  @Override
  public long room() {
    return ROOM;
  }

  @Override
  public Path scratchDirectory() {
    return inputs.job().directory.path();
  }

  private interface Reading {
    void from(Shares shares) throws IOException;
  }

  private void reading(int input, Reading reading) {
    Damage.reading(
        () -> store.dropDamaged(inputs, input), () -> reading.from(inputs.shares().get(input)));
  }
}

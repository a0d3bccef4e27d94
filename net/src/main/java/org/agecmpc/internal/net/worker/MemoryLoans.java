package org.agecmpc.internal.net.worker;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;
import org.agecmpc.BadInputException;
import org.agecmpc.IncompleteException;
import org.agecmpc.internal.coded.protocol.HeapNeed;
import org.agecmpc.internal.job.WholeShareProtocol;
import org.agecmpc.internal.net.config.Contract;
import org.agecmpc.internal.net.config.Texts;
import org.agecmpc.internal.net.worker.JobStore.Inputs;

/**
 * Lends each job at most one {@link SpooledInputs}, within a fixed share of the heap. Thread-safe.
 */
final class MemoryLoans {
  static final long HEAP = Runtime.getRuntime().maxMemory();
  static final long BUDGET = (long) (HEAP * HeapNeed.LENT_SHARE);

  private static final class Loan {
    final SpooledInputs spooled;
    final long bytes;
    boolean busy = true;
    boolean stale;

    Loan(SpooledInputs spooled, long bytes) {
      this.spooled = spooled;
      this.bytes = bytes;
    }
  }

  private final Map<String, Loan> loans = new LinkedHashMap<>();
  private final AtomicLong lent = new AtomicLong();
  private final int index;

  MemoryLoans(int index) {
    this.index = index;
  }

  static void requireFit(Contract contract) {
    long needed = SpooledInputs.memory(contract, false);
    requireFit(
        needed,
        contract.protocol() instanceof WholeShareProtocol
            ? ""
            : ", or raise t to " + splitThatFits(contract, needed) + " or more");
  }

  static void requireFit(long needed, String otherWayOut) {
    if (needed > BUDGET) {
      long heap = (long) (needed / HeapNeed.LENT_SHARE * 1.1);
      throw new BadInputException(
          "its heap of "
              + Texts.mebibytes(Runtime.getRuntime().maxMemory())
              + " is too small for this job; start it with JAVA_OPTS=-Xmx"
              + ((heap >> 20) + 1)
              + "m"
              + otherWayOut);
    }
  }

  /** A worker's block shrinks with t². */
  private static long splitThatFits(Contract contract, long needed) {
    return (long) Math.ceil(contract.plan().code().table().t() * Math.sqrt(1.25 * needed / BUDGET));
  }

  static boolean canKeepAll(Contract contract) {
    return SpooledInputs.memory(contract, true) <= BUDGET * 2 / 3;
  }

  /**
   * Waits until the job's loan is free. It never waits for another job's memory, since workers that
   * took two jobs in opposite orders would wait for ever; the master tries again instead.
   */
  synchronized SpooledInputs borrow(JobStore store, Inputs inputs, Runnable check)
      throws InterruptedException {
    Contract contract = inputs.contract();
    while (isBusy(contract.id())) {
      check.run();
      wait(50);
    }
    Loan kept = loans.remove(contract.id());
    if (kept == null || !kept.spooled.inputs.equals(inputs)) {
      requireFit(contract);
      boolean all = canKeepAll(contract);
      long bytes = SpooledInputs.memory(contract, all);
      makeRoom(bytes);
      kept = new Loan(new SpooledInputs(store, inputs, index, all), bytes);
    }
    kept.busy = true;
    loans.put(contract.id(), kept);
    return kept.spooled;
  }

  /** Sets heap aside for one round of a query, and returns what gives it back. */
  synchronized Runnable lend(long bytes) {
    makeRoom(bytes);
    lent.addAndGet(bytes);
    return () -> lent.addAndGet(-bytes);
  }

  private void makeRoom(long bytes) {
    for (var oldest = loans.values().iterator();
        oldest.hasNext() && reserved() + bytes > BUDGET; ) {
      if (!oldest.next().busy) {
        oldest.remove();
      }
    }
    if (reserved() + bytes > BUDGET) {
      throw new IncompleteException("its memory is busy with other jobs; wait, or raise its -Xmx");
    }
  }

  /** Takes a loan back, and keeps its products if they are worth it and still of use. */
  synchronized void giveBack(SpooledInputs spooled) {
    String id = spooled.inputs.contract().id();
    Loan loan = Objects.requireNonNull(loans.get(id));
    loan.busy = false;
    spooled.dropBuffers();
    if (loan.stale || !spooled.keepsAll) {
      loans.remove(id);
    }
    notifyAll();
  }

  synchronized void invalidate(String jobId) {
    Loan loan = loans.get(jobId);
    if (loan != null && loan.busy) {
      loan.stale = true;
    } else {
      loans.remove(jobId);
    }
  }

  synchronized boolean isBusy(String jobId) {
    Loan loan = loans.get(jobId);
    return loan != null && loan.busy;
  }

  synchronized long reserved() {
    return lent.get() + loans.values().stream().mapToLong(loan -> loan.bytes).sum();
  }
}

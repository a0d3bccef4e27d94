package org.agecmpc.internal.coded.protocol;

import java.util.HashMap;
import java.util.Map;
import java.util.function.DoubleConsumer;
import org.agecmpc.internal.field.Block;
import org.jspecify.annotations.Nullable;

/**
 * One worker's uploads, and the products that it forms from them alone, which rounds can share. One
 * thread uses it at a time.
 */
public final class ProductCache {
  private final Plan plan;
  private final Uploads uploads;
  private final int index;
  private final boolean keepsAll;
  private final Map<Integer, Worker> byPrime = new HashMap<>();

  /**
   * Starts empty.
   *
   * @param keepsAll whether to keep the products of all primes, or only of the last
   */
  public ProductCache(Plan plan, Uploads uploads, int index, boolean keepsAll) {
    this.plan = plan;
    this.uploads = uploads;
    this.index = index;
    this.keepsAll = keepsAll;
  }

  public Uploads uploads() {
    return uploads;
  }

  /**
   * Forms every product that needs no exchange, before any round.
   *
   * @param check runs between chunks, and throws to stop the work
   */
  public void workAhead(Runnable check) {
    for (int prime = 0; prime < plan.points().size(); prime++) {
      prepare(plan.prime(prime), fraction -> check.run());
    }
  }

  /** Returns the worker for a prime, holding every product that needs no exchange. */
  Worker prepare(Prime prime, DoubleConsumer progress) {
    Worker worker = byPrime.get(prime.index());
    if (worker == null) {
      if (keepsAll || byPrime.isEmpty()) {
        worker = new Worker(prime, index);
      } else {
        worker = byPrime.values().iterator().next().moveTo(prime);
        byPrime.clear();
      }
      byPrime.put(prime.index(), worker);
    }
    for (Step step : plan.steps()) {
      if (!step.isReshared() && !worker.holds(step)) {
        multiply(worker, prime, step, progress);
      }
    }
    return worker;
  }

  private void multiply(Worker worker, Prime prime, Step step, DoubleConsumer progress) {
    int all = step.left().coding().shareRows();
    for (int row = 0, most = uploads.chunkRows(step); row < all; row += most) {
      progress.accept((step.index() + (double) row / all) / plan.steps().size());
      int first = row;
      int rows = Math.min(most, all - row);
      uploads.compute(space -> multiply(worker, prime, step, first, rows, space));
    }
  }

  private void multiply(
      Worker worker, Prime prime, Step step, int firstRow, int rows, Uploads.Workspace space) {
    // Neighbours start on opposite sides, so that in one process two cores build the two sides.
    for (int side = 0; side < (step.isSquare() ? 1 : 2); side++) {
      boolean left = step.isSquare() || (side + index) % 2 == 0;
      Inbox inbox = left ? space.left : space.right;
      open(inbox, prime, left ? step.left() : step.right(), null, firstRow, rows, space.piece);
    }
    Block a = space.left.sum();
    Block b = step.isSquare() ? a : space.right.sum();
    uploads.trace(step, prime, firstRow, a, b);
    worker.multiply(step, firstRow, a, b);
  }

  /** Opens an inbox with the sources' pieces and the public terms in it. */
  void open(
      Inbox inbox,
      Prime prime,
      Sharing sharing,
      @Nullable Round round,
      int firstRow,
      int rows,
      Block piece) {
    Coding coding = sharing.coding();
    inbox.open(prime, sharing, round, rows);
    for (int input : sharing.sources()) {
      uploads.read(input, prime, sharing, firstRow, piece.resize(rows, coding.shareColumns()));
      inbox.addFromSource(input, piece);
    }
    if (!sharing.known.isEmpty()) {
      Polynomial known = new Polynomial();
      known.reset(prime.field(), rows, coding.shareColumns());
      new Encoder(prime.field())
          .appendData(coding, sharing.known, prime::readPublic, firstRow, rows, known);
      known.weigh(worker -> prime.dataPowers(sharing, worker));
      inbox.addPublic(known.evaluate(index, piece));
    }
  }
}

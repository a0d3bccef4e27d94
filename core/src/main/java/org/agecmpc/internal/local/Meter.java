package org.agecmpc.internal.local;

import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import org.agecmpc.internal.field.Block;
import org.agecmpc.internal.party.PartyId;
import org.agecmpc.internal.protocol.Prime;
import org.agecmpc.internal.protocol.Sharing;

/** Counts the bytes, time and progress of a run. Thread-safe. */
public final class Meter {
  /** What a thread can be busy with. */
  enum Phase {
    SHARE,
    COMPUTE,
    EXCHANGE,
    DECODE
  }

  private final Observer observer;
  private final AtomicLong sourceToWorker = new AtomicLong();
  private final AtomicLong workerToWorker = new AtomicLong();
  private final AtomicLong workerToMaster = new AtomicLong();
  private final Map<Phase, Long> busy = new EnumMap<>(Phase.class);
  private final long start = System.nanoTime();
  private long elapsed;
  private double done;

  Meter(Observer observer) {
    this.observer = observer;
  }

  /** Passes a message on. A worker's piece for itself is no traffic. */
  Block send(PartyId from, PartyId to, Sharing sharing, Prime prime, int firstRow, Block piece) {
    observer.message(from, to, sharing, prime.index(), firstRow, piece);
    long bytes = (long) piece.size() * Block.BYTES_PER_RESIDUE;
    if (from.role() == PartyId.Role.SOURCE) {
      sourceToWorker.addAndGet(bytes);
    } else if (to.role() == PartyId.Role.MASTER) {
      workerToMaster.addAndGet(bytes);
    } else if (from.index() != to.index()) {
      workerToWorker.addAndGet(bytes);
    }
    return piece;
  }

  /** Books the time since an earlier reading of the clock, and returns a new reading. */
  synchronized long book(Phase phase, long since) {
    long now = System.nanoTime();
    busy.put(phase, busy.getOrDefault(phase, 0L) + now - since);
    elapsed = now - start;
    return now;
  }

  synchronized void advance(double fraction) {
    done += fraction;
    observer.progress(Math.min(1, done));
  }

  public long sourceToWorker() {
    return sourceToWorker.get();
  }

  public long workerToWorker() {
    return workerToWorker.get();
  }

  public long workerToMaster() {
    return workerToMaster.get();
  }

  /** The run's seconds by phase. Phases overlap, so each gets its share of the threads' time. */
  public synchronized Map<String, Double> seconds() {
    double total = 1;
    for (long nanos : busy.values()) {
      total += (double) nanos;
    }
    Map<String, Double> seconds = new LinkedHashMap<>();
    for (Phase phase : Phase.values()) {
      seconds.put(
          phase.name().toLowerCase(Locale.ROOT),
          elapsed / 1e9 * busy.getOrDefault(phase, 0L) / total);
    }
    return seconds;
  }
}

package org.agecmpc.internal.local;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import org.agecmpc.internal.field.Block;
import org.agecmpc.internal.field.Field;
import org.agecmpc.internal.party.PartyId;

/** Counts the bytes and the time of a run, and passes all that it sees on. Thread-safe. */
public final class Meter implements Tap {
  private final Tap next;
  private final long sourceToWorker;
  private final AtomicLong workerToWorker = new AtomicLong();
  private final AtomicLong workerToMaster = new AtomicLong();
  private final long start = System.nanoTime();
  private long elapsed;

  /**
   * The cores' time in chunks of products, and the part of it that went into the sources' pieces.
   */
  private long inChunks;

  private long sharing;

  /** The time during which some core had a chunk. */
  private long multiplying;

  private int busyCores;
  private long decoding;
  private long lastAnswer;

  Meter(Tap next, long sourceToWorker) {
    this.next = next;
    this.sourceToWorker = sourceToWorker;
  }

  @Override
  public boolean residues(Envelope envelope, Field field, Block residues) {
    count(envelope, (long) residues.size() * Block.BYTES_PER_RESIDUE);
    return next.residues(envelope, field, residues);
  }

  @Override
  public boolean bytes(Envelope envelope, byte[] bytes) {
    count(envelope, bytes.length);
    return next.bytes(envelope, bytes);
  }

  private void count(Envelope envelope, long bytes) {
    boolean toMaster = envelope.to().equals(PartyId.MASTER);
    if (toMaster) {
      lastAnswer = System.nanoTime();
    }
    (toMaster || envelope.from().equals(PartyId.MASTER) ? workerToMaster : workerToWorker)
        .addAndGet(bytes);
  }

  @Override
  public void progress(PartyId party, String stage, double fraction) {
    if (party.equals(PartyId.MASTER) && lastAnswer != 0) {
      decoding += System.nanoTime() - lastAnswer;
      lastAnswer = 0;
    }
    next.progress(party, stage, fraction);
  }

  /** Times a chunk of a product. */
  void multiplying(Runnable chunk) {
    long since = System.nanoTime();
    synchronized (this) {
      multiplying -= busyCores++ == 0 ? since : 0;
    }
    chunk.run();
    synchronized (this) {
      long now = System.nanoTime();
      inChunks += now - since;
      multiplying += --busyCores == 0 ? now : 0;
    }
  }

  synchronized void shared(long nanos) {
    sharing += nanos;
  }

  /** Ends the run with the master's own work since a reading of the clock. */
  synchronized void finish(long since) {
    long now = System.nanoTime();
    decoding += now - since;
    elapsed = now - start;
  }

  /** What the sources would send, since in one process their pieces are never stored. */
  public long sourceToWorker() {
    return sourceToWorker;
  }

  public long workerToWorker() {
    return workerToWorker.get();
  }

  public long workerToMaster() {
    return workerToMaster.get();
  }

  /** The run's seconds by phase. Sharing and computing overlap, so they divide their time. */
  public synchronized Map<String, Double> seconds() {
    double share = multiplying * Math.min(1, sharing / (inChunks + 1.0));
    long decode = Math.min(decoding, elapsed - multiplying);
    Map<String, Double> seconds = new LinkedHashMap<>();
    seconds.put("share", share / 1e9);
    seconds.put("compute", (multiplying - share) / 1e9);
    seconds.put("exchange", (elapsed - multiplying - decode) / 1e9);
    seconds.put("decode", decode / 1e9);
    return seconds;
  }
}

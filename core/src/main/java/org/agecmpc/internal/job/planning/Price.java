package org.agecmpc.internal.job.planning;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.agecmpc.internal.coded.code.Shape;
import org.agecmpc.internal.coded.protocol.Coding;
import org.agecmpc.internal.coded.protocol.Footprint;
import org.agecmpc.internal.coded.protocol.Plan;
import org.agecmpc.internal.coded.protocol.Sharing;
import org.agecmpc.internal.coded.protocol.Step;

/** What a plan costs its parties, as bytes that cross between organisations. */
final class Price {

  /** What a byte counts that stays within one organisation. */
  private static final double INSIDE = 0.125;

  /** A TLS handshake and the calls on it. Each source and the master pay that for each worker. */
  private static final double CONNECTION = 4096;

  /** A worker is one more machine that must be up, so it has to save this part of the bytes. */
  private static final double PER_WORKER = 0.001;

  /** An exchange waits for its slowest member, where spares could otherwise stand in for it. */
  private static final double WAITING = 3;

  /** So many bytes are through before a slow worker shows. */
  private static final double QUICK = 1 << 20;

  private Price() {}

  static double of(Plan plan, Sites sites) {
    Footprint moved = Footprint.of(plan);
    double bytes =
        (double) moved.sourceToWorker()
            + (double) moved.workerToWorker()
            + (double) moved.workerToMaster();
    for (Sharing sharing : plan.sharings()) {
      double piece = Footprint.piece(plan, sharing);
      for (int input : sharing.sources()) {
        for (int worker : sites.near(input)) {
          boolean sent =
              worker < plan.code().workers() && !plan.seeds().covers(sharing, input, worker);
          bytes -= sent ? (1 - INSIDE) * piece : 0;
        }
      }
    }
    if (plan.code().spares() > 0 && plan.hasExchange()) {
      bytes += (WAITING - 1) * Math.max(0, bytes - QUICK);
    }
    return withWorkers(bytes, plan.code().workers(), plan) + CONNECTION * pairs(plan);
  }

  /** The connections between workers. */
  private static long pairs(Plan plan) {
    int[] all = IntStream.range(0, plan.code().workers()).toArray();
    long receivers = 0;
    for (Sharing sharing : plan.sharings()) {
      receivers =
          Math.max(receivers, sharing.isReshared() ? plan.receivers(sharing, all).length : 0);
    }
    return receivers * (all.length - 1);
  }

  /**
   * A price that no code of this shape goes below.
   *
   * @param sample the same job on any code
   */
  static double floor(Plan sample, Shape shape, Sites sites) {
    long workers = shape.leastWorkers() + sample.code().spares();
    int t = shape.t();
    double cells = 0;
    Set<Sharing> counted = new HashSet<>();
    for (Step step : sample.steps()) {
      for (Sharing operand : List.of(step.left(), step.right())) {
        double piece =
            counted.add(operand) ? block(operand.coding(), step.entrywise() ? 1 : shape.s(), t) : 0;
        for (int input : operand.sources()) {
          cells +=
              piece * Math.max(0, workers - shape.z() - (1 - INSIDE) * sites.near(input).size());
        }
      }
    }
    for (Sharing output : sample.outputs()) {
      cells +=
          block(output.coding(), t, t)
              * (output.isOfProducts() ? workers : (long) t * t + shape.z());
    }
    return withWorkers(
        cells * sample.range().orElseThrow().bitLength() / Byte.SIZE, workers, sample);
  }

  /** The cells of one block of a matrix. */
  static double block(Coding matrix, int rowBlocks, int columnBlocks) {
    return Math.ceil((double) matrix.rows() / rowBlocks)
        * Math.ceil((double) matrix.columns() / columnBlocks);
  }

  private static double withWorkers(double bytes, long workers, Plan plan) {
    return bytes * (1 + PER_WORKER * workers) + CONNECTION * workers * (plan.inputs().size() + 1);
  }
}

package org.agecmpc.internal.local;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Function;
import org.agecmpc.RefusedException;
import org.agecmpc.internal.field.Block;
import org.agecmpc.internal.field.Masks;
import org.agecmpc.internal.field.Parallel;
import org.agecmpc.internal.local.Meter.Phase;
import org.agecmpc.internal.number.Secret;
import org.agecmpc.internal.party.PartyId;
import org.agecmpc.internal.protocol.Fault;
import org.agecmpc.internal.protocol.Inbox;
import org.agecmpc.internal.protocol.Master;
import org.agecmpc.internal.protocol.Plan;
import org.agecmpc.internal.protocol.Polynomial;
import org.agecmpc.internal.protocol.Prime;
import org.agecmpc.internal.protocol.Round;
import org.agecmpc.internal.protocol.Sharing;
import org.agecmpc.internal.protocol.Source;
import org.agecmpc.internal.protocol.Step;
import org.agecmpc.internal.protocol.Worker;

/** Carries the messages of all parties for one prime after another, reusing its memory. */
final class Lane {
  /** Loops over fewer cells than this stay on one thread. */
  private static final int PARALLEL_CELLS = 1 << 14;

  private final Plan plan;
  private final List<? extends Secret> inputs;
  private final Function<PartyId, Masks> masks;
  private final Budget budget;
  private final Meter meter;
  private final Master master;
  private final List<Worker> workers = new ArrayList<>();
  private final List<Source> sources = new ArrayList<>();
  private final List<Polynomial> polynomials = new ArrayList<>();
  private final Queue<Desk> freeDesks = new ConcurrentLinkedQueue<>();

  /** One thread's buffers. */
  private static final class Desk {
    final Block piece = new Block();
    final Polynomial polynomial = new Polynomial();
    private final List<Inbox> inboxes = new ArrayList<>();

    Inbox inbox(int index) {
      while (inboxes.size() <= index) {
        inboxes.add(new Inbox());
      }
      return inboxes.get(index);
    }
  }

  /** Some share rows of one sharing, in one prime's round. */
  private record Chunk(Prime prime, Round round, Sharing sharing, int firstRow, int rows) {}

  Lane(
      Plan plan,
      List<? extends Secret> inputs,
      Function<PartyId, Masks> masks,
      Budget budget,
      Meter meter,
      Master master) {
    this.plan = plan;
    this.inputs = inputs;
    this.masks = masks;
    this.budget = budget;
    this.meter = meter;
    this.master = master;
  }

  void run(Prime prime) {
    sources.clear();
    for (int input = 0; input < inputs.size(); input++) {
      sources.add(new Source(prime, input, inputs.get(input), masks.apply(PartyId.source(input))));
    }
    int[] everyone = new int[plan.code().workers()];
    for (int n = 0; n < everyone.length; n++) {
      everyone[n] = n;
      Masks own = masks.apply(PartyId.worker(n));
      if (n < workers.size()) {
        workers.set(n, workers.get(n).moveTo(prime, own));
      } else {
        workers.add(new Worker(prime, n, own));
      }
    }
    Round round = new Round(prime, everyone);
    for (Step step : plan.steps()) {
      int all = step.left().coding().shareRows();
      int chunk = budget.chunkRows(step);
      for (int first = 0; first < all; first += chunk) {
        int rows = Math.min(chunk, all - first);
        multiply(
            step,
            new Chunk(prime, round, step.left(), first, rows),
            new Chunk(prime, round, step.right(), first, rows));
      }
    }
    for (Sharing output : plan.outputs()) {
      Master.Decoding decoding = master.decoding(prime, round.receivers(output));
      Parallel.forRanges(
          output.coding().shareRows(),
          budget.sliceRows(output),
          (first, rows) -> answer(new Chunk(prime, round, output, first, rows), decoding));
    }
  }

  private void multiply(Step step, Chunk left, Chunk right) {
    List<PartyId> fromLeft = contributors(left.sharing());
    List<PartyId> fromRight = contributors(right.sharing());
    while (polynomials.size() < fromLeft.size() + fromRight.size()) {
      polynomials.add(new Polynomial());
    }
    List<Polynomial> ofRight = polynomials.subList(fromLeft.size(), polynomials.size());
    build(left, fromLeft, polynomials);
    build(right, fromRight, ofRight);
    long cells =
        (long) left.rows()
            * (step.result().shareColumns() + left.sharing().coding().shareColumns());
    Parallel.forRanges(
        workers.size(),
        (int) Math.max(1, PARALLEL_CELLS / cells),
        (first, count) -> {
          Desk desk = takeDesk();
          for (int n = first; n < first + count; n++) {
            long clock = System.nanoTime();
            Inbox a = gather(left, fromLeft, polynomials, n, desk.inbox(0), desk.piece);
            Inbox b = gather(right, fromRight, ofRight, n, desk.inbox(1), desk.piece);
            clock = meter.book(step.isReshared() ? Phase.EXCHANGE : Phase.SHARE, clock);
            workers.get(n).multiply(step, left.firstRow(), a, b);
            meter.book(Phase.COMPUTE, clock);
          }
          freeDesks.add(desk);
          meter.advance(0.9 * partOf(left) * count / workers.size() / plan.steps().size());
        });
  }

  private void build(Chunk chunk, List<PartyId> contributors, List<Polynomial> into) {
    for (int k = 0; k < contributors.size(); k++) {
      long clock = System.nanoTime();
      build(chunk, contributors.get(k), into.get(k));
      meter.book(phaseOf(contributors.get(k)), clock);
    }
  }

  private void build(Chunk chunk, PartyId from, Polynomial into) {
    if (from.role() == PartyId.Role.SOURCE) {
      sources.get(from.index()).share(chunk.sharing(), chunk.firstRow(), chunk.rows(), into);
    } else {
      workers
          .get(from.index())
          .reshare(chunk.sharing(), chunk.round(), chunk.firstRow(), chunk.rows(), into);
    }
  }

  private Inbox gather(
      Chunk chunk,
      List<PartyId> contributors,
      List<Polynomial> built,
      int worker,
      Inbox inbox,
      Block piece) {
    inbox.open(chunk.prime(), chunk.sharing(), chunk.round(), chunk.rows());
    for (int k = 0; k < contributors.size(); k++) {
      PartyId from = contributors.get(k);
      receive(
          inbox,
          from,
          send(chunk, from, PartyId.worker(worker), built.get(k).evaluate(worker, piece)));
    }
    return inbox;
  }

  /** Exchanges some rows of an output, and has the master decode the answers. */
  private void answer(Chunk chunk, Master.Decoding decoding) {
    Desk desk = takeDesk();
    Sharing output = chunk.sharing();
    // All workers are members, so the receivers are workers 0 to receivers − 1.
    int receivers = chunk.round().receivers(output).length;
    for (int n = 0; n < receivers; n++) {
      desk.inbox(n).open(chunk.prime(), output, chunk.round(), chunk.rows());
    }
    long clock = System.nanoTime();
    for (PartyId from : contributors(output)) {
      build(chunk, from, desk.polynomial);
      // A source cannot know who will be asked to answer, so it sends to every worker.
      for (int n = 0; n < (from.role() == PartyId.Role.SOURCE ? workers.size() : receivers); n++) {
        Block piece = send(chunk, from, PartyId.worker(n), desk.polynomial.evaluate(n, desk.piece));
        if (n < receivers) {
          receive(desk.inbox(n), from, piece);
        }
      }
      clock = meter.book(phaseOf(from), clock);
    }
    Block[] answers = new Block[receivers];
    for (int n = 0; n < receivers; n++) {
      Block sum = workers.get(n).release(output, chunk.firstRow(), desk.inbox(n));
      answers[n] = send(chunk, PartyId.worker(n), PartyId.MASTER, sum);
    }
    Optional<Fault> fault = decoding.decode(output, chunk.firstRow(), answers);
    if (fault.isPresent()) {
      OptionalInt suspect = fault.get().suspect();
      throw new RefusedException(
          (suspect.isPresent() ? "worker " + (suspect.getAsInt() + 1) : "a worker")
              + " returned wrong numbers, so nothing was released");
    }
    meter.book(Phase.DECODE, clock);
    meter.advance((plan.steps().isEmpty() ? 1 : 0.1) * partOf(chunk) / plan.outputs().size());
    freeDesks.add(desk);
  }

  private Block send(Chunk chunk, PartyId from, PartyId to, Block piece) {
    return meter.send(from, to, chunk.sharing(), chunk.prime(), chunk.firstRow(), piece);
  }

  private static void receive(Inbox inbox, PartyId from, Block piece) {
    if (from.role() == PartyId.Role.SOURCE) {
      inbox.addFromSource(from.index(), piece);
    } else {
      inbox.addFromWorker(from.index(), piece);
    }
  }

  private List<PartyId> contributors(Sharing sharing) {
    List<PartyId> parties = new ArrayList<>();
    for (int input : sharing.sources()) {
      parties.add(PartyId.source(input));
    }
    for (int n = 0; sharing.isReshared() && n < workers.size(); n++) {
      parties.add(PartyId.worker(n));
    }
    return parties;
  }

  private static Phase phaseOf(PartyId from) {
    return from.role() == PartyId.Role.SOURCE ? Phase.SHARE : Phase.EXCHANGE;
  }

  /** The chunk's fraction of its sharing, over all primes. */
  private double partOf(Chunk chunk) {
    return (double) chunk.rows() / chunk.sharing().coding().shareRows() / plan.points().size();
  }

  private Desk takeDesk() {
    Desk desk = freeDesks.poll();
    return desk == null ? new Desk() : desk;
  }
}

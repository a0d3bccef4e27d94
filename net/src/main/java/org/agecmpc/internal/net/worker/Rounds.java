package org.agecmpc.internal.net.worker;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.agecmpc.IncompleteException;
import org.agecmpc.RefusedException;
import org.agecmpc.internal.net.config.Identity;
import org.agecmpc.internal.net.config.Texts;
import org.agecmpc.internal.net.transport.Links;
import org.agecmpc.internal.net.transport.ReplyStream;
import org.agecmpc.internal.net.transport.Signal;
import org.agecmpc.internal.net.wire.Reply;
import org.agecmpc.internal.net.wire.RoundRequest;
import org.agecmpc.internal.net.wire.Trouble;
import org.agecmpc.internal.net.worker.JobStore.Inputs;
import org.agecmpc.internal.protocol.Plan;
import org.agecmpc.internal.protocol.Prime;

/** Runs a worker's computations: one round for each job at a time, and products ahead of any. */
final class Rounds implements AutoCloseable {
  final Rendezvous rendezvous = new Rendezvous();
  final Benches benches;

  private final Identity identity;
  private final Links links;
  private final Map<String, ReplyStream> latest = new ConcurrentHashMap<>();

  Rounds(Identity identity) {
    this.identity = identity;
    this.benches = new Benches(identity.self().index());
    this.links = new Links(identity);
  }

  /** Pieces are fetched by this id, so those of other members or uploads can never mix in. */
  static String idOf(RoundRequest request) {
    List<String> items = new ArrayList<>(request.getCommitsList());
    items.addAll(
        List.of(request.getJob(), request.getNonce(), request.getMembersList().toString()));
    return Texts.digest(items);
  }

  /** Multiplies before the master asks, if the products can be kept until it does. */
  void workAhead(JobStore store, Inputs inputs) throws IOException, InterruptedException {
    if (!Benches.canKeepAll(inputs.contract())) {
      return;
    }
    Runnable check =
        () -> {
          if (!store.isCurrent(inputs)) {
            throw new IncompleteException("an input changed");
          }
        };
    Bench bench = benches.borrow(store, inputs, () -> {});
    try {
      Plan plan = inputs.contract().plan();
      for (int index = 0; index < plan.points().size(); index++) {
        bench.prepare(new Prime(plan, index), check);
      }
    } finally {
      giveBack(store, bench);
    }
  }

  /** A job may have gone between the start of a call and its loan. */
  private void giveBack(JobStore store, Bench bench) {
    if (!store.isCurrent(bench.inputs)) {
      benches.invalidate(bench.inputs.contract().id());
    }
    benches.giveBack(bench);
  }

  void run(JobStore store, RoundRequest request, ReplyStream master)
      throws IOException, InterruptedException {
    String id = idOf(request);
    Inputs inputs = store.startRound(request, id);
    Plan plan = inputs.contract().plan();
    int self = identity.self().index();
    int[] members = request.getMembersList().stream().mapToInt(Integer::intValue).toArray();
    if (plan.exchanges() == 0 ? members.length > 0 : !request.getMembersList().contains(self)) {
      throw new RefusedException("the round's members do not suit the plan and this worker");
    }
    boolean receives = members.length > 0 && RoundRun.receives(plan, members, self);
    supersede(request.getJob(), master);
    Signal signal = new Signal();
    master.notifying(signal);
    Runnable check =
        () -> {
          if (master.hasEnded()) {
            throw new IncompleteException("the round is no longer wanted");
          }
        };
    long millis = Math.min(request.getPatienceMillis(), Duration.ofDays(1).toMillis());
    try (Peers peers = new Peers(rendezvous, id, Duration.ofMillis(millis), signal, check)) {
      for (int sender : members) {
        if (receives && sender != self) {
          peers.fetchFrom(links, identity.cluster().workers().get(sender), self);
        }
      }
      try {
        compute(store, benches.borrow(store, inputs, peers::check), peers, master, members);
        master.complete();
      } catch (Peers.LostException lost) {
        Trouble.Builder trouble =
            Trouble.newBuilder().setPeer(lost.peer).setReason(lost.getMessage());
        master.send(Reply.newBuilder().setTrouble(trouble).build());
        // Leaving before the master ends the round would make the others blame this worker.
        while (!master.hasEnded()) {
          signal.await();
        }
      }
    }
  }

  private void compute(JobStore store, Bench bench, Peers peers, ReplyStream master, int[] members)
      throws IOException {
    try {
      Plan plan = bench.inputs.contract().plan();
      for (int index = 0; index < plan.points().size(); index++) {
        RoundRun run =
            new RoundRun(
                bench, peers, master, identity.self().index(), new Prime(plan, index), members);
        run.multiply();
        store.beforeRelease(bench.inputs);
        run.answer();
      }
    } finally {
      giveBack(store, bench);
    }
  }

  /** A frozen master's round must not hold up the master that takes its place. */
  private void supersede(String jobId, ReplyStream master) {
    ReplyStream older = latest.put(jobId, master);
    master.onEnd(() -> latest.remove(jobId, master));
    if (older != null) {
      older.fail(new IncompleteException("a newer round took over; is another collect running?"));
    }
  }

  /** Stops whatever uses a job's former shares. */
  void invalidate(String jobId) {
    benches.invalidate(jobId);
    ReplyStream running = latest.get(jobId);
    if (running != null) {
      running.fail(new IncompleteException("the job's shares were replaced, damaged or deleted"));
    }
  }

  int running() {
    return latest.size();
  }

  @Override
  public void close() {
    links.close();
  }
}

package org.agecmpc.internal.net.worker;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.agecmpc.BadInputException;
import org.agecmpc.IncompleteException;
import org.agecmpc.RefusedException;
import org.agecmpc.internal.coded.protocol.Plan;
import org.agecmpc.internal.coded.protocol.ProductCache;
import org.agecmpc.internal.job.Protocol;
import org.agecmpc.internal.job.WholeShareProtocol;
import org.agecmpc.internal.net.config.Contract;
import org.agecmpc.internal.net.config.CurrentIdentity;
import org.agecmpc.internal.net.config.Seals;
import org.agecmpc.internal.net.config.Texts;
import org.agecmpc.internal.net.transport.Links;
import org.agecmpc.internal.net.transport.ReplyStream;
import org.agecmpc.internal.net.wire.Reply;
import org.agecmpc.internal.net.wire.RoundRequest;
import org.agecmpc.internal.net.wire.Trouble;
import org.agecmpc.internal.net.worker.JobStore.Inputs;
import org.agecmpc.internal.party.Context;

/** Runs a worker's computations: one round for each job at a time, and products ahead of any. */
final class Rounds implements AutoCloseable {
  final Rendezvous rendezvous = new Rendezvous();
  final MemoryLoans loans;

  /** What this worker does in a round. A test of the carrier puts a protocol of its own here. */
  volatile Function<Protocol, BiConsumer<Context, ProductCache>> role = protocol -> protocol::work;

  /** What this worker speaks on whole shares. A test of mixed releases changes it. */
  volatile int revision = WholeShareProtocol.REVISION;

  private final CurrentIdentity identity;
  final Links links;
  private final Map<String, ReplyStream> latest = new ConcurrentHashMap<>();

  Rounds(CurrentIdentity identity) {
    this.identity = identity;
    this.loans = new MemoryLoans(identity.get().self().index());
    this.links = new Links(identity.get());
    identity.onChange(() -> links.follow(identity.get()));
  }

  /**
   * Pieces are fetched by this id, so those of other members, uploads or queries can never mix in.
   */
  static String idOf(RoundRequest request) {
    List<String> items = new ArrayList<>(request.getCommitsList());
    items.addAll(
        List.of(request.getJob(), request.getNonce(), request.getMembersList().toString()));
    if (!request.getQuery().isEmpty()) {
      items.add(request.getQuery());
    }
    return Texts.digest(items);
  }

  /** Multiplies before the master asks, if the products can be kept until it does. */
  void workAhead(JobStore store, Inputs inputs) throws IOException, InterruptedException {
    if (inputs.contract().plan().steps().isEmpty() || !MemoryLoans.canKeepAll(inputs.contract())) {
      return;
    }
    Runnable check =
        () -> {
          if (!store.isCurrent(inputs)) {
            throw new IncompleteException("an input changed");
          }
        };
    SpooledInputs spooled = loans.borrow(store, inputs, () -> {});
    try {
      spooled.products.workAhead(check);
    } finally {
      giveBack(store, spooled);
    }
  }

  /** A job may have gone between the start of a call and its loan. */
  private void giveBack(JobStore store, SpooledInputs spooled) {
    if (!store.isCurrent(spooled.inputs)) {
      loans.invalidate(spooled.inputs.contract().id());
    }
    loans.giveBack(spooled);
  }

  /**
   * Runs a round. A disk that fails in it would fail the next one too, so that is no passing fault.
   */
  static void minding(Calls.Task round) throws InterruptedException {
    try {
      round.run();
    } catch (IOException e) {
      throw diskFailed(e);
    } catch (UncheckedIOException e) {
      throw diskFailed(Objects.requireNonNull(e.getCause()));
    }
  }

  private static BadInputException diskFailed(IOException failure) {
    return new BadInputException(
        "its disk failed or is full ("
            + Texts.reason(failure)
            + "); make room in its data directory and collect again, since the workers keep the job",
        failure);
  }

  /** Runs a round of a job. */
  void run(JobStore store, RoundRequest request, MasterLine master)
      throws IOException, InterruptedException {
    Inputs inputs = store.startRound(request, idOf(request));
    Contract contract = inputs.contract();
    Seals.requireQuorum(identity.get().cluster(), contract, request);
    conduct(
        contract,
        request,
        master,
        new Books(store, inputs),
        context -> {
          SpooledInputs spooled = loans.borrow(store, inputs, context::check);
          try {
            role.apply(contract.protocol()).accept(context, spooled.products);
          } finally {
            giveBack(store, spooled);
          }
        });
  }

  /** What a worker does once all members of a round are there. */
  interface Work {
    void run(WorkerContext context) throws IOException, InterruptedException;
  }

  /**
   * Joins the other members of a round that has been admitted, and tells the master how it ends.
   */
  void conduct(
      Contract contract,
      RoundRequest request,
      MasterLine master,
      WorkerContext.Bookkeeper books,
      Work work)
      throws IOException, InterruptedException {
    int[] members = members(contract, request);
    if (contract.job().isQuery()) {
      enter(idOf(request), master.replies);
    } else {
      supersede(request.getJob(), master.replies);
    }
    boolean whole = contract.protocol() instanceof WholeShareProtocol;
    if (contract.protocol() instanceof WholeShareProtocol protocol) {
      protocol.requireSameTerms(request.getWholeShareRevision(), "the master");
    }

    if (whole) {
      books.beforeAnswer();
    }
    join(
        request,
        master,
        books,
        members,
        receives(contract, members) ? members : new int[0],
        whole,
        work);
  }

  /**
   * The same once the members are checked.
   *
   * @param senders those of them whose messages this worker takes
   * @param whole whether they must have one revision of the messages on whole shares
   */
  void join(
      RoundRequest request,
      MasterLine master,
      WorkerContext.Bookkeeper books,
      int[] members,
      int[] senders,
      boolean whole,
      Work work)
      throws IOException, InterruptedException {
    String id = idOf(request);
    int self = identity.get().self().index();
    Duration patience =
        Duration.ofMillis(Math.min(request.getPatienceMillis(), Duration.ofDays(1).toMillis()));
    try (WorkerContext context =
        new WorkerContext(
            self, members, rendezvous, id, whole ? revision : 0, patience, master, books)) {
      for (int sender : senders) {
        if (sender != self) {
          context.fetchFrom(links, identity.get().cluster().workers().get(sender));
        }
      }
      try {
        if (whole) {
          context.requireOneRevision(identity.get().cluster().workers());
        }
        work.run(context);
        master.replies.complete();
      } catch (WorkerContext.LostException lost) {
        Trouble.Builder trouble =
            Trouble.newBuilder()
                .setPeer(lost.peer)
                .setReason(Objects.requireNonNull(lost.getMessage()));
        master.replies.send(Reply.newBuilder().setTrouble(trouble).build());
        // Leaving before the master ends the round would make the others blame this worker.
        while (!master.replies.hasEnded()) {
          master.signal.await();
        }
      }
    }
  }

  /** Without an exchange, a worker is alone in its round. */
  private int[] members(Contract contract, RoundRequest request) {
    List<Integer> listed = request.getMembersList();
    int self = identity.get().self().index();
    if (!contract.plan().hasExchange() && listed.isEmpty()) {
      return new int[] {self};
    }
    int needed = contract.plan().code().table().workers() + contract.protocol().helpers();
    if (!contract.plan().hasExchange()
        || !listed.contains(self)
        || listed.indexOf(self) >= listed.size() - contract.protocol().helpers()
        || !listed.equals(listed.stream().distinct().sorted().toList())
        || listed.get(0) < 0
        || listed.get(listed.size() - 1) >= contract.workers().size()
        || listed.size() < needed
        || (contract.protocol() instanceof WholeShareProtocol && listed.size() > needed)) {
      throw new RefusedException("the round's members do not suit the plan and this worker");
    }
    return listed.stream().mapToInt(Integer::intValue).toArray();
  }

  private boolean receives(Contract contract, int[] members) {
    Plan plan = contract.plan();
    int self = identity.get().self().index();
    return contract.protocol() instanceof WholeShareProtocol
        || plan.sharings().stream()
            .anyMatch(
                one ->
                    one.isReshared()
                        && Arrays.binarySearch(plan.receivers(one, members), self) >= 0);
  }

  private record Books(JobStore store, Inputs inputs) implements WorkerContext.Bookkeeper {
    @Override
    public void beforeAnswer() throws IOException {
      store.beforeRelease(inputs);
    }

    @Override
    public void countRelease() throws IOException {
      store.countRelease(inputs);
    }
  }

  /** The rounds of one query may run side by side, but two under one id would mix their pieces. */
  void enter(String round, ReplyStream master) {
    if (rendezvous.isRunning(round) || latest.putIfAbsent(round, master) != null) {
      throw new RefusedException("a round never runs twice");
    }
    master.onEnd(() -> latest.remove(round, master));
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
    loans.invalidate(jobId);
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

package org.agecmpc.internal.net.worker;

import io.grpc.stub.ServerCallStreamObserver;
import io.grpc.stub.StreamObserver;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.net.config.Contract;
import org.agecmpc.internal.net.config.CurrentIdentity;
import org.agecmpc.internal.net.config.JobFile;
import org.agecmpc.internal.net.config.Member;
import org.agecmpc.internal.net.config.QueryFile;
import org.agecmpc.internal.net.config.Seals;
import org.agecmpc.internal.net.transport.ReplyStream;
import org.agecmpc.internal.net.wire.CommitRequest;
import org.agecmpc.internal.net.wire.CompareRequest;
import org.agecmpc.internal.net.wire.FetchRequest;
import org.agecmpc.internal.net.wire.JobRef;
import org.agecmpc.internal.net.wire.JobState;
import org.agecmpc.internal.net.wire.LedgerEntry;
import org.agecmpc.internal.net.wire.Load;
import org.agecmpc.internal.net.wire.MasterMessage;
import org.agecmpc.internal.net.wire.ReadRequest;
import org.agecmpc.internal.net.wire.Reply;
import org.agecmpc.internal.net.wire.RestoreRequest;
import org.agecmpc.internal.net.wire.RoundRequest;
import org.agecmpc.internal.net.wire.SealRequest;
import org.agecmpc.internal.net.wire.StatusRequest;
import org.agecmpc.internal.net.wire.UploadRequest;
import org.agecmpc.internal.net.wire.VoteRequest;
import org.agecmpc.internal.net.wire.WorkerGrpc;
import org.agecmpc.internal.party.Context;
import org.jspecify.annotations.Nullable;

/** The calls of worker.proto. */
final class WorkerService extends WorkerGrpc.WorkerImplBase {
  final Calls calls;
  final Rounds rounds;
  final JobStore store;
  final DatasetService datasets;

  /** What this worker tells planners of its memory. A test of small workers changes it. */
  volatile long heap = MemoryLoans.HEAP;

  private final CurrentIdentity identity;
  private final Executor threads;
  private final Set<Watcher> watchers = ConcurrentHashMap.newKeySet();

  WorkerService(CurrentIdentity identity, WorkerSettings settings, Executor threads) {
    this.identity = identity;
    this.threads = threads;
    this.calls = new Calls(identity, settings.log());
    this.rounds = new Rounds(identity);
    this.store = new JobStore(identity, settings, this::changed);
    this.datasets = new DatasetService(identity, settings, store, rounds);
  }

  /** The open jobs, and the disk that they and the data sets take. */
  Load load() {
    return load(datasets.shelf.diskBytes());
  }

  private Load load(long shelved) {
    Load jobs = store.load();
    return jobs.toBuilder().setSpooledBytes(jobs.getSpooledBytes() + shelved).build();
  }

  private void changed(String jobId) {
    rounds.invalidate(jobId);
    watchers.forEach(Watcher::update);
  }

  @Override
  public void status(StatusRequest request, StreamObserver<Reply> stream) {
    ReplyStream outlet = calls.accept(stream);
    // The sizes of kept joins and tags would tell an analyst how many rows match.
    Load load = load(datasets.shelf.uploadedBytes());
    outlet.send(Reply.newBuilder().setLoad(load).build());
    outlet.complete();
  }

  @Override
  public void watch(JobRef job, StreamObserver<Reply> stream) {
    ReplyStream outlet = calls.accept(stream);
    Member caller = Gate.caller();
    calls.guard(
        outlet,
        () -> {
          if (QueryFile.isOne(job.getText())) {
            outlet.send(Reply.newBuilder().setState(datasets.queries.state(caller, job)).build());
            return;
          }
          Watcher watcher = new Watcher(caller, job.getId(), store.parseFor(caller, job), outlet);
          watchers.add(watcher);
          outlet.onEnd(() -> watchers.remove(watcher));
          watcher.update();
        });
  }

  @Override
  public void agree(VoteRequest request, StreamObserver<Reply> stream) {
    ReplyStream outlet = calls.accept(stream);
    Member caller = Gate.caller();
    calls.guard(
        outlet,
        () -> {
          outlet.send(Reply.newBuilder().setVote(store.vote(caller, request)).build());
          outlet.complete();
        });
  }

  @Override
  public StreamObserver<UploadRequest> upload(StreamObserver<Reply> stream) {
    return new UploadReceiver(store, calls, Gate.caller(), calls.accept(stream));
  }

  @Override
  public void commit(CommitRequest request, StreamObserver<Reply> stream) {
    ReplyStream outlet = calls.accept(stream);
    Member caller = Gate.caller();
    calls.guard(
        outlet,
        () -> {
          Optional<JobStore.Inputs> complete = store.commit(caller, request);
          outlet.complete();
          // If this fails, the round meets the same cause and reports it.
          complete.ifPresent(
              inputs ->
                  threads.execute(
                      () -> calls.guard(outlet, () -> rounds.workAhead(store, inputs))));
        });
  }

  @Override
  public void seal(SealRequest request, StreamObserver<Reply> stream) {
    ReplyStream outlet = calls.accept(stream);
    calls.guard(
        outlet,
        () -> {
          Contract contract = store.seal(Gate.caller(), request);
          if (Seals.areNeeded(contract)) {
            outlet.send(
                Reply.newBuilder()
                    .setSeal(Seals.sign(identity.get().key(), contract, request.getCommitsList()))
                    .build());
          }
          outlet.complete();
        });
  }

  @Override
  public void run(RoundRequest request, StreamObserver<Reply> stream) {
    start(Gate.caller(), request, new MasterLine(calls.accept(stream), null));
  }

  @Override
  public StreamObserver<MasterMessage> converse(StreamObserver<Reply> stream) {
    ServerCallStreamObserver<Reply> flow = (ServerCallStreamObserver<Reply>) stream;
    flow.disableAutoRequest();
    flow.request(1 + Context.MAX_UNREAD);
    MasterLine master = new MasterLine(calls.accept(stream), () -> flow.request(1));
    Member caller = Gate.caller();
    return new StreamObserver<>() {
      private boolean started;

      @Override
      public void onNext(MasterMessage message) {
        if (started == message.hasRound()) {
          master.replies.fail(
              new BadInputException("a round's call is its request, and then residues"));
        } else if (started) {
          master.add(message.getResidues());
        } else {
          started = true;
          start(caller, message.getRound(), master);
        }
      }

      @Override
      public void onError(Throwable cancelled) {}

      @Override
      public void onCompleted() {}
    };
  }

  /** On a thread of its own, since the call's must be free to report room and cancellation. */
  private void start(Member caller, RoundRequest request, MasterLine master) {
    threads.execute(
        () ->
            calls.guard(
                master.replies,
                () -> {
                  if (request.getQuery().isEmpty()) {
                    store.requireMaster(caller, request.getJob());
                    Rounds.minding(() -> rounds.run(store, request, master));
                  } else {
                    Rounds.minding(() -> datasets.queries.run(caller, request, master));
                  }
                  calls.finishedRounds.incrementAndGet();
                }));
  }

  @Override
  public void fetch(FetchRequest request, StreamObserver<Reply> stream) {
    ReplyStream outlet = calls.accept(stream);
    calls.guard(
        outlet,
        () ->
            rounds.rendezvous.offer(
                Gate.caller(), request.getRound(), request.getReceiver(), outlet));
  }

  @Override
  public void forget(JobRef job, StreamObserver<Reply> stream) {
    ReplyStream outlet = calls.accept(stream);
    calls.guard(
        outlet,
        () -> {
          store.forget(Gate.caller(), job.getId());
          outlet.complete();
        });
  }

  @Override
  public void read(ReadRequest request, StreamObserver<Reply> stream) {
    answer(stream, caller -> datasets.read(caller, request));
  }

  @Override
  public void record(LedgerEntry entry, StreamObserver<Reply> stream) {
    answer(stream, caller -> datasets.record(caller, entry));
  }

  @Override
  public void ask(JobRef query, StreamObserver<Reply> stream) {
    answer(stream, caller -> datasets.ask(caller, query));
  }

  @Override
  public void compare(CompareRequest request, StreamObserver<Reply> stream) {
    answer(stream, caller -> datasets.feed.compare(caller, request));
  }

  @Override
  public void restore(RestoreRequest request, StreamObserver<Reply> stream) {
    MasterLine line = new MasterLine(calls.accept(stream), null);
    Member caller = Gate.caller();
    threads.execute(
        () -> calls.guard(line.replies, () -> datasets.restores.serve(caller, request, line)));
  }

  private interface Answer {
    List<Reply> to(Member caller) throws IOException;
  }

  private void answer(StreamObserver<Reply> stream, Answer answer) {
    ReplyStream outlet = calls.accept(stream);
    Member caller = Gate.caller();
    calls.guard(
        outlet,
        () -> {
          answer.to(caller).forEach(outlet::send);
          outlet.complete();
        });
  }

  /** Tells one caller the state of one job. */
  private final class Watcher {
    private final Member caller;
    private final String id;
    private final JobFile job;
    private final ReplyStream outlet;
    private @Nullable JobState told;

    Watcher(Member caller, String id, JobFile job, ReplyStream outlet) {
      this.caller = caller;
      this.id = id;
      this.job = job;
      this.outlet = outlet;
    }

    /** A refusal ends this call, and not the one whose change is being told. */
    void update() {
      calls.guard(outlet, this::tell);
    }

    private void tell() {
      // Under the store's lock, so that states leave in their order.
      synchronized (store) {
        JobState state = store.state(caller, id, job);
        if (!state.equals(told)) {
          told = state;
          outlet.send(
              Reply.newBuilder()
                  .setState(
                      state.toBuilder()
                          .setTakesDirectUploads(true)
                          .setHeapBytes(heap)
                          .setKnowsWorkersDigest(true)
                          .setWholeShareRevision(rounds.revision))
                  .build());
        }
      }
    }
  }
}

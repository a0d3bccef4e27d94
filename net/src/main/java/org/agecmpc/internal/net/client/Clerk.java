package org.agecmpc.internal.net.client;

import io.grpc.MethodDescriptor;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.agecmpc.BadInputException;
import org.agecmpc.IncompleteException;
import org.agecmpc.internal.net.config.Contract;
import org.agecmpc.internal.net.config.Identity;
import org.agecmpc.internal.net.config.Member;
import org.agecmpc.internal.net.config.Publication;
import org.agecmpc.internal.net.config.Texts;
import org.agecmpc.internal.net.ledger.Dataset;
import org.agecmpc.internal.net.transport.Failure;
import org.agecmpc.internal.net.transport.Links;
import org.agecmpc.internal.net.transport.Signal;
import org.agecmpc.internal.net.transport.WorkerCall;
import org.agecmpc.internal.net.wire.LedgerEntry;
import org.agecmpc.internal.net.wire.ReadRequest;
import org.agecmpc.internal.net.wire.Reply;
import org.agecmpc.internal.net.wire.Standing;
import org.agecmpc.internal.net.wire.WorkerGrpc;

/** One party's short calls to the workers about data sets, under one time limit. For one thread. */
public final class Clerk implements AutoCloseable {
  private static final long PAUSE_NANOS = 400_000_000;

  /** What each worker answered to one call, or why it did not. */
  record Answers(Map<Member, List<Reply>> replies, List<Failure> failures) {}

  final Identity identity;
  final Events events;

  private final TimeLimit limit;
  private final Links links;
  private final Signal signal = new Signal();
  private final long start = System.nanoTime();
  private final Set<String> noted = new HashSet<>();

  public Clerk(Identity identity, TimeLimit limit, Events events) {
    this.identity = identity;
    this.limit = limit;
    this.events = events;
    this.links = new Links(identity);
  }

  public Member self() {
    return identity.self();
  }

  /** Makes a call once to each of some workers, and waits until all have answered or failed. */
  <T> Answers call(List<Member> workers, MethodDescriptor<T, Reply> method, T request) {
    Duration patience =
        Collections.min(
            List.of(
                identity.cluster().patience(),
                Collections.max(List.of(Session.LEAST_PATIENCE, limit.total().dividedBy(3)))));
    Map<Member, List<Reply>> replies = new LinkedHashMap<>();
    List<Failure> failures = new ArrayList<>();
    List<WorkerCall<T>> open = new ArrayList<>();
    try {
      for (Member worker : workers) {
        open.add(links.call(worker, method, request, signal));
        replies.put(worker, new ArrayList<>());
      }
      long began = System.nanoTime();
      while (!open.isEmpty()) {
        signal.await();
        for (WorkerCall<T> call : List.copyOf(open)) {
          for (Reply reply = call.poll(); reply != null; reply = call.poll()) {
            Objects.requireNonNull(replies.get(call.worker())).add(reply);
          }
          Failure failure = call.failure(patience);
          if (failure == null
              && !call.isDone()
              && Session.since(began).compareTo(limit.unreachable().plus(patience)) > 0) {
            failure = Failure.passing(call.worker(), "it did not finish its answer");
          }
          if (failure != null) {
            failures.add(failure);
            replies.remove(call.worker());
          }
          if (failure != null || call.isDone()) {
            open.remove(call);
            call.close();
          }
        }
      }
    } finally {
      open.forEach(WorkerCall::close);
    }
    return new Answers(replies, failures);
  }

  /**
   * Repeats a call that may be repeated, until enough workers have answered it.
   *
   * @param doing what the party is doing, for a failure's message
   */
  <T> Answers insist(
      String doing,
      List<Member> workers,
      int needed,
      MethodDescriptor<T, Reply> method,
      T request) {
    Map<Member, List<Reply>> replies = new LinkedHashMap<>();
    for (long began = System.nanoTime(); ; ) {
      Answers answers =
          call(
              workers.stream().filter(worker -> !replies.containsKey(worker)).toList(),
              method,
              request);
      replies.putAll(answers.replies);
      if (replies.size() >= needed) {
        return new Answers(replies, answers.failures);
      }
      if (answers.failures.stream().filter(Failure::isLasting).count() > workers.size() - needed) {
        throw Failure.summarise("the workers refused " + doing + ":", answers.failures);
      }
      retry(began, doing, answers.failures);
    }
  }

  /** Pauses before another try at something that began then, or throws if the time for it is up. */
  void retry(long began, String doing, List<Failure> failures) {
    if (Session.since(began).compareTo(limit.unreachable()) > 0 || isOver()) {
      throw new IncompleteException(
          "gave up "
              + doing
              + " after "
              + Session.since(began).toSeconds()
              + " s:"
              + Failure.lines(failures));
    }
    if (Session.since(began).compareTo(Session.LEAST_PATIENCE) > 0) {
      noteOnce("waiting, since too few workers are ready:" + Failure.lines(failures));
    }
    pause();
  }

  void pause() {
    for (long paused = System.nanoTime(); System.nanoTime() - paused < PAUSE_NANOS; ) {
      signal.await();
    }
  }

  boolean isOver() {
    return Session.since(start).compareTo(limit.total()) > 0;
  }

  void noteOnce(String line) {
    if (noted.add(line)) {
      events.note(line);
    }
  }

  /** Has a quorum of a publication's workers record it. */
  void record(String doing, Publication of, LedgerEntry.Builder entry) {
    warn(
        insist(doing, workersOf(of), of.quorum(), WorkerGrpc.getRecordMethod(), entry.build()),
        "they need --restore to hold it");
  }

  /**
   * Has all but z workers of a data set record an owner's word. Every round then has a member that
   * heard it, and enough have for the others to take it from them.
   */
  void tell(String doing, Dataset about, LedgerEntry.Builder entry) {
    List<Publication> all = new ArrayList<>(List.of(about.latest()));
    about.uploads().forEach(upload -> all.add(upload.publication()));
    Publication widest = Collections.max(all, Comparator.comparingInt(one -> one.workers().size()));
    List<Member> workers = workersOf(widest);
    warn(
        insist(
            doing,
            workers,
            workers.size() - widest.z(),
            WorkerGrpc.getRecordMethod(),
            entry.build()),
        "they will take it from the others when they are back");
  }

  private void warn(Answers answers, String remedy) {
    if (!answers.failures.isEmpty()) {
      noteOnce(
          "warning: some workers missed this; " + remedy + ":" + Failure.lines(answers.failures));
    }
  }

  private List<Member> workersOf(Publication publication) {
    return identity.cluster().workers().stream()
        .filter(worker -> publication.workers().contains(worker.name()))
        .toList();
  }

  /** Reads the ledgers of all workers that answer, which must be most of them. */
  public Ledgers read(Collection<String> datasets, boolean queries) {
    List<Member> workers = identity.cluster().workers();
    ReadRequest request =
        ReadRequest.newBuilder().addAllDatasets(datasets).setQueries(queries).build();
    return new Ledgers(
        insist(
            "to read the data sets",
            workers,
            workers.size() / 2 + 1,
            WorkerGrpc.getReadMethod(),
            request));
  }

  /**
   * How a data set stands at each worker that answers, without its entries.
   *
   * @param planned a publication that they should refuse if they have no room for it
   */
  List<Standing> glance(String dataset, Optional<Publication> planned) {
    List<Member> workers = identity.cluster().workers();
    ReadRequest.Builder request = ReadRequest.newBuilder().addDatasets(dataset).setBrief(true);
    planned.ifPresent(publication -> request.setPlanned(publication.entry("")));
    String doing = planned.isPresent() ? "to publish " + dataset : "to read the data sets";
    Answers answers =
        insist(doing, workers, workers.size() / 2 + 1, WorkerGrpc.getReadMethod(), request.build());
    // The workers that do not hold it have no objection, and may be most of them.
    List<Failure> lasting = answers.failures.stream().filter(Failure::isLasting).toList();
    if (planned
        .filter(
            one ->
                lasting.stream()
                        .filter(failure -> one.workers().contains(failure.worker().name()))
                        .count()
                    > one.file().spares())
        .isPresent()) {
      throw Failure.summarise("the workers refused " + doing + ":", lasting);
    }
    return answers.replies.values().stream()
        .flatMap(replies -> replies.stream().limit(1))
        .map(Reply::getStanding)
        .toList();
  }

  /** A data set that was ever published, or an error that lists those there are. */
  public Dataset require(Ledgers ledgers, String name) {
    return ledgers
        .dataset(name)
        .orElseThrow(
            () -> {
              List<String> known =
                  read(List.of(), false).datasets().stream().map(Dataset::name).toList();
              return new BadInputException(
                  "there is no data set "
                      + Texts.quote(name)
                      + "; "
                      + (known.isEmpty()
                          ? "none is published"
                          : "there are " + String.join(", ", known))
                      + (ledgers.failures().isEmpty()
                          ? ""
                          : "; these workers did not answer:" + Failure.lines(ledgers.failures())));
            });
  }

  /** A session for a job or a query, in the time that is left. */
  public Session open(Contract contract) {
    Duration left =
        Collections.max(
            List.of(
                Session.LEAST_PATIENCE,
                limit.total().minusSeconds(Session.since(start).toSeconds())));
    return new Session(identity, contract, limit, left, events);
  }

  @Override
  public void close() {
    links.close();
  }
}

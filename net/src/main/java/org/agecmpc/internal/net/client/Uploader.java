package org.agecmpc.internal.net.client;

import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.agecmpc.IncompleteException;
import org.agecmpc.RefusedException;
import org.agecmpc.internal.coded.protocol.Footprint;
import org.agecmpc.internal.coded.protocol.Sharing;
import org.agecmpc.internal.net.config.Contract;
import org.agecmpc.internal.net.config.Identity;
import org.agecmpc.internal.net.config.JobFile;
import org.agecmpc.internal.net.config.Member;
import org.agecmpc.internal.net.config.Texts;
import org.agecmpc.internal.net.spool.Part;
import org.agecmpc.internal.net.transport.Failure;
import org.agecmpc.internal.net.transport.WorkerCall;
import org.agecmpc.internal.net.wire.CommitRequest;
import org.agecmpc.internal.net.wire.JobState;
import org.agecmpc.internal.net.wire.PartLayout;
import org.agecmpc.internal.net.wire.ShareRange;
import org.agecmpc.internal.net.wire.UploadHeader;
import org.agecmpc.internal.net.wire.UploadRequest;
import org.agecmpc.internal.net.wire.WorkerGrpc;
import org.agecmpc.internal.party.Entropy;
import org.agecmpc.internal.table.plain.Secret;

/**
 * A source's upload of one input. {@link #submit} does it all. To spread it over processes, one
 * calls {@link #prepare} and picks an attempt id with {@link Texts#freshId}, each calls {@link
 * #send} for some rows, and the first calls {@link #commit} with one part for each row.
 */
public final class Uploader {
  /** A smaller part gains less from a connection of its own than the handshake costs. */
  private static final long LEAST_DIRECT_BYTES = 8 << 20;

  /** Each such connection takes two threads and a megabyte. */
  private static final int MOST_DIRECT_WORKERS = 32;

  private final Session session;
  private final Contract contract;
  private final int input;
  private final Map<Member, Failure> failures = new LinkedHashMap<>();

  /**
   * Starts an upload, under the plan that {@link Session#agree} settles.
   *
   * @param input its number, from {@link JobFile#inputOf}
   */
  public Uploader(Session session, int input) {
    this.session = session;
    this.input = input;
    session.contract.protocol().checkAtSource();
    this.contract = session.agree();
  }

  /** Refuses a job that no source should take part in, or this one cannot. Call it first of all. */
  public static void requireAble(Identity identity, Contract contract, int input) {
    contract.protocol().checkAtSource();
    requireHeap(identity, contract, input);
  }

  /** Refuses an input that this JVM could not share: under any plan, while none is agreed. */
  public static void requireHeap(Identity identity, Contract contract, int input) {
    if (Contract.storesPlan(contract.job()) && contract.agreed() == null) {
      Contract.requireHeapOf(identity.self(), Footprint.sourceMemory(contract.plan(), input));
    } else {
      contract.requireHeap(identity.self(), contract.sourceMemory(input));
    }
  }

  /** Some share rows of a sharing, as {@link #send} takes them. */
  public static ShareRange range(Sharing sharing, int firstRow, int rows) {
    return ShareRange.newBuilder()
        .setSharing(sharing.id())
        .setFirstRow(firstRow)
        .setRows(rows)
        .build();
  }

  /**
   * Uploads and commits the whole input, trying again until the time is up. Returns the holders.
   */
  public Set<Integer> submit(Secret table) {
    requireHeap(session.identity, contract, input);
    Secret secret = contract.protocol().prepare(input, table);
    List<ShareRange> all =
        contract.plan().sharingsOf(input).stream()
            .map(one -> range(one, 0, one.coding().shareRows()))
            .toList();
    while (true) {
      Set<Integer> workers = prepare();
      try {
        String attempt = Texts.freshId();
        return commitOrFail(
            attempt,
            List.of(sendOrFail(attempt, all, secret, table, workers, Entropy.SECURE::freshSeed)));
      } catch (Fanout.TooFewException e) {
        session.noteOnce("trying again, since " + e.getMessage());
        session.stage(doing(), failures.values());
        session.backOff();
      }
    }
  }

  private String doing() {
    return "submitting " + contract.job().inputs().get(input).name();
  }

  /** Waits for enough workers, checks that the input may be sent, and returns those that answer. */
  public Set<Integer> prepare() {
    session.settle();
    session.stage(doing(), failures.values());
    failures.clear();
    failures.putAll(session.roster.failures(session.patience));
    Map<Member, JobState> live = session.roster.live();
    List<Member> sealed =
        live.keySet().stream().filter(one -> state(live, one).getSealed()).toList();
    for (Member worker : sealed) {
      if (!isLeftOver(state(live, worker), live.values())) {
        throw new RefusedException("refused by " + worker.name() + ": " + Session.SEALED);
      }
    }
    session.forget(sealed).forEach(failure -> failures.put(failure.worker(), failure));
    return numbers(live.keySet().stream().filter(one -> !failures.containsKey(one)));
  }

  private static JobState state(Map<Member, JobState> live, Member worker) {
    return Objects.requireNonNull(live.get(worker));
  }

  /**
   * Whether a worker only missed the end of an earlier run: so many others hold none of its shares
   * that those can never be collected, or meet new ones.
   */
  private boolean isLeftOver(JobState sealed, Collection<JobState> all) {
    List<String> held = sealed.getCommitsList().stream().filter(one -> !one.isEmpty()).toList();
    List<JobState> others = all.stream().filter(state -> !state.getSealed()).toList();
    return others.size() > contract.plan().code().spares()
        && others.stream().allMatch(state -> Collections.disjoint(state.getCommitsList(), held));
  }

  /**
   * Shares some rows with fresh masks, as a part with a new id, so that a repeated task can never
   * be taken for the first. The secret is asked only for the table rows that those share rows need.
   *
   * @param workers whom to send to, from {@link #prepare}
   * @throws IncompleteException if too few of them took it
   */
  public SentPart send(
      String attempt, List<ShareRange> ranges, Secret secret, Set<Integer> workers) {
    if (contract.plan().checksums().isPresent()) {
      throw new IllegalStateException("the parts of this job need one seed for their checksums");
    }
    return send(attempt, ranges, secret, workers, new byte[0]);
  }

  /**
   * Likewise for a job that may have checksums.
   *
   * @param checksumSeed a secret from {@link Entropy#freshSeed}: the same for all parts of the
   *     attempt, and for no other
   */
  public SentPart send(
      String attempt,
      List<ShareRange> ranges,
      Secret secret,
      Set<Integer> workers,
      byte[] checksumSeed) {
    try {
      return sendOrFail(
          attempt,
          ranges,
          contract.protocol().prepare(input, secret),
          secret,
          workers,
          () -> checksumSeed);
    } catch (Fanout.TooFewException e) {
      throw new IncompleteException(String.valueOf(e.getMessage()), e);
    }
  }

  private SentPart sendOrFail(
      String attempt,
      List<ShareRange> ranges,
      Secret shared,
      Secret table,
      Set<Integer> workers,
      Supplier<byte[]> checksumSeed) {
    PartLayout layout = PartLayout.newBuilder().setId(Texts.freshId()).addAllRanges(ranges).build();
    Part part = Part.of(contract, input, attempt, layout, 0);
    UploadHeader.Builder header =
        UploadHeader.newBuilder()
            .setJob(session.ref)
            .setInput(input)
            .setAttempt(attempt)
            .setPart(layout);
    if (contract.agreed() != null) {
      header.setAgreed(contract.agreed());
    }
    UploadRequest opening = UploadRequest.newBuilder().setHeader(header).build();
    try (Fanout<UploadRequest> calls =
        new Fanout<>(
            session,
            members(workers),
            failures,
            worker -> {
              long bytes = Part.of(contract, input, attempt, layout, worker.index()).bytes();
              WorkerCall<UploadRequest> feed = open(worker, bytes);
              feed.send(opening);
              return feed;
            })) {
      calls.awaitAll(feed -> feed.peek() != null).forEach(WorkerCall::poll);
      new PartSender(session, input, ranges, calls).send(shared, table, checksumSeed);
      calls.awaitAll(feed -> true).forEach(WorkerCall::finishSending);
      return new SentPart(
          part.id(), numbers(calls.awaitAll(WorkerCall::isDone).stream().map(WorkerCall::worker)));
    }
  }

  private WorkerCall<UploadRequest> open(Member worker, long bytes) {
    boolean large = bytes >= LEAST_DIRECT_BYTES && contract.workers().size() <= MOST_DIRECT_WORKERS;
    return session
        .roster
        .offeringDirectUploads(worker)
        .filter(watch -> large)
        .map(
            watch ->
                session.links.openDirect(
                    watch, session.roster.knowsWorkersDigest(worker), session.signal))
        .orElseGet(() -> session.links.open(worker, WorkerGrpc.getUploadMethod(), session.signal));
  }

  /**
   * Makes these parts the input, at the workers that hold them all, and returns those that did it.
   *
   * @throws IncompleteException if they are too few, which takes a new attempt
   */
  public Set<Integer> commit(String attempt, List<SentPart> parts) {
    try {
      return commitOrFail(attempt, parts);
    } catch (Fanout.TooFewException e) {
      throw new IncompleteException(String.valueOf(e.getMessage()), e);
    }
  }

  private Set<Integer> commitOrFail(String attempt, List<SentPart> parts) {
    Set<Integer> holders = numbers(contract.workers().stream());
    CommitRequest.Builder request =
        CommitRequest.newBuilder().setJob(contract.id()).setInput(input).setAttempt(attempt);
    for (SentPart part : parts) {
      holders.retainAll(part.holders());
      request.addParts(part.id());
    }
    for (Member worker : contract.workers()) {
      if (!holders.contains(worker.index())) {
        failures.putIfAbsent(worker, Failure.passing(worker, "it missed a part"));
      }
    }
    // Committing at too few would destroy an earlier upload for nothing.
    List<Member> callees = holders.size() < contract.quorum() ? List.of() : members(holders);
    try (Fanout<CommitRequest> calls =
        new Fanout<>(
            session,
            callees,
            failures,
            worker ->
                session.links.call(
                    worker, WorkerGrpc.getCommitMethod(), request.build(), session.signal))) {
      Set<Integer> done =
          numbers(calls.awaitAll(WorkerCall::isDone).stream().map(WorkerCall::worker));
      if (done.size() < contract.workers().size()) {
        session.noteOnce(
            "warning: fewer spares are left, since some workers did not take this upload:"
                + Failure.lines(failures.values()));
      }
      return done;
    }
  }

  private List<Member> members(Set<Integer> numbers) {
    return contract.workers().stream().filter(worker -> numbers.contains(worker.index())).toList();
  }

  private static Set<Integer> numbers(Stream<Member> workers) {
    return workers.map(Member::index).collect(Collectors.toCollection(TreeSet::new));
  }
}

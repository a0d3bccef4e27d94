package org.agecmpc.internal.net.client;

import com.google.protobuf.ByteString;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BiPredicate;
import java.util.function.BooleanSupplier;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.agecmpc.internal.field.Block;
import org.agecmpc.internal.field.Field;
import org.agecmpc.internal.job.WholeShareProtocol;
import org.agecmpc.internal.net.config.Contract;
import org.agecmpc.internal.net.config.Member;
import org.agecmpc.internal.net.config.Texts;
import org.agecmpc.internal.net.transport.BlockPacker;
import org.agecmpc.internal.net.transport.Failure;
import org.agecmpc.internal.net.transport.WorkerCall;
import org.agecmpc.internal.net.wire.MasterMessage;
import org.agecmpc.internal.net.wire.Reply;
import org.agecmpc.internal.net.wire.RoundRequest;
import org.agecmpc.internal.net.wire.WorkerGrpc;
import org.agecmpc.internal.party.Context;
import org.agecmpc.internal.party.Entropy;
import org.agecmpc.internal.party.PartyId;
import org.jspecify.annotations.Nullable;

/** The master's context over gRPC: a call to each member of one round. */
final class MasterContext implements Context, AutoCloseable {
  /** The round cannot finish, for a cause that is now among the failures. */
  static final class BrokenException extends RuntimeException {
    private static final long serialVersionUID = 1L;
  }

  /** One member's call. */
  private static final class Line {
    final WorkerCall<?> call;

    /**
     * The messages that the protocol has asked for and that are not taken yet. Only the last
     * counts.
     */
    int owed;

    @Nullable ByteString last;

    Line(WorkerCall<?> call) {
      this.call = call;
    }
  }

  private final Session session;
  private final Contract contract;
  private final RoundFailures failures;
  private final Duration patience;
  private final int[] members;
  private final Map<Integer, Line> lines = new TreeMap<>();
  private final Map<Integer, WorkerCall<MasterMessage>> conversations = new HashMap<>();
  private final List<Member> liars = new ArrayList<>();
  private final BlockPacker packer = new BlockPacker();
  private String stage = "computing";
  private boolean givenUp;
  private long bytes;

  /** Starts a round that needs no seals. */
  MasterContext(
      Session session,
      RoundFailures failures,
      List<String> commits,
      List<Member> workers,
      Duration patience) {
    this(session, failures, commits, Map.of(), workers, patience);
  }

  MasterContext(
      Session session,
      RoundFailures failures,
      List<String> commits,
      Map<Integer, ByteString> seals,
      List<Member> workers,
      Duration patience) {
    this.session = session;
    this.contract = session.contract;
    this.failures = failures;
    this.patience = patience;
    this.members = workers.stream().mapToInt(Member::index).toArray();
    RoundRequest request =
        RoundRequest.newBuilder()
            .setJob(contract.id())
            .setQuery(contract.job().isQuery() ? contract.text() : "")
            .setNonce(Texts.freshId())
            .setWholeShareRevision(WholeShareProtocol.REVISION)
            .addAllCommits(commits)
            .putAllSeals(seals)
            .addAllMembers(
                contract.plan().hasExchange()
                    ? workers.stream().map(Member::index).toList()
                    : List.of())
            .setPatienceMillis(patience.toMillis())
            .build();
    workers.forEach(worker -> lines.put(worker.index(), new Line(call(worker, request))));
  }

  private WorkerCall<?> call(Member worker, RoundRequest request) {
    if (contract.job().version() < 2) {
      return session.links.call(worker, WorkerGrpc.getRunMethod(), request, session.signal);
    }
    WorkerCall<MasterMessage> call =
        session.links.open(worker, WorkerGrpc.getConverseMethod(), session.signal);
    call.send(MasterMessage.newBuilder().setRound(request).build());
    conversations.put(worker.index(), call);
    return call;
  }

  @Override
  public PartyId self() {
    return PartyId.MASTER;
  }

  @Override
  public int[] members() {
    return members.clone();
  }

  @Override
  public Entropy entropy() {
    return Entropy.SECURE;
  }

  @Override
  public void send(PartyId to, Block residues) {
    send(to, new BlockPacker().pack(residues));
  }

  @Override
  public void send(PartyId to, byte[] message, int length) {
    send(to, ByteString.copyFrom(message, 0, length));
  }

  private void send(PartyId to, ByteString message) {
    WorkerCall<MasterMessage> call = Objects.requireNonNull(conversations.get(to.index()));
    awaitUntil(call::isReady);
    bytes += message.size();
    call.send(MasterMessage.newBuilder().setResidues(message).build());
  }

  @Override
  public void offer(PartyId to, Piece piece) {
    send(to, piece.render(new Block()));
  }

  @Override
  public void flush() {}

  @Override
  public void receive(PartyId from, Field field, Block into) {
    gather(new int[] {from.index()}, 1, field, worker -> into);
  }

  @Override
  public void receive(PartyId from, byte[] into, int length) {
    take(
        new int[] {from.index()},
        1,
        (worker, message) -> {
          if (message.size() == length) {
            message.copyTo(into, 0);
          }
          return message.size() == length;
        });
  }

  @Override
  public int[] gather(int[] workers, int needed, Field field, IntFunction<Block> into) {
    return take(
        workers, needed, (worker, message) -> packer.unpack(field, message, into.apply(worker)));
  }

  /**
   * Waits for the next message of enough workers. To wait for all is to wait for all that are left.
   *
   * @param reader takes a worker's message, and returns whether it was well formed
   */
  private int[] take(int[] workers, int needed, BiPredicate<Integer, ByteString> reader) {
    IntStream asked = Arrays.stream(workers).filter(lines::containsKey);
    List<Line> waiting = asked.mapToObj(lines::get).collect(Collectors.toList());
    waiting.forEach(line -> line.owed++);
    Set<Integer> taken = new TreeSet<>();
    awaitUntil(
        () -> {
          waiting.retainAll(lines.values());
          for (Line line : List.copyOf(waiting)) {
            Member worker = line.call.worker();
            if (line.owed == 0 && taken.size() < needed) {
              waiting.remove(line);
              if (reader.test(worker.index(), Objects.requireNonNull(line.last))) {
                taken.add(worker.index());
              } else {
                lose(line, Failure.passing(worker, "it sent a malformed answer"));
              }
            }
          }
          return taken.size() == needed || waiting.isEmpty();
        });
    return taken.stream().mapToInt(Integer::intValue).toArray();
  }

  private void awaitUntil(BooleanSupplier condition) {
    for (ofSession(session::checkNowAndThen); ; ofSession(session::awaitMessage)) {
      List<Line> all = List.copyOf(lines.values());
      all.forEach(this::advance);
      // A worker that ends the job on purpose first tells the master why.
      if (condition.getAsBoolean()) {
        return;
      }
      all.forEach(this::requireAlive);
      if (all.size() != lines.size() && condition.getAsBoolean()) {
        return;
      }
    }
  }

  private void ofSession(Runnable wait) {
    givenUp = true;
    wait.run();
    givenUp = false;
  }

  private void advance(Line line) {
    for (Reply reply = line.call.peek(); reply != null; reply = line.call.peek()) {
      int peer = reply.getTrouble().getPeer();
      if (reply.hasTrouble() && peer >= 0 && peer < contract.workers().size()) {
        String reason = line.call.worker().name() + " lost it: " + reply.getTrouble().getReason();
        Line accused = lines.get(peer);
        Failure own = accused == null || !contract.plan().hasExchange() ? null : lastWords(accused);
        if (accused != null && own != null) {
          lose(accused, own);
        }
        lose(line, Failure.passing(contract.workers().get(peer), reason));
        return;
      } else if (reply.hasProgress()) {
        session.events.progress(reply.getProgress().getStage(), reply.getProgress().getFraction());
      } else if (line.owed > 0) {
        line.owed--;
        line.last = reply.getResidues();
        bytes += reply.getResidues().size();
      } else {
        return;
      }
      line.call.poll();
    }
  }

  /**
   * A worker that leaves a round tells the master why, but its peers' word that they lost it may
   * come first. So this waits a moment for the cause, and drops that worker's answers.
   */
  private @Nullable Failure lastWords(Line line) {
    long start = System.nanoTime();
    while (!line.call.hasEnded() && Session.since(start).compareTo(Session.LEAST_PATIENCE) < 0) {
      Reply reply = line.call.poll();
      if (reply == null) {
        ofSession(session.signal::await);
      } else if (reply.hasTrouble()) {
        return null;
      }
    }
    return line.call.hasEnded() ? line.call.failure(patience) : null;
  }

  private void requireAlive(Line line) {
    Failure failure = line.call.failure(patience);
    if (failure == null && line.owed > 0 && line.call.isDone()) {
      failure = Failure.passing(line.call.worker(), "its answer ended early");
    }
    boolean saidWhy =
        failure != null && failure.isLasting() && (line.call.peek() != null || line.last != null);
    if (failure != null && lines.containsValue(line) && !(saidWhy && line.owed == 0)) {
      lose(line, failure);
    }
  }

  private void lose(Line line, Failure failure) {
    failures.add(line.call.worker(), failure);
    drop(line);
    if (contract.plan().hasExchange() || lines.size() < contract.quorum()) {
      throw new BrokenException();
    }
  }

  private void drop(Line line) {
    lines.remove(line.call.worker().index());
    line.call.close();
  }

  @Override
  public void expel(int worker) {
    liars.add(contract.workers().get(worker));
    Optional.ofNullable(lines.get(worker)).ifPresent(this::drop);
  }

  @Override
  public void begin(String newStage) {
    stage = newStage;
    session.events.stage(newStage);
  }

  /** Lets the time limit end what the master computes between two messages. */
  @Override
  public void check() {
    ofSession(session::checkNowAndThen);
  }

  @Override
  public void progress(double fraction) {
    session.events.progress(stage, fraction);
  }

  /** Gives the workers a moment to end a round that has gone well, so that they keep its answer. */
  void awaitEnds() {
    long start = System.nanoTime();
    for (Line line : lines.values()) {
      while (!line.call.hasEnded() && Session.since(start).compareTo(session.patience) < 0) {
        if (line.call.poll() == null) {
          session.signal.await();
        }
      }
    }
  }

  /** Whether an exception came from the session's time limit, rather than from the protocol. */
  boolean hasGivenUp() {
    return givenUp;
  }

  /** The workers whose answers were shown to be wrong, and left out. */
  List<Member> liars() {
    return liars;
  }

  /** The size of the messages to and from the workers. */
  long bytes() {
    return bytes;
  }

  @Override
  public void close() {
    lines.values().forEach(line -> line.call.close());
  }
}

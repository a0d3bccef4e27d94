package org.agecmpc.internal.net.worker;

import java.io.IOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedSet;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.agecmpc.internal.net.config.CurrentIdentity;
import org.agecmpc.internal.net.config.FileNumbers;
import org.agecmpc.internal.net.config.Identity;
import org.agecmpc.internal.net.config.Member;
import org.agecmpc.internal.net.transport.Failure;
import org.agecmpc.internal.net.transport.Links;
import org.agecmpc.internal.net.wire.CompareRequest;
import org.agecmpc.internal.net.wire.LedgerEntry;
import org.agecmpc.internal.net.wire.Position;
import org.agecmpc.internal.net.wire.Reply;
import org.agecmpc.internal.net.wire.WorkerGrpc;

/**
 * Has a worker learn from its peers what it missed. {@link Hearing} says what it believes.
 * Thread-safe.
 */
final class CatchUp {
  /**
   * How long a pass waits for peers that are frozen or cut off. The next goes on where it stopped.
   */
  static final Duration WAIT = Duration.ofSeconds(3);

  private static final Duration PERIOD = Duration.ofSeconds(10);

  /**
   * How a pass ended.
   *
   * @param failures one for each peer that was not read to the end
   * @param unconfirmed the data sets that too few peers say this worker should hold
   */
  record Pass(List<Failure> failures, SortedSet<String> unconfirmed) {}

  private final CurrentIdentity identity;
  private final Consumer<String> log;
  private final Shelf shelf;
  private final JobStore jobs;
  private final Links links;
  private final LedgerFeed feed;
  private final Predicate<String> isRunning;
  private final Claims claims;
  private final Map<String, Position> read = new HashMap<>();

  private volatile boolean doubts;
  private volatile long passed = System.nanoTime();

  CatchUp(
      CurrentIdentity identity,
      Consumer<String> log,
      Shelf shelf,
      JobStore jobs,
      Links links,
      LedgerFeed feed,
      Predicate<String> isRunning) {
    this.identity = identity;
    this.log = log;
    this.shelf = shelf;
    this.jobs = jobs;
    this.links = links;
    this.feed = feed;
    this.isRunning = isRunning;
    this.claims =
        new Claims(
            Runtime.getRuntime().maxMemory()
                / 4
                / Math.max(4, identity.get().cluster().workers().size()));
  }

  /** Asks for a pass at the next {@link #tick}. */
  void doubt() {
    doubts = true;
  }

  /** Whether data sets concern this worker. Until they do, it calls nobody of its own accord. */
  boolean isConcerned() {
    synchronized (shelf) {
      return shelf.ledger().size() > 0 || !jobs.staged().isEmpty();
    }
  }

  /** Makes a pass if one is due. The pause between two ticks limits their rate. */
  void tick() throws IOException {
    if (doubts || (System.nanoTime() - passed > PERIOD.toNanos() && isConcerned())) {
      pass();
    }
  }

  /**
   * Reads what is new at the peers, and takes what may be believed. Call it without the shelf's
   * lock.
   */
  synchronized Pass pass() throws IOException {
    return take(listen(WAIT), false);
  }

  /** Reads what is new at the peers, and returns why some were not read to the end. */
  synchronized List<Failure> listen(Duration limit) {
    doubts = false;
    passed = System.nanoTime();
    Identity self = identity.get();
    CompareRequest own = CompareRequest.newBuilder().setDigest(feed.digest()).build();
    Map<Member, FileNumbers> streams = new HashMap<>();
    return PeerCalls.make(
        links,
        self.cluster().workers().stream()
            .filter(peer -> peer.index() != self.self().index())
            .toList(),
        WorkerGrpc.getCompareMethod(),
        peer -> own.toBuilder().setRead(placeOf(peer)).build(),
        limit,
        (peer, reply) ->
            hear(peer, reply, streams.computeIfAbsent(peer, unused -> new FileNumbers())));
  }

  private Position placeOf(Member peer) {
    return read.getOrDefault(peer.name(), Position.getDefaultInstance());
  }

  private Optional<String> hear(Member peer, Reply reply, FileNumbers stream) {
    LedgerEntry entry = stream.restored(reply.getEntry());
    Position place = placeOf(peer);
    if (reply.hasPosition()) {
      if (!reply.getPosition().getRun().equals(place.getRun())) {
        claims.forget(peer.name());
      }
      read.put(peer.name(), reply.getPosition());
    } else if (has(entry) || claims.add(peer.name(), entry)) {
      read.put(peer.name(), place.toBuilder().setEntries(place.getEntries() + 1).build());
    } else {
      return Optional.of("it has more new entries than this worker's heap can weigh; raise -Xmx");
    }
    return Optional.empty();
  }

  private boolean has(LedgerEntry entry) {
    synchronized (shelf) {
      return shelf.ledger().has(entry);
    }
  }

  /**
   * Takes what may be believed of all that peers have said.
   *
   * @param failures what {@link #listen} has just returned
   */
  synchronized Pass take(List<Failure> failures, boolean restoring) throws IOException {
    Hearing hearing =
        new Hearing(shelf, jobs, identity.get(), failures.size(), restoring, isRunning);
    synchronized (shelf) {
      int before = shelf.ledger().size();
      hearing.take(claims.missingFrom(shelf.ledger()));
      int taken = shelf.ledger().size() - before;
      if (taken > 0) {
        log.accept("took entries of the ledger from its peers: " + taken);
        shelf.expire();
      }
      return new Pass(failures, hearing.unconfirmed(claims.missingFrom(shelf.ledger())));
    }
  }
}

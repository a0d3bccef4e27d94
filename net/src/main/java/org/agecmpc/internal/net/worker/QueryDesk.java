package org.agecmpc.internal.net.worker;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.agecmpc.BadInputException;
import org.agecmpc.RefusedException;
import org.agecmpc.internal.net.config.Identity;
import org.agecmpc.internal.net.config.Member;
import org.agecmpc.internal.net.config.Names;
import org.agecmpc.internal.net.config.QueryFile;
import org.agecmpc.internal.net.config.Role;
import org.agecmpc.internal.net.config.Texts;
import org.agecmpc.internal.net.ledger.Conditions;
import org.agecmpc.internal.net.ledger.Dataset;
import org.agecmpc.internal.net.ledger.Ledger;
import org.agecmpc.internal.net.ledger.NoisePrice;
import org.agecmpc.internal.net.ledger.Query;
import org.agecmpc.internal.net.ledger.Request;
import org.agecmpc.internal.net.wire.Asked;
import org.agecmpc.internal.net.wire.LedgerEntry;
import org.agecmpc.internal.net.wire.Ruling;

/**
 * Holds each query against the policies of its data sets. It trusts nothing but the caller's
 * certificate: the tree, its leakage and the conditions all follow from the text and its own
 * ledger. Tests extend it, to play a worker that enforces nothing.
 */
class QueryDesk {
  /** The most requests of one analyst that may await approval. */
  static final int MAX_OPEN_REQUESTS = 100;

  /** The most refusals of one analyst that are recorded in a day. */
  private static final int MAX_REFUSALS = 1000;

  private static final String STALE =
      "it has other versions of the data sets than the query names, or their batches rule those out; ask again";

  /** A query that may run, as far as was known when it was looked at. */
  record Admitted(Query query, Conditions conditions) {}

  private final Shelf shelf;
  private final Runnable onDoubt;

  /**
   * Serves a shelf.
   *
   * @param onDoubt hears when a query suggests that this worker has missed something
   */
  QueryDesk(Shelf shelf, Runnable onDoubt) {
    this.shelf = shelf;
    this.onDoubt = onDoubt;
  }

  /** Says whether a query may run, and files it if it needs approval. */
  Ruling ask(Member caller, String text) throws IOException {
    Optional<Query> query = derive(caller, text);
    if (query.isEmpty()) {
      return Ruling.newBuilder().setStale(true).build();
    }
    synchronized (shelf) {
      List<String> awaited = awaited(conditions(query.orElseThrow()));
      if (!awaited.isEmpty()) {
        file(query.orElseThrow());
        onDoubt.run();
      }
      return Ruling.newBuilder().addAllAwaited(awaited).build();
    }
  }

  /** Returns a query that may run now, or throws. */
  Admitted admit(Member caller, String id, String text) throws IOException {
    Query query = derive(caller, text).orElseThrow(() -> new RefusedException(STALE));
    requireId(id, text);
    synchronized (shelf) {
      Admitted admitted = conditions(query);
      requireStillAllowed(admitted);
      query.datasets().forEach(dataset -> dataset.uploads().forEach(shelf::sharesOf));
      return admitted;
    }
  }

  static void requireId(String id, String text) {
    if (!QueryFile.idOf(text).equals(id)) {
      throw new RefusedException("the query is not the one that its id stands for");
    }
  }

  /** Throws unless the data sets and the owners' word are still as a query needs them. */
  void requireStillAllowed(Admitted admitted) throws IOException {
    synchronized (shelf) {
      shelf.expire();
      if (Query.datasetsOf(admitted.query.file(), shelf.ledger().catalog()).isEmpty()) {
        throw new RefusedException(STALE);
      }
      List<String> awaited = awaited(admitted);
      if (!awaited.isEmpty()) {
        throw new RefusedException(
            "the query " + admitted.query.id() + " lacks the approval of " + Names.some(awaited));
      }
    }
  }

  private List<String> awaited(Admitted admitted) {
    return admitted.conditions.awaited(shelf.ledger(), admitted.query);
  }

  /** Lowering can take a while, so it happens outside the lock. */
  private Optional<Query> derive(Member caller, String text) throws IOException {
    QueryFile file = parse(shelf, caller, text);
    Optional<List<Dataset>> datasets;
    synchronized (shelf) {
      shelf.expire();
      datasets = Query.datasetsOf(file, shelf.ledger().catalog());
    }
    if (datasets.isEmpty()) {
      onDoubt.run();
    }
    return datasets.map(found -> Query.of(file.analyst(), file.question(), found));
  }

  /** Reads a query, if it is the caller's own and the worker can take any. */
  static QueryFile parse(Shelf shelf, Member caller, String text) {
    Identity.require(caller, Role.MASTER, "ask");
    shelf.requireCaughtUp();
    QueryFile file = QueryFile.parse(text);
    if (!file.analyst().equals(caller.name())) {
      throw new RefusedException(
          caller.name() + " may not ask in the name of " + Texts.quote(file.analyst()));
    }
    return file;
  }

  /** Records a refusal, so that the owners see what was tried. */
  private Admitted conditions(Query query) throws IOException {
    Ledger ledger = shelf.ledger();
    boolean answered = ledger.request(query.id()).filter(Request::isAnswered).isPresent();
    try {
      Conditions conditions = Conditions.of(query);
      if (!answered) {
        shelf.requireRoom();
        conditions
            .limits()
            .keySet()
            .forEach(payer -> conditions.requireWithin(payer, ledger.charges(payer), query.id()));
      }
      NoisePrice price = NoisePrice.of(query);
      price.budgets().keySet().stream()
          .filter(payer -> !ledger.epsilons(payer).containsKey(query.id()))
          .forEach(payer -> price.requireWithin(payer, ledger.epsilons(payer)));
      return new Admitted(query, conditions);
    } catch (RefusedException refusal) {
      Instant since = shelf.clock.instant().minus(Duration.ofDays(1));
      if (requestsOf(query)
              .filter(one -> !one.refusal().isEmpty() && one.time().isAfter(since))
              .count()
          < MAX_REFUSALS) {
        shelf.requireRoom();
        shelf.add(asked(query, Objects.requireNonNull(refusal.getMessage())));
      }
      throw refusal;
    }
  }

  private void file(Query query) throws IOException {
    LedgerEntry entry = asked(query, "");
    if (!shelf.ledger().has(entry)
        && requestsOf(query).filter(this::isOpen).count() >= MAX_OPEN_REQUESTS) {
      throw new BadInputException(
          query.file().analyst()
              + " has the limit of "
              + MAX_OPEN_REQUESTS
              + " open requests; have the owners deny some, or ask those that are approved");
    }
    shelf.add(entry);
  }

  private Stream<Request> requestsOf(Query query) {
    return shelf.ledger().requests().stream()
        .filter(one -> one.query().analyst().equals(query.file().analyst()));
  }

  private boolean isOpen(Request request) {
    return request.isOpen()
        && Query.datasetsOf(request.query(), shelf.ledger().catalog()).isPresent();
  }

  private static LedgerEntry asked(Query query, String refusal) {
    return LedgerEntry.newBuilder()
        .setAsked(Asked.newBuilder().setQuery(query.file().text()).setRefusal(refusal))
        .build();
  }
}

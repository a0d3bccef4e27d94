package org.agecmpc.internal.net.client;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.agecmpc.BadInputException;
import org.agecmpc.RefusedException;
import org.agecmpc.internal.net.config.Identity;
import org.agecmpc.internal.net.config.Member;
import org.agecmpc.internal.net.config.Names;
import org.agecmpc.internal.net.config.Publication;
import org.agecmpc.internal.net.config.Role;
import org.agecmpc.internal.net.config.Texts;
import org.agecmpc.internal.net.ledger.Conditions;
import org.agecmpc.internal.net.ledger.Dataset;
import org.agecmpc.internal.net.ledger.Ledger;
import org.agecmpc.internal.net.ledger.Query;
import org.agecmpc.internal.net.ledger.Request;
import org.agecmpc.internal.net.transport.Failure;
import org.agecmpc.internal.net.wire.Decided;
import org.agecmpc.internal.net.wire.LedgerEntry;

/** The queries that await approval, as an owner or their analyst sees them. */
public record Requests(Clerk clerk) {

  /**
   * A query that was filed, derived by the caller itself from the text that its id digests.
   *
   * @param awaited the owners that have yet to decide
   */
  public record Open(Query query, Conditions conditions, Request request, List<String> awaited) {
    public Instant time() {
      return request.time();
    }
  }

  /** For an owner, those that await its decision. For an analyst, its own that have not run. */
  public List<Open> open() {
    Member self = clerk.identity.self();
    return allOpen().stream()
        .filter(open -> self.role() != Role.SOURCE || open.awaited.contains(self.name()))
        .toList();
  }

  /** With those that an owner has approved, or need not. */
  public List<Open> allOpen() {
    Ledgers ledgers = clerk.read(List.of(), true);
    return ledgers.merged().requests().stream()
        .filter(Request::isOpen)
        .flatMap(request -> derive(ledgers, request).stream())
        .toList();
  }

  /**
   * The owners that have yet to approve a query that is only planned. It files nothing.
   *
   * @throws RefusedException if a policy forbids the query, or an owner has denied it
   */
  public List<String> awaited(Query planned) {
    Ledgers ledgers = clerk.read(planned.file().datasets(), true);
    // An approval names the asker's own tables as the workers hold them.
    List<Dataset> held =
        planned.datasets().stream()
            .map(
                one ->
                    ledgers
                        .dataset(one.name())
                        .filter(
                            there ->
                                Publication.isOwnTable(one.name()) && !there.uploads().isEmpty())
                        .orElse(one))
            .toList();
    Query query = Query.of(planned.file().analyst(), planned.file().question(), held);
    return Conditions.of(query).awaited(ledgers.merged(), query);
  }

  /** Nothing if its data sets have changed, or if no honest worker would have filed it. */
  private static Optional<Open> derive(Ledgers ledgers, Request request) {
    try {
      return ledgers
          .derive(request.query())
          .map(
              query -> {
                Conditions conditions = Conditions.of(query);
                Set<String> approved = Set.copyOf(request.deciders(true));
                List<String> awaited =
                    conditions.approvers().stream()
                        .filter(owner -> !approved.contains(owner))
                        .toList();
                return new Open(query, conditions, request, awaited);
              });
    } catch (BadInputException | RefusedException e) {
      return Optional.empty();
    }
  }

  /** Approves or denies some queries for the caller's rows. If any id is wrong, it decides none. */
  public List<Open> decide(List<String> ids, boolean approved) {
    Member self = clerk.identity.self();
    Identity.require(self, Role.SOURCE, approved ? "approve" : "deny");
    Ledgers ledgers = clerk.read(List.of(), true);
    Ledger all = ledgers.merged();
    List<Open> chosen = new ArrayList<>();
    for (String id : new LinkedHashSet<>(ids)) {
      Request request =
          all.request(id)
              .filter(Request::isFiled)
              .orElseThrow(
                  () ->
                      new BadInputException(
                          "there is no request "
                              + Texts.quote(id)
                              + " for rows of "
                              + self.name()
                              + "; cmpc requests lists them, with their whole ids"));
      Open open =
          derive(ledgers, request)
              .orElseThrow(
                  () ->
                      new BadInputException(
                          "the request "
                              + id
                              + " is of data that has changed since; its analyst must ask again"));
      if (!open.conditions.approvers().contains(self.name())) {
        throw new BadInputException(
            "the request "
                + id
                + " needs no approval of "
                + self.name()
                + ", but of "
                + Names.some(open.conditions.approvers()));
      }
      chosen.add(open);
    }
    for (Open open : chosen) {
      String id = open.query.id();

      LedgerEntry.Builder entry =
          LedgerEntry.newBuilder()
              .setDecided(
                  Decided.newBuilder()
                      .setQuery(id)
                      .setDigest(open.query.file().digest())
                      .setApproved(approved)
                      .setSerial(ledgers.nextSerial(id, self.name())));
      Dataset widest =
          Collections.max(
              open.query.datasets(),
              Comparator.comparingInt(dataset -> dataset.latest().workers().size()));
      clerk.tell((approved ? "to approve " : "to deny ") + id, widest, entry);
    }
    return chosen;
  }

  /** The same as {@link #ledger}, with what became of each. */
  public List<LedgerLine> lines(String name) {
    List<Request> all = ledger(name);
    List<Open> open = all.stream().anyMatch(Request::isOpen) ? allOpen() : List.of();
    return all.stream().map(request -> LedgerLine.of(request, open)).toList();
  }

  /** Every query of one of the caller's data sets that any worker has recorded, oldest first. */
  public List<Request> ledger(String name) {
    Ledgers ledgers = clerk.read(List.of(name), true);
    Dataset dataset = clerk.require(ledgers, name);
    Member self = clerk.identity.self();
    if (self.role() == Role.SOURCE && !dataset.schema().sources().contains(self.name())) {
      throw new RefusedException(
          "the ledger of "
              + name
              + " is for its owners, "
              + Names.some(dataset.schema().sources()));
    }
    if (!ledgers.failures().isEmpty()) {
      clerk.noteOnce(
          "warning: this is without the ledgers of:" + Failure.lines(ledgers.failures()));
    }
    return ledgers.merged().requests().stream()
        .sorted(Comparator.comparing(Request::time))
        .toList();
  }
}

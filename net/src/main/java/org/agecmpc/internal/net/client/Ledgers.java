package org.agecmpc.internal.net.client;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.agecmpc.CmpcException;
import org.agecmpc.internal.net.config.FileNumbers;
import org.agecmpc.internal.net.config.Member;
import org.agecmpc.internal.net.config.Publication;
import org.agecmpc.internal.net.config.QueryFile;
import org.agecmpc.internal.net.ledger.Balance;
import org.agecmpc.internal.net.ledger.Dataset;
import org.agecmpc.internal.net.ledger.Ledger;
import org.agecmpc.internal.net.ledger.Query;
import org.agecmpc.internal.net.transport.Failure;
import org.agecmpc.internal.net.wire.Decided;
import org.agecmpc.internal.net.wire.LedgerEntry;
import org.agecmpc.internal.net.wire.Reply;

/** What the workers' ledgers say, where some may lag or lie. */
public final class Ledgers {
  private final Map<Member, Ledger> byWorker = new LinkedHashMap<>();
  private final Map<Member, Set<String>> lacking = new LinkedHashMap<>();
  private final List<LedgerEntry> entries = new ArrayList<>();
  private final List<Failure> failures;

  Ledgers(Clerk.Answers answers) {
    failures = new ArrayList<>(answers.failures());
    answers.replies().forEach(this::add);
  }

  private void add(Member worker, List<Reply> replies) {
    List<LedgerEntry> own =
        replies.stream()
            .filter(Reply::hasEntry)
            .map(Reply::getEntry)
            .map(new FileNumbers()::restored)
            .toList();
    Ledger ledger = new Ledger();
    try {
      own.forEach(ledger::add);
    } catch (CmpcException e) {
      failures.add(Failure.passing(worker, "its ledger cannot be read: " + e.getMessage()));
      return;
    }
    entries.addAll(own);
    byWorker.put(worker, ledger);
    lacking.put(
        worker,
        replies.stream()
            .flatMap(reply -> reply.getLacking().getPublicationsList().stream())
            .collect(Collectors.toSet()));
  }

  /** Why the other workers did not answer. */
  public List<Failure> failures() {
    return failures;
  }

  /** A data set as most of the workers that know it have it. It may have no rows. */
  public Optional<Dataset> dataset(String name) {
    return versions(name).stream().findFirst();
  }

  private List<List<Dataset>> views(String name) {
    Map<String, List<Dataset>> views =
        byWorker.values().stream()
            .flatMap(ledger -> ledger.catalog().find(name).stream())
            .collect(Collectors.groupingBy(Dataset::version, TreeMap::new, Collectors.toList()));
    return views.values().stream()
        .sorted(
            Comparator.<List<Dataset>>comparingInt(List::size)
                .thenComparingLong(same -> same.get(0).latest().serial())
                .reversed())
        .toList();
  }

  /** Each version of a data set that some worker has, from the most widely held. */
  List<Dataset> versions(String name) {
    return views(name).stream().map(same -> same.get(0)).toList();
  }

  /** Whether as many workers have a data set in this version as a query of it needs. */
  boolean isConfirmed(Dataset dataset) {
    return views(dataset.name()).stream()
        .anyMatch(
            same ->
                same.get(0).version().equals(dataset.version()) && same.size() >= dataset.quorum());
  }

  /** The serial number for an owner's next publication or withdrawal. */
  long nextSerial(String name) {
    return Serials.after(
        byWorker.values().stream().flatMapToLong(ledger -> ledger.catalog().serials(name)));
  }

  /** The serial number for an owner's next decision on a query. */
  long nextSerial(String id, String owner) {
    return Serials.after(
        byWorker.values().stream()
            .flatMap(ledger -> ledger.decision(id, owner).stream())
            .mapToLong(Decided::getSerial));
  }

  /** The data sets that have rows, by name, without the askers' own tables. */
  public List<Dataset> datasets() {
    return byWorker.values().stream()
        .flatMap(ledger -> ledger.catalog().all().stream())
        .map(Dataset::name)
        .distinct()
        .sorted()
        .filter(name -> !Publication.isOwnTable(name))
        .flatMap(name -> dataset(name).stream())
        .filter(dataset -> !dataset.uploads().isEmpty())
        .toList();
  }

  /** What is left of a data set's ε, by the worker that knows of most charges. */
  public Optional<Balance> balance(Dataset dataset) {
    return Balance.lowest(
        dataset,
        payer ->
            byWorker.values().stream().mapToLong(ledger -> ledger.spent(payer)).max().orElse(0));
  }

  /** The workers that answered and should hold a data set, but lack some of its shares. */
  public List<Member> lacking(Dataset dataset) {
    return byWorker.keySet().stream()
        .filter(worker -> dataset.latest().workers().contains(worker.name()))
        .filter(
            worker ->
                dataset.uploads().stream()
                    .anyMatch(
                        upload ->
                            Objects.requireNonNull(lacking.get(worker)).contains(upload.id())
                                || Objects.requireNonNull(byWorker.get(worker))
                                    .catalog()
                                    .upload(dataset.name(), upload.id())
                                    .isEmpty()))
        .toList();
  }

  /** All that any worker has recorded, so that one honest worker is enough to show a query. */
  public Ledger merged() {
    Ledger all = new Ledger();
    entries.stream().sorted(Comparator.comparingLong(LedgerEntry::getTime)).forEach(all::add);
    return all;
  }

  /**
   * A query as its text and the data sets' own texts give it, if those are still as it names them.
   */
  public Optional<Query> derive(QueryFile file) {
    return Query.datasetsOf(file, this::dataset)
        .map(datasets -> Query.of(file.analyst(), file.question(), datasets));
  }
}

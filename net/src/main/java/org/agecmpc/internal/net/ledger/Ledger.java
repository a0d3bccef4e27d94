package org.agecmpc.internal.net.ledger;

import java.time.Instant;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.BinaryOperator;
import java.util.function.Predicate;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.net.config.Member;
import org.agecmpc.internal.net.config.Publication;
import org.agecmpc.internal.net.config.QueryFile;
import org.agecmpc.internal.net.config.Role;
import org.agecmpc.internal.net.config.Texts;
import org.agecmpc.internal.net.wire.Decided;
import org.agecmpc.internal.net.wire.LedgerEntry;
import org.agecmpc.internal.net.wire.ReadRequest;

/** A set of entries, and what follows from them. For one thread at a time. */
public final class Ledger {
  private final Catalog catalog = new Catalog();

  /** Each entry under itself without its time. */
  private final Map<LedgerEntry, Item> items = new LinkedHashMap<>();

  private final Map<String, Request> requests = new LinkedHashMap<>();
  private final Map<String, Map<String, Decided>> decisions = new HashMap<>();
  private final Map<String, Map<String, Integer>> charges = new HashMap<>();
  private final Map<String, Integer> iterations = new HashMap<>();
  private long bytes;

  /**
   * An entry with its subject.
   *
   * @param about the name of a data set, or the id of a query
   */
  private record Item(LedgerEntry entry, boolean ofDataset, String about) {}

  /** What is the same for one entry at all workers. */
  public static LedgerEntry timeless(LedgerEntry entry) {
    return entry.toBuilder().clearTime().build();
  }

  public boolean has(LedgerEntry entry) {
    return items.containsKey(timeless(entry));
  }

  /**
   * Takes an entry, unless it has it.
   *
   * @throws BadInputException if the entry is malformed or of a later release; nothing changes then
   */
  public void add(LedgerEntry entry) {
    if (!has(entry)) {
      Optional<String> dataset = catalog.add(entry);
      items.put(
          timeless(entry),
          new Item(entry, dataset.isPresent(), dataset.orElseGet(() -> addOfQuery(entry))));
      bytes += entry.getSerializedSize();
    }
  }

  private String addOfQuery(LedgerEntry entry) {
    if (entry.hasDecided()) {
      Decided decided = entry.getDecided();
      // Of two decisions with one number, the denial wins.
      decisionsOn(decided.getQuery())
          .merge(
              decided.getSource(),
              decided,
              BinaryOperator.maxBy(
                  Comparator.comparingLong(Decided::getSerial)
                      .thenComparing(one -> !one.getApproved())));
      return decided.getQuery();
    }
    if (entry.hasIterated()) {
      iterations.merge(entry.getIterated().getQuery(), entry.getIterated().getNumber(), Math::max);
      return entry.getIterated().getQuery();
    }
    if (!entry.hasAsked() && !entry.hasCharged()) {
      throw new BadInputException(
          "an entry of the ledger is from a later version of cmpc; upgrade cmpc");
    }
    String text = entry.hasAsked() ? entry.getAsked().getQuery() : entry.getCharged().getQuery();
    Instant time = Instant.ofEpochMilli(entry.getTime());
    Request request =
        requests.computeIfAbsent(
            QueryFile.idOf(text),
            id -> new Request(id, QueryFile.parse(text), time, decisionsOn(id)));
    if (entry.hasCharged()) {
      request.answered = Objects.requireNonNullElse(request.answered, time);
      for (String payer : entry.getCharged().getPayersList()) {
        charges
            .computeIfAbsent(payer, unused -> new HashMap<>())
            .merge(request.id(), Math.max(1, entry.getCharged().getCost()), Math::max);
      }
    } else if (entry.getAsked().getRefusal().isEmpty()) {
      request.filed = true;
    } else {
      request.refusal = entry.getAsked().getRefusal();
    }
    return request.id();
  }

  private Map<String, Decided> decisionsOn(String id) {
    return decisions.computeIfAbsent(id, unused -> new HashMap<>());
  }

  /** All entries, in the order in which they came. */
  public List<LedgerEntry> entries() {
    return items.values().stream().map(Item::entry).toList();
  }

  public int size() {
    return items.size();
  }

  public Catalog catalog() {
    return catalog;
  }

  /** In the order in which they came. */
  public List<Request> requests() {
    return List.copyOf(requests.values());
  }

  public Optional<Request> request(String id) {
    return Optional.ofNullable(requests.get(id));
  }

  /** An owner's latest decision on a query. */
  public Optional<Decided> decision(String id, String source) {
    return Optional.ofNullable(decisions.getOrDefault(id, Map.of()).get(source));
  }

  /** The cost of each query that used an owner's rows, by its id. */
  public Map<String, Integer> charges(String payer) {
    return Collections.unmodifiableMap(charges.getOrDefault(payer, Map.of()));
  }

  /** How many queries have used a source's rows under a data set's name, in all its versions. */
  public long queriesOf(String dataset, String source) {
    return charges(dataset + "/" + source).values().stream().mapToLong(Integer::longValue).sum();
  }

  /** How often a fit's derivatives were released. */
  public int iterations(String id) {
    return iterations.getOrDefault(id, 0);
  }

  /** The size of all entries. */
  public long bytes() {
    return bytes;
  }

  /**
   * The entries that a party may read. Workers read all. Everybody reads what is published; an
   * analyst reads its own queries, and an owner those of its data sets, with their askers' tables.
   */
  public List<LedgerEntry> entriesFor(Member party, ReadRequest wanted) {
    Predicate<String> named =
        name -> wanted.getDatasetsCount() == 0 || wanted.getDatasetsList().contains(name);
    Predicate<String> owned =
        name ->
            party.role() == Role.WORKER
                || catalog
                    .find(name)
                    .filter(one -> one.schema().sources().contains(party.name()))
                    .isPresent();
    Set<String> queries = new HashSet<>();
    Set<String> beside = new HashSet<>();
    for (Request request : wanted.getQueries() ? requests.values() : List.<Request>of()) {
      List<String> datasets = request.query().datasets();
      if (datasets.stream().anyMatch(named)
          && (request.query().analyst().equals(party.name())
              || datasets.stream().anyMatch(owned))) {
        queries.add(request.id());
        beside.addAll(datasets);
      }
    }
    boolean everything = party.role() == Role.WORKER && wanted.getQueries();
    return items.values().stream()
        .filter(
            item ->
                everything
                    || (!item.ofDataset
                        ? queries.contains(item.about)
                        : (beside.contains(item.about)
                                || (named.test(item.about)
                                    && (!Publication.isOwnTable(item.about)
                                        || owned.test(item.about))))
                            && !isReplaced(item)))
        .map(Item::entry)
        .toList();
  }

  private boolean isReplaced(Item item) {
    return item.entry.hasPublished()
        && catalog
            .upload(item.about, Texts.digest(List.of(item.entry.getPublished().getText())))
            .filter(catalog::isReplaced)
            .isPresent();
  }
}

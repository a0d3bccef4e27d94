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
import java.util.TreeMap;
import java.util.function.BinaryOperator;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.net.config.Member;
import org.agecmpc.internal.net.config.Publication;
import org.agecmpc.internal.net.config.QueryFile;
import org.agecmpc.internal.net.config.Role;
import org.agecmpc.internal.net.wire.Charged;
import org.agecmpc.internal.net.wire.Decided;
import org.agecmpc.internal.net.wire.Expired;
import org.agecmpc.internal.net.wire.LedgerEntry;
import org.agecmpc.internal.net.wire.Published;
import org.agecmpc.internal.net.wire.ReadRequest;
import org.agecmpc.internal.net.wire.Spent;
import org.agecmpc.internal.net.wire.Withdrawn;

/** A set of entries, and what follows from them. For one thread at a time. */
public final class Ledger {
  /** A text that is parsed takes so many times more heap than names and ids of its length. */
  private static final int PARSED_WEIGHT = 8;

  private final Catalog catalog = new Catalog();

  /** Each entry under itself without its time. */
  private final Map<LedgerEntry, Item> items = new LinkedHashMap<>();

  private final Map<String, Request> requests = new LinkedHashMap<>();
  private final Map<String, Map<String, Decided>> decisions = new HashMap<>();
  private final Map<String, Map<String, Integer>> charges = new HashMap<>();
  private final Map<String, Map<String, Integer>> epsilons = new HashMap<>();

  /** The sums of those, or what a worker has told of them. */
  private final Map<String, Long> spent = new TreeMap<>();

  private final Map<String, Integer> iterations = new HashMap<>();

  /** The data sets' files, so that all entries hold one copy of each. */
  private final Map<String, String> files = new HashMap<>();

  private long bytes;

  /**
   * An entry with its subject.
   *
   * @param about the name of a data set, or the id of a query
   * @param uploads the ids of those that it publishes, ends or puts into batches
   */
  private record Item(LedgerEntry entry, boolean ofDataset, String about, List<String> uploads) {}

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
    if (has(entry)) {
      return;
    }
    Item item = take(entry);
    items.put(timeless(item.entry), item);
    bytes += weight(entry);
  }

  private Item take(LedgerEntry entry) {
    if (entry.hasPublished()) {
      Upload upload = catalog.publish(entry);
      String file = entry.getPublished().getFile();
      bytes += files.containsKey(file) ? 0 : file.length();
      Published.Builder shared =
          entry.getPublished().toBuilder().setFile(files.computeIfAbsent(file, first -> first));
      return new Item(
          entry.toBuilder().setPublished(shared).build(),
          true,
          upload.publication().dataset(),
          List.of(upload.id()));
    } else if (entry.hasWithdrawn()) {
      Withdrawn withdrawn = entry.getWithdrawn();
      catalog
          .history(withdrawn.getDataset())
          .withdraw(withdrawn.getSource(), withdrawn.getSerial());
      return new Item(entry, true, withdrawn.getDataset(), List.of());
    } else if (entry.hasExpired()) {
      Expired expired = entry.getExpired();
      catalog.history(expired.getDataset()).expire(expired.getPublication());
      return new Item(entry, true, expired.getDataset(), List.of(expired.getPublication()));
    } else if (entry.hasSpent()) {
      spent.merge(entry.getSpent().getPayer(), entry.getSpent().getThousandths(), Math::max);
      return new Item(entry, false, "", List.of());
    } else if (entry.hasBatched()) {
      List<UploadBatch> batches = UploadBatch.of(entry.getBatched());
      catalog.history(entry.getBatched().getDataset()).batch(batches);
      return new Item(
          entry,
          true,
          entry.getBatched().getDataset(),
          batches.stream().flatMap(batch -> batch.uploads().stream()).toList());
    }
    return new Item(entry, false, addOfQuery(entry), List.of());
  }

  /** Without a publication's file, which counts once. */
  private static long weight(LedgerEntry entry) {
    long parsed =
        (long) entry.getAsked().getQuery().length() + entry.getCharged().getQuery().length();
    return parsed
        + (entry.getSerializedSize() - parsed - entry.getPublished().getFile().length())
            / PARSED_WEIGHT
        + 1;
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
      if (!entry.getCharged().getNoise().isEmpty()) {
        spend(request, entry.getCharged());
      }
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

  private void spend(Request request, Charged charge) {
    int cost = request.query().noiseCost();
    request.noises.add(charge.getNoise());
    for (String payer : charge.getPayersList()) {
      if (epsilons.computeIfAbsent(payer, unused -> new HashMap<>()).put(request.id(), cost)
          == null) {
        spent.merge(payer, (long) cost, Long::sum);
      }
    }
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

  /** The thousandths of ε that each query has taken of an owner, by its id, in all versions. */
  public Map<String, Integer> epsilons(String payer) {
    return Collections.unmodifiableMap(epsilons.getOrDefault(payer, Map.of()));
  }

  /** Those of all its queries together. */
  public long spent(String payer) {
    return spent.getOrDefault(payer, 0L);
  }

  /** The keepers of a data set that has paid for noise, or else nothing. */
  public String spentUnder(String name) {
    return catalog
        .find(name)
        .filter(
            one ->
                one.schema().sources().stream().anyMatch(source -> spent(name + "/" + source) > 0))
        .map(one -> one.latest().keepers())
        .orElse("");
  }

  /** Refuses a new publication that suits neither the catalog nor what was spent. */
  public void requireRoomFor(Publication publication) {
    catalog.requireRoomFor(publication);
    publication.requireKeepers(spentUnder(publication.dataset()));
  }

  /** How often a fit's derivatives were released. */
  public int iterations(String id) {
    return iterations.getOrDefault(id, 0);
  }

  /** The length of a text that would take as much heap as all entries, once it is parsed. */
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
    Stream<LedgerEntry> totals =
        spent.entrySet().stream()
            .filter(
                total ->
                    party.role() != Role.WORKER
                        && named.test(total.getKey().split("/", -1)[0])
                        && !Publication.isOwnTable(total.getKey()))
            .map(
                total ->
                    LedgerEntry.newBuilder()
                        .setSpent(
                            Spent.newBuilder()
                                .setPayer(total.getKey())
                                .setThousandths(total.getValue()))
                        .build());
    boolean everything = party.role() == Role.WORKER && wanted.getQueries();
    Stream<LedgerEntry> readable =
        items.values().stream()
            .filter(
                item ->
                    everything
                        || (!item.ofDataset
                            ? queries.contains(item.about)
                            : (beside.contains(item.about)
                                    || (named.test(item.about)
                                        && (!Publication.isOwnTable(item.about)
                                            || owned.test(item.about))))
                                && !isPast(item)))
            .map(Item::entry);
    return Stream.concat(readable, totals).toList();
  }

  /** Whether an entry no longer bears on its data set. One without rows keeps its last schema. */
  private boolean isPast(Item item) {
    History history = catalog.history(item.about);
    boolean hasRows = history.dataset().filter(one -> !one.uploads().isEmpty()).isPresent();
    return !item.uploads.isEmpty()
        && item.uploads.stream()
            .map(history.uploads::get)
            .allMatch(
                one -> one != null && (hasRows ? !history.counts(one) : history.isReplaced(one)));
  }
}

package org.agecmpc.internal.net.worker;

import java.io.IOException;
import java.io.StreamCorruptedException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Clock;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.agecmpc.BadInputException;
import org.agecmpc.CmpcException;
import org.agecmpc.IncompleteException;
import org.agecmpc.internal.dataset.HeldDataset;
import org.agecmpc.internal.disk.Directories;
import org.agecmpc.internal.net.config.CurrentIdentity;
import org.agecmpc.internal.net.config.Publication;
import org.agecmpc.internal.net.config.Texts;
import org.agecmpc.internal.net.ledger.Dataset;
import org.agecmpc.internal.net.ledger.Ledger;
import org.agecmpc.internal.net.ledger.Upload;
import org.agecmpc.internal.net.spool.JobDirectory;
import org.agecmpc.internal.net.spool.LedgerFile;
import org.agecmpc.internal.net.wire.Expired;
import org.agecmpc.internal.net.wire.LedgerEntry;

/**
 * A worker's ledger, and the shares that it says the worker should have. An entry is durable before
 * anything follows from it, so a start can finish whatever a crash cut short. Its lock guards both,
 * and is taken before that of the jobs.
 */
final class Shelf {
  /** The most tables that one analyst may have brought. One more ends the oldest. */
  static final int MAX_OWN_TABLES = 32;

  /** The most parts of fleets whose joins and answers are kept. */
  private static final int MAX_PARTS = 64;

  final KeptStore kept;

  private final Ledger ledger = new Ledger();
  private final Map<String, ShelvedUpload> held = new HashMap<>();

  /** By version, from the least lately asked: the parts of fleets that queries may ask again. */
  private final Map<String, List<Upload>> parts = new LinkedHashMap<>();

  /** The uploads that have ended, and of which nothing is left on disk. */
  private final Set<String> cleared = new HashSet<>();

  private final CurrentIdentity identity;
  private final WorkerSettings settings;
  private final JobStore jobs;
  private final LedgerFile file;
  private final Path directory;
  private volatile long bytes;

  /** Tells when policies expire. A test puts its own here. */
  volatile Clock clock = Clock.systemUTC();

  /** Whether the peers have had their chance to tell of what this worker missed or lost. */
  volatile boolean caughtUp;

  Shelf(CurrentIdentity identity, WorkerSettings settings, JobStore jobs) {
    this.identity = identity;
    this.settings = settings;
    this.jobs = jobs;
    this.file = new LedgerFile(settings.data().resolve("ledger"));
    this.directory = settings.data().resolve("datasets");
    this.kept = new KeptStore(settings.data().resolve("kept"), this::allowance);
  }

  private long allowance() {
    return settings.maxDiskBytes() - jobs.load().getSpooledBytes() - diskBytes();
  }

  /** Reads the ledger, and brings the disk in line with it. The jobs must be open. */
  synchronized void open() throws IOException {
    try {
      file.read().forEach(ledger::add);
    } catch (StreamCorruptedException | CmpcException e) {
      throw new BadInputException(
          "its ledger cannot be read ("
              + e.getMessage()
              + "), so it could not enforce the policies; upgrade cmpc, or move that file away and start with --restore",
          e);
    }
    deleteIfThere(draft());
    kept.open();
    ledger.catalog().all().stream().filter(Dataset::isFleet).forEach(one -> remember(one.usable()));
    expire();
    settle();
  }

  void requireCaughtUp() {
    if (!caughtUp) {
      throw new IncompleteException("it is catching up with the other workers' ledgers");
    }
  }

  /** For a caller that holds this lock. */
  Ledger ledger() {
    return ledger;
  }

  /** Without what rounds have kept. */
  long uploadedBytes() {
    return bytes;
  }

  long diskBytes() {
    return bytes + kept.diskBytes();
  }

  /**
   * Records an entry durably, unless it is there, and then takes or deletes the shares that it
   * says.
   */
  synchronized void add(LedgerEntry entry) throws IOException {
    if (record(entry) && (entry.hasPublished() || entry.hasWithdrawn() || entry.hasExpired())) {
      settle();
    }
  }

  private boolean record(LedgerEntry entry) throws IOException {
    if (ledger.has(entry)) {
      return false;
    }
    LedgerEntry timed =
        entry.getTime() == 0 ? entry.toBuilder().setTime(clock.millis()).build() : entry;
    // An entry that cannot be read must never reach the disk.
    new Ledger().add(timed);
    file.append(timed);
    ledger.add(timed);
    return true;
  }

  /** Refuses to begin anything new once the ledger takes its share of the heap. */
  synchronized void requireRoom() {
    if (ledger.bytes() > Runtime.getRuntime().maxMemory() / 96) {
      throw new BadInputException("its ledger has outgrown its heap; raise its -Xmx");
    }
  }

  /** Ends the uploads whose policy has expired, and the askers' tables that are old or too many. */
  synchronized void expire() throws IOException {
    Instant now = clock.instant();
    LocalDate today = LocalDate.ofInstant(now, ZoneOffset.UTC);
    Map<String, Integer> brought = new HashMap<>();
    boolean changed = false;
    for (Upload upload :
        uploads().stream()
            .filter(
                one ->
                    Publication.isOwnTable(one.publication().dataset())
                        || one.policy().expires().filter(today::isAfter).isPresent())
            .sorted(Comparator.comparingLong(one -> -one.publication().serial()))
            .toList()) {
      boolean over =
          !Publication.isOwnTable(upload.publication().dataset())
              || brought.merge(upload.source(), 1, Integer::sum) > MAX_OWN_TABLES
              || upload.time().plus(settings.expiry()).isBefore(now);
      if (over) {
        changed |=
            record(
                LedgerEntry.newBuilder()
                    .setExpired(
                        Expired.newBuilder()
                            .setDataset(upload.publication().dataset())
                            .setPublication(upload.id()))
                    .build());
      }
    }
    if (changed) {
      settle();
    }
  }

  /** Those that count. */
  private List<Upload> uploads() {
    return ledger.catalog().all().stream().flatMap(dataset -> dataset.uploads().stream()).toList();
  }

  /**
   * Takes the shares of each upload that counts, from its job or from an earlier start, and deletes
   * those of each that has ended. A directory that the ledger does not know is left alone, since
   * the other workers may yet tell of it.
   */
  synchronized void settle() throws IOException {
    Set<String> ended =
        ledger.catalog().recorded().stream()
            .filter(id -> !cleared.contains(id))
            .collect(Collectors.toCollection(HashSet::new));
    List<Upload> counting = uploads();
    counting.forEach(upload -> ended.remove(upload.id()));
    if (!ended.isEmpty()) {
      parts
          .values()
          .removeIf(uploads -> uploads.stream().map(Upload::id).anyMatch(ended::contains));
    }
    keepCurrent();
    for (Upload upload : counting) {
      if (!held.containsKey(upload.id()) && isHolder(upload)) {
        take(upload);
      }
    }
    for (String id : ended) {
      held.remove(id);
      jobs.drop(id);
      if (Files.exists(directory.resolve(id))) {
        directoryOf(id).delete();
        settings
            .log()
            .accept(
                "deleted the shares of the upload "
                    + id.substring(0, 12)
                    + ", which was replaced, withdrawn or has expired");
      }
      cleared.add(id);
    }
    bytes = held.values().stream().mapToLong(ShelvedUpload::diskBytes).sum();
  }

  private void remember(Dataset part) {
    parts.remove(part.version());
    parts.put(part.version(), part.uploads());
    if (parts.size() > MAX_PARTS) {
      parts.remove(parts.keySet().iterator().next());
    }
  }

  /** Deletes what was made from rows that have ended, or that no query will name again. */
  private void keepCurrent() throws IOException {
    Set<String> versions = new HashSet<>(parts.keySet());
    ledger.catalog().all().stream()
        .filter(one -> !one.isFleet())
        .forEach(one -> versions.add(one.version()));
    kept.keepOnly(versions);
  }

  private boolean isHolder(Upload upload) {
    return upload.publication().workers().contains(identity.get().self().name());
  }

  /** Where the shares of an upload lie. */
  JobDirectory directoryOf(String id) {
    return new JobDirectory(directory.resolve(id), identity.get().self().index());
  }

  private void take(Upload upload) throws IOException {
    JobDirectory target = directoryOf(upload.id());
    if (!Files.exists(target.path())
        && !jobs.handOver(upload.id(), upload.commit(), target.path())) {
      return;
    }
    try {
      held.put(upload.id(), ShelvedUpload.open(target, upload, identity.get().cluster()));
      settings
          .log()
          .accept(
              "holds "
                  + upload.source()
                  + "'s rows of the data set "
                  + upload.publication().dataset());
    } catch (StreamCorruptedException | CmpcException e) {
      settings.log().accept("warning: cannot open " + target.path() + ": " + e.getMessage());
    }
  }

  /** The uploads that count, and whose shares this worker should have but has not. */
  synchronized List<Upload> lacking() {
    return uploads().stream()
        .filter(upload -> isHolder(upload) && !held.containsKey(upload.id()))
        .toList();
  }

  synchronized boolean holds(Upload upload) {
    return held.containsKey(upload.id());
  }

  /** Reads every page, and drops the uploads that are damaged. */
  void verify() throws IOException {
    Map<Upload, ShelvedUpload> all = new HashMap<>();
    synchronized (this) {
      uploads().stream().filter(this::holds).forEach(upload -> all.put(upload, sharesOf(upload)));
    }
    for (Map.Entry<Upload, ShelvedUpload> one : all.entrySet()) {
      try {
        one.getValue().directory().load(one.getValue().contract(), 0);
      } catch (StreamCorruptedException | NoSuchFileException e) {
        dropDamaged(one.getKey());
      }
    }
  }

  private JobDirectory draft() {
    return directoryOf("draft");
  }

  /** Where shares of this size may be restored, one upload at a time. */
  JobDirectory draft(Upload upload, long size) {
    if (size > allowance()) {
      throw new BadInputException(
          "it needs "
              + Texts.mebibytes(size)
              + " more of disk to restore "
              + upload.publication().dataset()
              + "; raise its --max-disk");
    }
    return draft();
  }

  /**
   * Puts restored shares in the place of what is there. If their upload has ended since, they go
   * again.
   */
  synchronized void install(Upload upload, JobDirectory draft) throws IOException {
    if (!holds(upload)) {
      JobDirectory target = directoryOf(upload.id());
      deleteIfThere(target);
      Files.move(draft.path(), target.path(), StandardCopyOption.ATOMIC_MOVE);
      Directories.syncNameOf(target.path());
      Directories.syncNameOf(directory);
      cleared.remove(upload.id());
      settle();
    }
  }

  private static void deleteIfThere(JobDirectory shares) throws IOException {
    if (Files.exists(shares.path())) {
      shares.delete();
    }
  }

  /** The shares of an upload that counts. */
  synchronized ShelvedUpload sharesOf(Upload upload) {
    ShelvedUpload shares = held.get(upload.id());
    if (shares == null) {
      throw new IncompleteException(
          "it lacks its shares of " + upload.publication().dataset() + "; start it with --restore");
    }
    return shares;
  }

  /** The shares of a data set, for a round. */
  synchronized HeldDataset read(Dataset dataset) {
    List<HeldDataset.Upload> uploads =
        dataset.uploads().stream()
            .map(upload -> sharesOf(upload).read(() -> dropDamaged(upload)))
            .toList();
    if (dataset.isFleet()) {
      remember(dataset);
      try {
        keepCurrent();
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
    return new HeldDataset(
        dataset.schema(), dataset.version(), sharesOf(dataset.uploads().get(0)).basis(), uploads);
  }

  /** The directory stays until it is restored, but can no longer be opened. */
  synchronized void dropDamaged(Upload upload) {
    ShelvedUpload damaged = held.remove(upload.id());
    if (damaged != null) {
      settings
          .log()
          .accept(
              "warning: its shares of "
                  + upload.publication().dataset()
                  + " are damaged; start it with --restore");
      try {
        damaged.directory().uncommit(0);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }
}

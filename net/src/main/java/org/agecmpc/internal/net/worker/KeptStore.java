package org.agecmpc.internal.net.worker;

import java.io.Closeable;
import java.io.IOException;
import java.io.StreamCorruptedException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongSupplier;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.dataset.KeptTables;
import org.agecmpc.internal.field.Field;
import org.agecmpc.internal.mpc.StoredShares;
import org.agecmpc.internal.net.config.OwnerOnly;
import org.agecmpc.internal.net.config.Texts;
import org.agecmpc.internal.net.spool.KeptFile;
import org.agecmpc.internal.net.wire.KeptLabel;

/**
 * The joins, added primes and answers that a worker keeps. When the disk runs short, those that
 * were used least lately go first. Thread-safe.
 */
final class KeptStore {
  private static final int MAX_TABLES = 10_000;

  /** Starts the name of what cannot be made again, and so goes last. */
  static final String PAID_FOR = "noisy answer to ";

  private final Path directory;
  private final LongSupplier allowance;

  /** From the least lately used. */
  private final Set<KeptFile> files = new LinkedHashSet<>();

  private final Map<String, KeptFile> byName = new HashMap<>();
  private final Set<Lease> leases = new HashSet<>();
  private Set<String> versions = Set.of();
  private final AtomicLong bytes = new AtomicLong();

  /**
   * Starts empty.
   *
   * @param allowance how much more disk the worker may take
   */
  KeptStore(Path directory, LongSupplier allowance) {
    this.directory = directory;
    this.allowance = allowance;
  }

  /** Opens what is on disk. Call {@link #keepOnly} next. */
  synchronized void open() throws IOException {
    for (KeptFile file :
        Files.exists(directory) ? KeptFile.openAll(directory) : List.<KeptFile>of()) {
      add(file);
    }
  }

  long diskBytes() {
    return bytes.get();
  }

  /** Deletes all that was made from any other version of a data set, even if a round reads it. */
  synchronized void keepOnly(Set<String> current) throws IOException {
    versions = Set.copyOf(current);
    sweep();
  }

  private void add(KeptFile file) {
    files.add(file);
    byName.put(file.label().getName(), file);
    bytes.addAndGet(KeptFile.diskBytes(file.label()));
  }

  private void sweep() throws IOException {
    for (KeptFile file : List.copyOf(files)) {
      if (!versions.containsAll(file.label().getVersionsList())
          || (!file.equals(byName.get(file.label().getName())) && !isInUse(file))) {
        delete(file);
      }
    }
  }

  private boolean isInUse(KeptFile file) {
    return leases.stream().anyMatch(lease -> lease.used.contains(file));
  }

  private synchronized void delete(KeptFile file) throws IOException {
    file.delete();
    if (files.remove(file)) {
      byName.remove(file.label().getName(), file);
      bytes.addAndGet(-KeptFile.diskBytes(file.label()));
    }
  }

  private void makeRoom(long needed) throws IOException {
    Files.createDirectories(directory, OwnerOnly.attributes(directory, "rwx------"));
    while (needed > Math.min(allowance.getAsLong(), Files.getFileStore(directory).getUsableSpace())
        || !hasPlace()) {
      if (!dropOldest()) {
        throw new BadInputException(
            "it needs "
                + Texts.mebibytes(needed)
                + " more of disk to keep a join or added primes; make room, or raise its --max-disk");
      }
    }
  }

  private synchronized boolean hasPlace() {
    return files.size() < MAX_TABLES;
  }

  private synchronized boolean dropOldest() throws IOException {
    Optional<KeptFile> oldest =
        files.stream()
            .filter(file -> !isInUse(file))
            .min(Comparator.comparing(file -> file.label().getName().startsWith(PAID_FOR)));
    if (oldest.isPresent()) {
      delete(oldest.orElseThrow());
    }
    return oldest.isPresent();
  }

  /** The tables as one round sees them. Those that it has been given stay until it ends. */
  synchronized Lease lease() {
    Lease lease = new Lease();
    leases.add(lease);
    return lease;
  }

  final class Lease implements KeptTables, Closeable {
    private final Set<KeptFile> used = new HashSet<>();

    @Override
    public Optional<Kept> find(String name) {
      synchronized (KeptStore.this) {
        return Optional.ofNullable(byName.get(name)).map(this::use);
      }
    }

    private Kept use(KeptFile file) {
      used.add(file);
      files.remove(file);
      files.add(file);
      KeptLabel label = file.label();
      StoredShares shares =
          StoredShares.of(
              label.getRows(),
              label.getColumns(),
              (field, first, rows, into) ->
                  Damage.reading(() -> delete(file), () -> file.read(field, first, rows, into)));
      return new Kept(label.getStamp(), label.getKeys(), file.fields(), shares);
    }

    @Override
    public Kept keep(String name, List<String> madeFrom, Kept table) {
      KeptLabel label =
          KeptLabel.newBuilder()
              .setName(name)
              .setStamp(table.stamp())
              .addAllVersions(madeFrom)
              .setKeys(table.keys())
              .setRows(table.shares().rows())
              .setColumns(table.shares().columns())
              .addAllPrimes(table.fields().stream().map(Field::prime).toList())
              .build();
      try {
        makeRoom(KeptFile.diskBytes(label));
        KeptFile file = KeptFile.write(directory, label, table.shares());
        synchronized (KeptStore.this) {
          add(file);
          Kept kept = use(file);
          sweep();
          return kept;
        }
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }

    @Override
    public Optional<Notes> findNotes(String name) {
      try {
        return findAnswer(name).map(found -> new Notes(found.getKey(), found.getValue()));
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }

    @Override
    public void keepNotes(String name, List<String> madeFrom, Notes notes) {
      try {
        keepAnswer(name, madeFrom, notes.stamp(), notes.bytes());
      } catch (IOException | BadInputException noRoom) {
        // A later round opens new tags.
      }
    }

    /** The stamp and the bytes of an answer, if it is there and whole. */
    Optional<Map.Entry<String, byte[]>> findAnswer(String name) throws IOException {
      synchronized (KeptStore.this) {
        KeptFile file = byName.get(name);
        try {
          return file == null
              ? Optional.empty()
              : Optional.of(Map.entry(use(file).stamp(), file.readAnswer()));
        } catch (StreamCorruptedException | NoSuchFileException e) {
          delete(Objects.requireNonNull(file));
          return Optional.empty();
        }
      }
    }

    void keepAnswer(String name, List<String> madeFrom, String stamp, byte[] answer)
        throws IOException {
      KeptLabel label =
          KeptLabel.newBuilder()
              .setName(name)
              .setStamp(stamp)
              .addAllVersions(madeFrom)
              .setAnswerBytes(answer.length)
              .build();
      makeRoom(KeptFile.diskBytes(label));
      KeptFile file = KeptFile.write(directory, label, answer);
      synchronized (KeptStore.this) {
        add(file);
      }
    }

    @Override
    public void close() throws IOException {
      synchronized (KeptStore.this) {
        leases.remove(this);
        sweep();
      }
    }
  }
}

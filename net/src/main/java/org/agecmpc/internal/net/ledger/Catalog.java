package org.agecmpc.internal.net.ledger;

import java.time.Instant;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BinaryOperator;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.agecmpc.BadInputException;
import org.agecmpc.RefusedException;
import org.agecmpc.internal.net.config.Publication;
import org.agecmpc.internal.net.config.Texts;
import org.agecmpc.internal.net.wire.LedgerEntry;
import org.agecmpc.internal.table.plain.Declaration;
import org.jspecify.annotations.Nullable;

/**
 * The data sets of a ledger. A source's publication ends all its earlier ones unless it appends,
 * and its withdrawal ends all that are earlier. A name stays with the sources that first published
 * it.
 */
public final class Catalog {

  /** The most data sets with rows, beside the askers' own tables. */
  public static final int MAX_DATASETS = 1000;

  /** The most uploads of one data set. */
  public static final int MAX_UPLOADS = 1000;

  private static final Comparator<Upload> BY_SERIAL =
      Comparator.<Upload>comparingLong(upload -> upload.publication().serial())
          .thenComparing(Upload::id);

  /** What is known under one name. */
  private static final class History {
    final Map<String, Upload> uploads = new HashMap<>();
    final Set<String> expired = new HashSet<>();

    /** By source: the serial number up to which all has ended. */
    final Map<String, Long> ended = new HashMap<>();

    final Map<String, Upload> bases = new HashMap<>();
    @Nullable Dataset current;

    boolean counts(Upload upload) {
      Upload base = bases.get(upload.source());
      return upload.publication().serial() > ended.getOrDefault(upload.source(), 0L)
          && !expired.contains(upload.id())
          && (base == null || BY_SERIAL.compare(upload, base) >= 0);
    }
  }

  private final Map<String, History> names = new TreeMap<>();

  /** Takes an entry, and returns the name that it is about; or nothing, if it is about a query. */
  Optional<String> add(LedgerEntry entry) {
    String name;
    if (entry.hasPublished()) {
      Publication publication = Publication.parse(entry.getPublished().getText());
      Upload upload =
          new Upload(
              Texts.digest(List.of(entry.getPublished().getText())),
              publication,
              entry.getPublished().getCommit(),
              Instant.ofEpochMilli(entry.getTime()));
      name = publication.dataset();
      changing(name).uploads.putIfAbsent(upload.id(), upload);
      if (!publication.append()) {
        changing(name).bases.merge(upload.source(), upload, BinaryOperator.maxBy(BY_SERIAL));
      }
    } else if (entry.hasWithdrawn()) {
      name = entry.getWithdrawn().getDataset();
      changing(name)
          .ended
          .merge(entry.getWithdrawn().getSource(), entry.getWithdrawn().getSerial(), Math::max);
    } else if (entry.hasExpired()) {
      name = entry.getExpired().getDataset();
      changing(name).expired.add(entry.getExpired().getPublication());
    } else {
      return Optional.empty();
    }
    return Optional.of(name);
  }

  private History changing(String name) {
    History history = names.computeIfAbsent(name, unused -> new History());
    history.current = null;
    return history;
  }

  /** A data set that was ever published, even if it has no rows now. */
  public Optional<Dataset> find(String name) {
    History history = names.get(name);
    if (history == null || history.uploads.isEmpty()) {
      return Optional.empty();
    }
    if (history.current == null) {
      List<Upload> live =
          history.uploads.values().stream()
              .filter(history::counts)
              .sorted(Comparator.comparing(Upload::source).thenComparing(BY_SERIAL))
              .toList();
      Upload latest = Collections.max(live.isEmpty() ? history.uploads.values() : live, BY_SERIAL);
      history.current = new Dataset(latest.publication(), live);
    }
    return Optional.of(history.current);
  }

  /** All that were ever published, by name, with the askers' own tables. */
  public List<Dataset> all() {
    return names.keySet().stream().flatMap(name -> find(name).stream()).toList();
  }

  /** A recorded publication, whether it counts or has ended. */
  public Optional<Upload> upload(String dataset, String id) {
    return Optional.ofNullable(names.get(dataset)).map(history -> history.uploads.get(id));
  }

  /** The ids of all recorded publications. */
  public List<String> recorded() {
    return names.values().stream().flatMap(history -> history.uploads.keySet().stream()).toList();
  }

  /** Whether a new publication is earlier than one that replaces it, or than a withdrawal. */
  public boolean wouldHaveEnded(Publication publication) {
    return !names
        .getOrDefault(publication.dataset(), new History())
        .counts(new Upload(publication.id(), publication, "", Instant.EPOCH));
  }

  /** Whether a later publication has taken the place of a recorded one. */
  boolean isReplaced(Upload upload) {
    Upload base =
        Objects.requireNonNull(names.get(upload.publication().dataset()))
            .bases
            .get(upload.source());
    return base != null && BY_SERIAL.compare(upload, base) < 0;
  }

  /** The serial numbers of a data set's publications, and of each source's last withdrawal. */
  public LongStream serials(String name) {
    History history = names.getOrDefault(name, new History());
    return Stream.concat(
            history.ended.values().stream(),
            history.uploads.values().stream().map(upload -> upload.publication().serial()))
        .mapToLong(Long::longValue);
  }

  /** Whether a new publication is later than all that its source has published or withdrawn. */
  public boolean isNewest(Publication publication) {
    History history = names.getOrDefault(publication.dataset(), new History());
    return publication.serial() > history.ended.getOrDefault(publication.source(), 0L)
        && history.uploads.values().stream()
            .filter(upload -> upload.source().equals(publication.source()))
            .allMatch(upload -> upload.publication().serial() < publication.serial());
  }

  /** Refuses a new publication that does not suit what there is, or is past a limit. */
  public void requireRoomFor(Publication publication) {
    String name = publication.dataset();
    Optional<Dataset> known = find(name);
    List<Upload> uploads = known.map(Dataset::uploads).orElse(List.of());
    List<String> sources = known.map(Dataset::schema).orElse(publication.file().schema()).sources();
    if (!Set.copyOf(sources).equals(Set.copyOf(publication.file().schema().sources()))) {
      throw new RefusedException(
          "the name %s belongs to the sources %s, which first published it; give yours another name"
              .formatted(name, String.join(", ", sources)));
    }
    if (uploads.isEmpty()
        && !Publication.isOwnTable(name)
        && all().stream()
                .filter(one -> !one.uploads().isEmpty() && !Publication.isOwnTable(one.name()))
                .count()
            >= MAX_DATASETS) {
      throw new BadInputException(
          "the cluster has its limit of " + MAX_DATASETS + " data sets; withdraw one");
    }
    List<Upload> staying =
        uploads.stream()
            .filter(upload -> publication.append() || !upload.source().equals(publication.source()))
            .toList();
    if (publication.append()
        && staying.stream()
            .anyMatch(
                upload ->
                    upload.source().equals(publication.source())
                        && !upload.publication().terms().equals(publication.terms()))) {
      throw new BadInputException(
          "the rows of "
              + name
              + " that are there have another schema, z or spares; append with the file that they were published with, or publish all rows anew");
    }
    long rows =
        publication.rows()
            + staying.stream().mapToLong(upload -> upload.publication().rows()).sum();
    int most =
        publication.file().schema().keys().isEmpty()
            ? Declaration.MAX_ROWS
            : Declaration.MAX_JOINED_ROWS;
    if (staying.size() >= MAX_UPLOADS || rows > most) {
      throw new BadInputException(
          "%s would be past the limit of %s uploads or %s rows; publish its rows anew in one upload, or fewer of them"
              .formatted(name, MAX_UPLOADS, most));
    }
  }
}

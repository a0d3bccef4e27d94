package org.agecmpc.internal.net.ledger;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.agecmpc.BadInputException;
import org.agecmpc.RefusedException;
import org.agecmpc.internal.net.config.Names;
import org.agecmpc.internal.net.config.Publication;
import org.agecmpc.internal.net.wire.Batched;
import org.agecmpc.internal.net.wire.LedgerEntry;
import org.agecmpc.internal.net.wire.Standing;
import org.agecmpc.internal.table.plain.Declaration;

/**
 * The data sets of a ledger. A source's publication ends all its earlier ones unless it appends,
 * and its withdrawal ends all that are earlier. A name stays with the sources that first published
 * it.
 */
public final class Catalog {

  /** The most data sets with rows, beside the askers' own tables. */
  public static final int MAX_DATASETS = 1000;

  /** The most uploads of one data set. */
  public static final int MAX_UPLOADS = 10_000;

  private final Map<String, History> names = new TreeMap<>();

  /** Takes a publication. */
  Upload publish(LedgerEntry entry) {
    Publication publication = Publication.parse(entry.getPublished());
    Upload upload =
        new Upload(
            publication.id(),
            publication,
            entry.getPublished().getCommit(),
            Instant.ofEpochMilli(entry.getTime()));
    history(publication.dataset()).publish(upload);
    return upload;
  }

  History history(String name) {
    return names.computeIfAbsent(name, unused -> new History());
  }

  /** A data set that was ever published, even if it has no rows now. */
  public Optional<Dataset> find(String name) {
    return Optional.ofNullable(names.get(name)).flatMap(History::dataset);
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

  /**
   * Whether some batches are just those that this worker would make of their uploads, none of which
   * is in a batch that stands. The uploads may have ended since.
   */
  public boolean wouldForm(Batched entry) {
    List<String> ids =
        UploadBatch.of(entry).stream()
            .flatMap(batch -> batch.uploads().stream())
            .distinct()
            .toList();
    List<Upload> uploads =
        ids.stream().flatMap(id -> upload(entry.getDataset(), id).stream()).toList();
    return uploads.stream().map(Upload::terms).distinct().count() == 1
        && uploads.stream().allMatch(find(entry.getDataset()).orElseThrow().lineup()::waits)
        && history(entry.getDataset()).batches().form(uploads).filter(entry::equals).isPresent();
  }

  /** What an owner is told of a data set. */
  public Standing standing(String name, String source) {
    History history = names.getOrDefault(name, new History());
    long own =
        history.uploads.values().stream()
            .filter(upload -> upload.source().equals(source))
            .mapToLong(upload -> upload.publication().serial())
            .reduce(history.ended.getOrDefault(source, 0L), Math::max);
    return Standing.newBuilder()
        .addSerials(own)
        .setHasRows(
            find(name).stream()
                .flatMap(dataset -> dataset.uploads().stream())
                .anyMatch(upload -> upload.source().equals(source)))
        .addSerials(serials(name).max().orElse(0))
        .setRemark(find(name).map(dataset -> dataset.turnout().forOwner()).orElse(""))
        .build();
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
              .formatted(name, Names.some(sources)));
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
    String terms = publication.terms();
    if (publication.append()
        && staying.stream()
            .anyMatch(
                upload ->
                    upload.source().equals(publication.source())
                        && !upload.terms().equals(terms))) {
      throw new BadInputException(
          "the rows of "
              + name
              + " that are there have another schema, z or spares; append with the file that they were published with, or publish all rows anew");
    }
    long rows = publication.rows() + Upload.rows(staying);
    int most =
        publication.file().schema().keys().isEmpty()
            ? Declaration.MAX_ROWS
            : Declaration.MAX_JOINED_ROWS;
    if (staying.size() >= MAX_UPLOADS || rows > most) {
      throw new BadInputException(
          "%s would be past the limit of %s uploads or %s rows; %s"
              .formatted(
                  name,
                  MAX_UPLOADS,
                  most,
                  sources.size() > 1
                      ? "go on under another name, or let old uploads expire"
                      : "publish its rows anew in one upload, or fewer of them"));
    }
  }
}

package org.agecmpc.internal.net.ledger;

import com.google.protobuf.ByteString;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.agecmpc.internal.net.wire.BatchMembers;
import org.agecmpc.internal.net.wire.Batched;

/**
 * All batches of one data set that a ledger has. Immutable.
 *
 * <p>A worker uses a batch only if it may follow every other that shares an upload with it, and
 * writes it down before it answers. Any two rounds have an honest member in common. So the batches
 * behind all answers are ordered, and each has uploads of min-sources sources that no earlier one
 * has. In any combination of results, those of the last batch in it cannot cancel.
 */
final class Batches {
  static final Batches NONE = new Batches(List.of());

  private final List<UploadBatch> all;
  private final Map<String, List<UploadBatch>> byUpload = new HashMap<>();

  Batches(Collection<UploadBatch> batches) {
    all = List.copyOf(batches);
    for (UploadBatch batch : all) {
      batch
          .uploads()
          .forEach(id -> byUpload.computeIfAbsent(id, unused -> new ArrayList<>(1)).add(batch));
    }
  }

  private List<UploadBatch> with(String upload) {
    return byUpload.getOrDefault(upload, List.of());
  }

  /** Those that queries may use, by the ids of their uploads. All others are retired. */
  Map<String, UploadBatch> standing(List<Upload> counting) {
    Set<String> live = counting.stream().map(Upload::id).collect(Collectors.toSet());
    Map<String, UploadBatch> standing = new HashMap<>();
    for (UploadBatch batch : all) {
      if (live.containsAll(batch.uploads()) && followsAllOthers(batch)) {
        batch.uploads().forEach(id -> standing.put(id, batch));
      }
    }
    return standing;
  }

  private boolean followsAllOthers(UploadBatch batch) {
    return batch.uploads().stream()
        .allMatch(
            id ->
                with(id).stream()
                    .allMatch(
                        other -> other.id().equals(batch.id()) || batch.mayFollow(other, id)));
  }

  /** Whether no query can have used an upload. */
  boolean isFresh(Upload upload) {
    return with(upload.id()).isEmpty();
  }

  /** The rows that it shared a batch with are only as safe as the batch that it enters next. */
  int minSources(Upload upload) {
    return with(upload.id()).stream()
        .mapToInt(UploadBatch::minSources)
        .reduce(upload.minSources(), Math::max);
  }

  /**
   * Deals uploads that wait into new batches, if enough sources have fresh ones. They are as many
   * as can be, and each source is in one, so that a withdrawal holds up few other rows.
   */
  Optional<Batched> form(List<Upload> waiting) {
    int fewest = waiting.stream().mapToInt(this::minSources).max().orElse(1);
    List<Upload> sorted =
        waiting.stream()
            .sorted(Comparator.comparing(Upload::source).thenComparing(Upload.BY_SERIAL))
            .toList();
    List<String> bringers = Upload.sources(sorted.stream().filter(this::isFresh).toList());
    if (bringers.size() < fewest) {
      return Optional.empty();
    }
    List<BatchMembers.Builder> batches =
        Stream.generate(BatchMembers::newBuilder).limit(bringers.size() / fewest).toList();
    Map<String, Integer> places = new HashMap<>();
    Stream.concat(bringers.stream(), Upload.sources(sorted).stream())
        .forEachOrdered(source -> places.putIfAbsent(source, places.size()));
    int number = 0;
    for (Upload upload : sorted) {
      BatchMembers.Builder batch =
          batches.get(Objects.requireNonNull(places.get(upload.source())) % batches.size());
      ByteString id = ByteString.copyFrom(HexFormat.of().parseHex(upload.id()));
      if (isFresh(upload)) {
        batch.addFresh(id);
      } else {
        batch.addCarried(id);
      }
      number =
          with(upload.id()).stream()
              .mapToInt(earlier -> earlier.number() + 1)
              .reduce(number, Math::max);
    }
    Batched.Builder entry =
        Batched.newBuilder()
            .setDataset(sorted.get(0).publication().dataset())
            .setNumber(number)
            .setMinSources(fewest);
    batches.forEach(entry::addBatches);
    return Optional.of(entry.build());
  }
}

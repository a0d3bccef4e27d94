package org.agecmpc.internal.net.ledger;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BinaryOperator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** What a ledger has under one name. */
final class History {
  final Map<String, Upload> uploads = new HashMap<>();

  /** By source: the serial number up to which all has ended. */
  final Map<String, Long> ended = new HashMap<>();

  private final Set<String> expired = new HashSet<>();
  private final Map<String, Upload> bases = new HashMap<>();

  /** By source, the uploads that count. */
  private final SortedMap<String, NavigableSet<Upload>> live = new TreeMap<>();

  private final Map<String, UploadBatch> batched = new HashMap<>();
  private @Nullable Batches batches;
  private @Nullable Dataset current;

  void publish(Upload upload) {
    if (uploads.putIfAbsent(upload.id(), upload) != null) {
      return;
    }
    if (!upload.publication().append()) {
      bases.merge(upload.source(), upload, BinaryOperator.maxBy(Upload.BY_SERIAL));
      review(upload.source());
    }
    if (counts(upload)) {
      lineOf(upload.source()).add(upload);
    }
    current = null;
  }

  void withdraw(String source, long serial) {
    ended.merge(source, serial, Math::max);
    review(source);
  }

  void expire(String id) {
    expired.add(id);
    Optional.ofNullable(uploads.get(id))
        .ifPresent(upload -> lineOf(upload.source()).remove(upload));
    current = null;
  }

  void batch(List<UploadBatch> formed) {
    formed.forEach(batch -> batched.put(batch.id(), batch));
    batches = null;
    current = null;
  }

  private NavigableSet<Upload> lineOf(String source) {
    return live.computeIfAbsent(source, unused -> new TreeSet<>(Upload.BY_SERIAL));
  }

  private void review(String source) {
    lineOf(source).removeIf(upload -> !counts(upload));
    current = null;
  }

  boolean counts(Upload upload) {
    return upload.publication().serial() > ended.getOrDefault(upload.source(), 0L)
        && !expired.contains(upload.id())
        && !isReplaced(upload);
  }

  /** Whether a later publication has taken its place. */
  boolean isReplaced(Upload upload) {
    Upload base = bases.get(upload.source());
    return base != null && Upload.BY_SERIAL.compare(upload, base) < 0;
  }

  Batches batches() {
    if (batches == null) {
      batches = new Batches(batched.values());
    }
    return batches;
  }

  /** Nothing if it was never published. */
  Optional<Dataset> dataset() {
    if (current == null && !uploads.isEmpty()) {
      List<Upload> counting = new ArrayList<>();
      live.values().forEach(counting::addAll);
      current = new Dataset(latest().publication(), counting, batches());
    }
    return Optional.ofNullable(current);
  }

  /** One device with another file must not shut out the whole fleet. */
  private Upload latest() {
    List<Upload> lasts =
        live.values().stream().filter(line -> !line.isEmpty()).map(NavigableSet::last).toList();
    Map<String, Long> votes =
        lasts.stream().collect(Collectors.groupingBy(Upload::terms, Collectors.counting()));
    return Collections.max(
        lasts.isEmpty() ? uploads.values() : lasts,
        Comparator.<Upload>comparingLong(one -> votes.getOrDefault(one.terms(), 0L))
            .thenComparing(Upload.BY_SERIAL));
  }
}

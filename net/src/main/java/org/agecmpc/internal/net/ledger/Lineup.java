package org.agecmpc.internal.net.ledger;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.agecmpc.internal.dataset.DatasetSchema;
import org.agecmpc.internal.net.config.Publication;
import org.agecmpc.internal.net.wire.Batched;

/**
 * Which uploads of a data set a query may use: loose ones, whole batches, and those that wait if
 * they make new batches.
 *
 * <p>Each source's uploads stand in a line, with those that wait at its end. A version says how
 * many a query takes of each line, so it holds while more arrive. It also digests the uploads and
 * their batches, so all workers that accept it mean the same ones.
 */
final class Lineup {

  /**
   * What one query uses.
   *
   * @param uploads in the order of their rows
   * @param opening the batches that it is the first to use
   */
  record Choice(String version, List<Upload> uploads, Optional<Batched> opening, Turnout turnout) {}

  private static final Pattern RUN = Pattern.compile("([0-9]{1,4})x([0-9]{1,6})");

  private final DatasetSchema schema;
  private final List<Upload> all;
  private final String terms;
  private final Batches batches;
  private final Map<String, UploadBatch> standing;

  /** In the order of the schema's sources. */
  private final List<List<Upload>> lines;

  Lineup(Publication latest, List<Upload> uploads, Batches batches) {
    this.schema = latest.file().schema();
    this.all = uploads;
    this.terms = latest.terms();
    this.batches = batches;
    this.standing = batches.standing(uploads);
    Map<String, List<Upload>> bySource =
        uploads.stream()
            .filter(upload -> upload.terms().equals(terms))
            .sorted(Comparator.comparing(this::waits))
            .collect(Collectors.groupingBy(Upload::source));
    this.lines =
        schema.sources().stream().map(source -> bySource.getOrDefault(source, List.of())).toList();
  }

  boolean waits(Upload upload) {
    return !upload.isLoose() && !standing.containsKey(upload.id());
  }

  /** All that can be used. Uploads that ask for more sources than there are hold up no others. */
  Choice fullest() {
    List<Integer> minimums =
        all.stream()
            .filter(this::waits)
            .map(batches::minSources)
            .distinct()
            .sorted(Comparator.reverseOrder())
            .toList();
    for (int most : minimums) {
      Optional<Choice> choice = choose(countsUpTo(most));
      if (choice.isPresent()) {
        return choice.orElseThrow();
      }
    }
    return choose(countsUpTo(0)).orElseThrow();
  }

  private List<Integer> countsUpTo(int minSources) {
    return lines.stream()
        .map(
            line ->
                (int)
                    line.stream()
                        .takeWhile(one -> !waits(one) || batches.minSources(one) <= minSources)
                        .count())
        .toList();
  }

  /** What a version of a data set with several sources names, if a query may use just that. */
  Optional<Choice> named(String version) {
    List<Integer> counts = new ArrayList<>();
    for (Matcher run = RUN.matcher(version); run.find() && counts.size() <= lines.size(); ) {
      counts.addAll(
          Collections.nCopies(Integer.parseInt(run.group(1)), Integer.parseInt(run.group(2))));
    }
    return counts.size() != lines.size()
        ? Optional.empty()
        : choose(counts).filter(choice -> choice.version.equals(version));
  }

  /** So many uploads of each line, if a query may use just those. */
  Optional<Choice> choose(List<Integer> counts) {
    Set<String> taken = new HashSet<>();
    for (int at = 0; at < lines.size(); at++) {
      lines.get(at).stream().limit(counts.get(at)).forEach(upload -> taken.add(upload.id()));
    }
    List<Upload> uploads = all.stream().filter(upload -> taken.contains(upload.id())).toList();
    SortedMap<String, UploadBatch> used = new TreeMap<>();
    taken.stream()
        .map(standing::get)
        .filter(Objects::nonNull)
        .forEach(batch -> used.put(batch.id(), batch));
    List<Upload> entering = uploads.stream().filter(this::waits).toList();
    Optional<Batched> opening = batches.form(entering);
    if (!used.values().stream().allMatch(batch -> taken.containsAll(batch.uploads()))
        || (!entering.isEmpty() && opening.isEmpty())) {
      return Optional.empty();
    }
    opening.ifPresent(entry -> UploadBatch.of(entry).forEach(batch -> used.put(batch.id(), batch)));
    String digest = Dataset.digest(schema.name(), uploads, used.keySet());
    String version = lines.size() == 1 ? digest : digest + runs(counts);
    return Optional.of(new Choice(version, uploads, opening, turnout(uploads, taken)));
  }

  /** Such as " 190x1 10x0". */
  private static String runs(List<Integer> counts) {
    StringBuilder text = new StringBuilder();
    for (int from = 0, to = 1; from < counts.size(); to++) {
      if (to == counts.size() || !counts.get(to).equals(counts.get(from))) {
        text.append(' ').append(to - from).append('x').append(counts.get(from));
        from = to;
      }
    }
    return text.toString();
  }

  private Turnout turnout(List<Upload> used, Set<String> taken) {
    List<Upload> waiting =
        lines.stream()
            .flatMap(List::stream)
            .filter(one -> waits(one) && !taken.contains(one.id()))
            .toList();
    // Only the first that waits in a line can enter a batch without the others.
    int needed =
        lines.stream()
            .flatMap(
                line ->
                    line.stream().filter(one -> waits(one) && !taken.contains(one.id())).limit(1))
            .mapToInt(batches::minSources)
            .min()
            .orElse(0);
    List<Integer> counts = countsUpTo(needed);
    List<String> lacking = new ArrayList<>();
    for (int at = 0; at < lines.size(); at++) {
      if (lines.get(at).stream()
          .limit(counts.get(at))
          .noneMatch(one -> waits(one) && batches.isFresh(one) && !taken.contains(one.id()))) {
        lacking.add(schema.sources().get(at));
      }
    }
    return new Turnout(
        lines.size(),
        Upload.sources(used),
        waiting,
        Upload.rows(waiting.stream().filter(one -> !batches.isFresh(one)).toList()),
        needed,
        used.isEmpty() || !waiting.isEmpty() ? lacking : List.of(),
        Upload.sources(all.stream().filter(one -> !one.terms().equals(terms)).toList()),
        all.stream().anyMatch(Upload::isLoose));
  }
}

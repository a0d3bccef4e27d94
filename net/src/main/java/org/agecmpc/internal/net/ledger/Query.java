package org.agecmpc.internal.net.ledger;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.agecmpc.BadInputException;
import org.agecmpc.RefusedException;
import org.agecmpc.internal.dataset.DatasetInput;
import org.agecmpc.internal.job.Question;
import org.agecmpc.internal.job.StoredInput;
import org.agecmpc.internal.job.StoredQuery;
import org.agecmpc.internal.net.config.Contract;
import org.agecmpc.internal.net.config.Membership;
import org.agecmpc.internal.net.config.Publication;
import org.agecmpc.internal.net.config.QueryFile;

/**
 * A query with all that follows from its text and from its data sets.
 *
 * @param datasets the part of a data set that it uses, for each of the question's inputs
 */
public record Query(String id, QueryFile file, List<Dataset> datasets, StoredQuery lowered) {

  /**
   * Asks a question of some data sets as they stand, or of such parts of them as {@link
   * #datasetsOf} gives.
   *
   * @throws BadInputException if they cannot answer it
   * @throws RefusedException if one lacks rows, or a minimum count cannot be kept
   */
  public static Query of(String analyst, Question question, List<Dataset> wholes) {
    List<Dataset> datasets = wholes.stream().map(Dataset::usable).toList();
    List<StoredInput> inputs = datasets.stream().map(Dataset::input).toList();
    // A coded matrix has the least choice of z, and an asker's own table takes any.
    Publication first =
        datasets.stream()
            .map(Dataset::latest)
            .min(
                Comparator.comparing((Publication one) -> one.plan().isEmpty())
                    .thenComparing(one -> Publication.isOwnTable(one.dataset())))
            .orElseThrow();
    int spares =
        datasets.stream().mapToInt(one -> one.latest().file().spares()).min().orElseThrow();
    for (Dataset other : datasets) {
      if (other.latest().z() != first.z() && !Publication.isOwnTable(other.name())) {
        throw new BadInputException(
            "%s has z = %s and %s has z = %s, but a query needs one z; have the owner of %3$s put z = %2$s at the top of its file, and publish again"
                .formatted(first.dataset(), first.z(), other.name(), other.latest().z()));
      }
    }
    if (datasets.stream().anyMatch(one -> one.latest().z() != first.z())) {
      throw new BadInputException("an asker's own table must have the z of the data sets");
    }
    QueryFile file =
        new QueryFile(analyst, question, datasets.stream().map(Dataset::version).toList());
    return new Query(
        file.id(),
        file,
        List.copyOf(datasets),
        StoredQuery.of(question, inputs, first.options().withSpares(spares)));
  }

  /** The data sets of a query, if a catalog has them in the versions that it names. */
  public static Optional<List<Dataset>> datasetsOf(QueryFile file, Catalog catalog) {
    return datasetsOf(file, catalog::find);
  }

  /** The same for any way to find a data set by its name. */
  public static Optional<List<Dataset>> datasetsOf(
      QueryFile file, Function<String, Optional<Dataset>> finder) {
    Map<String, String> versions = new HashMap<>();
    List<Dataset> datasets = new ArrayList<>();
    for (DatasetInput input : file.question().inputs()) {
      String version = file.versions().get(datasets.size());
      Optional<Dataset> part =
          finder.apply(input.dataset()).flatMap(whole -> whole.inVersion(version));
      // Two versions may each be allowed, and yet differ by one source.
      if (part.isEmpty()
          || !versions.computeIfAbsent(input.dataset(), unused -> version).equals(version)) {
        return Optional.empty();
      }
      datasets.add(part.orElseThrow());
    }
    return Optional.of(datasets);
  }

  /** Its data sets, each once, without the asker's own tables. */
  public List<Dataset> published() {
    Set<String> seen = new HashSet<>();
    return datasets.stream()
        .filter(one -> !Publication.isOwnTable(one.name()) && seen.add(one.name()))
        .toList();
  }

  /** A line for each data set of which it may use less than every source's rows. */
  public List<String> turnouts() {
    return datasets.stream()
        .flatMap(
            one -> one.turnout().remark().map(remark -> "@" + one.name() + ": " + remark).stream())
        .distinct()
        .toList();
  }

  /** The query as a job that a master can collect. */
  public Contract contract(Membership cluster) {
    return Contract.ofQuery(file, lowered.protocol(), cluster);
  }
}

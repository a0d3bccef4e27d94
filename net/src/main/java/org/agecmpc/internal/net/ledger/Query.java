package org.agecmpc.internal.net.ledger;

import java.util.List;
import java.util.Optional;
import org.agecmpc.BadInputException;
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
 * @param datasets one for each of the question's inputs
 */
public record Query(String id, QueryFile file, List<Dataset> datasets, StoredQuery lowered) {

  /**
   * Asks a question of some data sets as they stand.
   *
   * @throws BadInputException if they cannot answer it
   * @throws RefusedException if one lacks rows, or a minimum count cannot be kept
   */
  public static Query of(String analyst, Question question, List<Dataset> datasets) {
    List<StoredInput> inputs = datasets.stream().map(Dataset::input).toList();
    Publication first = datasets.get(0).latest();
    int spares = first.file().spares();
    for (Dataset other : datasets) {
      spares = Math.min(spares, other.latest().file().spares());
      if (other.latest().z() != first.z()) {
        throw new BadInputException(
            "%s has z = %s and %s has z = %s, but a query needs one z; have an owner publish again with the other's"
                .formatted(first.dataset(), first.z(), other.name(), other.latest().z()));
      }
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
    List<Dataset> datasets =
        file.question().inputs().stream()
            .flatMap(input -> catalog.find(input.dataset()).stream())
            .toList();
    return Optional.of(datasets)
        .filter(found -> found.stream().map(Dataset::version).toList().equals(file.versions()));
  }

  /** The query as a job that a master can collect. */
  public Contract contract(Membership cluster) {
    return Contract.ofQuery(file, lowered.protocol(), cluster);
  }
}

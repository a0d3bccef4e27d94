package org.agecmpc.internal.net.ledger;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.agecmpc.RefusedException;
import org.agecmpc.internal.dataset.DatasetSchema;
import org.agecmpc.internal.job.StoredInput;
import org.agecmpc.internal.net.config.Publication;
import org.agecmpc.internal.net.config.Texts;

/**
 * A data set as it stands.
 *
 * @param latest its last publication, which may have ended
 * @param uploads those that count, in the order of their rows
 */
public record Dataset(Publication latest, List<Upload> uploads) {

  public String name() {
    return latest.dataset();
  }

  public DatasetSchema schema() {
    return latest.file().schema();
  }

  public long rows() {
    return uploads.stream().mapToLong(upload -> upload.publication().rows()).sum();
  }

  /** Differs whenever its rows or their policies do. */
  public String version() {
    return Texts.digest(
        Stream.concat(
                Stream.of(name()),
                uploads.stream().flatMap(upload -> Stream.of(upload.id(), upload.commit())))
            .toList());
  }

  /** The sources that have no rows in it, or some under another schema than the latest. */
  public List<String> awaited() {
    String terms = latest.terms();
    Set<String> present = new HashSet<>();
    uploads.forEach(upload -> present.add(upload.source()));
    uploads.stream()
        .filter(upload -> !upload.publication().terms().equals(terms))
        .forEach(upload -> present.remove(upload.source()));
    return schema().sources().stream().filter(source -> !present.contains(source)).toList();
  }

  /** The fewest workers that can answer a query. */
  public int quorum() {
    return 2 * latest.z() + 1;
  }

  /** What a question is lowered on, or a refusal if it cannot be asked now. */
  StoredInput input() {
    List<String> awaited = awaited();
    if (!awaited.isEmpty()) {
      throw new RefusedException(
          uploads.isEmpty()
              ? "the data set "
                  + name()
                  + " was withdrawn or has expired; "
                  + String.join(", ", awaited)
                  + " can publish it again"
              : "the data set "
                  + name()
                  + " awaits rows under its latest schema from "
                  + String.join(", ", awaited));
    }
    int people =
        uploads.stream().mapToInt(upload -> upload.policy().minCount()).max().orElseThrow();
    return new StoredInput(
        schema(), Math.toIntExact(rows()), Publication.isOwnTable(name()) ? 1 : people);
  }
}

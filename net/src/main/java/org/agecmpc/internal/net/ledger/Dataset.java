package org.agecmpc.internal.net.ledger;

import com.google.common.base.Supplier;
import com.google.common.base.Suppliers;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.agecmpc.RefusedException;
import org.agecmpc.internal.dataset.DatasetSchema;
import org.agecmpc.internal.dataset.Privacy;
import org.agecmpc.internal.job.StoredInput;
import org.agecmpc.internal.net.config.Names;
import org.agecmpc.internal.net.config.Publication;
import org.agecmpc.internal.net.config.Texts;
import org.agecmpc.internal.net.wire.LedgerEntry;

/** A data set as it stands, or the part of it that a query uses. Immutable and thread-safe. */
public final class Dataset {
  private final Publication latest;
  private final List<Upload> uploads;
  private final Supplier<Lineup> lineup;
  private final Supplier<Lineup.Choice> choice;
  private final Supplier<String> version;

  /** One that has no batches yet. */
  public Dataset(Publication latest, List<Upload> uploads) {
    this(latest, uploads, Batches.NONE);
  }

  Dataset(Publication latest, List<Upload> uploads, Batches batches) {
    this.latest = latest;
    this.uploads = List.copyOf(uploads);
    this.lineup = Suppliers.memoize(() -> new Lineup(latest, this.uploads, batches));
    this.choice = Suppliers.memoize(() -> lineup().fullest());
    this.version =
        Suppliers.memoize(
            () ->
                digest(name(), this.uploads, isFleet() ? List.of(choice().version()) : List.of()));
  }

  private Dataset(Dataset whole, Lineup.Choice part) {
    this.latest =
        part.uploads().stream().max(Upload.BY_SERIAL).map(Upload::publication).orElse(whole.latest);
    this.uploads = part.uploads();
    this.lineup = whole.lineup;
    this.choice = () -> part;
    this.version = part::version;
  }

  static String digest(String name, List<Upload> uploads, Collection<String> more) {
    List<String> items = new ArrayList<>(List.of(name));
    uploads.forEach(upload -> Collections.addAll(items, upload.id(), upload.commit()));
    items.addAll(more);
    return Texts.digest(items);
  }

  Lineup lineup() {
    return Objects.requireNonNull(lineup.get());
  }

  private Lineup.Choice choice() {
    return Objects.requireNonNull(choice.get());
  }

  /** Its last publication under the schema that most sources have. It may have ended. */
  public Publication latest() {
    return latest;
  }

  /** Those that count, in the order of their rows. */
  public List<Upload> uploads() {
    return uploads;
  }

  public String name() {
    return latest.dataset();
  }

  public DatasetSchema schema() {
    return latest.file().schema();
  }

  /** Whether it has several sources. */
  public boolean isFleet() {
    return schema().sources().size() > 1;
  }

  public long rows() {
    return Upload.rows(uploads);
  }

  /** Differs whenever its rows, their policies or their batches do. */
  public String version() {
    return Objects.requireNonNull(version.get());
  }

  /** The part that a query uses, which may have no rows. Of a part, it is that part. */
  public Dataset usable() {
    return new Dataset(this, choice());
  }

  /** The part that a query names, if it may use that. With one source, only the latest will do. */
  public Optional<Dataset> inVersion(String named) {
    Optional<Lineup.Choice> part =
        choice().version().equals(named)
            ? Optional.of(choice())
            : isFleet() ? lineup().named(named) : Optional.empty();
    return part.map(found -> new Dataset(this, found));
  }

  /** That of {@link #usable}. */
  public Turnout turnout() {
    return choice().turnout();
  }

  /** The batches that workers must record before they answer a query of {@link #usable}. */
  public Optional<LedgerEntry> opening() {
    return choice().opening().map(batches -> LedgerEntry.newBuilder().setBatched(batches).build());
  }

  /** The fewest workers that can answer a query. */
  public int quorum() {
    return latest.quorum();
  }

  /** What a question on a part is lowered on, or a refusal if it has no rows. */
  StoredInput input() {
    if (uploads.isEmpty()) {
      Turnout turnout = turnout();
      throw new RefusedException(
          turnout.leftOut().isEmpty()
              ? "the data set %s was withdrawn or has expired; %s can publish it again"
                  .formatted(name(), Names.some(schema().sources()))
              : "the data set %s cannot be asked yet: %s; it awaits rows from %s"
                  .formatted(name(), String.join("; ", turnout.leftOut()), turnout.wanted()));
    }
    int people =
        uploads.stream().mapToInt(upload -> upload.policy().minCount()).max().orElseThrow();
    return new StoredInput(
        schema(),
        Math.toIntExact(rows()),
        Publication.isOwnTable(name()) ? 1 : people,
        latest.model(),
        new Privacy(
            uploads.size(),
            hasBudget(),
            uploads.stream().flatMapToInt(upload -> upload.policy().rowsPerKey().stream()).min()));
  }

  /** Whether any of its owners' policies has an epsilon. */
  public boolean hasBudget() {
    return uploads.stream().anyMatch(upload -> upload.policy().epsilon().isPresent());
  }
}

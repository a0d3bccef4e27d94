package org.agecmpc.internal.net.ledger;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.agecmpc.internal.net.config.Names;

/**
 * Whose rows of a data set a query uses, and why it leaves out the others.
 *
 * @param sources how many the schema names
 * @param used those whose rows it uses
 * @param waiting the uploads that wait for a batch
 * @param retiredRows the rows among them whose batch was retired
 * @param needed the sources that the next batch takes new rows from
 * @param awaited the sources without new rows, if any are wanted
 * @param astray the sources with rows under another schema
 * @param hasLoose whether some rows may be asked alone
 */
public record Turnout(
    int sources,
    List<String> used,
    List<Upload> waiting,
    long retiredRows,
    int needed,
    List<String> awaited,
    List<String> astray,
    boolean hasLoose) {

  /** With any padding. */
  public long waitingRows() {
    return Upload.rows(waiting);
  }

  private int bringers() {
    return sources - awaited.size();
  }

  /** Such as "the rows of 190 of 200 sources". */
  public String share() {
    return "the rows of " + used.size() + " of " + sources + " sources";
  }

  /** Who must publish before the next batch, such as "b, c" or "5 more sources". */
  public String wanted() {
    int missing = needed - bringers();
    return waiting.isEmpty() || missing >= awaited.size()
        ? Names.some(awaited)
        : missing + (missing == 1 ? " more source" : " more sources");
  }

  /** A clause for each reason why rows are left out. */
  public List<String> leftOut() {
    List<String> clauses = new ArrayList<>();
    if (!waiting.isEmpty()) {
      long rows = waitingRows();
      clauses.add(
          "%s %s of %s %s for a batch, %s"
              .formatted(
                  rows,
                  rows == 1 ? "row" : "rows",
                  Names.some(Upload.sources(waiting)),
                  rows == 1 ? "waits" : "wait",
                  bringers() >= needed
                      ? "which the next query makes"
                      : "since min-sources = %s and %s of %s sources %s new rows%s"
                          .formatted(
                              needed,
                              bringers(),
                              sources,
                              bringers() == 1 ? "has" : "have",
                              hasLoose ? ", not counting those under min-sources = 1" : "")));
    }
    if (retiredRows > 0) {
      clauses.add(
          "a withdrawal, a replacement or an expiry has retired the batch of %s of those rows, which return with the next and must not be sent again"
              .formatted(retiredRows));
    }
    if (!astray.isEmpty()) {
      clauses.add(
          "rows of %s are left out, since their schema, z or spares are not those of the others"
              .formatted(Names.some(astray)));
    }
    return clauses;
  }

  /** What there is to say of it, which is nothing where one source has all its rows used. */
  public Optional<String> remark() {
    List<String> clauses = new ArrayList<>();
    if (sources > 1 && !used.isEmpty()) {
      clauses.add(share());
    }
    clauses.addAll(leftOut());
    return clauses.isEmpty() ? Optional.empty() : Optional.of(String.join("; ", clauses));
  }

  /** The same for an owner that has just changed its rows. */
  public String forOwner() {
    return remark()
        .map(
            remark ->
                used.isEmpty()
                    ? "queries wait for the rows of " + wanted() + "; " + remark
                    : (sources > 1 ? "queries use " : "") + remark)
        .orElse("");
  }
}

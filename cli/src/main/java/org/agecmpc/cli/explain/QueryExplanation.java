package org.agecmpc.cli.explain;

import static org.agecmpc.cli.explain.JobFacts.count;
import static org.agecmpc.cli.explain.JobFacts.list;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.agecmpc.internal.dataset.DatasetInput;
import org.agecmpc.internal.job.Minimums;
import org.agecmpc.internal.job.TableQuery;
import org.agecmpc.internal.job.Task;
import org.agecmpc.internal.matrix.StoredModel;
import org.agecmpc.internal.message.Visible;
import org.agecmpc.internal.mpc.Epsilon;
import org.agecmpc.internal.net.config.Membership;
import org.agecmpc.internal.net.config.Names;
import org.agecmpc.internal.net.config.Publication;
import org.agecmpc.internal.net.ledger.Conditions;
import org.agecmpc.internal.net.ledger.Dataset;
import org.agecmpc.internal.net.ledger.NoisePrice;
import org.agecmpc.internal.net.ledger.Query;

/** A query on data sets in plain words, from its text and theirs. It never calls a query safe. */
public final class QueryExplanation {
  private final Query query;
  private final JobFacts job;

  public QueryExplanation(Query query, Membership cluster) {
    this.query = query;
    this.job = JobFacts.of(query, cluster);
  }

  /** For the analyst, before it asks, given the owners that have yet to approve. */
  public String beforeAsking(List<String> awaited) {
    return write("A query of " + query.file().analyst(), awaited, "An owner would be told");
  }

  /** For a query that is filed, given the owners that have yet to decide. */
  public String asRequest(Instant time, List<String> awaited) {
    return write(
        "Request %s of %s, filed at %s"
            .formatted(query.id(), query.file().analyst(), time.truncatedTo(ChronoUnit.SECONDS)),
        awaited,
        "Before you approve");
  }

  /** The ways in which this query in particular can give rows away, the sharpest first. */
  public List<String> warnings() {
    List<String> warnings = new ArrayList<>(new QueryGiveaways(query, job).warnings());
    warnings.addAll(Giveaways.of(job));
    return warnings;
  }

  private String write(String title, List<String> awaited, String advice) {
    Disclosures disclosures = new Disclosures(job);
    Sections text = new Sections();
    if (query.lowered() instanceof TableQuery tables) {
      new TableExplanation(
              tables,
              table ->
                  "%s brings %s"
                      .formatted(job.inputs().get(table).source(), job.inputs().get(table).name()))
          .addTo(text);
    } else {
      text.add("What is asked", subject());
      text.add("The analyst, as the master, learns", disclosures.master());
      text.add("The workers learn", disclosures.workers());
    }
    text.add("The owners' rules", rules(awaited));
    text.add("Cost", cost());
    List<String> warnings = new ArrayList<>();
    warnings().forEach(warning -> warnings.add("Warning: " + warning));
    warnings.add(
        query.file().question().task().epsilon().isPresent()
            ? "The noise holds against an analyst who has no worker on its side and does not time the round. It does not hide the schemas, and it trusts every owner to keep to its own."
            : "Two results on the same data can be subtracted, and no noise is added. If they differ by a few rows, as when another column's gaps or another join leave some out, the difference shows those rows, whatever the minimum count. Compare this query with those in cmpc ledger.");
    warnings.add(
        "The checks see shapes and settings, and not the data. They cannot show that a result is safe to release.");
    text.add(advice, warnings);
    return Visible.line(title) + "\n  " + QueryLine.of(query.file().question()) + "\n\n" + text;
  }

  private List<String> subject() {
    List<String> lines = new Subject(job).lines();
    for (DatasetInput input : query.file().question().inputs()) {
      if (!Publication.isOwnTable(input.dataset()) && !input.name().equals(input.dataset())) {
        lines.add("%s is the data set @%s.".formatted(input.name(), input.dataset()));
      }
    }
    query.turnouts().forEach(line -> lines.add("It uses " + line + "."));
    for (StoredModel model : query.lowered().protocol().models()) {
      lines.add(
          "@%s stays coded, by %s, each of which has 1/%s of its size."
              .formatted(
                  model.dataset(),
                  model.code(),
                  model.matrix().table().s() * model.matrix().table().t()));
    }
    return lines;
  }

  private List<String> rules(List<String> awaited) {
    Conditions conditions = Conditions.of(query);
    List<String> lines = new ArrayList<>(List.of(minimum()));
    List<String> approved =
        conditions.approvers().stream().filter(owner -> !awaited.contains(owner)).toList();
    if (conditions.approvers().isEmpty()) {
      lines.add("It needs no approval: every owner's policy allows it.");
    } else if (awaited.isEmpty()) {
      lines.add("It is approved by " + owners(approved) + ", and runs when it is asked again.");
    } else {
      lines.add(
          "It needs the approval of %s%s. An approval holds for this analyst and this very query, until a data set changes."
              .formatted(
                  owners(awaited),
                  approved.isEmpty() ? "" : ", and has that of " + owners(approved)));
    }
    NoisePrice price = NoisePrice.of(query);
    if (!price.budgets().isEmpty()) {
      lines.add(
          "It spends %s of the epsilon of %s, unless it was answered before; cmpc datasets shows what is left."
              .formatted(
                  Epsilon.decimal(price.cost()),
                  owners(
                      price.budgets().keySet().stream()
                          .map(payer -> "@" + payer.substring(0, payer.indexOf('/')))
                          .distinct()
                          .toList())));
    } else if (query.datasets().stream().anyMatch(Dataset::hasBudget)) {
      lines.add(
          "It has no noise, so it is outside what a policy's epsilon promises. Counts, sums and means can carry noise, with cmpc query --epsilon.");
    }
    Map<String, Map<Integer, List<String>>> limits = new TreeMap<>();
    conditions
        .limits()
        .forEach(
            (payer, most) ->
                limits
                    .computeIfAbsent(
                        payer.substring(0, payer.indexOf('/')), unused -> new TreeMap<>())
                    .computeIfAbsent(most, unused -> new ArrayList<>())
                    .add(payer.substring(payer.indexOf('/') + 1)));
    limits.forEach(
        (dataset, byLimit) ->
            byLimit.forEach(
                (most, owners) ->
                    lines.add(
                        "It counts as %s of the %s queries that %s allows of @%s, unless it was answered before."
                            .formatted(
                                conditions.cost(),
                                most,
                                (owners.size() > 1 ? "each of " : "") + owners(owners),
                                dataset))));
    return lines;
  }

  private static String owners(List<String> names) {
    return names.size() > 3 ? Names.some(names) : list(names);
  }

  private String minimum() {
    Minimums minimums = query.lowered().minimums();
    boolean joins = query.file().question().joins();
    String keys = "At least " + count(minimums.keys(), "key") + " must match.";
    if (job.task() instanceof Task.OnTables) {
      return TableExplanation.minimum(minimums);
    } else if (job.task() instanceof Task.Compute) {
      return joins
          ? keys + " Beyond that no minimum count holds: an expression may show single rows."
          : "No minimum count holds, whatever the policies say: an expression may show single rows.";
    }
    return "The minimum count is %s%s.%s"
        .formatted(
            count(minimums.rows(), "row"),
            minimums.rows() > minimums.keys()
                ? ", since the policies count people, and a person may have several rows"
                : "",
            joins ? " " + keys : "");
  }

  private List<String> cost() {
    List<String> lines = new ArrayList<>();
    query
        .lowered()
        .costOfJoin()
        .ifPresent(
            join ->
                lines.add(
                    "For the join the workers send each other up to %s. That is paid once: later queries on the same data sets and keys use it too."
                        .formatted(ByteCount.of(join.betweenWorkers()))));
    lines.addAll(new CostLines(job.contract()).round());
    return lines;
  }
}

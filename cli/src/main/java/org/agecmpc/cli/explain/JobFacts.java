package org.agecmpc.cli.explain;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.IntStream;
import org.agecmpc.Split;
import org.agecmpc.internal.coded.expression.Exposure;
import org.agecmpc.internal.dataset.DatasetInput;
import org.agecmpc.internal.dataset.DatasetSchema;
import org.agecmpc.internal.job.Pairing;
import org.agecmpc.internal.job.Task;
import org.agecmpc.internal.net.config.Contract;
import org.agecmpc.internal.net.config.InputReading;
import org.agecmpc.internal.net.config.JobInput;
import org.agecmpc.internal.net.config.Membership;
import org.agecmpc.internal.net.ledger.Dataset;
import org.agecmpc.internal.net.ledger.Query;
import org.agecmpc.internal.query.Relation;
import org.agecmpc.internal.table.plain.Column;
import org.agecmpc.internal.table.plain.Declaration;
import org.agecmpc.internal.table.plain.ReadRules;

/**
 * What several parts of an explanation ask about a job, or about a query on data sets.
 *
 * @param padded the inputs of a query whose number of rows is only an upper limit
 */
record JobFacts(Contract contract, List<JobInput> inputs, Set<String> padded) {
  JobFacts(Contract contract) {
    this(contract, contract.job().inputs(), Set.of());
  }

  /** A data set's sources count as one owner, since their rows are never told apart. */
  static JobFacts of(Query query, Membership cluster) {
    Contract contract = query.contract(cluster);
    List<JobInput> inputs = new ArrayList<>();
    Set<String> padded = new HashSet<>();
    for (DatasetInput input : query.file().question().inputs()) {
      DatasetSchema schema = query.datasets().get(inputs.size()).schema();
      List<String> owners = query.datasets().get(inputs.size()).turnout().used();
      inputs.add(
          new JobInput(
              owners.size() > 3
                  ? "a fleet of " + owners.size() + " sources"
                  : String.join(" with ", owners),
              query.file().question().task() instanceof Task.OnTables
                  ? declared(input.name(), query.datasets().get(inputs.size()))
                  : contract.job().spec().inputs().get(inputs.size()),
              new InputReading(input.key(), ReadRules.DEFAULTS.withMissing(input.missing()))));
      if (schema.padded()) {
        padded.add(input.name());
      }
    }
    return new JobFacts(contract, inputs, padded);
  }

  /** SQL may scan a table several times, so its scans are not its inputs. */
  private static Declaration declared(String name, Dataset dataset) {
    return new Declaration(
        name,
        Math.toIntExact(dataset.rows()),
        Collections.nCopies(dataset.schema().columns().size(), Declaration.INDICATOR),
        List.of());
  }

  boolean isQuery() {
    return contract.job().isQuery();
  }

  /** What the reader calls it. */
  String noun() {
    return isQuery() ? "query" : "job";
  }

  boolean isPadded(JobInput input) {
    return padded.contains(input.name())
        || (input.declared().presence() && (join().isPresent() || splitByRows()));
  }

  /** Whether rows are matched, dropped or padded. */
  private boolean rowsVary() {
    return join().isPresent()
        || !padded.isEmpty()
        || inputs.stream().anyMatch(input -> input.declared().presence());
  }

  List<String> owners() {
    return inputs().stream().map(JobInput::source).distinct().toList();
  }

  String ownerOf(String input) {
    return inputs().stream()
        .filter(one -> one.name().equals(input))
        .findFirst()
        .orElseThrow()
        .source();
  }

  int z() {
    return contract.plan().code().table().z();
  }

  Task task() {
    return contract.job().spec().task();
  }

  Optional<Pairing.Joined> join() {
    return contract.job().spec().pairing() instanceof Pairing.Joined join
        ? Optional.of(join)
        : Optional.empty();
  }

  /** The input that may hold a key several times. */
  OptionalInt repeating() {
    return join().map(Pairing.Joined::repeating).orElse(OptionalInt.empty());
  }

  boolean checksKeys() {
    return contract.job().spec().pairing() instanceof Pairing.Checked;
  }

  boolean splitByRows() {
    return task() instanceof Task.Stats stats && stats.analysis().split() == Split.ROWS;
  }

  /** The minimum count where the protocol enforces one, whatever the file says. */
  OptionalInt minimum() {
    if (contract.protocol().query().minimum().isPresent()) {
      return contract.protocol().query().minimum();
    }
    return join().isPresent()
        ? OptionalInt.of(join().orElseThrow().minCount())
        : OptionalInt.empty();
  }

  /** The most rows that the result can rest on. */
  long mostRows() {
    IntStream rows = inputs().stream().mapToInt(input -> input.declared().rows());
    if (repeating().isPresent()) {
      return inputs().get(repeating().getAsInt()).declared().rows();
    }
    return splitByRows() ? rows.asLongStream().sum() : rows.min().orElseThrow();
  }

  /** The fewest, which is less where rows are matched, dropped, padded or without weight. */
  long fewestRows() {
    boolean filtered =
        !contract.protocol().query().summary().input().all(Relation.Filter.class).isEmpty();
    boolean varies = filtered || rowsVary();
    return varies ? Math.min(mostRows(), minimum().orElse(1)) : mostRows();
  }

  /** An input's columns, with a category as its levels but the first. */
  static int terms(JobInput input) {
    Declaration declared = input.declared();
    return declared.columns().size() - declared.categories().size() - (declared.presence() ? 1 : 0);
  }

  /** The columns of the joint table. */
  int terms() {
    return splitByRows()
        ? terms(inputs().get(0))
        : inputs().stream().mapToInt(JobFacts::terms).sum();
  }

  /**
   * The expression, on the inputs as they are declared or, after a join or drops, on so many rows.
   */
  Exposure exposure(Task.Compute compute, long usedRows) {
    List<Declaration> tables = new ArrayList<>();
    for (JobInput input : inputs()) {
      List<Column> columns = Collections.nCopies(terms(input), Declaration.INDICATOR);
      tables.add(new Declaration(input.name(), rows(input, usedRows), columns, List.of()));
    }
    return new Exposure(compute.expression(), tables, compute.known());
  }

  int rows(JobInput input, long usedRows) {
    return rowsVary() ? Math.toIntExact(usedRows) : input.declared().rows();
  }

  /** Such as "a, b and c". */
  static String list(Collection<String> names) {
    List<String> all = List.copyOf(names);
    int last = all.size() - 1;
    return last < 1
        ? String.join("", all)
        : String.join(", ", all.subList(0, last)) + " and " + all.get(last);
  }

  /** Such as "1 row" or "5,000 rows". */
  static String count(long count, String noun) {
    return String.format(Locale.ROOT, "%,d %s%s", count, noun, count == 1 ? "" : "s");
  }
}

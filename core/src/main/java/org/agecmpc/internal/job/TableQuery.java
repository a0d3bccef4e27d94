package org.agecmpc.internal.job;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.agecmpc.Options;
import org.agecmpc.internal.coded.expression.Economy;
import org.agecmpc.internal.dataset.HeldDataset;
import org.agecmpc.internal.dataset.KeptTables;
import org.agecmpc.internal.dataset.Privacy;
import org.agecmpc.internal.dataset.StoredRows;
import org.agecmpc.internal.mpc.Basis;
import org.agecmpc.internal.mpc.Evaluator;
import org.agecmpc.internal.mpc.KeyShares;
import org.agecmpc.internal.mpc.Noising;
import org.agecmpc.internal.mpc.Residues;
import org.agecmpc.internal.mpc.Shuffle;
import org.agecmpc.internal.mpc.StoredShares;
import org.agecmpc.internal.mpc.Transcript;
import org.agecmpc.internal.party.Context;
import org.agecmpc.internal.query.Cost;
import org.agecmpc.internal.query.Noise;
import org.agecmpc.internal.query.Relation;
import org.agecmpc.internal.query.Summary;
import org.agecmpc.internal.query.WorkerPart;
import org.agecmpc.internal.relation.Spills;
import org.agecmpc.internal.sql.Catalog;
import org.agecmpc.internal.sql.TablePlan;
import org.agecmpc.internal.sql.TableRead;

/** A task on tables, whose tree scans the stored columns and keys as they are. */
public final class TableQuery implements StoredQuery {
  private final Catalog catalog;
  private final TablePlan plan;
  private final Minimums minimums;
  private final WholeShareProtocol protocol;
  private final Basis basis;

  /** Lowers the task of a question. */
  public TableQuery(
      Task.OnTables task, Question question, List<StoredInput> inputs, Options options) {
    int asked = question.minCount().orElse(Options.defaults().minCount());
    List<Catalog.Table> tables = new ArrayList<>();
    for (StoredInput input : inputs) {
      tables.add(
          new Catalog.Table(
              question.inputs().get(tables.size()).name(),
              input.schema(),
              input.rows(),
              input.people(),
              task.epsilon().isPresent() ? input.privacy() : Privacy.NONE));
    }
    int people = inputs.stream().mapToInt(StoredInput::people).reduce(asked, Math::max);
    this.minimums = new Minimums(people, people);
    this.catalog = new Catalog(tables, asked, options.z());
    this.plan = task.plan(catalog);
    if (joins()) {
      Shuffle.requireZ("a query that joins, groups or counts by a key", options.z());
    }
    JobSpec job =
        new JobSpec(
            plan.query().scans().stream().map(Relation.Scan::upload).toList(),
            task,
            new Pairing.ByPosition(),
            options.withMinCount(people),
            Economy.OWN_COLUMNS);
    this.protocol =
        new WholeShareProtocol(
            job,
            new Lowered(plan.query(), (input, table) -> table, plan.finish()),
            JobSpec.wholeShareCode(options));
    this.basis = new Basis(options.z(), protocol.plan().points());
  }

  private boolean joins() {
    return !plan.query().summary().tagged().isEmpty();
  }

  /** What some workers keep its tags under, for these versions of its tables. */
  public String nameOfTags(List<String> versions, int[] members) {
    return new TagLineage(plan, versions).name(members);
  }

  public Catalog catalog() {
    return catalog;
  }

  /** In sentences, whom its noise hides and how wide its intervals are; none if it is exact. */
  public List<String> noise() {
    return plan.noise();
  }

  /** Whether only its noise stands in for some minimum count that an exact query would hold. */
  public boolean skipsMinimums() {
    return plan.query().summary() instanceof Summary.Tabulation table
        && table.noise().filter(Noise::skipsMinimums).isPresent();
  }

  /** What each scan takes of its table. */
  public List<TableRead> reads() {
    return plan.reads();
  }

  @Override
  public WholeShareProtocol protocol() {
    return protocol;
  }

  /** Both count people. */
  @Override
  public Minimums minimums() {
    return minimums;
  }

  @Override
  public List<String> warnings() {
    return plan.warnings();
  }

  @Override
  public Optional<Cost> costOfJoin() {
    return joins() ? Optional.of(Cost.ofTags(plan.query(), basis)) : Optional.empty();
  }

  @Override
  public long workerMemory(long room) {
    return StoredRows.WIDENING_BYTES + protocol.workerMemory(room);
  }

  @Override
  public void work(
      Context context,
      List<HeldDataset> datasets,
      KeptTables kept,
      Path scratch,
      long room,
      Transcript transcript) {
    if (!noise().isEmpty()) {
      throw new IllegalStateException("noise is drawn only with a book that pays for it");
    }
    work(context, datasets, kept, scratch, room, transcript, NoiseBook.NONE);
  }

  /** The same for any task. One with noise gives an earlier round's answer, if there is one. */
  public void work(
      Context context,
      List<HeldDataset> datasets,
      KeptTables kept,
      Path scratch,
      long room,
      Transcript transcript,
      NoiseBook book) {
    Evaluator evaluator = new Evaluator(context, basis, transcript);
    Supplier<WorkerPart> part = () -> part(context, evaluator, datasets, kept, scratch, room);
    if (!(plan.query().summary() instanceof Summary.Tabulation table) || table.noise().isEmpty()) {
      part.get().run(plan.query());
      return;
    }
    Optional<NoiseBook.Earlier> earlier = book.earlier();
    Residues answer;
    if (earlier.isPresent()) {
      answer =
          Noising.recall(
              evaluator,
              earlier.get().holders(),
              earlier.get().shares(),
              table.figures().groups(),
              table.figures().quantities().size());
    } else {
      answer = part.get().tabulate(table);
      book.keep(Noising.toBytes(answer));
    }
    WorkerPart.release(evaluator, table, answer);
  }

  /** The disk that the tags of a join's rows take would tell what noise hides: how many match. */
  private boolean keepsTags() {
    return noise().isEmpty()
        || plan.query().summary().tagged().stream()
            .flatMap(Relation::all)
            .noneMatch(node -> node instanceof Relation.KeyJoin || node instanceof Relation.PerKey);
  }

  private WorkerPart part(
      Context context,
      Evaluator evaluator,
      List<HeldDataset> datasets,
      KeptTables kept,
      Path scratch,
      long room) {
    List<StoredShares> scans = new ArrayList<>();
    List<KeyShares> keys = new ArrayList<>();
    WorkerPart.Notes notes = new WorkerPart.Notes(Optional.empty(), none -> {});
    try (Spills spills = new Spills(basis, scratch)) {
      StoredRows rows = new StoredRows(evaluator, context.entropy(), datasets, kept, spills);
      if (joins()) {
        // Tags show every worker which keys are equal, and one of them may tell the master.
        context.beforeFirstRelease();
        String name =
            nameOfTags(datasets.stream().map(HeldDataset::version).toList(), context.members());
        if (keepsTags()) {
          notes = new WorkerPart.Notes(rows.recall(name), bytes -> rows.note(name, bytes));
        }
      }
      for (TableRead read : plan.reads()) {
        scans.add(rows.columns(read.table(), read.columns()));
        read.keys().forEach(key -> keys.add(datasets.get(read.table()).key(key)));
      }
    }
    return new WorkerPart(evaluator, protocol.plan().code(), scans, keys, scratch, room, notes);
  }
}

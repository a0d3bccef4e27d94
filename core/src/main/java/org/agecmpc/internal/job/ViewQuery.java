package org.agecmpc.internal.job;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.agecmpc.BadInputException;
import org.agecmpc.Options;
import org.agecmpc.internal.coded.code.Code;
import org.agecmpc.internal.dataset.DatasetKey;
import org.agecmpc.internal.dataset.HeldDataset;
import org.agecmpc.internal.dataset.KeptTables;
import org.agecmpc.internal.dataset.StoredRows;
import org.agecmpc.internal.dataset.View;
import org.agecmpc.internal.matrix.Demand;
import org.agecmpc.internal.matrix.Execution;
import org.agecmpc.internal.matrix.StoredModel;
import org.agecmpc.internal.message.Setting;
import org.agecmpc.internal.mpc.Basis;
import org.agecmpc.internal.mpc.CodedProducts;
import org.agecmpc.internal.mpc.Evaluator;
import org.agecmpc.internal.mpc.StoredShares;
import org.agecmpc.internal.mpc.Traffic;
import org.agecmpc.internal.mpc.Transcript;
import org.agecmpc.internal.party.Context;
import org.agecmpc.internal.party.Narrowed;
import org.agecmpc.internal.query.Bounds;
import org.agecmpc.internal.query.Cost;
import org.agecmpc.internal.query.Heap;
import org.agecmpc.internal.query.Relation;
import org.agecmpc.internal.query.Summary;
import org.agecmpc.internal.query.WorkerPart;
import org.agecmpc.internal.relation.InnerJoin;
import org.agecmpc.internal.relation.Spills;

/** Statistics or an expression of data sets that are side by side, joined or stacked. */
final class ViewQuery implements StoredQuery {

  private final List<StoredInput> inputs;
  private final List<Integer> keys = new ArrayList<>();
  private final Optional<InnerJoin> join;
  private final Minimums minimums;
  private final List<View> views;
  private final WholeShareProtocol protocol;

  ViewQuery(Question question, List<StoredInput> inputs, Options options) {
    this.inputs = List.copyOf(inputs);
    for (int at = 0; question.joins() && at < inputs.size(); at++) {
      keys.add(question.inputs().get(at).keyIn(inputs.get(at).schema()));
    }
    OptionalInt repeating = repeating(question);
    int repeats = repeating.isPresent() ? key(repeating.getAsInt()).mostRows() : 1;
    this.minimums = Minimums.of(question, inputs, keys, repeating, repeats);
    // One more shuffle hides which rows share a key, from every later question too.
    this.join =
        !question.joins()
            ? Optional.empty()
            : Optional.of(
                question.checksKeys()
                    ? checkOfKeys(repeating)
                    : new InnerJoin(
                        repeating,
                        minimums.keys(),
                        repeating.isPresent(),
                        JobLowering.MISSPELLED,
                        repeats));
    QuestionLowering lowering =
        new QuestionLowering(
            question, inputs, minimums, join, options.withMinCount(minimums.rows()));
    this.views = lowering.views;
    this.protocol =
        new WholeShareProtocol(lowering.job, lowering.lowered, JobSpec.wholeShareCode(options));
  }

  private DatasetKey key(int input) {
    return inputs.get(input).schema().keys().get(keys.get(input));
  }

  private OptionalInt repeating(Question question) {
    OptionalInt repeating = OptionalInt.empty();
    for (int at = 0; at < keys.size(); at++) {
      String name = question.inputs().get(at).name();
      if (key(at).comparison() != key(0).comparison()
          || key(at).columns().size() != key(0).columns().size()) {
        throw new BadInputException(
            "the keys of %s and %s have other numbers of columns, or are compared by other rules, so no row would match; their owners must publish them alike"
                .formatted(question.inputs().get(0).name(), name));
      }
      if (key(at).repeats() && (repeating.isPresent() || !question.inputs().get(at).repeats())) {
        throw new BadInputException(
            name
                + " holds a key more than once; a join takes one such input, which "
                + Setting.REPEATS
                + " must name");
      }
      repeating = key(at).repeats() ? OptionalInt.of(at) : repeating;
    }
    return repeating;
  }

  /** All rows must match, which a join with their number as its minimum checks. */
  private InnerJoin checkOfKeys(OptionalInt repeating) {
    int rows = inputs.get(0).rows();
    if (repeating.isPresent()
        || inputs.stream().anyMatch(input -> input.rows() != rows || input.schema().padded())) {
      throw new BadInputException(
          Setting.KEY
              + " needs data sets with the same known number of rows, and unique keys; match these with "
              + Setting.JOIN);
    }
    return new InnerJoin(
        repeating,
        Math.max(rows, minimums.keys()),
        false,
        "to use the rows that all inputs have, pass " + Setting.JOIN);
  }

  @Override
  public WholeShareProtocol protocol() {
    return protocol;
  }

  @Override
  public Minimums minimums() {
    return minimums;
  }

  /** The join of all columns that workers make once, if there is one. */
  private Optional<Relation.Join> wholeJoin() {
    return join.map(
        rules ->
            new Relation.Join(
                IntStream.range(0, inputs.size())
                    .mapToObj(
                        at ->
                            new Relation.Scan(
                                at,
                                inputs.get(at).schema().upload(inputs.get(at).rows()),
                                inputs.get(at).schema().schema()))
                    .toList(),
                rules));
  }

  /** The primes of the data set that has the most. */
  private Basis widest() {
    Code code = protocol.plan().code();
    return new Basis(
        code.table().z(),
        inputs.stream()
            .map(input -> new StoringProtocol(input.schema(), 1, code).plan().points())
            .max(Comparator.comparingInt(List::size))
            .orElseThrow());
  }

  @Override
  public Optional<Cost> costOfJoin() {
    return wholeJoin()
        .map(whole -> Cost.ofJoin(new Traffic(widest()), whole, Bounds.mostRows(whole)));
  }

  @Override
  public long workerMemory(long room) {
    long joining =
        wholeJoin().map(whole -> Heap.ofJoin(whole, widest(), Bounds.mostRows(whole))).orElse(0L);
    return StoredRows.WIDENING_BYTES + Math.max(joining, protocol.workerMemory(room));
  }

  @Override
  public void work(
      Context context,
      List<HeldDataset> datasets,
      KeptTables kept,
      Path scratch,
      long room,
      Transcript transcript) {
    Evaluator evaluator =
        new Evaluator(
            Narrowed.toCommittee(context, protocol.basis().z()), protocol.basis(), transcript);
    List<StoredShares> tables = new ArrayList<>();
    try (Spills spills = new Spills(protocol.basis(), scratch)) {
      StoredRows rows = new StoredRows(evaluator, context.entropy(), datasets, kept, spills);
      if (join.isPresent()) {
        // Tags show every worker how many keys match, and one of them may tell the master.
        context.beforeFirstRelease();
        rows.join(join.orElseThrow(), keys);
      }
      if (protocol.query().summary() instanceof Summary.Stepwise steps) {
        evaluate(steps, context, evaluator, rows, datasets, spills, room);
        return;
      }
      views.forEach(view -> tables.add(rows.read(tables.size(), view)));
    }
    new WorkerPart(evaluator, protocol.plan().code(), tables, List.of(), scratch, room)
        .run(protocol.query());
  }

  /** Each table gets only the primes that its own part of the expression takes. */
  private void evaluate(
      Summary.Stepwise steps,
      Context round,
      Evaluator evaluator,
      StoredRows rows,
      List<HeldDataset> datasets,
      Spills spills,
      long room) {
    Demand demand = new Demand(steps.program(), evaluator.basis().z());
    List<StoredShares> tables = new ArrayList<>();
    Map<Integer, CodedProducts.Held> models = new HashMap<>();
    for (int at = 0; at < inputs.size(); at++) {
      Optional<StoredModel> model = inputs.get(at).model();
      if (model.isPresent()) {
        tables.add(datasets.get(at).cells());
        models.put(at, new CodedProducts.Held(model.get().matrix(), tables.get(at)));
      } else {
        tables.add(
            rows.read(at, views.get(at), evaluator.basis().covering(demand.ofInput(at)).primes()));
      }
    }
    new Execution(
            evaluator,
            steps.program(tables.get(0).rows()),
            tables,
            new CodedProducts(round, models),
            spills,
            room)
        .run();
  }
}

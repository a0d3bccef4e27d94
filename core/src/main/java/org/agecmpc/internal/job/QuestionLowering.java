package org.agecmpc.internal.job;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.agecmpc.BadInputException;
import org.agecmpc.Options;
import org.agecmpc.Split;
import org.agecmpc.internal.coded.expression.Economy;
import org.agecmpc.internal.dataset.DatasetColumn;
import org.agecmpc.internal.dataset.DatasetInput;
import org.agecmpc.internal.dataset.DatasetSchema;
import org.agecmpc.internal.dataset.View;
import org.agecmpc.internal.matrix.Operand;
import org.agecmpc.internal.message.Setting;
import org.agecmpc.internal.mpc.Fact;
import org.agecmpc.internal.query.Relation;
import org.agecmpc.internal.query.Release;
import org.agecmpc.internal.query.Summary;
import org.agecmpc.internal.relation.InnerJoin;
import org.agecmpc.internal.relation.Scalar;
import org.agecmpc.internal.stats.Analysis;
import org.agecmpc.internal.stats.Contrasts;
import org.agecmpc.internal.table.Attribute;
import org.agecmpc.internal.table.Schema;
import org.agecmpc.internal.table.Type;
import org.agecmpc.internal.table.plain.CellText;
import org.agecmpc.internal.table.plain.Column;
import org.agecmpc.internal.table.plain.Declaration;

/** Lowers a question to the tree that gives what the same command gives on the owners' files. */
final class QuestionLowering {
  private static final Attribute FLAG = new Attribute("(known)", new Type.Bool());

  final List<View> views;
  final JobSpec job;
  final Lowered lowered;

  private final Question question;
  private final List<StoredInput> inputs;
  private final Optional<InnerJoin> join;

  QuestionLowering(
      Question question,
      List<StoredInput> inputs,
      Minimums minimums,
      Optional<InnerJoin> join,
      Options options) {
    this.question = question;
    this.inputs = inputs;
    this.join = join;
    List<View> chosen = views();
    Pairing pairing =
        join.<Pairing>map(rules -> new Pairing.Joined(rules.repeating(), rules.minimum()))
            .orElse(new Pairing.ByPosition());
    if (question.task() instanceof Task.Stats stats) {
      views = stats.splitsByRows() ? View.united(chosen) : chosen;
      Analysis analysis = settled(stats.analysis(), minimums.rows());
      job =
          new JobSpec(
              declarations(), new Task.Stats(analysis), pairing, options, Economy.OWN_COLUMNS);
      StatsLowering statistics = new StatsLowering(job, analysis, this::usedRows);
      lowered = statistics.lower();
      requireTypes(statistics.table());
    } else {
      views = chosen.stream().map(View::ofTerms).toList();
      job = new JobSpec(declarations(), question.task(), pairing, options, Economy.OWN_COLUMNS);
      lowered = expression((Task.Compute) question.task());
    }
  }

  /** A group is a category, and a category must be some input's column. */
  private List<View> views() {
    List<String> groups =
        question.task() instanceof Task.Stats stats ? stats.analysis().by() : List.of();
    List<String> all =
        inputs.stream()
            .flatMap(input -> input.schema().columns().stream())
            .map(DatasetColumn::name)
            .distinct()
            .toList();
    Set<String> known = all.stream().map(DatasetInput::fold).collect(Collectors.toSet());
    List<View> chosen = new ArrayList<>();
    for (DatasetInput one : question.inputs()) {
      for (String column :
          Stream.concat(one.categories().stream(), one.missingIn().keySet().stream()).toList()) {
        if (!known.contains(DatasetInput.fold(column))) {
          throw new BadInputException(
              "there is no column \"%s\" to take levels from; the columns are %s"
                  .formatted(column, String.join(", ", all)));
        }
      }
      List<String> categories = Stream.concat(one.categories().stream(), groups.stream()).toList();
      chosen.add(
          View.of(
              inputs.get(chosen.size()).schema(),
              new DatasetInput(
                  one.name(),
                  one.dataset(),
                  one.columns(),
                  categories,
                  one.key(),
                  one.repeats(),
                  one.missing(),
                  one.missingIn())));
    }
    return chosen;
  }

  private List<Declaration> declarations() {
    return IntStream.range(0, views.size())
        .mapToObj(at -> views.get(at).declare(inputs.get(at).rows()))
        .toList();
  }

  /** With the minimum that holds, and a yes/no target's 1 called as its owner calls it. */
  private Analysis settled(Analysis asked, int minimum) {
    Analysis analysis = asked.withMinCount(minimum);
    if (asked.kind() != Analysis.Kind.LOGISTIC
        || !asked.contrasts().event().isEmpty()
        || asked.contrasts().references().keySet().stream()
            .anyMatch(asked.target()::equalsIgnoreCase)) {
      return analysis;
    }
    return inputs.stream()
        .flatMap(input -> input.schema().columns().stream())
        .filter(
            column ->
                column.type() instanceof Type.Bool
                    && column.name().equalsIgnoreCase(asked.target()))
        .map(column -> column.words().get(1))
        .filter(word -> CellText.number(word) == null)
        .findFirst()
        .map(word -> analysis.with(new Contrasts(asked.contrasts().references(), word)))
        .orElse(analysis);
  }

  private boolean isMasked(int input) {
    return join.isEmpty() && inputs.get(input).schema().isMasked();
  }

  private Relation.Scan scan(int input, Schema values) {
    Schema schema =
        Schema.beside(
            List.of(values, new Schema(Collections.nCopies(views.get(input).flags(), FLAG))));
    List<Column> shape =
        Collections.nCopies(schema.width() + (isMasked(input) ? 1 : 0), Declaration.INDICATOR);
    Declaration own = job.inputs().get(input);
    return new Relation.Scan(
        input,
        new Declaration(own.name(), own.rows(), shape, List.of(), isMasked(input), List.of()),
        schema,
        true);
  }

  private Relation paired(List<Relation.Scan> scans) {
    if (join.isPresent()) {
      return new Relation.Join(scans, join.orElseThrow());
    }
    for (Relation.Scan scan : scans) {
      if (isMasked(scan.input()) && (scans.size() > 1 || question.task() instanceof Task.Compute)) {
        throw new BadInputException(
            scan.upload().name()
                + " is padded, so its rows have no known positions; match them with "
                + Setting.JOIN);
      }
    }
    return new Relation.Beside(scans, false);
  }

  /** Gaps are a mask after the join, so that one join serves every choice of columns. */
  private Relation usedRows(JointTable table) {
    List<Relation.Scan> scans =
        IntStream.range(0, views.size()).mapToObj(input -> scan(input, table.part(input))).toList();
    Relation rows = table.split() == Split.ROWS ? new Relation.Union(scans) : paired(scans);
    List<Attribute> all = rows.schema().attributes();
    List<Scalar> values = new ArrayList<>();
    for (int at = 0; at < all.size(); at++) {
      if (all.get(at).equals(FLAG)) {
        rows = new Relation.Filter(rows, new Scalar.Cell(at));
      } else {
        values.add(new Scalar.Cell(at));
      }
    }
    return values.size() == all.size() ? rows : new Relation.Project(rows, values);
  }

  /** What an owner checks for one job must here follow from the types. */
  private void requireTypes(JointTable table) {
    Summary summary = lowered.query().summary();
    if (summary instanceof Summary.ModelFit fit) {
      require(
          table,
          fit.model().target(),
          column ->
              !column.negative()
                  && !column.rounded()
                  && column.type().scale() == 0
                  && column.type().bound().compareTo(BigInteger.ONE) <= 0,
          "the target \"%s\" was not published as yes/no; a logistic fit needs a boolean, or a category with two levels");
    } else if (summary instanceof Summary.SumsOfProducts sums && sums.weight().isPresent()) {
      require(
          table,
          sums.weight().getAsInt(),
          column -> !column.negative(),
          "the weights \"%s\" were published as numbers that may be negative; weights must be zero or more");
    }
  }

  private void require(
      JointTable table, int column, Predicate<DatasetColumn> suits, String otherwise) {
    for (int input = 0; input < views.size(); input++) {
      OptionalInt place = table.placeIn(input, column);
      if (place.isPresent() && !suits.test(views.get(input).stored(place.getAsInt()))) {
        throw new BadInputException(otherwise.replace("%s", table.schema().name(column)));
      }
    }
  }

  private Lowered expression(Task.Compute compute) {
    boolean drops = views.stream().anyMatch(view -> view.flags() > 0);
    if (drops && join.isEmpty() && !JobLowering.isOneProduct(job, compute)) {
      throw new BadInputException(
          "without a join, only A'*B can leave out the rows that have gaps; add "
              + Setting.JOIN
              + ", choose other columns, or read gaps as 0 with "
              + Setting.MISSING.to("zero"));
    }
    List<Relation.Scan> scans = new ArrayList<>();
    for (Declaration table : job.inputs()) {
      List<String> names =
          table.columnNames().isEmpty()
              ? Collections.nCopies(table.columns().size(), "")
              : table.columnNames();
      scans.add(new Relation.Scan(scans.size(), table, JointTable.schemaOf(table, names), true));
    }
    Relation rows = paired(scans);
    if (join.isPresent() && JobLowering.showsRows(rows, compute) && question.checksKeys()) {
      throw new BadInputException(
          "on data sets, "
              + Setting.KEY
              + " gives rows in a secret order, and this result has a line for each; accept that with "
              + Setting.JOIN
              + ", or leave it out");
    }
    Summary summary;
    if (compute.isPolynomial()
        && !drops
        && inputs.stream().allMatch(input -> input.model().isEmpty())) {
      Summary.MatrixProduct product =
          new Summary.MatrixProduct(
              rows, compute.expression(), compute.known(), Economy.OWN_COLUMNS, Fact.RESULT);
      product.circuit().requireNamesInOrder();
      summary = product;
    } else {
      List<Operand> operands =
          IntStream.range(0, views.size())
              .mapToObj(
                  at ->
                      new Operand(
                          job.inputs().get(at), views.get(at).flags(), inputs.get(at).model()))
              .toList();
      Summary.Stepwise steps =
          new Summary.Stepwise(rows, compute.expression(), compute.known(), operands);
      ModelRoom.require(steps, at -> DatasetSchema.isOwnTable(inputs.get(at).schema().name()));
      summary = steps;
    }
    return new Lowered(
        new Release(summary, OptionalInt.empty()),
        (input, table) -> table,
        UnaryOperator.identity());
  }
}

package org.agecmpc.internal.job;

import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.agecmpc.BadInputException;
import org.agecmpc.Split;
import org.agecmpc.internal.model.Model;
import org.agecmpc.internal.query.Bounds;
import org.agecmpc.internal.query.MasterPart;
import org.agecmpc.internal.query.Relation;
import org.agecmpc.internal.query.Release;
import org.agecmpc.internal.query.Summary;
import org.agecmpc.internal.relation.Scalar;
import org.agecmpc.internal.stats.Analysis;
import org.agecmpc.internal.stats.Design;
import org.agecmpc.internal.stats.Gram;
import org.agecmpc.internal.stats.Moments;
import org.agecmpc.internal.stats.Terms;
import org.agecmpc.internal.table.Attribute;
import org.agecmpc.internal.table.Schema;
import org.agecmpc.internal.table.Type;
import org.agecmpc.internal.table.plain.Declaration;
import org.jspecify.annotations.Nullable;

/** Lowers the statistics that have a minimum count, or refuses what their declarations rule out. */
final class StatsLowering {
  /** The most columns of sums of products, since every worker holds their matrix in all primes. */
  static final int MAX_TERMS = 3000;

  private final JobSpec job;
  private final Analysis analysis;
  private final JointTable table;
  private final Schema schema;
  private final @Nullable Function<JointTable, Relation> stored;

  /**
   * Checks the analysis against the tables.
   *
   * @param stored gives the used rows of data sets; null where the owners upload for this job
   */
  StatsLowering(JobSpec job, Analysis analysis, @Nullable Function<JointTable, Relation> stored) {
    this.stored = stored;
    this.job = job;
    this.analysis = analysis;
    if (!analysis.weights().isEmpty() && analysis.kind() == Analysis.Kind.TABLE) {
      throw new BadInputException("a table counts rows, and takes no weights; leave them out");
    }
    if (!analysis.weights().isEmpty() && analysis.kind() == Analysis.Kind.LOGISTIC) {
      throw new BadInputException("a logistic fit takes no weights; leave them out");
    }
    boolean joined = job.pairing() instanceof Pairing.Joined;
    if (joined && analysis.split() == Split.ROWS) {
      throw new BadInputException(
          "a join matches the rows of a split by columns; with a split by rows, leave it out");
    }
    this.table = new JointTable(job.inputs(), analysis.split(), joined);
    this.schema = table.schema();
  }

  Lowered lower() {
    return switch (analysis.kind()) {
      case TABLE -> groups();
      case LOGISTIC -> logistic();
      case COVARIANCE, CORRELATION, REGRESS -> moments();
    };
  }

  private Release release(Summary summary) {
    return new Release(summary, OptionalInt.of(analysis.minCount()));
  }

  private Relation.Scan scan(int input) {
    return new Relation.Scan(input, job.inputs().get(input), table.part(input));
  }

  JointTable table() {
    return table;
  }

  private Relation rows() {
    return stored == null ? rows(this::scan) : stored.apply(table);
  }

  private Relation rows(IntFunction<Relation.Scan> scan) {
    List<Relation.Scan> scans = IntStream.range(0, job.inputs().size()).mapToObj(scan).toList();
    return analysis.split() == Split.ROWS
        ? new Relation.Union(scans)
        : JobLowering.paired(job, scans, false);
  }

  private Lowered groups() {
    GroupLayout layout = new GroupLayout(table, analysis.by());
    return new Lowered(
        release(layout.aggregate(rows())),
        (input, own) -> own,
        groups -> layout.table((MasterPart.Groups) groups));
  }

  private Lowered logistic() {
    Relation rows = rows();
    Design design =
        new Terms(job.inputs(), analysis).design(analysis.target(), analysis.intercept());
    Model model = new Model(schema, Bounds.rowLimit(rows), design, analysis);
    return new Lowered(
        release(new Summary.ModelFit(rows, model)),
        new YesNoTarget(table, model.target()),
        UnaryOperator.identity());
  }

  /** The sums are of all columns but the weights and each category's first level. */
  private Lowered moments() {
    OptionalInt weight = weight();
    Set<Integer> left = new HashSet<>();
    weight.ifPresent(left::add);
    Arrays.stream(schema.categories()).forEach(category -> left.add(schema.values(category)[0]));
    List<Integer> columns =
        IntStream.range(0, schema.width())
            .boxed()
            .filter(column -> !left.contains(column))
            .toList();
    Relation rows = weight.isPresent() ? withWeight(weight.getAsInt()) : rows();
    Terms terms = new Terms(job.inputs(), analysis);
    if (analysis.kind() == Analysis.Kind.REGRESS) {
      terms.design(analysis.target(), analysis.intercept());
      int most = (int) Math.min(Integer.MAX_VALUE, Bounds.rowLimit(rows));
      Declaration model =
          new Declaration(
              "model", most, Collections.nCopies(columns.size(), Declaration.INDICATOR), List.of());
      Gram.requireSolvable(List.of(model), Split.COLUMNS, analysis.intercept(), analysis.ridge());
    }
    if (columns.isEmpty() || columns.size() > MAX_TERMS) {
      throw new BadInputException(
          "these statistics take from 1 to %s columns, with one for each level but a category's first, not %s; choose other columns"
              .formatted(MAX_TERMS, columns.size()));
    }
    return new Lowered(
        release(new Summary.SumsOfProducts(rows, columns, weight)),
        (input, own) -> {
          OptionalInt place = weight.isPresent() ? table.placeIn(input, weight.getAsInt()) : weight;
          return place.isPresent()
              ? new WeightedTable(job.inputs().get(input), place.getAsInt(), own)
              : own;
        },
        released -> {
          MasterPart.GramMatrix gram = (MasterPart.GramMatrix) released;
          return new Moments(gram.sums(), gram.rows(), terms);
        });
  }

  /** The column of the weights. */
  private OptionalInt weight() {
    if (analysis.weights().isEmpty()) {
      return OptionalInt.empty();
    }
    int attribute = table.find(analysis.weights(), "the weight");
    if (schema.get(attribute).type() instanceof Type.Level) {
      throw new BadInputException(
          "the weights \"" + analysis.weights() + "\" must be numbers, not levels");
    }
    return OptionalInt.of(schema.values(attribute)[0]);
  }

  /** The rows whose weight is above zero. Owners who upload for this job flag those. */
  private Relation withWeight(int column) {
    if (stored != null) {
      Scalar weight = new Scalar.Cell(table.find(analysis.weights(), "the weight"));
      return new Relation.Filter(
          rows(), Scalar.Computed.of(weight.columns(rows().schema()).get(0).reaches(1)));
    }
    Relation flagged =
        rows(
            input ->
                table.placeIn(input, column).isEmpty()
                    ? scan(input)
                    : new Relation.Scan(
                        input,
                        WeightedTable.declare(job.inputs().get(input)),
                        Schema.beside(
                            List.of(table.part(input), new Schema(List.of(WeightedTable.FLAG))))));
    List<Attribute> all = flagged.schema().attributes();
    int flag = all.indexOf(WeightedTable.FLAG);
    List<Scalar> others =
        IntStream.range(0, all.size())
            .filter(at -> at != flag)
            .<Scalar>mapToObj(Scalar.Cell::new)
            .toList();
    return new Relation.Project(new Relation.Filter(flagged, new Scalar.Cell(flag)), others);
  }
}

package org.agecmpc.internal.query;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Function;
import java.util.stream.Stream;
import org.agecmpc.Matrix;
import org.agecmpc.internal.coded.expression.Circuit;
import org.agecmpc.internal.coded.expression.Economy;
import org.agecmpc.internal.fit.FitPlan;
import org.agecmpc.internal.matrix.Operand;
import org.agecmpc.internal.matrix.Program;
import org.agecmpc.internal.model.Model;
import org.agecmpc.internal.mpc.Evaluator;
import org.agecmpc.internal.mpc.Fact;
import org.agecmpc.internal.mpc.Triangle;
import org.agecmpc.internal.relation.CrossProducts;
import org.agecmpc.internal.relation.Grouping;
import org.agecmpc.internal.relation.Scalar;
import org.agecmpc.internal.relation.Tally;
import org.agecmpc.internal.survival.CurveDesign;
import org.agecmpc.internal.survival.CurveRound;
import org.agecmpc.internal.table.Schema;
import org.agecmpc.internal.table.plain.Declaration;

/** A node that gives what the master is to learn of a table. Only a {@link Release} takes one. */
public sealed interface Summary {
  Relation input();

  /** The most gradients and Hessians that a round releases, which is 0 but for a fit. */
  default int maxIterations() {
    return this instanceof ModelFit fit
        ? fit.model().maxIterations()
        : this instanceof CohortFit fit ? fit.plan().maxIterations() : 0;
  }

  /** The nodes that open tags, each after those that it is made from. */
  default List<Relation.Tagged> tagged() {
    List<Relation.Tagged> all = new ArrayList<>();
    addTagged(input(), all);
    return all;
  }

  /** Whether the master is told if a key has more rows than its schema states. */
  default boolean checksRepeats() {
    return !tagged().isEmpty();
  }

  private static void addTagged(Relation node, List<Relation.Tagged> all) {
    node.inputs().forEach(input -> addTagged(input, all));
    if (node instanceof Relation.Tagged tagged) {
      all.add(tagged);
    }
  }

  /**
   * Some figures of each group, each under thresholds of its own.
   *
   * @param reordered the input again for each key that is counted, unless it has that key's order
   */
  record Tabulation(
      Relation input, Figures figures, List<Relation.Tagged> reordered, Optional<Noise> noise)
      implements Summary {
    /** One that is exact. */
    public Tabulation(Relation input, Figures figures, List<Relation.Tagged> reordered) {
      this(input, figures, reordered, Optional.empty());
    }

    /** With noise, the bounds on keys allow for every upload, so no verdict is due. */
    @Override
    public boolean checksRepeats() {
      return noise.isEmpty() && !tagged().isEmpty();
    }

    @Override
    public List<Relation.Tagged> tagged() {
      return Stream.concat(Summary.super.tagged().stream(), reordered.stream()).toList();
    }
  }

  /** Sums over the rows, which an owner of rows can form for its own. */
  sealed interface Sums extends Summary {
    /** The table whose batches the tally takes. */
    default Relation summed() {
      return input();
    }

    Tally start(Evaluator evaluator);

    /** The length of the tally's counts. */
    int counts();

    /** The length of its sums. */
    int sums();

    /** The most that one row adds to a sum's absolute value. */
    BigInteger rowBound();

    /** The most columns that a batch grows to. */
    int width();
  }

  /**
   * The count and some measures of each combination of levels.
   *
   * @param by attributes that hold levels; the last one's changes fastest
   */
  record Aggregate(Relation input, List<Integer> by, List<Measure> measures) implements Sums {
    public Aggregate {
      by = List.copyOf(by);
      measures = List.copyOf(measures);
    }

    /** What is summed in each group, once each, in the order in which the measures ask for it. */
    public List<Scalar> summands() {
      return measures.stream().flatMap(measure -> measure.summands().stream()).distinct().toList();
    }

    @Override
    public Relation summed() {
      return new Relation.Project(
          input, Stream.concat(by.stream().map(Scalar.Cell::new), summands().stream()).toList());
    }

    public Grouping grouping() {
      return new Grouping(summed().schema(), by.size());
    }

    @Override
    public Tally start(Evaluator evaluator) {
      return grouping().start(evaluator);
    }

    @Override
    public int counts() {
      return grouping().groups();
    }

    @Override
    public int sums() {
      return counts() * grouping().sumsPerGroup();
    }

    @Override
    public BigInteger rowBound() {
      Grouping grouping = grouping();
      return grouping.schema().bound(grouping.summed()).max(BigInteger.ONE);
    }

    @Override
    public int width() {
      return grouping().width();
    }
  }

  /**
   * The number of rows, and the matrix product [1 X]ᵀW[1 X] of some columns X.
   *
   * @param weight the column on the diagonal of W
   */
  record SumsOfProducts(Relation input, List<Integer> columns, OptionalInt weight) implements Sums {
    public SumsOfProducts {
      columns = List.copyOf(columns);
    }

    private int[] selected() {
      return columns.stream().mapToInt(Integer::intValue).toArray();
    }

    @Override
    public Tally start(Evaluator evaluator) {
      return new CrossProducts(evaluator, input.schema(), selected(), weight);
    }

    @Override
    public int counts() {
      return 1 + input.schema().levels().length;
    }

    @Override
    public int sums() {
      return 1 + Triangle.cells(width());
    }

    @Override
    public BigInteger rowBound() {
      Schema schema = input.schema();
      return schema
          .bound(selected())
          .max(BigInteger.ONE)
          .pow(2)
          .multiply(schema.bound(weight.stream().toArray()).max(BigInteger.ONE));
    }

    @Override
    public int width() {
      return 1 + columns.size();
    }
  }

  /** Survival curves at chosen times, and the log-rank test between them. */
  record Survival(Relation input, CurveDesign design) implements Summary {

    CurveRound round() {
      return new CurveRound(design);
    }
  }

  /** A model, which the master fits from the derivatives that it asks for. */
  record ModelFit(Relation input, Model model) implements Summary {}

  /** A model of a cohort. Its input has the plan's outputs, and no mask. */
  record CohortFit(Relation input, FitPlan plan) implements Summary {}

  /**
   * An expression in the scanned tables that the workers evaluate step by step on whole shares.
   *
   * @param known the public matrices, by name
   * @param operands one for each scan
   */
  record Stepwise(
      Relation input, String expression, Map<String, Matrix> known, List<Operand> operands)
      implements Summary {
    public Stepwise {
      operands = List.copyOf(operands);
      if (!(input instanceof Relation.Beside || input instanceof Relation.Join)) {
        throw new IllegalArgumentException("an expression takes tables side by side or joined");
      }
    }

    /** For as many rows as there can be. */
    public Program program() {
      return program((int) Bounds.mostRows(input));
    }

    /** After a join that matched so many rows. Without a join, each table has its own. */
    public Program program(int rows) {
      boolean joined = input instanceof Relation.Join;
      return new Program(
          expression,
          joined ? operands.stream().map(one -> one.withRows(rows)).toList() : operands,
          known,
          joined);
    }
  }

  /**
   * A matrix polynomial in the scanned tables, which the paper's coded engine evaluates.
   *
   * @param known the public matrices, by name
   * @param gives what its value is to the master
   */
  record MatrixProduct(
      Relation input, String expression, Map<String, Matrix> known, Economy economy, Fact gives)
      implements Summary {
    public MatrixProduct {
      // The coded engine reads the scans, and would pass over any other node.
      if (!(input instanceof Relation.Beside || input instanceof Relation.Join)) {
        throw new IllegalArgumentException(
            "a matrix polynomial takes tables side by side or joined");
      }
    }

    /** For as many rows as there can be. */
    public Circuit circuit() {
      return circuit((int) Bounds.mostRows(input));
    }

    /** After a join that matched so many rows. Without a join, each table has its own. */
    public Circuit circuit(int rows) {
      return circuit(
          scan ->
              input instanceof Relation.Join
                  ? new Declaration(
                      scan.upload().name(),
                      rows,
                      scan.upload().columns(),
                      scan.upload().columnNames())
                  : scan.upload());
    }

    private Circuit circuit(Function<Relation.Scan, Declaration> declare) {
      List<Declaration> tables = input.all(Relation.Scan.class).stream().map(declare).toList();
      boolean keyed = input instanceof Relation.Beside beside && beside.checksKeys();
      return Circuit.of(expression, tables, known, keyed, economy);
    }

    static long cells(Circuit circuit) {
      return (long) circuit.result().form().rows() * circuit.result().form().columns();
    }
  }
}

package org.agecmpc.internal.job;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.agecmpc.BadInputException;
import org.agecmpc.Matrix;
import org.agecmpc.internal.coded.expression.Economy;
import org.agecmpc.internal.coded.expression.Expr;
import org.agecmpc.internal.coded.expression.Parser;
import org.agecmpc.internal.matrix.Operand;
import org.agecmpc.internal.message.Setting;
import org.agecmpc.internal.mpc.Fact;
import org.agecmpc.internal.query.Bounds;
import org.agecmpc.internal.query.Relation;
import org.agecmpc.internal.query.Release;
import org.agecmpc.internal.query.Summary;
import org.agecmpc.internal.relation.InnerJoin;
import org.agecmpc.internal.stats.Analysis;
import org.agecmpc.internal.stats.Gram;
import org.agecmpc.internal.stats.Moments;
import org.agecmpc.internal.stats.Terms;
import org.agecmpc.internal.table.plain.AlikeOwners;
import org.agecmpc.internal.table.plain.Declaration;

/**
 * Lowers a job, from flags, a job file or the API, to a tree. Stored shares depend on the scans'
 * layout, and masters of earlier releases on the order of what is released, so both are fixed for
 * good.
 */
final class JobLowering {
  static final String MISSPELLED =
      "if you expected more, compare how each owner's keys are spelled and encoded (prefixes,"
          + " separators, the order of the key columns, the character set); a row that is"
          + " dropped for a missing cell matches nothing";

  private JobLowering() {}

  static Lowered of(JobSpec job) {
    if (job.task() instanceof Task.Stats stats) {
      Gram.requireUsable(stats.analysis().split(), job.options());
    } else if (job.options().minCount() > 1
        && job.inputs().stream().anyMatch(input -> !input.categories().isEmpty())) {
      throw new BadInputException(
          "an expression cannot enforce the minimum count of a level, and a level with one member shows"
              + " that row; use stats, or accept that with "
              + Setting.MIN_COUNT.to(1));
    }
    if (job.needsWholeShares() && job.options().modulus().isPresent()) {
      throw new BadInputException(
          (job.enforcesMinimum() ? "a join" : job.whatNeedsWholeShares())
              + " needs the plan's own primes; leave out "
              + Setting.MODULUS);
    }
    if (job.task() instanceof Task.Compute compute) {
      return expression(job, compute);
    }
    Analysis analysis = ((Task.Stats) job.task()).analysis();
    return job.needsWholeShares()
        ? new StatsLowering(job, analysis, null).lower()
        : codedMoments(job, analysis);
  }

  /** The owners' tables, put together as the job says. */
  static Relation paired(JobSpec job, List<Relation.Scan> scans, boolean secretOrder) {
    if (job.pairing() instanceof Pairing.Joined join) {
      String cause = AlikeOwners.advice(job.inputs()).orElse(MISSPELLED);
      return new Relation.Join(
          scans, new InnerJoin(join.repeating(), join.minCount(), secretOrder, cause));
    }
    return new Relation.Beside(scans, job.pairing() instanceof Pairing.Checked);
  }

  private static List<Relation.Scan> scans(List<Declaration> tables) {
    List<Relation.Scan> scans = new ArrayList<>();
    for (Declaration table : tables) {
      List<String> names =
          table.columnNames().isEmpty()
              ? Collections.nCopies(table.columns().size(), "")
              : table.sourceNames();
      scans.add(new Relation.Scan(scans.size(), table, JointTable.schemaOf(table, names)));
    }
    return scans;
  }

  private static Lowered expression(JobSpec job, Task.Compute compute) {
    boolean joined = job.pairing() instanceof Pairing.Joined;
    if (!joined
        && job.inputs().stream().anyMatch(Declaration::presence)
        && !isOneProduct(job, compute)) {
      throw new BadInputException(
          "without a join, only A'*B can leave out the rows that any owner lacks; add "
              + Setting.JOIN
              + " on a key or a row number, or fill in the missing cells");
    }
    List<TermColumns> tables = job.inputs().stream().map(TermColumns::of).toList();
    List<Relation.Scan> scans =
        scans(tables.stream().map(table -> table.declare(table.whole().rows())).toList());
    Economy economy = joined ? Economy.OWN_COLUMNS : job.economy();
    List<Operand> operands = scans.stream().map(scan -> new Operand(scan.upload())).toList();
    Function<Boolean, Summary> product =
        secretOrder ->
            compute.isPolynomial()
                ? new Summary.MatrixProduct(
                    paired(job, scans, secretOrder),
                    compute.expression(),
                    compute.known(),
                    economy,
                    Fact.RESULT)
                : new Summary.Stepwise(
                    paired(job, scans, secretOrder),
                    compute.expression(),
                    compute.known(),
                    operands);
    boolean secretOrder =
        job.pairing() instanceof Pairing.Joined join
            && showsRows(paired(job, scans, false), compute)
            && join.repeating().isPresent();
    if (joined && product.apply(secretOrder) instanceof Summary.MatrixProduct polynomial) {
      polynomial.circuit().requireNamesInOrder();
    }
    return new Lowered(
        new Release(product.apply(secretOrder), OptionalInt.empty()),
        (input, table) -> tables.get(input).view(table),
        UnaryOperator.identity());
  }

  /** In AᵀB a row that is zero at either owner adds nothing, which is what dropping it means. */
  static boolean isOneProduct(JobSpec job, Task.Compute compute) {
    return job.inputs().size() == 2
        && compute.expression().replaceAll("\\s", "").matches("\\w+'\\*\\w+");
  }

  /**
   * Whether the result of a join has a line for each row, whose order would then show which rows
   * share a key. No operator picks a row by its position, so a result of a fixed shape is the same
   * in every order. This also refuses an expression that does not suit a join.
   */
  static boolean showsRows(Relation join, Task.Compute compute) {
    int most = (int) Bounds.mostRows(join);
    List<Declaration> tables =
        join.all(Relation.Scan.class).stream().map(Relation.Scan::upload).toList();
    IntFunction<Expr.Shape> shape =
        rows -> {
          List<Declaration> joined =
              tables.stream().map(table -> new Operand(table).withRows(rows).table()).toList();
          return Parser.parse(compute.expression(), joined, compute.known()).shape();
        };
    try {
      return !shape.apply(most).equals(shape.apply(most + 1));
    } catch (BadInputException e) {
      throw new BadInputException(
          "after a join all inputs have the same rows, and the expression must suit any number of them; "
              + e.getMessage(),
          e);
    }
  }

  /** With all rows used, the sums of products are an expression like any other. */
  private static Lowered codedMoments(JobSpec job, Analysis analysis) {
    String expression = Gram.expression(job.variables(), analysis.split());
    Terms terms = new Terms(job.variables(), analysis);
    if (analysis.fits()) {
      terms.design(analysis.target(), analysis.intercept());
    }
    if (job.inputs().stream().anyMatch(Declaration::presence)) {
      expression = job.inputs().stream().map(JobLowering::square).collect(Collectors.joining("+"));
    }
    Summary product =
        new Summary.MatrixProduct(
            paired(job, scans(job.inputs()), false),
            expression,
            Map.of(),
            job.economy(),
            Fact.MOMENTS);
    return new Lowered(
        new Release(product, OptionalInt.empty()),
        (input, table) -> table,
        gram -> new Moments((Matrix) gram, terms));
  }

  /** Beside padded rows, the mask stands in for the column of ones. */
  private static String square(Declaration owner) {
    String table =
        owner.presence() ? owner.name() : "[ones(" + owner.rows() + ",1)," + owner.name() + "]";
    return table + "'*" + table;
  }
}

package org.agecmpc.internal.fit;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.agecmpc.RefusedException;
import org.agecmpc.internal.model.Model;
import org.agecmpc.internal.model.SearchWorker;
import org.agecmpc.internal.mpc.Basis;
import org.agecmpc.internal.mpc.Bits;
import org.agecmpc.internal.mpc.Conversion;
import org.agecmpc.internal.mpc.Evaluator;
import org.agecmpc.internal.mpc.Fact;
import org.agecmpc.internal.mpc.ProductSum;
import org.agecmpc.internal.mpc.Residues;
import org.agecmpc.internal.mpc.Signs;
import org.agecmpc.internal.mpc.Sorting;
import org.agecmpc.internal.mpc.Spill;
import org.agecmpc.internal.real.Fixed;
import org.agecmpc.internal.relation.RowValue;
import org.agecmpc.internal.relation.SharedTable;
import org.agecmpc.internal.relation.Spills;

/** A worker's side of a {@link FitPlan}. */
public final class FitWorker {
  private final FitPlan plan;
  private final FitDesign design;
  private final Bench bench;
  private final Evaluator evaluator;

  /** The rows of the fit, and the sums that {@link FitGate} decides on. */
  record Read(FitRows rows, Residues sums) {}

  FitWorker(FitPlan plan, Bench bench) {
    this.plan = plan;
    this.design = plan.design;
    this.bench = bench;
    this.evaluator = bench.evaluator();
  }

  /** Takes a table of the plan's {@linkplain FitPlan#outputs outputs}. */
  public static void run(FitPlan plan, Evaluator evaluator, SharedTable table, Spills spills) {
    new FitWorker(
            plan, new Bench(evaluator, spills, keys -> Sorting.order(evaluator, List.of(keys))))
        .run(table);
  }

  private void run(SharedTable table) {
    evaluator.begin("computing the rows");
    Supplier<int[]> starts = () -> table.key(table.schema().attributes().size() - 1).starts();
    Read read = read(table, starts);
    evaluator.begin("checking counts");
    if (!plan.gate.passes(evaluator, read.sums())) {
      return;
    }
    evaluator.begin("preparing the fit");
    Model model = plan.estimator.model();
    Estimator.Likelihood likelihood = plan.estimator.start(read.rows());
    evaluator.reveal(likelihood.totals(), Fact.FIT_SUMS);
    SearchWorker search = new SearchWorker(evaluator, model);
    if (model.releasesGram()) {
      search.measure(gram(likelihood.rows()));
    }
    search.iterate(likelihood);
    search
        .fitted()
        .ifPresent(
            beta -> {
              if (!plan.closes()) {
                throw new RefusedException(
                    "the master asked for measures that the fit does not list");
              }
              evaluator.begin("measuring the fit");
              measures(read.rows(), likelihood, beta, starts)
                  .forEach(one -> evaluator.reveal(one, Fact.FIT_MEASURES));
            });
  }

  static Residues gram(FitRows rows) {
    return rows.withQuarters(rows.mask().in(rows.sums()).times(Fixed.ONE));
  }

  /** Computes the table once, with zeros in the rows that are not used. */
  Read read(SharedTable table, Supplier<int[]> starts) {
    Basis basis = evaluator.basis();
    int rows = Math.toIntExact(table.rows());
    int terms = design.terms().size();
    int summed = plan.gate.summed().size();
    Spill kept = bench.table(basis, rows, design.size());
    List<Residues> single = new ArrayList<>();
    ProductSum counts = new ProductSum(evaluator, basis, 1, 2);
    ProductSum sums = new ProductSum(evaluator, basis, 1, Math.max(1, summed));
    int[] compared =
        Arrays.stream(plan.gate.compared()).map(at -> FitPlan.FIRST_TERM + terms + at).toArray();
    Optional<Lookalikes> lookalikes =
        compared.length == 0
            ? Optional.empty()
            : Optional.of(new Lookalikes(evaluator, compared.length, design.rowLimit()));
    for (Bench.Span span : bench.spans(rows, table.schema().width())) {
      Residues cells = table.read(basis, span.first(), span.rows()).unmasked();
      Residues used = cells.select(FitPlan.USED);
      counts.add(Residues.ones(basis, span.rows()), cells.select(FitPlan.USED, FitPlan.LEFT_OUT));
      sums.add(used, summed == 0 ? used : cells.columns(FitPlan.FIRST_TERM + terms, summed));
      lookalikes.ifPresent(search -> search.add(cells.select(compared), used));
      Residues x = masked(cells.columns(FitPlan.FIRST_TERM, terms), used);
      kept.write(span.first(), design.intercept() ? Residues.beside(List.of(used, x)) : x);
      single.add(
          Residues.beside(
              List.of(
                  used,
                  masked(cells.select(FitPlan.RESPONSE, FitPlan.WEIGHT, FitPlan.EXTRA), used))));
      evaluator.progress((span.first() + span.rows()) / Math.max(1.0, rows));
    }
    List<RowValue> columns = plan.columns();
    IntFunction<Residues> whole =
        at ->
            Residues.below(single.stream().map(part -> part.select(at)).toList())
                .within(columns.get(at).bound().max(BigInteger.ONE));
    Residues mask = whole.apply(FitPlan.USED);
    FitRows all =
        new FitRows(
            bench,
            plan.estimator.model(),
            kept,
            mask,
            whole.apply(FitPlan.RESPONSE),
            design.weights().isPresent() ? whole.apply(FitPlan.WEIGHT) : mask,
            design.exposure().or(design::time).isPresent() ? whole.apply(FitPlan.EXTRA) : mask);
    Residues keys =
        plan.isClustered()
            ? keys(mask, starts.get())
            : Residues.filled(basis, 1, 1, BigInteger.ZERO);
    Residues counted = counts.value();
    List<Residues> found = new ArrayList<>(List.of(counted, keys, sums.value()));
    lookalikes.ifPresent(
        search -> found.add(search.count(counted.select(0), plan.gate.leastRows())));
    return new Read(all, Residues.beside(found));
  }

  private Residues masked(Residues cells, Residues used) {
    return design.used().equals(RowValue.ONE)
        ? evaluator.reshare(cells)
        : evaluator.multiply(cells, used);
  }

  /** The number of keys that have a used row. */
  private Residues keys(Residues mask, int[] starts) {
    Basis basis = evaluator.basis();
    Spill column = bench.table(basis, mask.rows(), 1);
    column.write(0, mask);
    SharedTable each = Sandwich.byKey(evaluator, column, starts, design.rowLimit());
    ProductSum keys = new ProductSum(evaluator, basis, 1, 1);
    each.forEach(
        evaluator,
        basis,
        each.batchRows(basis),
        batch -> {
          Bits any = Signs.isNegative(evaluator, batch.columns(0).times(BigInteger.ONE.negate()));
          keys.add(Conversion.toResidues(evaluator, any, basis), batch.mask());
        });
    return keys.value();
  }

  /** What the master gets at the fit, all of it 0 if that is out of range. */
  List<Residues> measures(
      FitRows rows, Estimator.Likelihood likelihood, Residues beta, Supplier<int[]> starts) {
    Estimator.Closing closing = likelihood.close(beta, plan.sandwich().isPresent());
    List<Residues> all =
        new ArrayList<>(List.of(Residues.concat(List.of(rows.always(), closing.likelihood()))));
    plan.sandwich()
        .ifPresent(
            sandwich -> all.add(sandwich.squares(rows, closing.scores().orElseThrow(), starts)));
    if (design.auc()) {
      all.add(Auc.sums(rows, design, beta));
    }
    return all.stream().map(column -> rows.onlyIf(closing.inRange(), column)).toList();
  }
}

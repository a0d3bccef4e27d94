package org.agecmpc.internal.query;

import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.agecmpc.internal.mpc.Basis;
import org.agecmpc.internal.mpc.BitRows;
import org.agecmpc.internal.mpc.Evaluator;
import org.agecmpc.internal.mpc.Noising;
import org.agecmpc.internal.mpc.OrderStatistics;
import org.agecmpc.internal.mpc.Residues;
import org.agecmpc.internal.mpc.Signs;
import org.agecmpc.internal.mpc.Traffic;
import org.agecmpc.internal.relation.Batch;
import org.agecmpc.internal.relation.SharedTable;
import org.agecmpc.internal.table.Schema;

/** A worker's side of a {@link Summary.Tabulation}, with its primes and its cost. */
record Tabulator(Summary.Tabulation summary) {
  private Figures figures() {
    return summary.figures();
  }

  /**
   * A row of quantities for each group, with any noise.
   *
   * @param byKey the table in the order of each key that is counted, by that key
   */
  Residues quantities(Evaluator evaluator, SharedTable table, IntFunction<SharedTable> byKey) {
    evaluator.begin("summing");
    Totals totals = new Totals(evaluator, table.schema(), figures());
    Consumer<Batch> add =
        cap()
            .map(cap -> cap.before(evaluator, table.key(cap.key()).starts(), totals::add))
            .orElse(totals::add);
    table.forEach(
        evaluator,
        evaluator.basis(),
        SharedTable.batchRows(totals.width(), evaluator.basis()),
        add);
    Map<Quantity, Residues> found = totals.finish(Bounds.mostRows(summary.input()));
    Headcounts.byKey(figures())
        .forEach(
            (key, counts) ->
                found.putAll(new Headcounts(evaluator, figures(), counts).of(byKey.apply(key))));
    evaluator.begin("checking counts");
    new Derivations(summary).addTo(evaluator, found);
    Residues exact = matrix(evaluator, figures().quantities().stream().map(found::get).toList());
    return summary.noise().map(noise -> Noising.add(evaluator, exact, noise.laws())).orElse(exact);
  }

  private Optional<RowCap> cap() {
    return summary.noise().flatMap(Noise::cap);
  }

  private Residues matrix(Evaluator evaluator, List<Residues> columns) {
    return columns.isEmpty()
        ? Residues.filled(evaluator.basis(), figures().groups(), 0, BigInteger.ZERO)
        : Residues.beside(columns);
  }

  /** What the primes' product must exceed, beside what the input needs. */
  BigInteger range(int z) {
    long rows = Bounds.mostRows(summary.input());
    Schema schema = summary.input().schema();
    List<Quantity.Quantile> quantiles = figures().all(Quantity.Quantile.class);
    return Stream.concat(
            quantiles.stream()
                .map(one -> OrderStatistics.range(schema.bound(one.column()), rows, z)),
            figures().all(Quantity.Distinct.class).stream()
                .map(one -> Signs.range(BigInteger.valueOf(one.mostRepeats()))))
        .reduce(
            new FigureGate(summary)
                .range()
                .max(Totals.places(quantiles, rows).range())
                .max(new Derivations(summary).range(z))
                .max(cap().map(RowCap::range).orElse(BigInteger.ONE)),
            BigInteger::max);
  }

  /** The most that the workers send each other, beside what the input takes. */
  long bytes(Traffic traffic) {
    int rows = (int) Bounds.mostRows(summary.input());
    Schema schema = summary.input().schema();
    long groups = figures().groups();
    long sent =
        traffic.rehearse(
            rows,
            (evaluator, few) ->
                new Totals(evaluator, schema, figures()).add(zeros(evaluator, schema, few)));
    sent += traffic.reshare(groups * (1 + 2L * figures().quantities().size()));
    sent += cap().map(cap -> cap.bytes(traffic, rows)).orElse(0L);
    sent +=
        summary.noise().isPresent() ? traffic.reshare(groups * figures().quantities().size()) : 0;
    List<Quantity.Quantile> quantiles = figures().all(Quantity.Quantile.class);
    for (Quantity.Quantile one : quantiles) {
      sent +=
          groups
              * (one.interpolates() ? 2 : 1)
              * OrderStatistics.bytesOfRank(traffic, schema.bound(one.column()), rows);
    }
    for (Quantity.Ties one : figures().all(Quantity.Ties.class)) {
      sent +=
          groups
              * (OrderStatistics.bytesOfRank(traffic, schema.bound(one.with().column()), rows)
                  + BitRows.bytesOfSize(traffic, rows));
    }
    for (List<Quantity.Distinct> counts : Headcounts.byKey(figures()).values()) {
      sent += groups * counts.size() * BitRows.bytesOfSize(traffic, rows);
      sent +=
          traffic.rehearse(
              rows,
              (evaluator, few) -> {
                Headcounts people = new Headcounts(evaluator, figures(), counts);
                Basis basis = evaluator.basis().covering(Signs.range(people.mostRepeats()));
                BitRows.whereAny(
                    evaluator,
                    people
                        .flags(NodeTables.zeros(evaluator, schema, few, false).read(basis, 0, few))
                        .within(people.mostRepeats()));
              });
    }
    return sent
        + new Derivations(summary).bytes(traffic)
        + Cost.ofCircuit(traffic, Totals.places(quantiles, rows), 1, groups)
        + Cost.ofCircuit(
            traffic, new FigureGate(summary).circuit(), figures().quantities().size(), groups);
  }

  private static Batch zeros(Evaluator evaluator, Schema schema, int rows) {
    return NodeTables.zeros(evaluator, schema, rows, false).read(evaluator.basis(), 0, rows);
  }

  /** The heap that a worker takes, beside its batches and what the input takes. */
  long heap(Basis basis) {
    long rows = Bounds.mostRows(summary.input());
    Schema schema = summary.input().schema();
    long planes =
        figures().all(Quantity.Quantile.class).stream()
            .map(Totals::sampleOf)
            .distinct()
            .mapToLong(
                sample -> OrderStatistics.width(schema.bound(sample.column())) + figures().groups())
            .sum();
    // A bit has at most four lanes, and is held in its batch and in the whole.
    return planes * rows
        + 4L
            * figures().groups()
            * new FigureGate(summary).circuit().width()
            * basis.primes()
            * Integer.BYTES;
  }
}

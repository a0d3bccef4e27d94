package org.agecmpc.internal.query;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.agecmpc.internal.mpc.Evaluator;
import org.agecmpc.internal.mpc.OrderStatistics;
import org.agecmpc.internal.mpc.Residues;
import org.agecmpc.internal.relation.Batch;
import org.agecmpc.internal.relation.Grouping;
import org.agecmpc.internal.relation.RowCircuit;
import org.agecmpc.internal.relation.RowValue;
import org.agecmpc.internal.relation.Tally;
import org.agecmpc.internal.table.Attribute;
import org.agecmpc.internal.table.Schema;
import org.agecmpc.internal.table.Type;

/** The sums and the quantiles of each group, from one pass over a table. It opens nothing. */
final class Totals {
  /** The values of a column in the rows in which another is 1. */
  record Sample(int column, int known) {}

  private final Evaluator evaluator;
  private final Schema schema;
  private final Figures figures;
  private final GroupedRows groups;
  private final Grouping grouping;
  private final List<Integer> summed;
  private final Tally tally;
  private final Map<Sample, OrderStatistics> samples = new LinkedHashMap<>();

  Totals(Evaluator evaluator, Schema schema, Figures figures) {
    this.evaluator = evaluator;
    this.schema = schema;
    this.figures = figures;
    this.groups = new GroupedRows(evaluator, figures);
    List<Quantity.Quantile> quantiles = figures.all(Quantity.Quantile.class);
    this.summed =
        Stream.concat(
                figures.all(Quantity.Total.class).stream().map(Quantity.Total::column),
                quantiles.stream().map(Quantity.Quantile::known))
            .filter(column -> column != Quantity.EVERY_ROW)
            .distinct()
            .toList();
    List<Attribute> attributes = new ArrayList<>();
    figures
        .factors()
        .forEach(
            levels ->
                attributes.add(new Attribute("", new Type.Level(Collections.nCopies(levels, "")))));
    summed.forEach(
        column -> attributes.add(new Attribute("", new Type.Decimal(0, schema.bound(column)))));
    this.grouping = new Grouping(new Schema(attributes), figures.factors().size());
    this.tally = grouping.start(evaluator);
    quantiles.forEach(
        one ->
            samples.putIfAbsent(
                sampleOf(one), new OrderStatistics(evaluator, schema.bound(one.column()))));
  }

  static Sample sampleOf(Quantity.Quantile quantile) {
    return new Sample(quantile.column(), quantile.known());
  }

  /** The most columns that a batch grows to. */
  int width() {
    return schema.width() + grouping.width() + (samples.isEmpty() ? 0 : 2 * figures.groups());
  }

  void add(Batch batch) {
    int[] columns =
        IntStream.concat(
                Arrays.stream(groups.levels()), summed.stream().mapToInt(Integer::intValue))
            .toArray();
    tally.add(
        new Batch(
            grouping.schema(), groups.counting(batch), batch.unmasked().select(columns), false));
    if (!samples.isEmpty()) {
      Residues members = groups.members(batch);
      samples.forEach(
          (sample, values) ->
              values.add(
                  batch.columns(sample.column),
                  groups.within(members, batch, List.of(sample.known))));
    }
  }

  /** A column for each total and each quantile, once all of at most so many rows were added. */
  Map<Quantity, Residues> finish(long rows) {
    Residues sums = evaluator.reshare(tally.sums()).shaped(figures.groups(), 1 + summed.size());
    IntFunction<Residues> total = column -> sums.select(1 + summed.indexOf(column));
    Map<Quantity, Residues> found = new HashMap<>();
    figures.all(Quantity.Total.class).forEach(one -> found.put(one, total.apply(one.column())));
    samples.forEach(
        (sample, values) -> {
          evaluator.begin("finding quantiles");
          List<Quantity.Quantile> own =
              figures.all(Quantity.Quantile.class).stream()
                  .filter(one -> sampleOf(one).equals(sample))
                  .toList();
          Iterator<Residues> places =
              places(own, rows).run(evaluator, total.apply(sample.known)).iterator();
          List<Residues> ranks = new ArrayList<>();
          List<Residues> rests = new ArrayList<>();
          for (Quantity.Quantile quantile : own) {
            ranks.add(places.next());
            rests.add(places.next());
            if (figures.quantities().contains(new Quantity.Ties(quantile))) {
              found.put(
                  new Quantity.Ties(quantile), values.tiesAt(ranks.get(ranks.size() - 1), rows));
            }
            if (quantile.interpolates()) {
              ranks.add(ranks.get(ranks.size() - 1).plus(BigInteger.ONE));
            }
          }
          Residues ordered = values.at(Residues.beside(ranks), rows);
          for (int k = 0, at = 0; k < own.size(); k++) {
            Residues lower = ordered.select(at++);
            Residues value = lower.times(own.get(k).unit());
            // The next rank may be past the last value only where the rest is 0.
            found.put(
                own.get(k),
                own.get(k).interpolates()
                    ? value.plus(
                        evaluator.multiply(ordered.select(at++).minus(lower), rests.get(k)))
                    : value);
          }
        });
    return found;
  }

  /** From a count n: the whole part of (n − 1)·fraction and its rest, for each quantile. */
  static RowCircuit places(List<Quantity.Quantile> quantiles, long rows) {
    RowValue last = RowValue.column(0, 0, BigInteger.valueOf(rows)).plus(-1);
    List<RowValue> places = new ArrayList<>();
    for (Quantity.Quantile quantile : quantiles) {
      RowValue place = last.times(quantile.fraction().unscaledValue());
      places.addAll(
          List.of(place.over(quantile.unit()), place.rest(quantile.unit().longValueExact())));
    }
    return new RowCircuit(places);
  }
}

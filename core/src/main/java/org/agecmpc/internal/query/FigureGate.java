package org.agecmpc.internal.query;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import org.agecmpc.internal.mpc.Evaluator;
import org.agecmpc.internal.mpc.Fact;
import org.agecmpc.internal.mpc.MasterSide;
import org.agecmpc.internal.mpc.Residues;
import org.agecmpc.internal.party.WrongAnswerException;
import org.agecmpc.internal.relation.RowCircuit;
import org.agecmpc.internal.relation.RowValue;
import org.agecmpc.internal.table.Schema;

/**
 * Releases the figures that meet their thresholds. The workers compare on shares, and multiply each
 * quantity by the answer. So the master gets the answers, and zeros in place of whatever failed.
 */
final class FigureGate {
  private final Figures figures;
  private final Optional<Noise> noise;

  /** By what they are to the master, over a row of quantities. */
  private final Map<Fact, List<RowValue>> outputs = new EnumMap<>(Fact.class);

  FigureGate(Summary.Tabulation summary) {
    this.figures = summary.figures();
    this.noise = summary.noise();
    Schema input = summary.input().schema();
    long rows = Bounds.mostRows(summary.input());
    List<RowValue> quantities = new ArrayList<>();
    for (Quantity quantity : figures.quantities()) {
      int at = quantities.size();
      BigInteger added = noise.map(some -> some.bound(at)).orElse(BigInteger.ZERO);
      quantities.add(RowValue.column(0, at, Figures.bound(quantity, input, rows).add(added)));
    }
    RowValue shown = passes(figures.ofGroup(), quantities);
    add(Fact.COUNTS_PASS, shown);
    for (Figures.Figure figure : figures.figures()) {
      RowValue passes = shown.and(passes(figure.thresholds(), quantities));
      add(Fact.COUNTS_PASS, passes);
      figure.quantities().forEach(at -> add(factOf(at), quantities.get(at).times(passes)));
    }
  }

  private void add(Fact fact, RowValue value) {
    outputs.computeIfAbsent(told(fact), unused -> new ArrayList<>()).add(value);
  }

  /** All that follows from noisy quantities is one kind of fact. */
  private Fact told(Fact fact) {
    return noise.isPresent() ? Fact.NOISY_SUMS : fact;
  }

  private Fact factOf(int quantity) {
    Quantity one = figures.quantities().get(quantity);
    return one instanceof Quantity.Quantile
            || (one instanceof Quantity.Derived derived && derived.of() instanceof Nearest)
        ? Fact.QUANTILES
        : Fact.GROUP_SUMS;
  }

  private static RowValue passes(List<Figures.Threshold> thresholds, List<RowValue> quantities) {
    return RowValue.all(
        thresholds.stream()
            .map(
                threshold -> {
                  RowValue count = quantities.get(threshold.quantity());
                  RowValue enough = count.reaches(threshold.least());
                  return threshold.orNone()
                      ? RowValue.any(List.of(enough, count.reaches(1).not()))
                      : enough;
                })
            .toList());
  }

  RowCircuit circuit() {
    return new RowCircuit(outputs.values().stream().flatMap(List::stream).toList());
  }

  /** What the primes' product must exceed. */
  BigInteger range() {
    return outputs.values().stream()
        .flatMap(List::stream)
        .map(value -> value.bound().shiftLeft(1))
        .reduce(circuit().range(), BigInteger::max);
  }

  /** How many values of each kind the master gets. */
  Map<Fact, Long> values() {
    Map<Fact, Long> values = new EnumMap<>(Fact.class);
    outputs.forEach((fact, some) -> values.put(fact, (long) some.size() * figures.groups()));
    return values;
  }

  /** A worker's side, given a row of quantities for each group. */
  void release(Evaluator evaluator, Residues quantities) {
    Iterator<Residues> columns = circuit().run(evaluator, quantities).iterator();
    outputs.forEach(
        (fact, some) ->
            evaluator.reveal(
                Residues.beside(some.stream().map(unused -> columns.next()).toList()), fact));
  }

  /** The master's side. */
  Figures.Released receive(MasterSide master) {
    Map<Fact, Iterator<BigInteger>> received = new EnumMap<>(Fact.class);
    outputs.forEach(
        (fact, some) ->
            received.put(
                fact,
                List.of(master.revealed(figures.groups(), some.size()).integers()).iterator()));
    Function<Fact, BigInteger> next =
        fact -> Objects.requireNonNull(received.get(told(fact))).next();
    SortedMap<Integer, List<Optional<List<BigInteger>>>> groups = new TreeMap<>();
    for (int group = 0; group < figures.groups(); group++) {
      boolean shown = answer(next.apply(Fact.COUNTS_PASS));
      List<Optional<List<BigInteger>>> own = new ArrayList<>();
      for (Figures.Figure figure : figures.figures()) {
        boolean passed = answer(next.apply(Fact.COUNTS_PASS));
        List<BigInteger> values = figure.quantities().stream().map(this::factOf).map(next).toList();
        own.add(passed ? Optional.of(values) : Optional.empty());
      }
      if (shown) {
        groups.put(group, own);
      }
    }
    return new Figures.Released(groups);
  }

  private static boolean answer(BigInteger bit) {
    if (bit.signum() < 0 || bit.bitLength() > 1) {
      throw new WrongAnswerException(OptionalInt.empty());
    }
    return bit.signum() > 0;
  }
}

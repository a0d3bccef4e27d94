package org.agecmpc.internal.query;

import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.agecmpc.internal.mpc.Basis;
import org.agecmpc.internal.mpc.Conversion;
import org.agecmpc.internal.mpc.Division;
import org.agecmpc.internal.mpc.Evaluator;
import org.agecmpc.internal.mpc.Residues;
import org.agecmpc.internal.mpc.Traffic;

/** Runs a tabulation's derivations, each in primes of its own, so that the rows need no more. */
record Derivations(Summary.Tabulation summary) {

  private List<Quantity.Derived> derived() {
    return summary.figures().all(Quantity.Derived.class);
  }

  private List<Derivation> all() {
    return derived().stream().map(Quantity.Derived::of).distinct().toList();
  }

  private BigInteger bound(Quantity quantity) {
    return Figures.bound(quantity, summary.input().schema(), Bounds.mostRows(summary.input()));
  }

  /** Adds a column for each derived quantity. */
  void addTo(Evaluator evaluator, Map<Quantity, Residues> found) {
    for (Derivation one : all()) {
      Residues results = run(evaluator, one, found::get);
      derived().stream()
          .filter(quantity -> quantity.of().equals(one))
          .forEach(quantity -> found.put(quantity, results.select(quantity.result())));
    }
  }

  private Residues run(Evaluator evaluator, Derivation one, Function<Quantity, Residues> found) {
    List<BigInteger> bounds = one.inputs().stream().map(this::bound).toList();
    Basis basis = evaluator.basis();
    Basis wide = basis.extended(one.range(bounds, basis.z()));
    Residues inputs = Residues.beside(one.inputs().stream().map(found).toList());
    Residues widened =
        wide.primes() == basis.primes()
            ? inputs
            : Conversion.toBasis(
                evaluator,
                inputs.within(bounds.stream().reduce(BigInteger.ONE, BigInteger::max)),
                wide);
    return one.apply(
            evaluator,
            IntStream.range(0, bounds.size())
                .mapToObj(at -> widened.select(at).within(bounds.get(at)))
                .toList())
        .in(basis);
  }

  /** What the primes' product must exceed, to take the inputs into others. */
  BigInteger range(int z) {
    return all().stream()
        .flatMap(one -> one.inputs().stream())
        .map(input -> Division.roughRange(bound(input), z))
        .reduce(BigInteger.ONE, BigInteger::max);
  }

  long bytes(Traffic traffic) {
    return all().isEmpty()
        ? 0
        : traffic.rehearsed(
            summary.figures().groups(),
            (evaluator, groups) ->
                all()
                    .forEach(
                        one ->
                            run(
                                evaluator,
                                one,
                                input -> traffic.anyShares(groups, 1, bound(input)))));
  }
}

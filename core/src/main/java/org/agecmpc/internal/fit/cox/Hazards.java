package org.agecmpc.internal.fit.cox;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.agecmpc.internal.fit.Errors;
import org.agecmpc.internal.fit.Estimator;
import org.agecmpc.internal.fit.FitDesign;
import org.agecmpc.internal.fit.FitRows;
import org.agecmpc.internal.fit.Ties;
import org.agecmpc.internal.model.Causes;
import org.agecmpc.internal.model.Model;
import org.agecmpc.internal.model.SearchMaster;
import org.agecmpc.internal.mpc.Division;
import org.agecmpc.internal.mpc.Shuffle;
import org.agecmpc.internal.mpc.Sorting;
import org.agecmpc.internal.real.Exp;
import org.agecmpc.internal.real.Fixed;
import org.agecmpc.internal.real.Polynomial;
import org.agecmpc.internal.stats.Digits;
import org.agecmpc.internal.table.Attribute;
import org.agecmpc.internal.table.Type;

/**
 * The sizes of Cox's partial likelihood, and the master's side of it. The workers centre the terms,
 * so that a row's risk e^η is about its hazard ratio to the average row.
 */
final class Hazards implements Estimator {
  /** Centred terms have so many more decimals. */
  static final int CENTRING_DIGITS = 2;

  /** At β = 0 the risks add up to 2 to this power. */
  static final int LEVEL_BITS = 10;

  /** A sum of risks is in range from 2 to the first of these up to the second, as an integer. */
  static final int LEAST_BITS = 26;

  static final int SUM_BITS = Fixed.POINT + Exp.TOP_BITS - 1;

  private static final Causes CAUSES =
      new Causes(
          "some group has no events, or the terms tell the order of the events without error",
          "hazards that average over 4,096 times the average row's, or an event at which under 2^-28 of all hazard is left");

  final FitDesign design;
  private final Model model;

  Hazards(FitDesign design) {
    this.design = design;
    List<Attribute> centred =
        design.terms().stream()
            .map(
                term ->
                    new Attribute(
                        term.name(),
                        new Type.Decimal(term.scale() + CENTRING_DIGITS, centred(term.bound()))))
            .toList();
    this.model = design.model(Optional.of(design.curve(centred(design.termBound()))), centred);
  }

  /** The mean is a few units off, and in proportion a little more. */
  private static BigInteger centred(BigInteger bound) {
    return bound.multiply(
        BigInteger.TEN
            .pow(CENTRING_DIGITS)
            .shiftLeft(1)
            .add(BigInteger.valueOf(Shuffle.MAX_Z + 2L)));
  }

  @Override
  public Model model() {
    return model;
  }

  /** The largest sum of the scaled events, with their bits after the point. */
  BigInteger mostEvents() {
    return design.rowLimit().shiftLeft(3).add(Fixed.power(design.massBits() + Fixed.POINT + 1));
  }

  /** Of a risk times the sum of d/S² from its row on, where all sums of risks are in range. */
  BigInteger mostPull() {
    return mostEvents().shiftLeft(2 * SUM_BITS - LEAST_BITS + 1);
  }

  /** Of twice the Hessian, with {@link #SUM_BITS} more bits after the point. */
  BigInteger mostHessian() {
    return model.derivativeBound().shiftLeft(SUM_BITS + 1);
  }

  /** Of a risk times the sum of d/S from its row on. */
  BigInteger mostExpected() {
    return mostEvents().shiftLeft(Polynomial.POWER_POINT + SUM_BITS);
  }

  /** What the primes of an iteration must exceed. */
  BigInteger rangeOfPass(int z) {
    return Division.roughRange(mostPull().max(mostHessian()).max(mostExpected()), z)
        .max(model.range(z));
  }

  /** Of a score, before it is rounded. */
  BigInteger mostSquares() {
    return mostEvents().multiply(model.termBound().pow(2)).shiftLeft(2 * SUM_BITS);
  }

  BigInteger mostLikelihood() {
    return mostEvents().shiftLeft(Fixed.POINT + 32);
  }

  @Override
  public BigInteger range(int z) {
    Shuffle.requireZ("a Cox model", z);
    BigInteger time = design.time().orElseThrow().bound();
    return rangeOfPass(z)
        .max(
            design.errors() == Errors.MODEL
                ? BigInteger.ONE
                : Division.roughRange(mostSquares(), z))
        .max(FitRows.rangeOfShares(design.mostWeight(), z))
        .max(Sorting.range(time, design.mostRows(), z))
        .max(Ties.range(time));
  }

  @Override
  public BigInteger mostScores() {
    return mostEvents()
        .multiply(model.termBound())
        .shiftLeft(3)
        .add(design.rowLimit().pow(2).multiply(model.termBound()).shiftLeft(3));
  }

  /** Σw, and the same over the events. */
  @Override
  public int totals() {
    return 2;
  }

  @Override
  public int columnsHeld() {
    return design.errors() == Errors.MODEL ? 10 : 13;
  }

  @Override
  public Likelihood start(FitRows rows) {
    return new RiskSets(this, rows);
  }

  @Override
  public Estimate lead(SearchMaster search, List<BigInteger> totals, long rows) {
    SearchMaster.Optimum optimum = search.maximum(CAUSES, 1L << design.massBits(), true);
    BigDecimal events = new BigDecimal(totals.get(1), design.weightScale());
    // The workers' risks are the true ones times 2^(POINT + LEVEL_BITS)/Σw.
    double log =
        (Fixed.POINT + LEVEL_BITS) * Math.log(2)
            - Math.log(new BigDecimal(totals.get(0), design.weightScale()).doubleValue());
    return Estimate.scaled(
        optimum,
        optimum.beta(),
        design.factor(totals.get(1), design.weightScale()),
        events.multiply(BigDecimal.valueOf(log)),
        Map.of("events", Digits.plain(events)),
        List.of());
  }
}

package org.agecmpc.internal.fit.cox;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.agecmpc.internal.fit.Bench;
import org.agecmpc.internal.fit.Estimator;
import org.agecmpc.internal.fit.FitRows;
import org.agecmpc.internal.fit.Ties;
import org.agecmpc.internal.model.Model;
import org.agecmpc.internal.mpc.Basis;
import org.agecmpc.internal.mpc.Bits;
import org.agecmpc.internal.mpc.Conversion;
import org.agecmpc.internal.mpc.Evaluator;
import org.agecmpc.internal.mpc.ProductSum;
import org.agecmpc.internal.mpc.Residues;
import org.agecmpc.internal.mpc.Sorting;
import org.agecmpc.internal.mpc.Spill;
import org.agecmpc.internal.mpc.StoredShares;
import org.agecmpc.internal.real.Exp;
import org.agecmpc.internal.real.Fixed;
import org.agecmpc.internal.real.Floating;
import org.agecmpc.internal.real.Polynomial;

/**
 * A worker's side of Cox's likelihood. The rows are sorted once, latest first, so each risk set is
 * a running sum. The events at one time are moved to its last row, where that sum has all its rows,
 * which is Breslow's rule. No worker learns the order, a tie or an event.
 *
 * <p>With risks r, their running sums S, the running sums T of r·x, and the moved events d, let Λ
 * be the sum of d/S from a row on. The gradient is Σ(δ − rΛ)x, and the Hessian ΣrΛxxᵀ − Σd·TTᵀ/S².
 * Where a sum of risks is out of range, the master gets zeros.
 */
final class RiskSets implements Estimator.Likelihood {
  private static final BigInteger MOST_SUM = Fixed.power(Hazards.SUM_BITS).subtract(BigInteger.ONE);
  private static final int RECIPROCAL_POINT = Floating.reciprocalPoint(MOST_SUM);

  /** The bits after the point that d/S² has more than d. */
  private static final int SQUARE_POINT = 2 * Hazards.SUM_BITS;

  private final Hazards hazards;
  private final Evaluator evaluator;
  private final Basis all;
  private final FitRows rows;
  private final UnaryOperator<Residues> order;
  private final Residues totals;

  /** The logarithm of each used row's risk at β = 0. */
  private final Residues offset;

  /** δ with its weight, and d. */
  private final Residues events;

  private final Residues moved;

  /** 1 in each row that has the same time as the next. */
  private final Residues goesOn;

  RiskSets(Hazards hazards, FitRows given) {
    this.hazards = hazards;
    this.evaluator = given.evaluator();
    this.all = given.basis();
    Bench bench = given.bench();
    Residues latest = given.extra().times(BigInteger.ONE.negate());
    order = bench.sorter().apply(latest);
    boolean weighted = hazards.design.weights().isPresent();
    Residues mask = order.apply(given.mask());
    rows =
        new FitRows(
            bench,
            given.model(),
            bench.reordered(centred(given), order),
            mask,
            order.apply(given.response()),
            weighted ? order.apply(given.weights()) : mask,
            mask);
    int count = mask.rows();
    Residues weight = rows.total(rows.weights());
    Residues seen =
        weighted ? evaluator.multiply(rows.response(), rows.weights()) : rows.response();
    Residues ofSeen = rows.total(seen);
    totals = Residues.concat(List.of(weight, ofSeen));
    // A rough 0 is not 0, and would meet a reciprocal that means nothing.
    events =
        evaluator.multiply(
            rows.shares(seen, ofSeen, hazards.design.massBits(), all), rows.response());
    Residues links =
        Ties.links(rows, order.apply(latest.in(all.covering(Ties.range(latest.bound())))));
    goesOn =
        links.rows(
            IntStream.range(0, count)
                .map(row -> row + 1 < count ? row + 1 : Residues.NO_ROW)
                .toArray());
    Residues soFar = Ties.sumsSoFar(evaluator, events, links);
    moved = soFar.minus(evaluator.multiply(soFar, goesOn)).within(hazards.mostEvents());
    Residues log = new Floating(evaluator, weight, rows.inner()).log();
    Residues level =
        FitRows.spread(
            log.times(BigInteger.ONE.negate())
                .plus(Fixed.logsOfTwo(Hazards.LEVEL_BITS, Fixed.POINT)),
            count);
    offset = weighted ? level.plus(rows.logs(rows.weights(), rows.inner())) : level;
  }

  private StoredShares centred(FitRows given) {
    BigInteger finer = BigInteger.TEN.pow(Hazards.CENTRING_DIGITS);
    Residues sums =
        given.total(
            given.map(
                span -> given.total(given.terms(span, all)).shaped(1, given.terms().columns())));
    Residues count = given.total(given.mask());
    int point = Floating.reciprocalPoint(count.bound());
    Residues exact =
        evaluator.times(
            sums.shaped(1, sums.size()).times(finer),
            new Floating(evaluator, count, all).reciprocal());
    Residues means =
        Fixed.shortened(evaluator, exact, given.model().termBound().shiftLeft(point), point, all);
    return given.keep(
        span ->
            given
                .terms(span, all)
                .times(finer)
                .minus(evaluator.times(FitRows.spread(means, span.rows()), span.of(given.mask()))));
  }

  @Override
  public FitRows rows() {
    return rows;
  }

  @Override
  public Residues totals() {
    return totals;
  }

  @Override
  public Residues atOrigin() {
    return at(rows.zeroBeta());
  }

  private Residues risks(Bench.Span span, Residues eta, Basis into) {
    Residues risk = Exp.of(evaluator, eta.in(rows.inner()).plus(span.of(offset)), into);
    return evaluator.multiply(risk, span.of(rows.mask().in(into)));
  }

  /** The running sums S, batch by batch, and whether they stay in range. */
  private final class Sums {
    private final Basis in;
    private Residues total;
    private Residues thin;

    Sums(Basis in) {
      this.in = in;
      this.total = Residues.filled(in, 1, 1, BigInteger.ZERO);
      this.thin = total;
    }

    Floating next(Bench.Span span, Residues risks) {
      Residues sums = risks.runningSums().plus(FitRows.spread(total, span.rows()));
      total = sums.slice(span.rows() - 1, 1, 1).within(hazards.design.mostMeans());
      Floating floating = new Floating(evaluator, sums.within(MOST_SUM), in);
      Residues low = Conversion.toResidues(evaluator, floating.isBelow(Hazards.LEAST_BITS), in);
      thin = thin.plus(evaluator.transposeTimes(low, span.of(rows.response().in(in))));
      return floating;
    }

    Residues inRange() {
      Bits none = rows.isBelow(thin.within(hazards.design.rowLimit()), BigInteger.ONE);
      return Conversion.toResidues(evaluator, rows.isBelow(total, MOST_SUM).and(none), all);
    }
  }

  /** d/S, and d/S². */
  private record Ratios(Residues once, Residues twice) {}

  private Ratios ratios(Bench.Span span, Residues inverse, Residues scale) {
    Residues once = evaluator.multiply(span.of(moved.in(inverse.basis())), inverse);
    int point = 2 * Polynomial.POWER_POINT;
    Residues twice =
        Fixed.shortened(
            evaluator,
            evaluator.times(once, inverse),
            hazards.mostEvents().shiftLeft(point + 3),
            point,
            inverse.basis());
    Residues both = evaluator.multiply(Residues.beside(List.of(once, twice)), scale);
    return new Ratios(both.select(0), evaluator.multiply(both.select(1), scale));
  }

  /** T in a batch, from that before it. */
  private Residues weightedSums(Residues x, Residues risks, Residues before) {
    return evaluator.multiply(x, risks).runningSums().plus(FitRows.spread(before, x.rows()));
  }

  private static Residues lastRow(Residues matrix) {
    return matrix.rows(new int[] {matrix.rows() - 1});
  }

  private Residues noTerms() {
    return Residues.filled(all, 1, rows.terms().columns(), BigInteger.ZERO);
  }

  /** The sums of a batch's rows from each on, and of what comes after the batch. */
  private static Residues fromEachOn(Residues values, Residues after) {
    Residues soFar = values.runningSums();
    return FitRows.spread(lastRow(soFar).plus(after), values.rows()).minus(soFar).plus(values);
  }

  /** What the pass from the latest row keeps of a batch for the pass back. */
  private record Kept(Bench.Span span, Residues risks, Ratios ratios) {}

  /** Passes back from the earliest row, and gives each batch's rΛ. */
  private void back(List<Kept> batches, Basis into, BiConsumer<Integer, Residues> action) {
    Residues after = Residues.filled(batches.get(0).risks().basis(), 1, 1, BigInteger.ZERO);
    for (int at = batches.size() - 1; at >= 0; at--) {
      Residues hazard = fromEachOn(batches.get(at).ratios().once(), after);
      after = hazard.slice(0, 1, 1);
      Residues exact = evaluator.times(batches.get(at).risks(), hazard);
      action.accept(
          at, Fixed.shortened(evaluator, exact, hazards.mostExpected(), RECIPROCAL_POINT, into));
      evaluator.progress(1 - (double) at / batches.size());
    }
  }

  /**
   * With C the sum of d/S² from a row on, Σd·TTᵀ/S² is the symmetric part of ΣrC·x(T + T′)ᵀ, where
   * T′ is T before the row. That form has no square of a running sum, so it takes fewer primes.
   */
  @Override
  public Residues at(Residues beta) {
    Model model = rows.model();
    int size = model.size();
    Basis own = all.covering(hazards.rangeOfPass(all.z()));
    Sums sums = new Sums(own);
    ProductSum weighted = new ProductSum(evaluator, own, 1, size);
    List<Kept> batches = new ArrayList<>();
    rows.forEach(
        span -> {
          Residues x = rows.terms(span, own);
          Residues risks = risks(span, rows.eta(x, beta, rows.inner()), own);
          Floating sum = sums.next(span, risks);
          weighted.add(risks, x);
          batches.add(new Kept(span, risks, ratios(span, sum.inverse(), sum.scale())));
        });
    ProductSum gradient = new ProductSum(evaluator, rows.sums(), 1, size);
    ProductSum hessian = new ProductSum(evaluator, own, size, size);
    // T in a batch's last row, and C after it.
    Residues[] edge = {
      evaluator.reshare(weighted.value()), Residues.filled(own, 1, 1, BigInteger.ZERO)
    };
    back(
        batches,
        own,
        (at, expected) -> {
          Kept batch = batches.get(at);
          Residues x = rows.terms(batch.span(), own);
          Residues added = evaluator.multiply(x, batch.risks());
          Residues before = fromEachOn(added.times(BigInteger.ONE.negate()), edge[0]);
          Residues later = fromEachOn(batch.ratios().twice(), edge[1]);
          edge[0] = before.rows(new int[1]);
          edge[1] = later.rows(new int[1]);
          Residues pull =
              Fixed.shortened(
                  evaluator,
                  evaluator.times(batch.risks(), later),
                  hazards.mostPull(),
                  SQUARE_POINT - Hazards.SUM_BITS,
                  own);
          gradient.add(
              batch.span().of(events.in(rows.sums())).minus(expected.in(rows.sums())),
              x.in(rows.sums()));
          hessian.add(
              x,
              evaluator.reshare(
                  evaluator
                      .times(x, expected.times(Fixed.power(Hazards.SUM_BITS)))
                      .minus(evaluator.times(before.plus(before).plus(added), pull))));
        });
    Residues rounded =
        Fixed.shortened(
            evaluator,
            plusTranspose(hessian.value()),
            hazards.mostHessian(),
            Hazards.SUM_BITS + 1,
            rows.sums());
    return rows.onlyIf(
        sums.inRange(),
        Residues.concat(List.of(gradient.value(), rounded)).within(model.derivativeBound()));
  }

  /** The cells on and below the diagonal, as one column. */
  private static Residues plusTranspose(Residues square) {
    int size = square.rows();
    int[] lower = IntStream.range(0, size * size).filter(at -> at / size >= at % size).toArray();
    Residues cells = square.shaped(size * size, 1);
    return cells
        .rows(lower)
        .plus(cells.rows(Arrays.stream(lower).map(at -> at % size * size + at / size).toArray()));
  }

  /** What the scores need of a batch besides: T before it, and 1/S in the last row of each time. */
  private record Scoring(Residues before, Residues last) {}

  @Override
  public Estimator.Closing close(Residues beta, boolean scores) {
    Sums sums = new Sums(all);
    ProductSum gained = new ProductSum(evaluator, all, 1, 1);
    List<Kept> batches = new ArrayList<>();
    List<Scoring> scorings = new ArrayList<>();
    Residues[] before = {noTerms()};
    rows.forEach(
        span -> {
          Residues x = rows.terms(span, all);
          Residues eta = rows.eta(x, beta, all);
          Residues risks = risks(span, eta, all);
          Floating sum = sums.next(span, risks);
          gained.add(span.of(events), eta);
          gained.add(span.of(moved), sum.log().times(BigInteger.ONE.negate()));
          if (scores) {
            Residues inverse = sum.inverse();
            Ratios ratios = ratios(span, inverse, sum.scale());
            Residues reciprocal = evaluator.multiply(inverse, sum.scale());
            batches.add(new Kept(span, risks, ratios));
            scorings.add(
                new Scoring(
                    before[0], reciprocal.minus(evaluator.multiply(reciprocal, span.of(goesOn)))));
            before[0] = before[0].plus(evaluator.reshare(evaluator.transposeTimes(risks, x)));
          }
        });
    return new Estimator.Closing(
        gained.value().within(hazards.mostLikelihood()),
        sums.inRange(),
        scores ? Optional.of(scores(batches, scorings)) : Optional.empty());
  }

  /**
   * A row's score is (δ − rΛ)x − δ·T/S + r·Σd·T/S², with T/S at its time and the sum from it on.
   */
  private StoredShares scores(List<Kept> batches, List<Scoring> scorings) {
    Spill scores = rows.emptyTable();
    Residues[] after = {noTerms(), noTerms()};
    back(
        batches,
        all,
        (at, expected) -> {
          Bench.Span span = batches.get(at).span();
          Residues risks = batches.get(at).risks();
          Scoring kept = scorings.get(at);
          Residues x = rows.terms(span, all);
          Residues weighted = weightedSums(x, risks, kept.before());
          Residues drift =
              fromEachOn(evaluator.multiply(weighted, batches.get(at).ratios().twice()), after[0]);
          Residues means =
              atEachTime(evaluator.multiply(weighted, kept.last()), span.of(goesOn), after[1]);
          after[0] = drift.rows(new int[1]);
          after[1] = means.rows(new int[1]);
          Residues exact =
              evaluator
                  .times(drift, risks)
                  .minus(
                      evaluator
                          .times(means, span.of(events))
                          .times(Fixed.power(SQUARE_POINT - RECIPROCAL_POINT)));
          Residues rest =
              Fixed.shortened(evaluator, exact, hazards.mostSquares(), SQUARE_POINT, all);
          scores.write(
              span.first(), evaluator.multiply(x, span.of(events).minus(expected)).plus(rest));
        });
    Residues places =
        Residues.ones(
                all.covering(Sorting.range(BigInteger.ZERO, scores.rows(), all.z())), scores.rows())
            .runningSums();
    return rows.bench().reordered(scores, rows.bench().sorter().apply(order.apply(places)));
  }

  /** Copies the last row of each time to its other rows, given the row after the batch. */
  private Residues atEachTime(Residues last, Residues links, Residues after) {
    int count = last.rows();
    int[] backwards = IntStream.rangeClosed(0, count).map(row -> count - row).toArray();
    Residues ends = Residues.below(List.of(links, Residues.filled(all, 1, 1, BigInteger.ZERO)));
    Residues copied =
        Ties.sumsSoFar(
            evaluator, Residues.below(List.of(last, after)).rows(backwards), ends.rows(backwards));
    return copied.rows(Arrays.copyOf(backwards, count));
  }
}

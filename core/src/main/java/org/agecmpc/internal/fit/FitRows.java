package org.agecmpc.internal.fit;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import org.agecmpc.internal.model.DerivativeSums;
import org.agecmpc.internal.model.Model;
import org.agecmpc.internal.mpc.Basis;
import org.agecmpc.internal.mpc.Bits;
import org.agecmpc.internal.mpc.Division;
import org.agecmpc.internal.mpc.Evaluator;
import org.agecmpc.internal.mpc.Residues;
import org.agecmpc.internal.mpc.Signs;
import org.agecmpc.internal.mpc.Spill;
import org.agecmpc.internal.mpc.StoredShares;
import org.agecmpc.internal.real.Fixed;
import org.agecmpc.internal.real.Floating;
import org.agecmpc.internal.real.Polynomial;

/**
 * One worker's shares of the rows of a fit. Every cell of a row that is not used is 0. The terms
 * are read in batches; the few other columns are held whole, in all primes.
 *
 * @param terms with any intercept
 * @param weights the same as the mask if there are none
 * @param extra the exposure or the time; the same as the mask if there is neither
 */
public record FitRows(
    Bench bench,
    Model model,
    StoredShares terms,
    Residues mask,
    Residues response,
    Residues weights,
    Residues extra) {

  public Evaluator evaluator() {
    return bench.evaluator();
  }

  public Basis basis() {
    return evaluator().basis();
  }

  /** The primes of the derivatives. */
  public Basis sums() {
    return model.sums(basis());
  }

  /** The primes of a rounded η. */
  public Basis inner() {
    return basis().covering(Polynomial.range(basis().z()));
  }

  public List<Bench.Span> spans() {
    return bench.spans(terms.rows(), terms.columns());
  }

  public void forEach(Consumer<Bench.Span> action) {
    for (Bench.Span span : spans()) {
      action.accept(span);
      evaluator().progress((double) (span.first() + span.rows()) / terms.rows());
    }
  }

  /** A few columns over all rows, from those of each batch. */
  public Residues map(Function<Bench.Span, Residues> columns) {
    List<Residues> parts = new ArrayList<>();
    forEach(span -> parts.add(columns.apply(span)));
    return Residues.below(parts);
  }

  /** A table as wide as the terms, in all primes, from the rows of each batch. */
  public StoredShares keep(Function<Bench.Span, Residues> rows) {
    Spill kept = emptyTable();
    forEach(span -> kept.write(span.first(), evaluator().reshare(rows.apply(span))));
    return kept;
  }

  public Spill emptyTable() {
    return bench.table(basis(), terms.rows(), terms.columns());
  }

  public Residues terms(Bench.Span span, Basis in) {
    return evaluator().read(terms, in, span.first(), span.rows()).within(model.termBound());
  }

  /** The primes in which a batch's terms give both η and the derivatives. */
  public Basis forPass() {
    return Fixed.wider(sums(), forEta());
  }

  private Basis forEta() {
    return basis().covering(Division.roughRange(model.etaBound(), basis().z()));
  }

  /** Xβ exactly, with {@link Model#point} bits after the point; not yet reshared. */
  public Residues exactEta(Residues x, Residues beta) {
    return evaluator().timesColumn(x.in(forEta()), beta.in(forEta())).within(model.etaBound());
  }

  /** Xβ with {@link Fixed#POINT} bits after the point. */
  public Residues eta(Residues x, Residues beta, Basis into) {
    return Fixed.shortened(
        evaluator(), exactEta(x, beta), model.etaBound(), model.point() - Fixed.POINT, into);
  }

  public Residues zeroBeta() {
    return Residues.filled(basis(), model.size(), 1, BigInteger.ZERO);
  }

  /** The derivatives for some residuals, where each row weighs ¼ as in a logistic fit at β = 0. */
  public Residues withQuarters(Residues residuals) {
    DerivativeSums sums = new DerivativeSums(evaluator(), model);
    forEach(
        span ->
            sums.add(
                terms(span, sums()),
                span.of(residuals),
                Residues.filled(sums(), span.rows(), 1, Fixed.ONE.shiftRight(2))));
    return sums.value();
  }

  /** The sum of a column, in one cell. */
  public Residues total(Residues column) {
    return evaluator()
        .reshare(evaluator().transposeTimes(column, Residues.ones(column.basis(), column.rows())));
  }

  /** One row in each of so many. */
  public static Residues spread(Residues row, int rows) {
    return row.rows(new int[rows]);
  }

  /** What the primes' product must exceed for {@link #shares} of a total within a bound. */
  public static BigInteger rangeOfShares(BigInteger total, int z) {
    return Division.roughRange(Fixed.power(Floating.reciprocalPoint(total) + 1), z)
        .max(Floating.range(total, z));
  }

  /**
   * Integers that are not negative over a total that is at least their sum, times 2 to a power,
   * with {@link Fixed#POINT} bits after the point.
   */
  public Residues shares(Residues column, Residues total, int exponent, Basis into) {
    Basis own = basis().covering(rangeOfShares(total.bound(), into.z()));
    Residues reciprocal = new Floating(evaluator(), total, own).reciprocal();
    int point = Floating.reciprocalPoint(total.bound());
    int spare = point - Fixed.POINT - exponent;
    return map(
        span -> {
          Residues exact =
              evaluator().times(span.of(column.in(own)), spread(reciprocal, span.rows()));
          return Fixed.shortened(
                  evaluator(), exact, Fixed.power(point + 1), Math.max(0, spare), into)
              .times(Fixed.power(Math.max(0, -spare)));
        });
  }

  /** The logarithms of a column that is above 0 in the used rows, and about 0 in the others. */
  public Residues logs(Residues column, Basis into) {
    return map(span -> new Floating(evaluator(), positive(column, span), into).log());
  }

  /** Some rows of such a column, with 1 in those that are not used. */
  Residues positive(Residues column, Bench.Span span) {
    return span.of(column).minus(span.of(mask)).plus(BigInteger.ONE).within(column.bound());
  }

  /** Whether one cell is below a limit. */
  public Bits isBelow(Residues cell, BigInteger limit) {
    return Signs.isNegative(evaluator(), cell.plus(limit.negate()));
  }

  /** A column times one bit, which is in all primes. */
  public Residues onlyIf(Residues bit, Residues column) {
    return evaluator()
        .multiply(evaluator().reshare(column), spread(bit.in(column.basis()), column.rows()))
        .within(column.bound());
  }

  /** The bit 1, for a family that has no range to leave. */
  public Residues always() {
    return Residues.ones(basis(), 1);
  }
}

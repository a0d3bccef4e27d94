package org.agecmpc.internal.formula;

import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.agecmpc.FittedModel;
import org.agecmpc.Regression;
import org.agecmpc.internal.fit.Errors;
import org.agecmpc.internal.fit.Fitted;
import org.agecmpc.internal.stats.Digits;
import org.agecmpc.internal.stats.WaldTests;

/** A fit with its names. Its tests and intervals are derived when they are asked for. */
public record FormulaFit(Labels labels, Fitted fit) implements FittedModel {
  /**
   * Enough that rounding costs none of the six digits, nor any that least squares with plain errors
   * has.
   */
  private static final MathContext APPROXIMATE = new MathContext(9);

  /**
   * What is public of it.
   *
   * @param source the cohort's SQL
   * @param columns those in its terms
   * @param minimum the fewest rows whose number is told
   */
  public record Labels(
      String source,
      FitRequest request,
      String response,
      Optional<String> event,
      Map<String, String> references,
      List<String> columns,
      int minimum) {}

  /**
   * Whether the coefficients are effects on the response itself, which least squares finds exactly.
   */
  public boolean isLinear() {
    return labels.request.family().ratio().isEmpty();
  }

  private <T> Map<String, T> byTerm(IntFunction<T> value) {
    Map<String, T> named = new LinkedHashMap<>();
    fit.terms().forEach(term -> named.put(term, value.apply(named.size())));
    return Collections.unmodifiableMap(named);
  }

  private BigDecimal ofErrors(BigDecimal value) {
    return Digits.plain(value.round(fit.freedom().isPresent() ? new MathContext(18) : APPROXIMATE));
  }

  @Override
  public Map<String, BigDecimal> coefficients() {
    return byTerm(
        at ->
            isLinear()
                ? fit.coefficients().get(at)
                : Digits.plain(fit.coefficients().get(at).round(APPROXIMATE)));
  }

  @Override
  public Map<String, BigDecimal> standardErrors() {
    return byTerm(
        at -> ofErrors(Digits.root(fit.covariance().get(at).get(at).max(BigDecimal.ZERO))));
  }

  @Override
  public Map<String, Map<String, BigDecimal>> covariance() {
    return byTerm(
        i -> byTerm(j -> ofErrors(fit.covariance().get(Math.max(i, j)).get(Math.min(i, j)))));
  }

  private WaldTests tests() {
    return fit.freedom().isPresent()
        ? WaldTests.student(coefficients(), standardErrors(), fit.freedom().getAsLong())
        : WaldTests.normal(coefficients(), standardErrors());
  }

  @Override
  public Map<String, Double> statistics() {
    return tests().statistics();
  }

  @Override
  public Map<String, Double> pValues() {
    return tests().pValues();
  }

  @Override
  public Map<String, Regression.Interval> confidenceIntervals() {
    return tests().intervals();
  }

  @Override
  public long rows() {
    return fit.rows();
  }

  @Override
  public Map<String, BigDecimal> measures() {
    return Collections.unmodifiableMap(fit.measures());
  }

  @Override
  public Optional<String> event() {
    return labels.event;
  }

  @Override
  public Map<String, String> references() {
    return labels.references;
  }

  @Override
  public List<String> warnings() {
    return fit.warnings();
  }

  @Override
  public List<String> notes() {
    List<String> notes = new ArrayList<>();
    String cause =
        "a null"
            + (labels
                    .request
                    .get(FitRequest.WEIGHTS)
                    .or(() -> labels.request.get(FitRequest.COUNTS))
                    .isPresent()
                ? " or a weight of 0"
                : "");
    if (fit.leftOut().isEmpty()) {
      notes.add("fewer than " + labels.minimum + " rows were left out for " + cause);
    } else if (fit.leftOut().getAsLong() > 0) {
      notes.add(
          fit.leftOut().getAsLong()
              + (fit.leftOut().getAsLong() == 1 ? " row was" : " rows were")
              + " left out for "
              + cause);
    }
    labels
        .request
        .get(FitRequest.ERRORS)
        .ifPresent(
            kind ->
                notes.add(
                    "the standard errors are robust (" + kind.toUpperCase(Locale.ROOT) + ")"));
    if (labels.request.errors() == Errors.HC1 && !isLinear()) {
      notes.add(
          "as in statsmodels, HC1 equals HC0 outside linear models: it has no factor for small samples");
    }
    fit.clusters()
        .ifPresent(
            count ->
                notes.add(
                    "the standard errors are clustered by %s, with %s clusters"
                        .formatted(
                            labels.request.get(FitRequest.CLUSTER_BY).orElseThrow(), count)));
    notes.addAll(fit.notes());
    return notes;
  }

  /**
   * The same for fits of one likelihood on one cohort, with the same number of rows and the same
   * totals. If the columns of one are among the other's, they then have the same rows.
   */
  public String sample() {
    Stream<String> settings =
        Stream.of(
                FitRequest.FAMILY,
                FitRequest.EXPOSURE,
                FitRequest.TIME,
                FitRequest.WEIGHTS,
                FitRequest.COUNTS)
            .map(word -> labels.request.get(word).orElse(""));
    List<String> all =
        Stream.concat(
                Stream.concat(settings, Stream.of(labels.response)).map(Formula::fold),
                Stream.of(labels.source, labels.event, fit.rows(), fit.totals())
                    .map(String::valueOf))
            .toList();
    return UUID.nameUUIDFromBytes(String.join("\n", all).getBytes(StandardCharsets.UTF_8))
        .toString();
  }

  @Override
  public String toString() {
    return "FittedModel[" + fit.terms().size() + " terms]";
  }
}

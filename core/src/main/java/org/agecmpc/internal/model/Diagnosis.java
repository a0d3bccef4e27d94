package org.agecmpc.internal.model;

import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.agecmpc.internal.stats.Analysis;

/**
 * Says why there is no fit, and what to do.
 *
 * @param causes of a fit by formula, which has no ridge and no setting for its iterations
 */
record Diagnosis(
    List<String> terms, Analysis analysis, List<List<BigDecimal>> gram, Optional<Causes> causes) {
  private static final String RIDGE = "set a ridge, such as 1";

  /** The data have no fit, while the round itself is sound. */
  static class NoFit extends RuntimeException {
    private static final long serialVersionUID = 1L;

    NoFit(String reason) {
      super(reason);
    }

    String reason() {
      return String.valueOf(getMessage());
    }
  }

  /** The master's own digits did not reach what the workers check. */
  static final class Unprovable extends NoFit {
    private static final long serialVersionUID = 1L;

    Unprovable() {
      super(
          "the columns are so nearly collinear, or the classes so nearly separable, that the next step is not certain; leave out a column");
    }
  }

  private String orRidge() {
    return causes.isPresent() ? "" : ", or " + RIDGE;
  }

  String reason(NoFit failure) {
    return failure.reason() + (failure instanceof Unprovable ? orRidge() : "");
  }

  /** Names the terms that have a real part in a step. */
  NoFit endless(List<BigDecimal> step) {
    return new NoFit(
        "no finite coefficients fit best: those of %s keep growing, as they do if %s; %s"
            .formatted(names(involved(step, 3)), causes.orElseThrow().endless(), remedy()));
  }

  /** The workers' zeros do not tell a fit beyond their range from one that does not exist. */
  NoFit endlessOrFar(List<BigDecimal> step) {
    Causes known = causes.orElseThrow();
    return new NoFit(
        "the fit did not converge: the coefficients of %s keep growing, as they do if %s; or it needs %s, which is the limit; %s"
            .formatted(names(involved(step, 3)), known.endless(), known.range(), remedy()));
  }

  NoFit uncertain(List<Integer> doubtful) {
    return new NoFit(
        "six digits are not certain for %s, since the rows that bear on them have almost no weight in the fit; %s"
            .formatted(names(doubtful), remedy()));
  }

  NoFit collinear(List<BigDecimal> flat) {
    return collinear(flat, "0");
  }

  NoFit collinear(List<BigDecimal> flat, String useless) {
    List<Integer> involved = involved(flat);
    String last = names(involved.subList(involved.size() - 1, involved.size()));
    String cause =
        involved.size() == 1
            ? " is " + useless + " in every row"
            : " follows from " + names(involved.subList(0, involved.size() - 1));
    return new NoFit("the columns are collinear: " + last + cause + "; leave it out" + orRidge());
  }

  NoFit separable(Iterate far) {
    boolean complete =
        far.data().hessian().stream().flatMap(List::stream).allMatch(cell -> cell.signum() == 0);
    return new NoFit(
        "the classes are separable: "
            + (complete
                ? "the columns predict \"" + analysis.target() + "\" without error in every row"
                : "in some rows, \""
                    + analysis.target()
                    + "\" follows without error from "
                    + names(involved(far.hessian().flatDirection())))
            + ", so no finite coefficients fit best; "
            + remedy());
  }

  NoFit nearlySeparable(List<Integer> doubtful) {
    return new NoFit(
        "the classes are so nearly separable that six digits are not certain for "
            + names(doubtful)
            + "; "
            + remedy());
  }

  NoFit notConverged() {
    return new NoFit(
        "the fit did not converge within the limit of "
            + analysis.maxIterations()
            + (analysis.maxIterations() == 1 ? " iteration" : " iterations")
            + (causes.isPresent()
                ? "; " + remedy()
                : "; allow more iterations, or "
                    + (analysis.ridge().signum() > 0 ? "raise the ridge" : RIDGE)));
  }

  NoFit outOfRange() {
    return new NoFit(
        "the fit did not converge: it needs %s, which is the limit; look for a far outlier, such as a code for missing values"
            .formatted(causes.map(Causes::range).orElse("log-odds beyond 10^9")));
  }

  private String remedy() {
    if (causes.isPresent()) {
      return "leave out a term, or merge rare levels";
    }
    return analysis.ridge().signum() > 0
        ? "raise the ridge"
        : "leave out a column, merge rare levels, or " + RIDGE;
  }

  /** The terms that have more than a rounding error's part in a direction. */
  private List<Integer> involved(List<BigDecimal> direction) {
    return involved(direction, 30);
  }

  /** Those whose squared part is within so many powers of ten of the largest. */
  private List<Integer> involved(List<BigDecimal> direction, int digits) {
    List<BigDecimal> parts =
        Vectors.listOf(terms.size(), j -> direction.get(j).pow(2).multiply(gram.get(j).get(j)));
    BigDecimal least =
        parts.stream().reduce(BigDecimal.ZERO, BigDecimal::max).movePointLeft(digits);
    return IntStream.range(0, terms.size())
        .filter(j -> direction.get(j).signum() != 0 && parts.get(j).compareTo(least) >= 0)
        .boxed()
        .toList();
  }

  private String names(List<Integer> some) {
    return some.stream().map(j -> '"' + terms.get(j) + '"').collect(Collectors.joining(", "));
  }
}

package org.agecmpc.internal.model;

import java.math.BigDecimal;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.agecmpc.internal.stats.Analysis;

/** Says why there is no fit, and what to do. */
record Diagnosis(List<String> terms, Analysis analysis, List<List<BigDecimal>> gram) {
  private static final String RIDGE = "set a ridge, such as 1";

  /** The data have no fit, while the round itself is sound. */
  static final class NoFit extends RuntimeException {
    private static final long serialVersionUID = 1L;

    NoFit(String reason) {
      super(reason);
    }

    String reason() {
      return String.valueOf(getMessage());
    }
  }

  NoFit collinear(List<BigDecimal> flat) {
    List<Integer> involved = involved(flat);
    String last = names(involved.subList(involved.size() - 1, involved.size()));
    String cause =
        involved.size() == 1
            ? " is 0 in every row"
            : " follows from " + names(involved.subList(0, involved.size() - 1));
    return new NoFit("the columns are collinear: " + last + cause + "; leave it out, or " + RIDGE);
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
            + "; allow more iterations, or "
            + (analysis.ridge().signum() > 0 ? "raise the ridge" : RIDGE));
  }

  /** The master's own digits did not reach what the workers check. */
  static NoFit unprovable() {
    return new NoFit(
        "the columns are so nearly collinear, or the classes so nearly separable, that the next"
            + " step is not certain; leave out a column, or "
            + RIDGE);
  }

  NoFit outOfRange() {
    return new NoFit(
        "the fit did not converge: it needs log-odds beyond 10^9, which is the limit; look for a"
            + " far outlier, such as a code for missing values");
  }

  private String remedy() {
    return analysis.ridge().signum() > 0
        ? "raise the ridge"
        : "leave out a column, merge rare levels, or " + RIDGE;
  }

  /** The terms that have more than a rounding error's part in a direction. */
  private List<Integer> involved(List<BigDecimal> direction) {
    List<BigDecimal> parts =
        Vectors.listOf(terms.size(), j -> direction.get(j).pow(2).multiply(gram.get(j).get(j)));
    BigDecimal least = parts.stream().reduce(BigDecimal.ZERO, BigDecimal::max).movePointLeft(30);
    return IntStream.range(0, terms.size())
        .filter(j -> direction.get(j).signum() != 0 && parts.get(j).compareTo(least) >= 0)
        .boxed()
        .toList();
  }

  private String names(List<Integer> some) {
    return some.stream().map(j -> '"' + terms.get(j) + '"').collect(Collectors.joining(", "));
  }
}

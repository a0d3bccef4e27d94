package org.agecmpc.cli.output;

import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.agecmpc.Regression;
import org.agecmpc.cli.chart.IntervalChart;
import org.agecmpc.cli.text.Legible;
import org.agecmpc.cli.text.TextTable;

/**
 * A fit's terms for people to read, as text or as a chart.
 *
 * @param notes what to say of the fit as a whole, a line each
 */
public record CoefficientTable(Model model, List<Term> terms, List<String> notes) {
  /**
   * What the coefficients mean.
   *
   * @param ratio what the exponential of one is called; the intervals and the chart then show that
   */
  public record Model(String statistic, Optional<String> ratio) {
    public static final Model LINEAR = new Model("t", Optional.empty());
    public static final Model LOGISTIC = new Model("z", Optional.of("odds ratio"));
  }

  /** One coefficient. A test or an interval that does not exist is NaN. */
  record Term(
      String name,
      BigDecimal coefficient,
      BigDecimal error,
      double statistic,
      double p,
      Regression.Interval interval) {}

  static CoefficientTable of(Regression fit, FitLabels labels) {
    List<Term> terms =
        terms(
            fit.coefficients(),
            fit.standardErrors(),
            fit.tValues(),
            fit.pValues(),
            fit.confidenceIntervals());
    String summary =
        fit.rows()
            + " rows, R-squared "
            + Legible.number(fit.rSquared(), 4)
            + " (adjusted "
            + Legible.number(fit.adjustedRSquared(), 4)
            + "), residual standard error "
            + Legible.number(fit.residualStandardError(), 4);
    return new CoefficientTable(Model.LINEAR, terms, notes(summary, labels));
  }

  static List<String> notes(String summary, FitLabels labels) {
    return Stream.concat(Stream.of(summary), labels.lines().stream()).toList();
  }

  /** Joins maps that have the same keys. */
  public static List<Term> terms(
      Map<String, BigDecimal> coefficients,
      Map<String, BigDecimal> errors,
      Map<String, Double> statistics,
      Map<String, Double> pValues,
      Map<String, Regression.Interval> intervals) {
    List<Term> terms = new ArrayList<>();
    coefficients.forEach(
        (name, coefficient) ->
            terms.add(
                new Term(
                    name,
                    coefficient,
                    Objects.requireNonNull(errors.get(name)),
                    Objects.requireNonNull(statistics.get(name)),
                    Objects.requireNonNull(pValues.get(name)),
                    Objects.requireNonNull(intervals.get(name)))));
    return terms;
  }

  boolean hasIntervals() {
    return !Double.isNaN(terms.get(0).interval().low());
  }

  public String text() {
    TextTable table = new TextTable();
    List<String> header = new ArrayList<>(List.of("", "coefficient", "std. error"));
    header.addAll(hasIntervals() ? List.of(model.statistic(), "p") : List.of());
    model.ratio().ifPresent(header::add);
    header.addAll(hasIntervals() ? List.of("95% low", "95% high") : List.of());
    table.add(header.toArray());
    for (Term term : terms) {
      int digits = digits(term);
      List<String> row = new ArrayList<>();
      row.add(Legible.name(term.name()));
      row.add(Legible.number(term.coefficient(), digits));
      row.add(Legible.number(term.error(), 4));
      if (hasIntervals()) {
        row.add(Legible.number(term.statistic(), 3));
        row.add(term.p() < 1e-300 ? "<1e-300" : Legible.number(term.p(), 2));
      }
      if (model.ratio().isPresent()) {
        row.add(effect(term.coefficient().doubleValue(), digits));
      }
      if (hasIntervals()) {
        row.add(effect(term.interval().low(), digits));
        row.add(effect(term.interval().high(), digits));
      }
      table.add(row.toArray());
    }
    return table.render(2) + "\n" + String.join("\n", notes) + "\n";
  }

  /** Five digits, or as many as reach the second digit of the standard error. */
  private static int digits(Term term) {
    double ratio = Math.abs(term.coefficient().doubleValue() / term.error().doubleValue());
    return (int) Math.max(5, Math.min(15, Double.isNaN(ratio) ? 0 : Math.log10(ratio) + 3));
  }

  private String effect(double coefficient, int digits) {
    return Legible.number(model.ratio().isPresent() ? Math.exp(coefficient) : coefficient, digits);
  }

  /** Leaves out the intercept, which is no effect and would squeeze the others into a line. */
  public void draw(Path file) {
    List<Term> effects =
        terms.size() > 1 && terms.get(0).name().equals("intercept")
            ? terms.subList(1, terms.size())
            : terms;
    Set<Term> clearest =
        effects.stream()
            .sorted(Comparator.comparingDouble(CoefficientTable::clarity).reversed())
            .limit(IntervalChart.MAX_ROWS)
            .collect(Collectors.toSet());
    List<Term> drawn = effects.stream().filter(clearest::contains).toList();
    List<String> remarks = new ArrayList<>(notes);
    if (drawn.size() < effects.size()) {
      remarks.add(
          "The " + drawn.size() + " of " + effects.size() + " terms most standard errors from 0.");
    }

    List<IntervalChart.Mark> marks = new ArrayList<>();
    List<String> values = new ArrayList<>();
    for (Term term : drawn) {
      double value = term.coefficient().doubleValue();
      Regression.Interval ends = term.interval();
      marks.add(new IntervalChart.Mark(marks.size(), value, ends.low(), ends.high()));
      int digits = digits(term) - 2;
      String range = "  [" + effect(ends.low(), digits) + ", " + effect(ends.high(), digits) + "]";
      values.add(effect(value, digits) + (hasIntervals() ? range : ""));
    }
    IntervalChart.Panel panel =
        model.ratio().isPresent()
            ? new IntervalChart.Panel(
                model.ratio().get() + " (log scale)", IntervalChart.Scale.LOG, marks)
            : new IntervalChart.Panel("coefficient", IntervalChart.Scale.WITH_ZERO, marks);
    String title =
        model
                .ratio()
                .map(name -> Character.toUpperCase(name.charAt(0)) + name.substring(1) + "s")
                .orElse("Coefficients")
            + (hasIntervals() ? " with 95% intervals" : "");
    new IntervalChart(
            title, remarks, drawn.stream().map(Term::name).toList(), values, List.of(panel))
        .write(file);
  }

  private static double clarity(Term term) {
    return term.coefficient().signum() == 0
        ? 0
        : Math.abs(term.coefficient().doubleValue() / term.error().doubleValue());
  }
}

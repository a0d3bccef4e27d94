package org.agecmpc.internal.formula;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.fit.Errors;
import org.agecmpc.internal.fit.Family;
import org.agecmpc.internal.fit.FitDesign;
import org.agecmpc.internal.fit.FitPlan;
import org.agecmpc.internal.fit.Fitted;
import org.agecmpc.internal.fit.Regressor;
import org.agecmpc.internal.fit.Requirement;
import org.agecmpc.internal.query.Release;
import org.agecmpc.internal.query.Summary;
import org.agecmpc.internal.relation.RowValue;
import org.agecmpc.internal.sql.Catalog;
import org.agecmpc.internal.sql.Cohort;
import org.agecmpc.internal.sql.Datum;
import org.agecmpc.internal.sql.TablePlan;
import org.agecmpc.internal.sql.syntax.SqlText;

/** Lowers a fit of a cohort to a tree. */
public final class FormulaPlan {
  private final Cohort cohort;
  private final FitRequest request;
  private final Formula formula;
  private final List<Requirement> requirements = new ArrayList<>();

  private FormulaPlan(Cohort cohort, FitRequest request) {
    this.cohort = cohort;
    this.request = request;
    this.formula = new Formula(request.formula(), this::others);
  }

  /** The plan's result is a {@link FormulaFit}. */
  public static TablePlan of(SqlText source, Catalog catalog, FitRequest request) {
    return new FormulaPlan(Cohort.of(source.select(), catalog), request).plan(source);
  }

  /** What a dot stands for. */
  private List<String> others(String response) {
    Set<String> taken =
        Stream.of(
                Stream.of(response), request.besides(), request.get(FitRequest.CLUSTER_BY).stream())
            .flatMap(names -> names)
            .map(Formula::fold)
            .collect(Collectors.toSet());
    return cohort.names().stream()
        .filter(
            name ->
                !taken.contains(Formula.fold(name)) && cohort.column(name).kind() != Datum.Kind.KEY)
        .toList();
  }

  private TablePlan plan(SqlText source) {
    boolean timed = request.family().traits().contains(Family.Trait.TIME);
    boolean intercept = formula.intercept() && !timed;
    Response response = Response.of(cohort, formula.response(), request);
    Coding coding = new Coding(cohort, formula, formula.intercept() || timed, request.references());
    if (coding.columns.isEmpty() && !intercept) {
      throw new BadInputException("the formula has no terms; add one after the ~");
    }
    requirements.addAll(cells(coding).requirements());
    requirements.addAll(response.requirements());
    if (cohort.minimumRows() > 1) {
      requireCrowds(coding, coding.columns.size() + (intercept ? 1 : 0));
    }
    Optional<Regressor> weights =
        request
            .get(FitRequest.WEIGHTS)
            .map(this::weights)
            .or(() -> request.get(FitRequest.COUNTS).map(this::counts));
    RowValue complete =
        RowValue.all(
            Stream.concat(
                    Stream.of(
                            Stream.of(formula.response()),
                            formula.columns().stream(),
                            request.besides(),
                            request.get(FitRequest.CLUSTER_BY).stream())
                        .flatMap(names -> names)
                        .map(name -> cohort.column(name).known()),
                    weights.stream()
                        .map(one -> Numbers.isNonzero(cohort.column(one.name()).number())))
                .toList());
    FitDesign design =
        new FitDesign(
            cohort.counts().and(complete),
            cohort.counts().and(complete.not()),
            response.value(),
            intercept,
            coding.columns,
            intercept ? List.of(0) : coding.constant,
            weights,
            request.get(FitRequest.COUNTS).isPresent(),
            request.get(FitRequest.EXPOSURE).map(this::exposure),
            request.get(FitRequest.TIME).map(name -> Numbers.of(cohort, name, "the time")),
            request.errors(),
            request.get(FitRequest.AUC).isPresent(),
            cohort.mostRows());
    FitPlan fit =
        new FitPlan(
            request.family(), design, requirements, cohort.minimumRows(), cohort.minCount());
    Cohort.Rows rows =
        request
            .get(FitRequest.CLUSTER_BY)
            .map(key -> cohort.tableByKey(key, fit.outputs()))
            .orElseGet(() -> cohort.table(fit.outputs()));
    FormulaFit.Labels labels =
        new FormulaFit.Labels(
            source.canonical(),
            request,
            formula.response(),
            response.event(),
            Collections.unmodifiableMap(coding.references),
            formula.columns(),
            cohort.minimumRows());
    return new TablePlan(
        new Release(new Summary.CohortFit(rows.relation(), fit), OptionalInt.of(cohort.minCount())),
        rows.reads(),
        fitted -> new FormulaFit(labels, (Fitted) fitted),
        warnings(coding));
  }

  private Cells cells(Coding coding) {
    Cells cells = new Cells(cohort);
    for (List<Part> term : formula.terms()) {
      cells.addTerm(
          term.stream().flatMap(part -> part.columns().stream()).distinct().toList(),
          term.stream().filter(coding::isCategory).map(Part::name).collect(Collectors.toSet()));
    }
    if (Collections.disjoint(
        request.family().traits(), Set.of(Family.Trait.YES_OR_NO, Family.Trait.COUNTS))) {
      cells.addTerm(List.of(formula.response()), Set.of());
    }
    Stream.concat(Stream.of(formula.response()), request.besides()).forEach(cells::addBranches);
    return cells;
  }

  /** Further groups that a fit's sums would show apart from the other rows. */
  private void requireCrowds(Coding coding, int terms) {
    int least = cohort.minimumRows();
    requirements.add(
        Requirement.enough(
            RowValue.ONE,
            (int) Math.min(Integer.MAX_VALUE, (long) least + terms - 1),
            "the cohort beyond one for each further term"));
    cohort
        .parts()
        .forEach(
            part ->
                requirements.add(
                    Requirement.enoughOrNone(
                        part, least, "what one of the tables adds to the cohort")));
    formula
        .parts()
        .filter(part -> part.value().isPresent())
        .map(coding::number)
        .distinct()
        .forEach(
            term ->
                requirements.add(
                    Requirement.enoughOrNone(
                        Numbers.isNonzero(term.value()),
                        least,
                        "the group where \"" + term.name() + "\" is not 0")));
  }

  private Requirement spread(Regressor column, String role) {
    return Requirement.spread(
        column.value(),
        cohort.minimumRows(),
        "the group with nearly all of the %s \"%s\"".formatted(role, column.name()));
  }

  /** A stored count or exposure may be uneven, since a large one stands for many people. */
  private void requireSpreadIfComputed(Regressor column, String role, RowValue fault) {
    if (column.value().address().isEmpty()) {
      requirements.add(spread(column, role).unless(fault));
    }
  }

  private Regressor weights(String name) {
    Regressor weights = Numbers.of(cohort, name, "a weight");
    RowValue fault = weights.value().isNegative();
    requirements.add(
        Requirement.none(
            fault,
            "the weight \"" + name + "\" is negative in some rows; leave those out with WHERE"));
    requirements.add(spread(weights, "weight").unless(fault));
    return weights;
  }

  private Regressor counts(String name) {
    Regressor counts = Numbers.of(cohort, name, "a count");
    RowValue fault = Numbers.isNoCount(counts);
    requirements.add(
        Requirement.none(
            fault,
            "the count \""
                + name
                + "\" is negative or has a fraction in some rows; pass fractions as weights"));
    requireSpreadIfComputed(counts, "count", fault);
    return Numbers.whole(counts);
  }

  private Regressor exposure(String name) {
    Regressor exposure = Numbers.of(cohort, name, "the exposure");
    RowValue fault = exposure.value().reaches(1).not();
    requireSpreadIfComputed(exposure, "exposure", fault);
    requirements.add(
        Requirement.none(
            fault,
            "the exposure \"%s\" is 0 or negative in some rows; leave those out with WHERE %1$s > 0"
                .formatted(name)));
    return exposure;
  }

  private List<String> warnings(Coding coding) {
    List<String> warnings = new ArrayList<>(cohort.warnings());
    if (cohort.repeatsPeople() && request.errors() != Errors.CLUSTERED) {
      warnings.add(
          "a person can have several rows here, and the standard errors take the rows to be independent; cluster by the person's key, or select one row for each");
    }
    formula
        .parts()
        .filter(part -> part.value().isEmpty() && !coding.isCategory(part))
        .map(Part::name)
        .distinct()
        .filter(
            name ->
                cohort.column(name).levels().size() > 2 && cohort.column(name).branches().isEmpty())
        .forEach(
            name ->
                warnings.add(
                    "the category \"%s\" holds numbers, and is fitted as one slope; for a term for each level, write C(%1$s)"
                        .formatted(name)));
    return warnings;
  }
}

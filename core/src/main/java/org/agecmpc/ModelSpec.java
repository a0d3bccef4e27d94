package org.agecmpc;

import java.util.HashMap;
import java.util.Map;
import org.agecmpc.internal.formula.FitRequest;

/**
 * A model to fit: a formula as in R, and the rows that it is of. Immutable.
 *
 * <pre>{@code
 * ModelSpec.of("died ~ age*sex + C(grade)", "SELECT * FROM clinic JOIN registry USING (id)")
 *     .withFamily("cox").withTime("days");
 * }</pre>
 *
 * <p>Reference levels and the event come from {@link Options}.
 */
public final class ModelSpec {
  private final String formula;
  private final String from;
  private final Map<String, String> settings;

  private ModelSpec(String formula, String from, Map<String, String> settings) {
    this.formula = formula;
    this.from = from;
    this.settings = Map.copyOf(settings);
  }

  /**
   * Returns a linear model.
   *
   * @param from a table's name, or a {@code SELECT} whose rows stay on shares
   */
  public static ModelSpec of(String formula, String from) {
    return new ModelSpec(formula, from, Map.of());
  }

  private ModelSpec with(String word, String value) {
    Map<String, String> more = new HashMap<>(settings);
    more.put(word, value);
    return new ModelSpec(formula, from, more);
  }

  /** Returns the same as a "gaussian", "binomial", "poisson" or "cox" model. */
  public ModelSpec withFamily(String family) {
    return with(FitRequest.FAMILY, family);
  }

  /** Returns a Poisson model of the rate in each unit of this column. */
  public ModelSpec withExposure(String column) {
    return with(FitRequest.EXPOSURE, column);
  }

  /** Returns a Cox model with the time to the event, or to the last contact, in this column. */
  public ModelSpec withTime(String column) {
    return with(FitRequest.TIME, column);
  }

  /** Returns the same with a weight for each row. */
  public ModelSpec withWeights(String column) {
    return with(FitRequest.WEIGHTS, column);
  }

  /** Returns the same where each row stands for so many. */
  public ModelSpec withCounts(String column) {
    return with(FitRequest.COUNTS, column);
  }

  /** Returns the same with robust errors of the kind "hc0" or "hc1". */
  public ModelSpec withErrors(String kind) {
    return with(FitRequest.ERRORS, kind);
  }

  /** Returns the same with errors that are clustered by a key. */
  public ModelSpec withClusterBy(String key) {
    return with(FitRequest.CLUSTER_BY, key);
  }

  /** Returns a logistic model whose result has the area under its ROC curve. */
  public ModelSpec withAuc() {
    return with(FitRequest.AUC, "true");
  }

  /** Returns the formula. */
  public String formula() {
    return formula;
  }

  /** Returns the table's name, or the query that gives the rows. */
  public String from() {
    return from;
  }

  /** Returns what else was chosen, by the names of the command's flags. */
  public Map<String, String> settings() {
    return settings;
  }
}

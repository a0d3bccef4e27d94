package org.agecmpc.internal.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.agecmpc.IncompleteException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FamiliesTest {
  private static Sample.Way plain(String family) {
    return new Sample.Way(family, "none", Errors.MODEL, 1);
  }

  private static void assertAgrees(Sample sample, Sample.Way way) {
    Fitted fit = sample.fit(way);
    TextbookFit truth = new TextbookFit(sample, way);
    for (int i = 0; i < truth.beta.length; i++) {
      double error = Math.sqrt(truth.covariance(i, i));
      assertThat(fit.coefficients().get(i).doubleValue())
          .isCloseTo(truth.beta[i], within(1e-7 * error));
      for (int j = 0; j < truth.beta.length; j++) {
        assertThat(fit.covariance().get(i).get(j).doubleValue())
            .isCloseTo(
                truth.covariance(i, j), within(5e-7 * error * Math.sqrt(truth.covariance(j, j))));
      }
    }
    assertThat((double) fit.rows()).isEqualTo(truth.count());
    assertThat(fit.measures().get("logLikelihood").doubleValue())
        .isCloseTo(truth.logLikelihood, withinPercentage(1e-7));
    if (way.family().equals("binomial")) {
      assertThat(fit.measures().get("auc").doubleValue()).isCloseTo(truth.auc(), within(1e-11));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "gaussian, none, MODEL, 1",
    "gaussian, weights, HC1, 1",
    "gaussian, counts, HC0, 1",
    "gaussian, weights, CLUSTERED, 2",
    "binomial, none, HC0, 1",
    "binomial, weights, CLUSTERED, 1",
    "poisson, none, MODEL, 1",
    "poisson, counts, HC1, 1",
    "cox, none, MODEL, 1",
    "cox, weights, CLUSTERED, 1"
  })
  void aFitAgreesWithItsTextbookFormulas(String family, String weighting, Errors errors, int z) {
    Sample sample = Sample.of(family, 120, 1);
    // Whole years give the AUC its ties.
    assertAgrees(
        family.equals("binomial")
            ? sample.with(Sample.FIRST_TERM, row -> Math.rint(row[Sample.FIRST_TERM]))
            : sample,
        new Sample.Way(family, weighting, errors, z));
  }

  @org.junit.jupiter.api.Tag("slow")
  @ParameterizedTest
  @CsvSource({"binomial, counts, HC1, 2", "poisson, weights, CLUSTERED, 3", "cox, counts, HC0, 2"})
  void soItDoesWithMoreWorkers(String family, String weighting, Errors errors, int z) {
    assertAgrees(Sample.of(family, 60, 2), new Sample.Way(family, weighting, errors, z));
  }

  @Test
  void theSizeOfTheCountsAndTheOriginOfCoxsTermsDoNotMatter() {
    assertAgrees(
        Sample.of("poisson", 80, 3).with(Sample.Y, row -> row[Sample.Y] * 1e9), plain("poisson"));
    assertAgrees(
        Sample.of("cox", 80, 3).with(Sample.FIRST_TERM, row -> row[Sample.FIRST_TERM] + 2000),
        plain("cox"));
  }

  @ParameterizedTest
  @CsvSource({"poisson, none", "cox, none", "binomial, weights"})
  void aGroupWithoutEventsHasNoFit(String family, String weighting) {
    Sample sample =
        Sample.of(family, 80, 4)
            .with(Sample.Y, row -> row[Sample.Y] * (1 - row[Sample.FIRST_TERM + 1]));
    assertThatThrownBy(() -> sample.fit(new Sample.Way(family, weighting, Errors.MODEL, 1)))
        .isInstanceOf(IncompleteException.class)
        .hasMessageContaining("those of \"flag\" keep growing");
  }

  /**
   * The age nearly settles the order of the events, so the true risks differ by far more than 2⁴⁰.
   */
  @Test
  void aFitBeyondTheRangeOfItsFunctionsFailsAloud() {
    Sample sample =
        Sample.of("cox", 60, 6)
            .with(
                Sample.EXTRA,
                row -> Math.rint(100 - row[Sample.FIRST_TERM] + row[Sample.WEIGHT] / 2));
    assertThatThrownBy(() -> sample.fit(plain("cox")))
        .isInstanceOf(IncompleteException.class)
        .hasMessageContaining("which is the limit");
  }

  @ParameterizedTest
  @ValueSource(strings = {"gaussian", "binomial", "poisson", "cox"})
  void aConstantTermHasNoFit(String family) {
    Sample sample = Sample.of(family, 40, 5).with(Sample.FIRST_TERM + 1, row -> 7);
    assertThatThrownBy(() -> sample.fit(plain(family)))
        .isInstanceOf(IncompleteException.class)
        .hasMessageContaining("collinear: \"flag\"")
        .hasMessageNotContaining("ridge");
  }
}

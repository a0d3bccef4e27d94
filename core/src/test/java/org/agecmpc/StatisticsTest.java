package org.agecmpc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class StatisticsTest {
  private static final Options OPTIONS = Options.defaults();
  private static final Matrix X = Matrix.of(new long[][] {{1}, {2}, {3}, {4}}).withColumnNames("x");
  private static final Matrix Y = Matrix.of(new long[][] {{2}, {3}, {7}, {8}}).withColumnNames("y");

  // By hand: Sxx = 5, Sxy = 11, Syy = 26, and the means are 2.5 and 5.
  private static Statistics joint() {
    return Cmpc.statistics(List.of(X, Y), Split.COLUMNS, OPTIONS);
  }

  @Test
  void covarianceDividesByOneLessThanTheRows() {
    assertThat(joint().covariance().get(0, 1)).isEqualTo(new BigDecimal("3.6666666666666666667"));
    assertThat(joint().correlation().get(1, 1)).isEqualTo(BigDecimal.ONE);
    assertClose(joint().correlation().get(1, 0), 11 / Math.sqrt(130));
  }

  @Test
  void aRegressionMatchesTheTextbookFormulas() {
    Regression fit = joint().regress(" Y ");
    assertThat(fit.coefficients())
        .containsExactly(
            Map.entry("intercept", new BigDecimal("-0.5")), Map.entry("x", new BigDecimal("2.2")));
    assertClose(fit.standardErrors().get("x"), Math.sqrt(0.9 / 5));
    assertClose(fit.standardErrors().get("intercept"), Math.sqrt(0.9 * (0.25 + 6.25 / 5)));
    assertClose(fit.rSquared(), 1 - 1.8 / 26);
  }

  @Test
  void aRidgeShrinksTheSlopeAndSparesTheIntercept() {
    Regression fit = joint().regress("2", true, new BigDecimal("0.5"));
    assertThat(fit.coefficients().values()).containsExactly(BigDecimal.ZERO, BigDecimal.valueOf(2));
    double variance = 2 / (4 - 1 - 5 / 5.5);
    assertClose(fit.standardErrors().get("x"), Math.sqrt(variance * 5) / 5.5);
    assertClose(fit.rSquared(), 1 - 2.0 / 26);
  }

  @Test
  void collinearAndConstantColumnsAreNamed() {
    Matrix more =
        Matrix.of(new long[][] {{5, 3}, {1, 5}, {0, 7}, {2, 9}, {4, 11}, {4, 13}})
            .withColumnNames("other", "twice");
    Matrix first =
        Matrix.of(new long[][] {{1, 1}, {2, 5}, {3, 2}, {4, 8}, {5, 3}, {6, 3}})
            .withColumnNames("x", "y");
    Statistics statistics = Cmpc.statistics(List.of(first, more), Split.COLUMNS, OPTIONS);
    assertThatThrownBy(() -> statistics.regress("y"))
        .hasMessageStartingWith("column \"twice\" is collinear with the intercept, \"x\";");
    Matrix flat = Matrix.of(new long[][] {{7}, {7}, {7}, {7}}).withColumnNames("flat");
    assertThatThrownBy(
            () -> Cmpc.statistics(List.of(X, flat), Split.COLUMNS, OPTIONS).correlation())
        .hasMessageContaining("\"flat\" is constant");
  }

  @Test
  void namesMustAgreeAcrossRowsAndAreKeptApartAcrossColumns() {
    assertThatThrownBy(() -> Cmpc.statistics(List.of(X, Y), Split.ROWS, OPTIONS))
        .hasMessageContaining("column 1 is \"x\" in owner1 but \"y\" in owner2");
    assertThat(Cmpc.statistics(List.of(X, X), Split.COLUMNS, OPTIONS).columnNames())
        .containsExactly("x", "owner2.x");
    assertThat(Cmpc.statistics(List.of(X, X), Split.ROWS, OPTIONS).count()).isEqualTo(8);
  }

  @ParameterizedTest
  @EnumSource(Exchange.class)
  void keysMustAgreeRowByRow(Exchange exchange) {
    Options keyed = OPTIONS.withKeyCheck().withExchange(exchange);
    Matrix x = X.withRowNames(List.of("ann", "7", "8", "2024-01-02"));
    Matrix same = Y.withRowNames(List.of("ann ", "7.0", "8", "2024-01-02"));
    Matrix swapped = Y.withRowNames(List.of("ann", "8", "7", "2024-01-02"));
    assertThat(Cmpc.statistics(List.of(x, same, x), Split.COLUMNS, keyed).covariance().get(0, 1))
        .isEqualTo(joint().covariance().get(0, 1));
    for (List<Matrix> owners :
        List.of(List.of(swapped, x, x), List.of(x, swapped, x), List.of(x, x, swapped))) {
      assertThatThrownBy(() -> Cmpc.statistics(owners, Split.COLUMNS, keyed))
          .isInstanceOf(RefusedException.class)
          .hasMessageContaining("keys do not agree");
    }
    assertThatThrownBy(() -> Cmpc.statistics(List.of(x, Y), Split.COLUMNS, keyed))
        .hasMessageContaining("owner2 has no keys");
  }

  /** Each far row, and then the tiny ridge, takes many steps. */
  @Test
  void aLogisticFitStopsAfterTheDocumentedIterations() {
    Matrix rows =
        Matrix.of(
                new long[][] {
                  {-3, 0}, {-2, 0}, {-1, 0}, {1, 1}, {2, 1}, {3, 1}, {10_000, 1}, {1_000_000, 1}
                })
            .withColumnNames("x", "y");
    assertThatThrownBy(
            () ->
                Cmpc.logistic(
                    List.of(rows),
                    Split.COLUMNS,
                    "y",
                    true,
                    new BigDecimal("1e-13"),
                    Options.defaults().withZ(0)))
        .hasMessageContaining("within the limit of 40 iterations");
  }

  private static void assertClose(BigDecimal actual, double expected) {
    assertThat(Math.abs(actual.doubleValue() / expected - 1)).isLessThan(1e-14);
  }
}

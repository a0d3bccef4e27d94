package org.agecmpc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import java.util.logging.Logger;
import org.junit.jupiter.api.Test;

/** The options for keys, levels and missing cells. Each sum of powers of two names its rows. */
class CellOptionsTest {
  private static final Options JOIN = Options.defaults().withZ(1).withMinCount(1).withJoin();

  private static Matrix powers(String... keys) {
    double[][] cells = new double[keys.length][];
    for (int row = 0; row < cells.length; row++) {
      cells[row] = new double[] {1 << row};
    }
    return Matrix.of(cells).withRowNames(List.of(keys)).withColumnNames("x");
  }

  private static int sum(Matrix powers, String key, Options options) {
    Matrix one = Matrix.of(new long[][] {{1}}).withRowNames(List.of(key));
    return Cmpc.multiply(powers, one, options).matrix().get(0, 0).intValueExact();
  }

  @Test
  void aWarningNamesTheOptionThatMatchesNumbers() {
    List<String> logged = new ArrayList<>();
    Logger logger = Logger.getLogger("org.agecmpc");
    logger.setFilter(record -> !logged.add(record.getMessage()));
    try {
      assertThat(sum(powers("2.50", "3"), "3", JOIN)).isEqualTo(2);
      assertThat(sum(powers("2.50", "3"), "2.5", JOIN.withNumericJoin())).isEqualTo(1);
    } finally {
      logger.setFilter(null);
    }
    assertThat(logged).singleElement().asString().contains("use Options.withNumericJoin()");
  }

  @Test
  void theOrderOfDatesDecidesWhichRowMatches() {
    Matrix days = powers("03/04/2024", "04/03/2024");
    assertThatThrownBy(() -> sum(days, "2024-04-03", JOIN)).hasMessageContaining("withDateOrder");
    assertThat(sum(days, "2024-04-03", JOIN.withDateOrder("dmy"))).isEqualTo(1);
    assertThat(sum(days, "2024-04-03", JOIN.withDateOrder("mdy"))).isEqualTo(2);
  }

  @Test
  void aCodeIsMissingInItsOwnColumnOnly() {
    Options options = JOIN.withRepeatingInput("A").withMissingDropped();
    assertThat(sum(powers("k", "k", "k"), "k", options.withMissingIn("x", "1"))).isEqualTo(6);
    assertThatThrownBy(() -> sum(powers("k"), "k", options.withMissingIn("y", "1")))
        .hasMessageContaining("no column \"y\"");
  }

  @Test
  void levelsAreCodesOrNumbersOnRequest() {
    Matrix doses =
        Matrix.ofCells(new Object[][] {{"0.5"}, {"0.50"}, {"1"}, {"1.0"}, {"2"}})
            .withColumnNames("dose");
    Matrix ones = Matrix.of(new long[][] {{1}, {1}, {1}, {1}, {1}});
    Options options = Options.defaults().withZ(1).withMinCount(1).withCategories("dose");
    assertThat(Cmpc.multiply(doses, ones, options.withLevelsAs("dose", "text")).matrix().rowNames())
        .containsExactly("dose=0.50", "dose=1", "dose=1.0", "dose=2");
    assertThat(
            Cmpc.multiply(doses, ones, options.withLevelsAs("dose", "numbers")).matrix().rowNames())
        .containsExactly("dose=1", "dose=2");
  }
}

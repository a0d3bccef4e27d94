package org.agecmpc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Columns are paired by position, so the same names in another order are a mistake. */
class ColumnOrderTest {
  private static Matrix compute(String expression, String... namesOfB) {
    Matrix cells = Matrix.of(new long[][] {{1, 2}, {3, 4}});
    Map<String, Matrix> inputs =
        Map.of(
            "A", cells.withColumnNames("height", "mass"),
            "B", cells.withColumnNames(namesOfB));
    return Cmpc.compute(expression, inputs, Options.defaults()).matrix();
  }

  @ParameterizedTest
  @ValueSource(strings = {"[A;B]'*[A;B]", "A+B", "A-2*B", "A.*B", "A*B'", "[A',B']", "A'*A+B'*B"})
  void theSameNamesInAnotherOrderAreRefused(String expression) {
    assertThatThrownBy(() -> compute(expression, "Mass", "height"))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("another order", "height", "in one order");
  }

  @Test
  void otherNamesAndWholeTablesMayBePairedFreely() {
    assertThat(compute("A.*B", "height", "mass").get(1, 1)).isEqualByComparingTo("16");
    assertThat(compute("A'*B", "mass", "height").get(0, 0)).isEqualByComparingTo("10");
    assertThat(compute("[A,B;B,A]", "u", "v").rows()).isEqualTo(4);
  }
}

package org.agecmpc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PowersTest {
  private static final int PRIME = 1_000_003;
  private static final Options MODULAR = Options.defaults().withModulus(PRIME);
  private static final long[][] CELLS = {{999_983, 52_001}, {7, 811_111}};
  private static final Map<String, Matrix> LARGE = Map.of("A", Matrix.of(CELLS));

  @ParameterizedTest
  @ValueSource(strings = {"(A.^1024).^1024", "((A.^1024).^1024).^1024", "0*(A.^1024).^1024"})
  void aRoundingErrorPastTheLimitIsRefused(String expression) {
    Map<String, Matrix> inputs =
        Map.of("A", Matrix.of(new BigDecimal[][] {{new BigDecimal("1.4")}}));
    assertThatThrownBy(() -> Cmpc.compute(expression, inputs, Options.defaults().withDecimals(0)))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("16000 bits");
  }

  @Test
  void aPowerPastTheLimitIsComputedOnlyAsAResidue() {
    assertThatThrownBy(() -> Cmpc.compute("A^1024", LARGE, Options.defaults()))
        .hasMessageContaining("16000 bits");
    long[][] power = {{1, 0}, {0, 1}};
    for (int step = 0; step < 1024; step++) {
      for (long[] row : power) {
        long first = (row[0] * CELLS[0][0] + row[1] * CELLS[1][0]) % PRIME;
        row[1] = (row[0] * CELLS[0][1] + row[1] * CELLS[1][1]) % PRIME;
        row[0] = first;
      }
    }
    assertThat(Cmpc.compute("A^1024", LARGE, MODULAR).matrix().toArray())
        .isDeepEqualTo(Matrix.of(power).toArray());
  }

  @Test
  void aTowerOfPowersIsComputedAsAResidue() {
    Result result = Cmpc.compute("(((A.^1024).^1024).^1024).^1024", LARGE, MODULAR);
    assertThat(result.matrix().get(0, 1).toBigIntegerExact())
        .isEqualTo(
            BigInteger.valueOf(CELLS[0][1])
                .modPow(BigInteger.ONE.shiftLeft(40), BigInteger.valueOf(PRIME)));
  }
}

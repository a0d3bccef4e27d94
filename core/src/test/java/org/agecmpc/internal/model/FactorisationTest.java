package org.agecmpc.internal.model;

import static org.agecmpc.internal.model.Vectors.listOf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Fixed point against exact decimals, for columns in very different units. */
class FactorisationTest {
  private static final int SIZE = 40;

  private static BigDecimal exactDot(List<BigDecimal> a, List<BigDecimal> b) {
    return listOf(a.size(), i -> a.get(i).multiply(b.get(i))).stream()
        .reduce(BigDecimal.ZERO, BigDecimal::add);
  }

  /** LLᵀ for ones on L's diagonal. The larger its other entries, the worse no pivot shows it. */
  private static List<List<BigDecimal>> matrix(double below) {
    Random random = new Random(1);
    List<List<BigDecimal>> lower =
        listOf(
            SIZE,
            i ->
                listOf(
                    SIZE,
                    j ->
                        BigDecimal.valueOf(
                                j > i ? 0 : j == i ? 1 : -below * random.nextDouble(0.9, 1))
                            .scaleByPowerOfTen(unit(i))));
    return listOf(SIZE, i -> listOf(SIZE, j -> exactDot(lower.get(i), lower.get(j))));
  }

  private static int unit(int column) {
    return column % 5 * 7 - 12;
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.01, 0.2, 1})
  void solutionsAndLengthsKeepTenDigitsHoweverIllConditioned(double below) {
    List<List<BigDecimal>> matrix = matrix(below);
    List<BigDecimal> x = listOf(SIZE, i -> BigDecimal.valueOf(100 - i, unit(i)));
    List<BigDecimal> right = listOf(SIZE, i -> exactDot(matrix.get(i), x));
    Factorisation factors = Factorisation.of(matrix, () -> {});
    List<BigDecimal> solved = factors.solve(right);
    for (int i = 0; i < SIZE; i++) {
      assertThat(solved.get(i)).isCloseTo(x.get(i), withinPercentage(1e-8));
    }
    List<BigDecimal> flattest = factors.solve(listOf(SIZE, i -> BigDecimal.valueOf(1, -unit(i))));
    BigDecimal square = exactDot(flattest, listOf(SIZE, i -> exactDot(matrix.get(i), flattest)));
    assertThat(new Norm(matrix, () -> {}).of(flattest))
        .isCloseTo(square.sqrt(MathContext.DECIMAL64), withinPercentage(1e-8));
  }

  @Test
  void theCheckpointCanEndAFactorisationAtAnyRow() {
    AtomicInteger left = new AtomicInteger(SIZE);
    Runnable checkpoint =
        () -> {
          if (left.decrementAndGet() == 0) {
            throw new CancellationException();
          }
        };
    assertThatThrownBy(() -> Factorisation.of(matrix(0.01), checkpoint))
        .isInstanceOf(CancellationException.class);
  }
}

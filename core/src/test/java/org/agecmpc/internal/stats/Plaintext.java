package org.agecmpc.internal.stats;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.agecmpc.Matrix;
import org.agecmpc.Plain;
import org.agecmpc.Split;
import org.agecmpc.internal.table.plain.Column;
import org.agecmpc.internal.table.plain.Declaration;

/** A table in the clear, whose last column is the target, and textbook formulas on its rows. */
final class Plaintext {
  private static final MathContext PRECISE = new MathContext(120);

  private final BigDecimal[][] rows;

  Plaintext(BigDecimal[][] rows) {
    this.rows = rows;
  }

  static List<String> names(int columns) {
    return IntStream.range(0, columns).mapToObj(c -> c == columns - 1 ? "y" : "x" + c).toList();
  }

  static Terms terms(int columns) {
    Column any = new Column(9, BigDecimal.TEN, false);
    Declaration owner =
        new Declaration("owner", 1, Collections.nCopies(columns, any), names(columns));
    return new Terms(List.of(owner), Split.COLUMNS, "", Contrasts.DEFAULTS);
  }

  private BigDecimal[][] afterOnes(int columns) {
    return Plain.fill(rows.length, columns + 1, (i, j) -> j == 0 ? BigDecimal.ONE : rows[i][j - 1]);
  }

  Moments moments(int... weights) {
    BigDecimal[][] table = afterOnes(rows[0].length);
    BigDecimal[][] weighted =
        Plain.fill(
            table[0].length,
            rows.length,
            (j, i) -> table[i][j].multiply(BigDecimal.valueOf(weights[i % weights.length])));
    Matrix gram = Matrix.of(Plain.times(weighted, table));
    return new Moments(gram, rows.length, terms(rows[0].length));
  }

  Moments moments() {
    return moments(new int[] {1});
  }

  /** Returns the coefficients and their errors, from the matrix H = (XᵀX + λI)⁻¹Xᵀ. */
  BigDecimal[][] fit(BigDecimal ridge) {
    int terms = rows[0].length;
    BigDecimal[][] x = afterOnes(terms - 1);
    BigDecimal[][] hat = Plain.transpose(x);
    BigDecimal[][] normal = Plain.times(hat, x);
    for (int i = 1; i < terms; i++) {
      normal[i][i] = normal[i][i].add(ridge);
    }
    eliminate(normal, hat);
    BigDecimal[][] y = Plain.fill(rows.length, 1, (i, j) -> rows[i][terms - 1]);
    BigDecimal[][] beta = Plain.times(hat, y);
    BigDecimal[][] fitted = Plain.times(x, beta);
    BigDecimal residual = BigDecimal.ZERO;
    BigDecimal freedom = BigDecimal.valueOf(rows.length);
    for (int i = 0; i < rows.length; i++) {
      residual = residual.add(y[i][0].subtract(fitted[i][0]).pow(2));
      for (int j = 0; j < terms; j++) {
        freedom = freedom.subtract(x[i][j].multiply(hat[j][i]));
      }
    }
    BigDecimal variance = residual.divide(freedom, PRECISE);
    return Plain.fill(
        2,
        terms,
        (kind, j) ->
            kind == 0
                ? beta[j][0]
                : Arrays.stream(hat[j])
                    .map(h -> h.pow(2))
                    .reduce(BigDecimal.ZERO, BigDecimal::add)
                    .multiply(variance, PRECISE)
                    .sqrt(PRECISE));
  }

  private static void eliminate(BigDecimal[][] left, BigDecimal[][] right) {
    for (int p = 0; p < left.length; p++) {
      for (int i = 0; i < left.length; i++) {
        BigDecimal factor =
            left[i][p]
                .subtract(i == p ? BigDecimal.ONE : BigDecimal.ZERO)
                .divide(left[p][p], PRECISE);
        for (BigDecimal[][] side : List.of(left, right)) {
          for (int j = 0; j < side[i].length; j++) {
            side[i][j] = side[i][j].subtract(factor.multiply(side[p][j]), PRECISE);
          }
        }
      }
    }
  }
}

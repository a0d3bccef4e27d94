package org.agecmpc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.math.BigDecimal;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class ComputeTest {
  private final Random random = new Random(5);

  /** An expression's text, and its value by the oracle. */
  private static final class Sample {
    final String text;
    final BigDecimal[][] value;

    Sample(String text, BigDecimal[][] value) {
      this.text = text;
      this.value = value;
    }
  }

  /** Grows a random expression of a given shape over at most five private inputs. */
  private final class Grower {
    final Map<String, Matrix> secret = new TreeMap<>();
    final Map<String, Matrix> known = new TreeMap<>();

    Sample leaf(int rows, int columns) {
      for (Map.Entry<String, Matrix> input : secret.entrySet()) {
        Matrix m = input.getValue();
        if (m.rows() == rows && m.columns() == columns && random.nextBoolean()) {
          return new Sample(input.getKey(), m.toArray());
        }
      }
      boolean isSecret = secret.isEmpty() || (secret.size() < 5 && random.nextInt(5) > 0);
      String name = isSecret ? "S" + secret.size() : "P" + known.size();
      BigDecimal[][] cells = Plain.random(random, rows, columns, 1 + random.nextInt(12), 3);
      (isSecret ? secret : known).put(name, Matrix.of(cells));
      return new Sample(name, cells);
    }

    Sample grow(int rows, int columns, int depth) {
      int choice = depth == 0 ? -1 : random.nextInt(11);
      if (choice < 0) {
        return leaf(rows, columns);
      } else if (choice == 0) {
        Sample a = grow(columns, rows, depth - 1);
        return new Sample("(" + a.text + ")'", Plain.transpose(a.value));
      } else if (choice <= 3) {
        int inner = 1 + random.nextInt(4);
        Sample a = grow(rows, inner, depth - 1);
        Sample b = grow(inner, columns, depth - 1);
        return new Sample("(" + a.text + "*" + b.text + ")", Plain.times(a.value, b.value));
      } else if (choice == 4 && rows > 1) {
        int top = 1 + random.nextInt(rows - 1);
        Sample a = grow(top, columns, depth - 1);
        Sample b = grow(rows - top, columns, depth - 1);
        return new Sample(
            "[" + a.text + "; " + b.text + "]",
            Plain.fill(rows, columns, (i, j) -> i < top ? a.value[i][j] : b.value[i - top][j]));
      } else if (choice == 5 && columns > 1) {
        int left = 1 + random.nextInt(columns - 1);
        Sample a = grow(rows, left, depth - 1);
        Sample b = grow(rows, columns - left, depth - 1);
        return new Sample(
            "[" + a.text + ", " + b.text + "]",
            Plain.fill(rows, columns, (i, j) -> j < left ? a.value[i][j] : b.value[i][j - left]));
      }
      Sample a = grow(rows, columns, depth - 1);
      if (choice == 6 && rows == columns) {
        return new Sample(
            "(" + a.text + "^3)", Plain.times(a.value, Plain.times(a.value, a.value)));
      } else if (choice == 7) {
        BigDecimal factor = new BigDecimal("-2.5");
        return new Sample(
            "(-2.5*" + a.text + ".^2 + 0.125)",
            Plain.fill(
                rows,
                columns,
                (i, j) -> a.value[i][j].pow(2).multiply(factor).add(new BigDecimal("0.125"))));
      }
      Sample b = grow(rows, columns, depth - 1);
      String operator = choice == 8 ? ".*" : choice == 9 ? "-" : "+";
      return new Sample(
          "(" + a.text + operator + b.text + ")",
          Plain.fill(
              rows,
              columns,
              (i, j) ->
                  choice == 8
                      ? a.value[i][j].multiply(b.value[i][j])
                      : a.value[i][j].add(choice == 9 ? b.value[i][j].negate() : b.value[i][j])));
    }
  }

  @Test
  @Tag("slow")
  void randomExpressionsEqualTheOracle() {
    for (int trial = 0; trial < 300; trial++) {
      Grower grower = new Grower();
      Sample sample =
          grower.grow(1 + random.nextInt(4), 1 + random.nextInt(4), 1 + random.nextInt(4));
      Options options =
          Options.defaults()
              .withScheme(random.nextBoolean() ? "auto" : "entangled")
              .withS(1 + random.nextInt(3))
              .withT(1 + random.nextInt(2))
              .withZ(random.nextInt(3))
              .withSpares(random.nextInt(2))
              .withExchange(random.nextBoolean() ? Exchange.RESHARE : Exchange.ALIGNED);
      Plain.assertEqual(
          Cmpc.compute(sample.text, grower.secret, grower.known, options).matrix(),
          sample.value,
          sample.text);
    }
  }

  /** Equal cells make every bound tight, so a bound that is too low wraps around. */
  @ParameterizedTest
  @ValueSource(
      strings = {"A'*B+B'*A", "[A,B]'*[B,A]", "[A;B]'*[B;A]", "A*B'*A.*B", "[A',B]*[B;A']"})
  void boundsHoldWhenEveryValueIsAtItsLargest(String expression) {
    for (int bits = 8; bits < 32; bits++) {
      BigDecimal[][] a = Plain.fill(2, 2, (i, j) -> BigDecimal.valueOf(999, 3 * j));
      long large = (1L << bits) - 1;
      BigDecimal[][] b = Plain.fill(2, 2, (i, j) -> BigDecimal.valueOf(large, 1 - j));
      Map<String, Matrix> inputs = Map.of("A", Matrix.of(a), "B", Matrix.of(b));
      // Adding and subtracting a huge number forces more primes, and must change nothing.
      Matrix roomy =
          Cmpc.compute("(" + expression + ")+1e90-1e90", inputs, Options.defaults()).matrix();
      Plain.assertEqual(
          Cmpc.compute(expression, inputs, Options.defaults()).matrix(), roomy.toArray(), bits);
    }
  }

  @ParameterizedTest
  @EnumSource(Exchange.class)
  void aChainOfTenDecimalProductsIsExact(Exchange exchange) {
    Map<String, Matrix> inputs = new TreeMap<>();
    BigDecimal[][] expected = null;
    for (char name = 'A'; name <= 'K'; name++) {
      BigDecimal[][] factor = Plain.random(random, 5, 5, 20, 4);
      inputs.put(String.valueOf(name), Matrix.of(factor));
      expected = expected == null ? factor : Plain.times(expected, factor);
    }
    Options options = Options.defaults().withExchange(exchange);
    Plain.assertEqual(
        Cmpc.compute(String.join("*", inputs.keySet()), inputs, options).matrix(),
        expected,
        "chain");
  }

  @Test
  void aGradientOfTallInputsIsExact() {
    BigDecimal[][] x = Plain.random(random, 20_001, 3, 10, 1);
    BigDecimal[][] w = Plain.random(random, 3, 1, 10, 1);
    BigDecimal[][] y = Plain.random(random, 20_001, 1, 10, 1);
    BigDecimal[][] fitted = Plain.times(x, w);
    BigDecimal[][] residual = Plain.fill(x.length, 1, (i, j) -> fitted[i][0].subtract(y[i][0]));
    Map<String, Matrix> inputs = Map.of("X", Matrix.of(x), "w", Matrix.of(w), "y", Matrix.of(y));
    Plain.assertEqual(
        Cmpc.compute("X'*(X*w - y)", inputs, Options.defaults()).matrix(),
        Plain.times(Plain.transpose(x), residual),
        "gradient");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "-A^2|-9",
        "2^3*A/4|6",
        "A^0+A|4",
        "[A,1]*eye(2)*ones(2,1)|4",
        "A-A-A|-3",
        "1e2*A|300",
        "2.*A|6"
      })
  void operatorsBindAsInMatlab(String expression, long expected) {
    Map<String, Matrix> inputs = Map.of("A", Matrix.of(new long[][] {{3}}));
    assertThat(Cmpc.compute(expression, inputs, Options.defaults()).matrix().get(0, 0))
        .isEqualTo(BigDecimal.valueOf(expected));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "A'*B + A*B|character 9: cannot multiply 3x2 by 3x1",
        "A + B|character 3: a sum or difference needs equal shapes, not 3x2 and 3x1",
        "[A;B]|character 3: cannot stack 3x2 and 3x1",
        "A^2*B|a power needs a square matrix",
        "A'*C|character 4: there is no input named C",
        "A'*A|does not use",
        "(A'*B|expected )",
        "A'B|character 3: expected an operator",
        "A'*B/3|no exact decimal result",
        "A'*B/0|no exact decimal result",
        "A'*B*1e999999999999|exponent is too large",
        "A'*B*9^1024^1024|at most 2000 digits",
        "((A'*A)^1024)^1024*A'*B|bits per value",
        "A'*B.^-1|expected a whole number",
        "ones(900000000,3)*A*A'*B*ones(1,900000000)|the limit is"
      })
  void faultsPointAtTheirPlace(String expression, String message) {
    assertRefused(expression, message);
  }

  @Test
  void hugeExpressionsAreRefused() {
    assertRefused("(".repeat(60) + "A'*B" + ")".repeat(60), "at most 50 deep");
    assertRefused("A'*B" + "+A'*B".repeat(500), "at most 1000 operations");
    assertRefused("A'*B" + " ".repeat(10_000), "the limit is 10000");
    assertRefused("A'*B" + "*eye(1)".repeat(300), "more than 256 products");
  }

  private static void assertRefused(String expression, String message) {
    Map<String, Matrix> inputs =
        Map.of(
            "A",
            Matrix.of(new long[][] {{1, 2}, {3, 4}, {5, 6}}),
            "B",
            Matrix.of(new long[][] {{1}, {2}, {3}}));
    assertThatThrownBy(() -> Cmpc.compute(expression, inputs, Options.defaults()))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }
}

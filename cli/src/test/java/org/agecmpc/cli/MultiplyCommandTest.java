package org.agecmpc.cli;

import static org.agecmpc.cli.Invocation.cmpc;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.agecmpc.internal.field.Kernels;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MultiplyCommandTest {
  @TempDir Path directory;
  private Path a;
  private Path b;

  @BeforeEach
  void writeInputs() throws IOException {
    a = Files.writeString(directory.resolve("a.csv"), "x,y\n1,2\n3,-4.5\n");
    b = Files.writeString(directory.resolve("b.csv"), "u;v\n10;0.1\n20;0\n");
  }

  @Test
  void theResultIsLabelledAndTheSummaryIsOneLine() {
    Invocation run = cmpc("multiply --scheme age", a, b);
    assertThat(run.out()).isEqualTo(",u,v\nx,70,0.1\ny,-70,0.2\n");
    assertThat(run.err())
        .hasLineCount(1)
        .contains("age", "17 workers", "any 2 may collude", "progression", "exact", "header");
  }

  @Test
  void verifySaysSoOrRefusesAJobThatItCannotCheck() {
    Invocation run = cmpc("multiply --verify", a, b);
    assertThat(run.out()).isEqualTo(",u,v\nx,70,0.1\ny,-70,0.2\n");
    assertThat(run.err()).contains("verified");
    assertThat(cmpc("multiply", a, b).err()).doesNotContain("verified");
    Invocation chain = cmpc("compute A'*B*A --verify", "A=" + a, "B=" + b);
    assertThat(chain.exit()).isEqualTo(2);
    assertThat(chain.err()).contains("--verify covers", "multiplies a product again");
  }

  @Test
  void flagsSelectRoundAndReduce() {
    assertThat(cmpc("multiply --no-labels --columns-a Y --columns-b 2,1", a, b).out())
        .isEqualTo("0.2,-70\n");
    Invocation rounded =
        cmpc("multiply --no-labels --decimals 0 --modulus 65521 --scheme bgw", a, b);
    assertThat(rounded.out()).isEqualTo("70,0\n65461,0\n");
    assertThat(rounded.err()).contains("inputs rounded");
    assertThat(cmpc("multiply -z 0", a, b).err()).contains("nothing is private");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "u,v/1,2/3,4/5,6||has 2 rows of data and .*bad.csv has 3",
        "||bad.csv.*empty",
        "u,v/1,2/3,many||bad.csv row \\d.*column \"v\".*not a number",
        "u,v/1,2/NaN,4||bad.csv row \\d.*column \"u\"",
        "u,v/1,2/3,4|-s 0|row blocks, is 0",
        "u,v/1,2/3,4|-t 0|column blocks, is 0",
        "u,v/1,2/3,4|--scheme fast|fast",
        "u,v/1,2/3,4|--columns-b w|\"w\"",
        "u,v/1,2/3,4|--report /no/such/directory/r.json|/no/such/directory"
      })
  void badInputExitsWithTwoAndKeepsTheOutput(String content, String flags, String pattern)
      throws IOException {
    Path bad =
        Files.writeString(
            directory.resolve("bad.csv"), content == null ? "" : content.replace('/', '\n'));
    Path output = Files.writeString(directory.resolve("y.csv"), "precious");
    Invocation run = cmpc(flags == null ? "multiply" : "multiply " + flags, a, bad, "-o", output);
    assertThat(run.exit()).isEqualTo(2);
    assertThat(run.err()).containsPattern(pattern).doesNotContain("\tat ");
    assertThat(output).hasContent("precious");
  }

  @Test
  void anUnwritableOutputAndAnUnprovenPlanAreRefused() {
    assertThat(cmpc("multiply", a, b, "-o", directory.resolve("missing/y.csv")).exit())
        .isEqualTo(2);
    assertThat(cmpc("multiply --scheme polydot -s 4 -t 9 -z 42", a, b).exit()).isEqualTo(4);
  }

  @Test
  void theTraceLiesOnThePlansPolynomials() throws IOException {
    Path whole = Files.writeString(directory.resolve("whole.csv"), "1,2,3\n4,5,6\n");
    Path trace = directory.resolve("trace");
    assertThat(
            cmpc("multiply --scheme bgw -z 1 --modulus 65521", whole, whole, "--trace", trace)
                .exit())
        .isZero();
    JsonNode points =
        Invocation.JSON.readTree(trace.resolve("plan.json").toFile()).at("/fields/0/points");
    long first = points.get(0).asLong();
    long second = points.get(1).asLong();
    for (String input : List.of("a", "b")) {
      long[] one = lastSix(trace.resolve(input + "-1.npy"));
      long[] two = lastSix(trace.resolve(input + "-2.npy"));
      long[] secret =
          input.equals("a") ? new long[] {1, 4, 2, 5, 3, 6} : new long[] {1, 2, 3, 4, 5, 6};
      assertThat(one).isNotEqualTo(secret);
      for (int cell = 0; cell < 6; cell++) {
        assertThat(
                (second * (one[cell] - secret[cell]) - first * (two[cell] - secret[cell])) % 65521)
            .isZero();
      }
    }
    assertThat(trace.toFile().list()).hasSize(7);
  }

  private static long[] lastSix(Path npy) throws IOException {
    byte[] bytes = Files.readAllBytes(npy);
    long[] cells = new long[6];
    ByteBuffer.wrap(bytes, bytes.length - 48, 48)
        .order(ByteOrder.LITTLE_ENDIAN)
        .asLongBuffer()
        .get(cells);
    return cells;
  }

  @Test
  void computeTakesPublicMatricesAndPointsAtShapeErrors() throws IOException {
    Path w = Files.writeString(directory.resolve("w.csv"), "1\n0.5\n");
    assertThat(
            cmpc(
                    "compute --no-labels A'*(A*w-B) --columns B=u --public",
                    "w=" + w,
                    "A=" + a,
                    "B=" + b)
                .out())
        .isEqualTo("-65.75\n70.625\n");
    assertThat(cmpc("compute A+B*A --columns B=u", "A=" + a, "B=" + b).err())
        .endsWith("\n  A+B*A\n     ^\n");
  }

  @Test
  @Tag("shared")
  void theWineJobEqualsBigDecimalOnSeventeenWorkers() throws IOException {
    Path wine = Invocation.DATA.resolve("winequality-red.csv");
    Path report = directory.resolve("report.json");
    BigDecimal[][] y =
        cmpc(
                "multiply --no-labels --columns-a 1,2,3,4,5,6 --columns-b 7-12 --scheme age -s 2 -t 2 -z 2",
                wine,
                wine,
                "--report",
                report)
            .cells();
    List<String[]> rows =
        Files.readAllLines(wine).stream().skip(1).map(line -> line.split(";")).toList();
    assertThat(y).hasDimensions(6, 6);
    for (int cell = 0; cell < 36; cell++) {
      BigDecimal sum = BigDecimal.ZERO;
      for (String[] row : rows) {
        sum = sum.add(new BigDecimal(row[cell / 6]).multiply(new BigDecimal(row[6 + cell % 6])));
      }
      assertThat(y[cell / 6][cell % 6]).isEqualByComparingTo(sum);
    }
    JsonNode json = Invocation.JSON.readTree(report.toFile());
    assertThat(
            Stream.of("workers", "kernel", "maxError", "privacy")
                .map(key -> json.get(key).asText()))
        .containsExactly("17", Kernels.name(), "0", "progression");
    assertThat(json.at("/bytes/workerToMaster").asLong())
        .isEqualTo(json.get("primes").size() * 6L * 9 * 3);
  }
}

package org.agecmpc.cli;

import static org.agecmpc.cli.Invocation.cmpc;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StatsCommandTest {
  private static final MathContext PRECISE = new MathContext(50);

  @TempDir Path directory;

  private Path write(String name, List<String[]> rows, int firstColumn, int endColumn)
      throws IOException {
    return Files.write(
        directory.resolve(name),
        rows.stream()
            .map(row -> String.join(",", Arrays.copyOfRange(row, firstColumn, endColumn)))
            .toList());
  }

  @ParameterizedTest
  @Tag("shared")
  @ValueSource(
      strings = {
        "Filip",
        "Longley",
        "NoInt1",
        "Norris",
        "Pontius",
        "Wampler1",
        "Wampler2",
        "Wampler5"
      })
  void nistsCertifiedValuesAreMatchedToFourteenDigits(String name) throws IOException {
    List<String[]> lines =
        Files.readAllLines(Invocation.DATA.resolve("nist/" + name + ".dat")).stream()
            .map(line -> line.strip().split("\\s+"))
            .toList();
    List<String[]> certified =
        lines.stream()
            .limit(60)
            .filter(words -> words.length == 3 && words[0].matches("B\\d+"))
            .toList();
    boolean intercept = certified.get(0)[0].equals("B0");
    int columns = certified.size() + (intercept ? 0 : 1);
    List<String[]> rows = new ArrayList<>();
    rows.add(
        IntStream.range(0, columns).mapToObj(k -> k == 0 ? "y" : "B" + k).toArray(String[]::new));
    for (String[] words : lines.subList(60, lines.size())) {
      if (words.length > 1) {
        rows.add(
            IntStream.range(0, columns)
                .mapToObj(
                    k ->
                        k < words.length
                            ? words[k]
                            : new BigDecimal(words[1]).pow(k).toPlainString())
                .toArray(String[]::new));
      }
    }
    Invocation run =
        cmpc(
            "stats regress --json --target y" + (intercept ? "" : " --no-intercept"),
            write("a.csv", rows, 0, columns / 2),
            write("b.csv", rows, columns / 2, columns));
    assertThat(run.exit()).as(run.err()).isZero();
    JsonNode fit = run.json();
    assertThat(fit.get("coefficients")).hasSameSizeAs(certified);
    for (String[] parameter : certified) {
      String key = parameter[0].equals("B0") ? "intercept" : parameter[0];
      assertDigits(
          fit.get("coefficients").get(key).decimalValue(), new BigDecimal(parameter[1]), 14);
      assertDigits(
          fit.get("standardErrors").get(key).decimalValue(), new BigDecimal(parameter[2]), 14);
    }
    String[] rSquared =
        lines.stream().filter(words -> words[0].equals("R-Squared")).findFirst().orElseThrow();
    assertDigits(fit.get("rSquared").decimalValue(), new BigDecimal(rSquared[1]), 14);
  }

  @Test
  @Tag("shared")
  void wineCorrelationsEqualThePlainOnesUnderBothSplits() throws IOException {
    List<String[]> all =
        Files.readAllLines(Invocation.DATA.resolve("winequality-red.csv")).stream()
            .map(line -> line.split(";"))
            .toList();
    List<String[]> rows = all.subList(1, all.size());
    BigDecimal[][] byColumns =
        cmpc(
                "stats correlation --no-labels",
                write("a.csv", all, 0, 3),
                write("b.csv", all, 3, 8),
                write("c.csv", all, 8, 12))
            .cells();
    BigDecimal[][] byRows =
        cmpc(
                "stats correlation --no-labels --split rows",
                write("d.csv", all.subList(0, 500), 0, 12),
                write("e.csv", all.subList(500, 1111), 0, 12),
                write("f.csv", all.subList(1111, 1600), 0, 12))
            .cells();
    BigDecimal[][] centred = new BigDecimal[12][];
    for (int column = 0; column < 12; column++) {
      int j = column;
      BigDecimal mean =
          rows.stream()
              .map(row -> new BigDecimal(row[j]))
              .reduce(BigDecimal.ZERO, BigDecimal::add)
              .divide(BigDecimal.valueOf(rows.size()), PRECISE);
      centred[j] =
          rows.stream()
              .map(row -> new BigDecimal(row[j]).subtract(mean))
              .toArray(BigDecimal[]::new);
    }
    assertThat(byRows).isDeepEqualTo(byColumns).hasDimensions(12, 12);
    for (int cell = 0; cell < 144; cell++) {
      BigDecimal[] x = centred[cell / 12];
      BigDecimal[] y = centred[cell % 12];
      BigDecimal lengths = dot(x, x).multiply(dot(y, y), PRECISE).sqrt(PRECISE);
      assertDigits(byRows[cell / 12][cell % 12], dot(x, y).divide(lengths, PRECISE), 18);
    }
  }

  @Test
  void twoSwappedRowsMakeTheKeyCheckRefuse() throws IOException {
    Path a = Files.writeString(directory.resolve("a.csv"), "id,x\nk1,1\nk2,2\nk3,4\n");
    Path b = Files.writeString(directory.resolve("b.csv"), "y,ID\n3,k1\n5,k2\n10,k3\n");
    Path swapped = Files.writeString(directory.resolve("c.csv"), "y,id\n3,k1\n10,k3\n5,k2\n");
    Invocation agreed = cmpc("stats covariance --no-labels --key id", a, b);
    assertThat(agreed.cells()[0][1]).isEqualByComparingTo("5.5");
    assertThat(agreed.err()).contains("keys agree", "the master learned");
    Invocation refused = cmpc("stats covariance --key id", a, swapped);
    assertThat(refused.exit()).isEqualTo(4);
    assertThat(refused.out()).isEmpty();
  }

  @Test
  void equalHeadersNeedTheSplitToBeNamed() throws IOException {
    Path a = Files.writeString(directory.resolve("a.csv"), "x,y\n1,2\n2,5\n");
    assertThat(cmpc("stats covariance", a, a).err()).contains("--split rows");
  }

  @Test
  void namesStayTextInTheHeatMap() throws Exception {
    Path a = Files.writeString(directory.resolve("a.csv"), "<b>&,=1+1\n1,2\n2,5\n4,4\n");
    Path chart = directory.resolve("map.svg");
    assertThat(cmpc("stats correlation", a, "--chart", chart).exit()).isZero();
    DocumentBuilderFactory offline = DocumentBuilderFactory.newDefaultInstance();
    offline.setFeature("http://apache.org/xml/features/nonvalidating/load-external-dtd", false);
    String text =
        offline.newDocumentBuilder().parse(chart.toFile()).getDocumentElement().getTextContent();
    assertThat(text).contains("<b>&", "=1+1", "0.50");
  }

  private static BigDecimal dot(BigDecimal[] x, BigDecimal[] y) {
    return IntStream.range(0, x.length)
        .mapToObj(k -> x[k].multiply(y[k]))
        .reduce(BigDecimal.ZERO, BigDecimal::add);
  }

  private static void assertDigits(BigDecimal actual, BigDecimal expected, int digits) {
    assertThat(actual.subtract(expected).abs())
        .as("%s against %s", actual, expected)
        .isLessThanOrEqualTo(expected.abs().movePointLeft(digits));
  }
}

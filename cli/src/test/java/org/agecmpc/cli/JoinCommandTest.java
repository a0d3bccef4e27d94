package org.agecmpc.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Joins on one machine, from files as owners have them. */
class JoinCommandTest {
  private static final Path JOINT = Path.of(System.getProperty("shared.dir", "."), "data", "joint");

  @TempDir Path directory;

  private Path write(String name, String text) throws IOException {
    return Files.writeString(directory.resolve(name), text.replace('/', '\n'));
  }

  @Test
  void keysOfSeveralColumnsMatchUnderOtherNames() throws IOException {
    Path a = write("a.csv", "id,visit,x/Ann,1,2/Ann,2,3/Bo,1,5/Cy,1,7/");
    Path b = write("b.csv", "who,n,y/ bo,01,10/ANN,2.0,100/Di,1,1000/ann,1,10000/");
    Invocation run =
        Invocation.cmpc(
            "multiply --min-count 3 --join " + a + "=id,visit --join " + b + "=who,n", a, b);
    assertThat(run.out()).as(run.err()).contains("x,20350");
    assertThat(run.err()).contains("3 rows matched");
    Invocation few =
        Invocation.cmpc("multiply --join " + a + "=id,visit --join " + b + "=who,n", a, b);
    assertThat(few.exit()).isEqualTo(4);
    assertThat(few.out()).isEmpty();
  }

  @Test
  void anExpressionTakesLevelsOnlyWithoutAMinimum() throws IOException {
    Path a = write("a.csv", "id,g/1,a/2,a/3,a/4,a/5,b/");
    Path b = write("b.csv", "id,pay/1,1/2,2/3,3/4,4/5,1009/");
    Invocation refused = Invocation.cmpc("multiply --join id --categories g", a, b);
    assertThat(refused.exit()).isEqualTo(2);
    assertThat(refused.err()).contains("--min-count 1");
    assertThat(Invocation.cmpc("multiply --join id --categories g --min-count 1", a, b).out())
        .contains("g=b,1009");
  }

  @Test
  void aProductLeavesOutTheRowsThatEitherOwnerLacks() throws IOException {
    Invocation run =
        Invocation.cmpc(
            "multiply --missing drop",
            write("a.csv", "x/1/NA/3/4/"),
            write("b.csv", "y/10/20/NA/40/"));
    assertThat(run.out()).as(run.err()).contains("x,170");
  }

  @Test
  @Tag("shared")
  void shuffledAndThinnedTablesGiveTheCovarianceOfTheirCommonRows() throws IOException {
    Random random = new Random(14);
    List<Map<String, String>> kept = new ArrayList<>();
    List<Path> thinned = new ArrayList<>();
    List<String> headers = new ArrayList<>();
    for (String name : List.of("breast_hetero_guest.csv", "breast_hetero_host.csv")) {
      List<String> lines = new ArrayList<>(Files.readAllLines(JOINT.resolve(name)));
      headers.add(lines.remove(0));
      Collections.shuffle(lines, random);
      List<String> rows = lines.subList(0, lines.size() * 4 / 5);
      thinned.add(
          Files.writeString(
              directory.resolve(name), headers.get(kept.size()) + "\n" + String.join("\n", rows)));
      kept.add(
          rows.stream()
              .collect(Collectors.toMap(row -> row.split(",", 2)[0], row -> row.split(",", 2)[1])));
    }
    List<BigDecimal[]> common =
        kept.get(0).keySet().stream()
            .filter(kept.get(1)::containsKey)
            .map(
                id ->
                    Stream.of((kept.get(0).get(id) + "," + kept.get(1).get(id)).split(",", -1))
                        .map(BigDecimal::new)
                        .toArray(BigDecimal[]::new))
            .toList();
    Invocation run =
        Invocation.cmpc("stats covariance --no-labels --join id", thinned.get(0), thinned.get(1));
    assertThat(run.err()).contains(common.size() + " rows matched");
    List<String> lines = run.out().lines().toList();
    assertThat(lines).hasSize(common.get(0).length);
    BigDecimal n = BigDecimal.valueOf(common.size());
    for (int i = 0; i < lines.size(); i++) {
      String[] cells = lines.get(i).split(",", -1);
      for (int j = 0; j < cells.length; j++) {
        BigDecimal x = BigDecimal.ZERO;
        BigDecimal y = BigDecimal.ZERO;
        BigDecimal xy = BigDecimal.ZERO;
        for (BigDecimal[] row : common) {
          x = x.add(row[i]);
          y = y.add(row[j]);
          xy = xy.add(row[i].multiply(row[j]));
        }
        BigDecimal exact =
            n.multiply(xy)
                .subtract(x.multiply(y))
                .divide(
                    n.multiply(n.subtract(BigDecimal.ONE)),
                    new MathContext(20, RoundingMode.HALF_EVEN));
        assertThat(new BigDecimal(cells[j])).isEqualByComparingTo(exact);
      }
    }
  }

  @Test
  @Tag("shared")
  void thePartlyOverlappingTablesJoinOnNineRows() {
    Path alice = JOINT.resolve("scql-alice.csv");
    Path bob = JOINT.resolve("scql-bob.csv");
    assertThat(Invocation.cmpc("stats covariance --join ID", alice, bob).err())
        .contains("9 rows matched");
  }
}

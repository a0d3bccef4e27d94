package org.agecmpc.internal.net.results;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.agecmpc.BadInputException;
import org.agecmpc.GroupTable;
import org.agecmpc.LogisticRegression;
import org.agecmpc.Matrix;
import org.agecmpc.RefusedException;
import org.agecmpc.Regression;
import org.agecmpc.Statistics;
import org.agecmpc.internal.job.Outcome;
import org.agecmpc.internal.net.config.Contract;
import org.agecmpc.internal.net.config.JobFile;
import org.agecmpc.internal.net.config.Membership;
import org.agecmpc.internal.net.config.TrialCluster;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Results that were kept in version 1 of the format. Their jobs joined 40 people: 10 of the 20 in
 * group "p" are ill, and 15 of the 20 in group "q".
 */
class ResultFilesTest {
  private static final Path KEPT = Path.of("src/test/resources/kept/version-1");

  private static Membership cluster;
  private final List<String> said = new ArrayList<>();

  @BeforeAll
  static void renewAllKeys(@TempDir Path directory) {
    cluster = Membership.read(TrialCluster.create(directory, 3, List.of("a", "b"), 7400));
  }

  private Outcome read(Path directory, String job) {
    Contract contract = Contract.of(JobFile.read(KEPT.resolve(job + ".toml")), cluster);
    return KeptResults.in(directory).read(contract, said::add).outcome();
  }

  @Test
  void aMatrixOpensAndAnotherClusterIsNamed() {
    Outcome outcome = read(KEPT, "matrix");
    assertThat(outcome.as(Matrix.class).get(0, 0)).isEqualTo("3.75");
    assertThat(outcome.as(Matrix.class).rowNames()).containsExactly("group=q");
    assertThat(outcome.matchedRows()).hasValue(40);
    assertThat(said).anyMatch(line -> line.contains("another cluster file"));
  }

  @Test
  void sumsOpenAndGiveTheirRegression() {
    Regression fit = read(KEPT, "regress").as(Statistics.class).regress("ill");
    assertThat(fit.coefficients().get("intercept")).isEqualByComparingTo("0.5");
    assertThat(fit.coefficients().get("group=q")).isEqualByComparingTo("0.25");
  }

  @Test
  void aTableOpens() {
    GroupTable.Cell cell = read(KEPT, "table").as(GroupTable.class).cells().get(1);
    assertThat(cell.group()).isEqualTo(Map.of("group", "q"));
    assertThat(cell.summary().orElseThrow().count()).isEqualTo(20);
    assertThat(cell.summary().orElseThrow().mean().get("ill")).isEqualByComparingTo("0.75");
  }

  @Test
  void aLogisticFitOpens() {
    LogisticRegression fit = read(KEPT, "logistic").as(LogisticRegression.class);
    assertThat(fit.coefficients().get("group=q").doubleValue())
        .isCloseTo(Math.log(3), within(1e-6));
    assertThat(fit.standardErrors().get("group=q").doubleValue())
        .isCloseTo(Math.sqrt(2 / 10.0 + 1 / 15.0 + 1 / 5.0), within(1e-6));
    assertThat(fit.references()).isEqualTo(Map.of("group", "p"));
    assertThat(fit.event()).hasValue("1");
    assertThat(fit.rows()).isEqualTo(40);
  }

  @Test
  void aRefusalOpens() {
    assertThatThrownBy(() -> read(KEPT, "refused"))
        .isInstanceOf(RefusedException.class)
        .hasMessageContaining("fewer than 21 rows");
  }

  @Test
  void aChangedOrShortenedFileIsRefusedWhereverThatHappened(@TempDir Path copy) throws IOException {
    Path original;
    try (Stream<Path> files = Files.list(KEPT)) {
      original =
          files
              .filter(file -> file.toString().matches(".*matrix-\\w+\\.result"))
              .findAny()
              .orElseThrow();
    }
    Contract contract = Contract.of(JobFile.read(KEPT.resolve("matrix.toml")), cluster);
    Path file = copy.resolve(original.getFileName());
    byte[] whole = Files.readAllBytes(original);
    for (int at = 0; at < whole.length; at++) {
      byte[] changed = whole.clone();
      changed[at] ^= 4;
      for (byte[] bytes : List.of(changed, Arrays.copyOf(whole, at))) {
        Files.write(file, bytes);
        assertThatThrownBy(() -> KeptResults.in(copy).read(contract, said::add))
            .isInstanceOf(BadInputException.class)
            .hasMessageStartingWith("cannot read the kept result");
      }
    }
    Files.writeString(file, "cmpc result 2\n", StandardCharsets.US_ASCII);
    assertThatThrownBy(() -> read(copy, "matrix")).hasMessageContaining("later version");
  }
}

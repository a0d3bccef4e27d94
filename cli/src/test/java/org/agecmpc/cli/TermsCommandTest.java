package org.agecmpc.cli;

import static org.agecmpc.cli.Invocation.cmpc;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What the command says of a fit's terms, and of joins that mean less than they seem to. */
class TermsCommandTest {
  @TempDir Path directory;

  private Path write(String name, String header, int rows, IntFunction<String> row)
      throws IOException {
    return Files.write(
        directory.resolve(name + ".csv"),
        Stream.concat(Stream.of(header), IntStream.range(0, rows).mapToObj(row)).toList());
  }

  /** Of 20 smokers 15 say yes, and of 20 others 10: an odds ratio of 3. */
  private Path smokers(String yes, String no) throws IOException {
    return write(
        "study",
        "habit,status",
        40,
        row -> (row < 20 ? "smokes," : "x=none,") + (row < 15 || row >= 30 ? yes : no));
  }

  @Test
  void everyOutputNamesTheEventAndTheReference() throws IOException {
    Path study = smokers("case", "control");
    String fit = "stats logistic -z 1 --target status --categories habit,status";
    JsonNode chosen = cmpc(fit + " --json --event case --reference habit=x=none", study).json();
    assertThat(chosen.at("/coefficients/habit=smokes").asDouble())
        .isCloseTo(Math.log(3), within(1e-6));
    assertThat(chosen.get("event").asText()).isEqualTo("case");
    assertThat(chosen.at("/references/habit").asText()).isEqualTo("x=none");
    String[] labels = {"the event is status=control", "compared with habit=smokes"};
    Path chart = directory.resolve("odds.svg");
    assertThat(cmpc(fit, study, "--chart", chart).err()).contains(labels);
    assertThat(chart).content().contains(labels);
    assertThat(cmpc(fit.replace("logistic", "regress"), study).err()).contains(labels);
    System.setProperty("agecmpc.terminal.out", "true");
    try {
      assertThat(cmpc(fit, study).out()).contains(labels);
    } finally {
      System.clearProperty("agecmpc.terminal.out");
    }
  }

  @Test
  void yesIsTheEventInAnyLetterCase() throws IOException {
    for (String categories : new String[] {"habit", "habit,status"}) {
      JsonNode fit =
          cmpc(
                  "stats logistic -z 1 --json --target status --categories " + categories,
                  smokers("YES", "no"))
              .json();
      assertThat(fit.get("event").asText()).isEqualToIgnoringCase("yes");
      assertThat(fit.at("/coefficients/intercept").asDouble()).isCloseTo(Math.log(3), within(1e-6));
    }
  }

  @Test
  void aTargetAtTwoOwnersIsRefusedWithAWayOut() throws IOException {
    Path left = write("left", "id,cost,age", 9, row -> row + "," + 3 * row + "," + row);
    Path right = write("right", "id,cost,hours", 9, row -> row + "," + 3 * row + "," + row % 2);
    String fit = "stats regress -z 1 --json --join id --target cost";
    Invocation refused = cmpc(fit, left, right);
    assertThat(refused.exit()).isEqualTo(2);
    assertThat(refused.err()).contains("of left and of right", "--columns");
    assertThat(
            cmpc(fit, left, right, "--columns", right + "=hours")
                .json()
                .at("/coefficients/age")
                .asDouble())
        .isEqualTo(3);
  }

  @Test
  void nearlyCollinearColumnsGetAWarning() throws IOException {
    Path shares =
        write("shares", "a,b,y", 9, row -> row / 7.0 + "," + (1 - row / 7.0) + "," + row % 4);
    assertThat(cmpc("stats regress --target y", shares).err())
        .contains("warning: the columns \"a\", \"b\" are nearly collinear");
  }

  @Test
  void aJoinSaysWhomItLeavesOutAndWhatItTakesAsIndependent() throws IOException {
    Path people = write("people", "id,age", 12, row -> row + "," + (row == 0 ? "" : row * row));
    Path claims = write("claims", "id,cost", 16, row -> row / 2 + "," + row);
    String fit = "stats regress -z 1 --join id --target cost --repeats " + claims;
    assertThat(cmpc(fit + " --missing zero", people, claims).err())
        .containsOnlyOnce("adds no rows")
        .contains("as independent");
    assertThat(cmpc(fit + " --missing drop", people, claims).err())
        .contains("14 rows matched and were complete")
        .doesNotContain("adds no rows");
  }

  @Test
  void twoHospitalsAreToldThatAJoinDoesNotPoolTheirPatients() throws IOException {
    Path north = write("north", "id,age", 8, row -> row + "," + row);
    Path south = write("south", "id,age", 8, row -> (8 + row) + "," + row);
    Path insurer = write("insurer", "id,cost", 16, row -> row + "," + row % 8 * 2);
    String fit = "stats regress -z 1 --json --join id --target cost";
    Invocation all = cmpc(fit, north, south, insurer);
    assertThat(all.exit()).isEqualTo(4);
    assertThat(all.err())
        .contains("north and south have the same columns", "a job of its own")
        .doesNotContain("spelled");
    assertThat(cmpc(fit, south, insurer).json().at("/coefficients/age").asDouble()).isEqualTo(2);
  }
}

package org.agecmpc.cli;

import static org.agecmpc.cli.DatasetCluster.succeeded;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.condition.EnabledIfEnvironmentVariable;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** GBSG2 and Rossi, cut between two owners, shuffled and joined, against lifelines and pandas. */
@Tag("slow")
@EnabledIfEnvironmentVariable(named = "CMPC_ORACLE_PYTHON", matches = ".+")
class StudyOracleTest {

  @TempDir static Path directory;
  private static JsonNode oracle;

  @BeforeAll
  static void askTheOracle() throws Exception {
    Path script = Path.of(Files.exists(Path.of("scripts")) ? "" : "..", "scripts/study-oracle.py");
    Process python =
        new ProcessBuilder(System.getenv("CMPC_ORACLE_PYTHON"), "" + script, "" + directory)
            .redirectError(directory.resolve("oracle.log").toFile())
            .start();
    oracle = Invocation.JSON.readTree(python.getInputStream());
    assertThat(python.waitFor()).as(Files.readString(directory.resolve("oracle.log"))).isZero();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          gbsg|Curves|*|survival --time time --status cens --by tgrade --at 730,1200,2500|5e-6
          rossi|Curves|*|survival --time week --status arrest --by fin --at 13,26,39,52|5e-6
          gbsg|Table|age, tsize, horTh, menostat, tgrade|summary --by tgrade|1e-9
          rossi|Table|age, prio, mar, arrest, fin|summary --by fin|1e-9
          """)
  void theResultIsTheOracles(
      String data, String result, String columns, String command, double error) throws IOException {
    Invocation run =
        Invocation.cmpc(
            command + " -z 1 --json --from",
            "SELECT " + columns + " FROM a JOIN b USING (id)",
            "a=" + directory.resolve(data + "0.csv"),
            "b=" + directory.resolve(data + "1.csv"));
    assertAgrees(data, succeeded(run).json(), oracle.get(data + result), error);
  }

  private static void assertAgrees(String path, JsonNode found, JsonNode expected, double error) {
    if (expected.isNumber()) {
      assertThat(found.isNumber()).as(path).isTrue();
      assertThat(found.asDouble())
          .as(path)
          .isCloseTo(expected.asDouble(), within(Math.abs(expected.asDouble()) * error));
    } else if (expected.isObject()) {
      expected
          .fieldNames()
          .forEachRemaining(
              key -> assertAgrees(path + "." + key, found.path(key), expected.get(key), error));
    } else if (expected.isArray()) {
      assertThat(found.size()).as(path).isEqualTo(expected.size()).isPositive();
      for (int at = 0; at < expected.size(); at++) {
        assertAgrees(path + "[" + at + "]", found.get(at), expected.get(at), error);
      }
    } else {
      assertThat(found).as(path).isEqualTo(expected);
    }
  }
}

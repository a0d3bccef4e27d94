package org.agecmpc.cli;

import static org.agecmpc.cli.DatasetCluster.succeeded;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.condition.EnabledIfEnvironmentVariable;
import org.junit.jupiter.api.io.TempDir;

/** Public data, cut between owners, shuffled and joined, against statsmodels and lifelines. */
@Tag("shared")
@EnabledIfEnvironmentVariable(named = "CMPC_ORACLE_PYTHON", matches = ".+")
class FitOracleTest {
  private static final double SIX_DIGITS = 5e-7;

  @TempDir Path directory;

  @TestFactory
  Stream<DynamicTest> eachFamilyAndKindOfErrorsAgreesToSixDigitsAndTheAucToNine() throws Exception {
    Path script = Path.of(Files.exists(Path.of("scripts")) ? "" : "..", "scripts/fit-oracle.py");
    Path log = directory.resolve("oracle.log");
    Process python =
        new ProcessBuilder(
                System.getenv("CMPC_ORACLE_PYTHON"),
                "" + script,
                "" + Invocation.DATA,
                "" + directory)
            .redirectError(log.toFile())
            .start();
    JsonNode cases = Invocation.JSON.readTree(python.getInputStream());
    assertThat(python.waitFor()).as(Files.readString(log)).isZero();
    assertThat(cases).isNotEmpty();
    return cases
        .valueStream()
        .map(one -> DynamicTest.dynamicTest(one.get("name").asText(), () -> check(one)));
  }

  /** The owners allow fits, so that nobody need approve. */
  private Invocation onDatasets(Object... words) throws IOException {
    try (DatasetCluster cluster = new DatasetCluster(directory, "north,south,claims")) {
      for (String name : List.of("north", "south", "claims")) {
        cluster.publish(
            name, name, "--join id", "allow = ['fits']; with = ['north', 'south', 'claims']");
      }
      return cluster.as("ana", "fit --json", words);
    }
  }

  private void check(JsonNode one) throws IOException {
    Object[] words = one.get("words").valueStream().map(JsonNode::asText).toArray();
    JsonNode found =
        succeeded(
                one.has("published")
                    ? onDatasets(words)
                    : Invocation.cmpc("fit --json -z 1", words))
            .json();
    JsonNode expected = one.get("expected");
    String name = one.get("name").asText();
    List<String> terms =
        expected.get("coefficients").propertyStream().map(term -> term.getKey()).toList();
    assertThat(found.get("coefficients").fieldNames())
        .toIterable()
        .containsExactlyInAnyOrderElementsOf(terms);
    assertThat(found.get("rows")).isEqualTo(expected.get("rows"));
    for (String term : terms) {
      String at = name + " " + term;
      double error = error(expected, term);
      assertClose(
          at,
          found.get("coefficients").get(term),
          expected.get("coefficients").get(term),
          SIX_DIGITS);
      assertThat(found.get("standardErrors").get(term).asDouble())
          .as(at)
          .isCloseTo(error, within(SIX_DIGITS * error));
      if (expected.has("covariance")) {
        assertClose(at, found.get("pValues").get(term), expected.get("pValues").get(term), 1e-4);
        for (String other : terms) {
          assertThat(found.get("covariance").get(term).get(other).asDouble())
              .as(at + " with " + other)
              .isCloseTo(
                  expected.get("covariance").get(term).get(other).asDouble(),
                  within(2 * SIX_DIGITS * error * error(expected, other)));
        }
      }
    }
    for (String measure : List.of("logLikelihood", "aic", "auc")) {
      if (expected.has(measure)) {
        assertClose(name + " " + measure, found.get(measure), expected.get(measure), 5e-10);
      }
    }
  }

  private static double error(JsonNode fit, String term) {
    return fit.has("covariance")
        ? Math.sqrt(fit.get("covariance").get(term).get(term).asDouble())
        : fit.get("standardErrors").get(term).asDouble();
  }

  private static void assertClose(String what, JsonNode found, JsonNode expected, double part) {
    assertThat(found.asDouble())
        .as(what)
        .isCloseTo(
            expected.asDouble(), within(part * Math.abs(expected.asDouble()) + Double.MIN_NORMAL));
  }
}

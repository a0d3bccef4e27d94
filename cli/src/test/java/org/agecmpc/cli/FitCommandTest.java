package org.agecmpc.cli;

import static org.agecmpc.cli.DatasetCluster.failed;
import static org.agecmpc.cli.DatasetCluster.succeeded;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** {@code cmpc fit} as its user meets it. {@link FitOracleTest} holds its numbers. */
class FitCommandTest {
  /** Person i is 30 + i years old, and lives in home i / 2. Two are of stage III. */
  private static final String PEOPLE =
      IntStream.range(0, 40)
          .mapToObj(
              i ->
                  "p%s,w%s,h%s,%s,%s,%s,%s,%s,%s,%s\n"
                      .formatted(
                          i,
                          i % 3,
                          i / 2,
                          30 + i,
                          i % 2 == 0 ? "f" : "m",
                          i < 2 ? "III" : i % 4 < 2 ? "I" : "II",
                          i % 3 == 0 ? "yes" : "no",
                          i * 37 % 101,
                          i * i % 7 % 2,
                          i < 3 ? "" : i % 9 + ".5"))
          .collect(
              Collectors.joining("", "id,ward,home,age,sex,stage,smoker,cost,died,dose\n", ""));

  @TempDir Path directory;

  private Invocation fit(String formula, String source, String flags) throws IOException {
    Path table = Files.writeString(directory.resolve("t.csv"), PEOPLE);
    return Invocation.cmpc(
        ("fit -z 1 " + Objects.requireNonNullElse(flags, "")).strip(),
        formula,
        "--from",
        source,
        table);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          cost age | t | | ~
          cost ~ weight | t | | there is no column "weight"
          cost ~ age^2 | t | | I(age^2)
          cost ~ log(age) | t | | log() is not known
          cost ~ cost | t | | is the response
          sex ~ age | t | | must be a number
          cost ~ age | t | --family gamma | gaussian, binomial, poisson, cox
          died ~ age | t | --family cox | needs the time
          cost ~ age | t | --auc | choose the family binomial
          cost ~ age | t | --weights dose --counts age | not both
          cost ~ sex | t | --reference sex=x | its levels are f, m
          stage ~ age | t | --family binomial | has 3 levels
          cost ~ age | t | --family binomial | neither 0 nor 1
          dose ~ age | t | --family poisson | has a fraction
          died ~ age | t | --family poisson --exposure cost | WHERE cost > 0
          cost ~ age | SELECT *, age - 40 AS w FROM t | --weights w | is negative
          cost ~ age | t | --counts dose | pass fractions as weights
          """)
  void whatDoesNotSuitItsFamilyExitsWith2(String formula, String source, String flags, String cause)
      throws IOException {
    assertThat(failed(2, fit(formula, source, flags))).contains(cause);
  }

  @Tag("slow")
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          cost ~ age + I(2*age) | t | | collinear
          y ~ age | SELECT age, age > 50 AS y FROM t | --family binomial | separable
          y ~ age | SELECT age, age > 99 AS y FROM t | --family binomial | no row has
          y ~ smoker | SELECT smoker, CASE WHEN smoker THEN 0 ELSE cost END AS y FROM t | --family poisson | "smoker" keep growing
          y ~ sex | SELECT *, sex = 'f' AS y FROM t | --family cox --time cost | "sex=m" keep growing
          died ~ cost | t | --family cox --time cost | order of the events
          """)
  void aFitThatDoesNotExistExitsWith3AndNoNumbers(
      String formula, String source, String flags, String cause) throws IOException {
    assertThat(failed(3, fit(formula, source, flags))).contains(cause);
  }

  /** Each would show the values of fewer than five people. */
  @Tag("slow")
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          cost ~ 1 | SELECT * FROM t WHERE age < 34 | | the cohort has fewer than 5 rows
          cost ~ age + I(age^2) | SELECT * FROM t WHERE age < 36 | | for each further term
          cost ~ stage | t | | "stage=III"
          cost ~ smoker*old | SELECT *, age > 60 AS old FROM t | | "smoker=yes" with "old=true"
          y ~ 1 | SELECT age = 50 AS y FROM t | --family binomial | "y=1"
          cost ~ a + b | SELECT cost, age >= 50 AS a, age >= 51 AS b FROM t | | "a=true", "b=true", two have
          cost ~ a + sex + b | SELECT *, age >= 50 AS a, age < 54 AS b FROM t | | "a=true", "b=true", two have
          cost ~ I(died*(age-31)*(age-36)) | SELECT * FROM t WHERE age < 48 | | is not 0
          cost ~ 1 | SELECT *, 1 + 999 * greatest(age - 68, 0) AS w FROM t | --weights w | nearly all of the weight
          cost ~ 1 | SELECT *, 1 + 999 * greatest(age - 68, 0) AS w FROM t | --counts w | nearly all of the count
          cost ~ 1 | SELECT *, 1 + 999 * greatest(age - 68, 0) AS w FROM t | --family poisson --exposure w | nearly all of the exposure
          cost ~ age | t | --cluster-by ward | a key that stands for people repeats
          cost ~ age | SELECT a.* FROM t a JOIN t b USING (id) | --cluster-by ward | fewer than 5 clusters
          """)
  void aFitOfTooFewPeopleExitsWith4UnlessTheMinimumIsOne(
      String formula, String source, String flags, String cause) throws IOException {
    assertThat(failed(4, fit(formula, source, flags))).contains(cause);
    succeeded(fit(formula, source, "--min-count 1 " + Objects.requireNonNullElse(flags, "")));
  }

  @Test
  void groupsThatDifferInTheMinimumAreFitted() throws IOException {
    succeeded(fit("cost ~ a + b", "SELECT cost, age >= 50 AS a, age >= 55 AS b FROM t", ""));
  }

  @Test
  void termsAreNamedAndCodedAsInRAndAFewLeftOutRowsAreNotCounted() throws IOException {
    JsonNode found =
        succeeded(
                fit(
                    "cost ~ smoker + dose:sex + stage",
                    "SELECT * FROM t WHERE stage <> 'III'",
                    "--json --reference stage=II"))
            .json();
    assertThat(found.get("coefficients").fieldNames())
        .toIterable()
        .containsExactly("intercept", "smoker", "stage=I", "dose:sex=f", "dose:sex=m");
    assertThat(found.get("rows").asInt()).isEqualTo(37);
    assertThat(found.get("rowsLeftOut").isNull()).isTrue();
    assertThat(
            succeeded(fit("cost ~ 0 + smoker", "t", "--json"))
                .json()
                .get("coefficients")
                .fieldNames())
        .toIterable()
        .containsExactly("smoker=no", "smoker=yes");
  }

  @Test
  void whatSortsRefusesMoreThanThreeColludingWorkers() throws IOException {
    Path table = Files.writeString(directory.resolve("t.csv"), PEOPLE);
    for (String flags : List.of("binomial --auc", "cox --time cost")) {
      assertThat(failed(2, Invocation.cmpc("fit died~age --from t -z 4 --family " + flags, table)))
          .contains("z up to 3");
    }
  }

  @Test
  void aFitIsAlsoAChartAndATableOfTheLevelsOfNumbers() throws IOException {
    Path chart = directory.resolve("fit.svg");
    String printed =
        succeeded(fit("cost ~ C(died)", "t", "--family poisson --chart " + chart)).out();
    assertThat(printed.lines().map(line -> line.replaceAll(",.*", "")))
        .containsExactly("", "intercept", "died=1");
    assertThat(Files.readString(chart)).contains("died=1", "rate ratio");
  }

  @Test
  void explainListsWhatEachFamilyReleases() throws IOException {
    for (String flags :
        List.of(
            "gaussian --errors hc1", "binomial --auc", "poisson --errors hc0", "cox --time cost")) {
      assertThat(
              succeeded(fit("died ~ age", "t", "--explain --family " + flags))
                  .out()
                  .replaceAll("\\s+", " "))
          .contains(
              "the gradient",
              "the log-likelihood",
              "holds against accidents",
              "The number of iterations")
          .doesNotContain("share each value");
    }
    assertThat(
            succeeded(fit("died ~ age", "t", "--explain --cluster-by home"))
                .out()
                .replaceAll("\\s+", " "))
        .contains("share each value");
    assertThat(succeeded(fit("died ~ age", "t", "--explain")).out())
        .doesNotContain("log-likelihood");
  }

  @Tag("slow")
  @Test
  void onDataSetsRepeatedKeysWarnUnlessClusteredAndOnlyAPolicyOfFitsSparesApproval()
      throws IOException {
    try (DatasetCluster cluster = new DatasetCluster(directory, "a")) {
      cluster.table("t", PEOPLE.replaceAll("(?m)^\\w+,\\w+,", ""));
      String flags = "--join home --categories sex,stage";
      String line = "fit cost~age+sex --from t --family poisson --json";
      cluster.publish("a", "t", flags, "allow = ['tables']");
      assertThat(failed(4, cluster.as("ana", line))).contains("awaits the approval");
      cluster.publish("a", "t", flags, "allow = ['fits']");
      assertThat(succeeded(cluster.as("ana", line)).err()).contains("cluster by the person's key");
      Invocation clustered = succeeded(cluster.as("ana", line + " --cluster-by home"));
      assertThat(clustered.err()).doesNotContain("cluster by the person's key");
      assertThat(clustered.json().get("clusters").asInt()).isEqualTo(20);
      assertThat(clustered.json().at("/standardErrors/age").asDouble())
          .isCloseTo(
              succeeded(cluster.onFiles(line + " -z 1 --cluster-by home DIR/t.csv"))
                  .json()
                  .at("/standardErrors/age")
                  .asDouble(),
              withinPercentage(1e-4));
    }
  }

  @Tag("slow")
  @Test
  void aTableThatRowsLookUpKeepsItsOwnersMinimum() throws IOException {
    try (DatasetCluster cluster = new DatasetCluster(directory, "a")) {
      cluster.table("t", PEOPLE);
      cluster.table("u", "home,x\nh3,500\nq1,6\nq2,1\nq3,2\nq4,3\n");
      cluster.publish("a", "u", "--join home", "allow = ['fits']; with = ['t']");
      cluster.publish(
          "a", "t", "--join id --join home --columns cost,age", "allow = ['fits']; with = ['u']");
      String join = "SELECT cost, greatest(x, age) AS x FROM t LEFT JOIN u USING (home)";
      assertThat(failed(4, cluster.as("ana", "fit cost~x --from", join)))
          .contains("one of the tables");
    }
  }

  @Test
  void aJoinThatRepeatsPeopleWarnsOnFilesToo() throws IOException {
    Path homes =
        Files.writeString(
            directory.resolve("h.csv"),
            IntStream.range(0, 20)
                .mapToObj(i -> "h" + i + "," + i % 7 + "\n")
                .collect(Collectors.joining("", "home,rooms\n", "")));
    Path people = Files.writeString(directory.resolve("t.csv"), PEOPLE);
    String source = "SELECT * FROM t JOIN h USING (home)";
    assertThat(
            succeeded(Invocation.cmpc("fit -z 1 cost~rooms --from", source, people, homes)).err())
        .contains("cluster by the person's key");
    assertThat(
            succeeded(
                    Invocation.cmpc(
                        "fit -z 1 cost~rooms --cluster-by home --from", source, people, homes))
                .err())
        .doesNotContain("warning");
  }
}

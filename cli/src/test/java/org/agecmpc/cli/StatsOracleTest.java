package org.agecmpc.cli;

import static org.agecmpc.cli.Invocation.DATA;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.UUID;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.condition.EnabledIfEnvironmentVariable;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * Public data sets, as they are, against pandas and statsmodels to 10 significant digits, or 6 for
 * a logistic fit.
 */
@Tag("shared")
@EnabledIfEnvironmentVariable(named = "CMPC_ORACLE_PYTHON", matches = ".+")
class StatsOracleTest {
  private static final Path PENGUINS = DATA.resolve("penguins.csv");
  private static final Path JOINT = DATA.resolve("joint");

  @TempDir static Path directory;
  private static Processes cluster;
  private static JsonNode oracle;

  enum Where {
    ONE_MACHINE,
    BETWEEN_MACHINES
  }

  /** An owner's file, and the columns that it brings. */
  private record Owner(Path file, String columns, String categories) {}

  @BeforeAll
  static void start() throws Exception {
    Path script = Path.of(Files.exists(Path.of("scripts")) ? "" : "..", "scripts/stats-oracle.py");
    Process python =
        new ProcessBuilder(System.getenv("CMPC_ORACLE_PYTHON"), "" + script, "" + DATA)
            .redirectError(directory.resolve("oracle.log").toFile())
            .start();
    cluster = new Processes(directory.resolve("cluster"), 3, 60);
    cluster.heap(256);
    cluster.revive();
    oracle = Invocation.JSON.readTree(python.getInputStream());
    assertThat(python.waitFor()).as(Files.readString(directory.resolve("oracle.log"))).isZero();
  }

  @AfterAll
  static void stop() {
    cluster.close();
  }

  /**
   * Runs statistics from flags, or from a job file whose sections come from describe.
   *
   * @param settings what is both a flag and a setting of a job file
   * @param reading the flags for reading every file
   */
  private static Invocation stats(
      Where where, String kind, Map<String, String> settings, List<String> reading, Owner... owners)
      throws IOException {
    List<Object> words = new ArrayList<>(reading);
    String format = kind.equals("correlation") ? "--no-labels" : "--json";
    if (where == Where.ONE_MACHINE) {
      settings.forEach((setting, value) -> words.addAll(List.of("--" + setting, value)));
      for (Owner owner : owners) {
        words.addAll(List.of(owner.file, "--columns", owner.file + "=" + owner.columns));
        if (!owner.categories.isEmpty() && !kind.equals("table")) {
          words.addAll(List.of("--categories", owner.file + "=" + owner.categories));
        }
      }
      return Invocation.cmpc("stats " + kind + " " + format, words.toArray());
    }
    StringBuilder text =
        new StringBuilder(
            "version = 3\nname = '%s'\nstats = '%s'\n".formatted(UUID.randomUUID(), kind));
    settings.forEach(
        (setting, value) ->
            text.append(
                (setting.equals("by")
                        ? "%s = ['%s']\n"
                        : setting.equals("ridge") ? "%s = %s\n" : "%s = '%s'\n")
                    .formatted(setting, value.replace(",", "','"))));
    for (int at = 0; at < owners.length; at++) {
      Owner owner = owners[at];
      List<Object> own = new ArrayList<>(List.of(owner.file, "--columns", owner.columns));
      own.addAll(
          owner.categories.isEmpty() ? List.of() : List.of("--categories", owner.categories));
      own.addAll(reading);
      int gaps = own.indexOf("--na-in");
      if (gaps >= 0 && !String.valueOf(own.get(gaps + 1)).startsWith(owner.columns + "=")) {
        own.subList(gaps, gaps + 2).clear();
      }
      Invocation section = Invocation.cmpc("describe --input " + "ABC".charAt(at), own.toArray());
      assertThat(section.err().contains("levels are public"))
          .isEqualTo(!owner.categories.isEmpty());
      text.append(succeeded(section).out());
    }
    Path job = Files.writeString(directory.resolve("job.toml"), text);
    for (int at = 0; at < owners.length; at++) {
      succeeded(cluster.call("" + "abc".charAt(at), "submit", job, owners[at].file));
    }
    return cluster.call("master", "collect " + format, job);
  }

  private static Invocation succeeded(Invocation run) {
    assertThat(run.exit()).as(run.err()).isZero();
    return run;
  }

  private static void assertAgrees(String path, JsonNode found, JsonNode expected) {
    if (expected.isNumber()) {
      assertThat(found.isNumber()).as(path).isTrue();
      assertThat(found.asDouble())
          .as(path)
          .isCloseTo(expected.asDouble(), within(Math.abs(expected.asDouble()) * 1e-10));
    } else if (expected.isObject()) {
      assertThat(found.isObject()).as(path).isTrue();
      expected
          .fieldNames()
          .forEachRemaining(
              key -> assertAgrees(path + "." + key, found.path(key), expected.get(key)));
    } else if (expected.isArray()) {
      assertThat(found.size()).as(path).isEqualTo(expected.size());
      for (int at = 0; at < expected.size(); at++) {
        assertAgrees(path + "[" + at + "]", found.get(at), expected.get(at));
      }
    } else {
      assertThat(found).as(path).isEqualTo(expected);
    }
  }

  private static JsonNode assertAgrees(String name, Invocation run) throws IOException {
    assertAgrees(name, succeeded(run).json(), oracle.get(name));
    return run.json();
  }

  @ParameterizedTest
  @EnumSource(Where.class)
  void thePenguinsMassIsFittedOnCompleteRowsWithLevelsAndWeights(Where where) throws IOException {
    List<String> drop = List.of("--missing", "drop");
    String columns = "species,flipper_length_mm,sex,body_mass_g";
    JsonNode fit =
        assertAgrees(
            "penguins",
            stats(
                where,
                "regress",
                Map.of("target", "body_mass_g"),
                drop,
                new Owner(PENGUINS, columns, "species,sex")));
    assertThat(fit.get("rows").asInt()).isEqualTo(333);
    assertThat(fit.at("/coefficients/sex=male").asDouble()).isCloseTo(530.381094, within(5e-7));
    assertAgrees(
        "weightedPenguins",
        stats(
            where,
            "regress",
            Map.of("target", "body_mass_g", "weights", "bill_depth_mm"),
            drop,
            new Owner(PENGUINS, "species,flipper_length_mm,body_mass_g", "species"),
            new Owner(
                Files.write(directory.resolve("second.csv"), Files.readAllBytes(PENGUINS)),
                "bill_depth_mm,sex",
                "sex")));
  }

  @ParameterizedTest
  @EnumSource(Where.class)
  void threeSitesCorrelateTheirLipids(Where where) throws IOException {
    Owner[] sites =
        Stream.of(1, 2, 3)
            .map(site -> new Owner(JOINT.resolve("CNSIM" + site + ".csv"), "LAB_TSC,LAB_HDL", ""))
            .toArray(Owner[]::new);
    Invocation run =
        stats(where, "correlation", Map.of("split", "rows"), List.of("--missing", "drop"), sites);
    double correlation = run.cells()[0][1].doubleValue();
    assertThat(correlation)
        .isCloseTo(oracle.at("/lipids/correlation").asDouble(), within(1e-11))
        .isCloseTo(-0.193783, within(5e-7));
    assertThat(run.err()).contains("(7808)", "(" + oracle.at("/lipids/rows") + ")");
  }

  @ParameterizedTest
  @EnumSource(Where.class)
  void twoWorldBankFilesAreJoinedOnTheCountry(Where where) throws IOException {
    Invocation run =
        stats(
            where,
            "regress",
            Map.of("target", where == Where.ONE_MACHINE ? "worldbank_fertility.2015" : "A.2015"),
            List.of("--join", "Country Code", "--missing", "drop"),
            new Owner(JOINT.resolve("worldbank-fertility.csv"), "2015", ""),
            new Owner(JOINT.resolve("worldbank-infant-mortality.csv"), "2015", ""));
    String renamed = succeeded(run).out().replaceAll("\"\\w+\\.2015\"", "\"mortality\"");
    assertAgrees("countries", new Invocation(0, renamed, run.err()));
  }

  /** Gives the bank's clients ids, and writes some of their columns in an order of its own. */
  private static Path bank(String name, int... columns) throws IOException {
    List<String> lines = Files.readAllLines(JOINT.resolve("bank-additional.csv"));
    List<String> own = new ArrayList<>();
    for (String line : lines) {
      StringBuilder row = new StringBuilder(own.isEmpty() ? "id" : "c" + own.size());
      for (int column : columns) {
        row.append(',').append(line.split(",", -1)[column]);
      }
      own.add(row.toString());
    }
    Collections.shuffle(own.subList(1, own.size()), new Random(name.hashCode()));
    return Files.write(directory.resolve(name), own);
  }

  @ParameterizedTest
  @EnumSource(Where.class)
  void theBanksClientsAreTabulatedAcrossOwnersAndTheLoneOneStaysHidden(Where where)
      throws IOException {
    Path one = bank("one.csv", 1, 3);
    Path two = bank("two.csv", 0, 19);
    List<String> join = List.of("--join", "id");
    assertAgrees(
        "jobByY",
        stats(
            where,
            "table",
            Map.of("by", "job,y"),
            join,
            new Owner(one, "job", "job"),
            new Owner(two, "y", "y")));
    Owner[] owners = {new Owner(one, "education", "education"), new Owner(two, "age", "")};
    JsonNode ages =
        assertAgrees(
            "ageByEducation", stats(where, "table", Map.of("by", "education"), join, owners));
    assertThat(ages.at("/4/group/education").asText()).isEqualTo("illiterate");
    assertThat(ages.at("/4/count").isNull()).isTrue();

    Invocation refused = stats(where, "regress", Map.of("target", "age"), join, owners);
    assertThat(refused.exit()).isEqualTo(4);
    assertThat(refused.out()).isEmpty();
    String advice =
        where == Where.ONE_MACHINE
            ? "--na-in education=illiterate"
            : "na-in.education = [\"illiterate\"]";
    assertThat(refused.err()).contains("\"education=illiterate\"", advice);
    List<String> advised =
        List.of("--join", "id", "--na-in", "education=illiterate", "--missing", "drop");
    assertAgrees(
        "ageOfTheLiterate", stats(where, "regress", Map.of("target", "age"), advised, owners));
  }

  /** Six digits, or a millionth of a standard error. */
  private static JsonNode assertLogistic(String name, Invocation run) throws IOException {
    JsonNode found = succeeded(run).json();
    JsonNode expected = oracle.get(name);
    assertThat(found.get("rows")).isEqualTo(expected.get("rows"));
    assertThat(found.get("coefficients").size()).isEqualTo(expected.get("coefficients").size());
    expected
        .get("coefficients")
        .fieldNames()
        .forEachRemaining(
            term -> {
              double beta = expected.get("coefficients").get(term).asDouble();
              double error = expected.get("standardErrors").get(term).asDouble();
              double slack = 5e-7 * Math.max(Math.abs(beta), error);
              JsonNode ends = found.get("confidenceIntervals").get(term);
              assertClose(term, found.get("coefficients").get(term), beta, slack);
              assertClose(term, found.get("standardErrors").get(term), error, 5e-7 * error);
              assertClose(term, ends.get(0), expected.get("low").get(term).asDouble(), 3 * slack);
              assertClose(term, ends.get(1), expected.get("high").get(term).asDouble(), 3 * slack);
              double p = expected.get("pValues").get(term).asDouble();
              assertClose(term, found.get("pValues").get(term), p, 1e-4 * p);
            });
    return found;
  }

  private static void assertClose(String term, JsonNode found, double expected, double slack) {
    assertThat(found.asDouble()).as(term).isCloseTo(expected, within(slack));
  }

  @ParameterizedTest
  @EnumSource(Where.class)
  void threeSitesFitTheOddsOfDiabetes(Where where) throws IOException {
    String columns = "DIS_DIAB,PM_BMI_CONTINUOUS,LAB_HDL,GENDER";
    Owner[] sites =
        Stream.of(1, 2, 3)
            .map(site -> new Owner(JOINT.resolve("CNSIM" + site + ".csv"), columns, ""))
            .toArray(Owner[]::new);
    Map<String, String> settings = Map.of("split", "rows", "target", "DIS_DIAB");
    JsonNode fit =
        assertLogistic(
            "diabetes", stats(where, "logistic", settings, List.of("--missing", "drop"), sites));
    assertThat(fit.get("rows").asInt()).isEqualTo(7485);
    assertClose("LAB_HDL", fit.at("/coefficients/LAB_HDL"), -0.773595, 5e-7);
  }

  @ParameterizedTest
  @EnumSource(Where.class)
  void theBanksUnscaledColumnsAndLevelsAreJoinedAndFitted(Where where) throws IOException {
    Owner clients =
        new Owner(
            bank("clients.csv", 0, 1, 2, 5, 19),
            "age,job,marital,housing,y",
            "job,marital,housing");
    Owner calls =
        new Owner(
            bank("calls.csv", 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18),
            "contact,month,day_of_week,campaign,pdays,previous,poutcome,emp.var.rate,cons.price.idx,cons.conf.idx,euribor3m,nr.employed",
            "contact,month,day_of_week,poutcome");
    assertLogistic(
        "subscribed",
        stats(where, "logistic", Map.of("target", "y"), List.of("--join", "id"), clients, calls));
  }

  @ParameterizedTest
  @EnumSource(Where.class)
  void tumoursFitOnOneOwnersColumnsButWithTheOthersOnlyUnderARidge(Where where) throws IOException {
    Owner guest = new Owner(JOINT.resolve("breast_hetero_guest.csv"), "2-12", "");
    Owner host = new Owner(JOINT.resolve("breast_hetero_host.csv"), "2-21", "");
    assertLogistic("tumours", stats(where, "logistic", Map.of("target", "y"), List.of(), guest));

    List<String> join = List.of("--join", "id");
    Invocation refused = stats(where, "logistic", Map.of("target", "y"), join, guest, host);
    assertThat(refused.exit()).as(refused.err()).isEqualTo(3);
    assertThat(refused.out()).isEmpty();
    assertThat(refused.err()).contains("the classes are separable", "ridge");

    Invocation ridge =
        stats(where, "logistic", Map.of("target", "y", "ridge", "1"), join, guest, host);
    JsonNode expected = oracle.get("tumoursWithRidge");
    assertThat(succeeded(ridge).json().get("coefficients")).hasSameSizeAs(expected);
    int term = 0;
    for (JsonNode found : ridge.json().get("coefficients")) {
      double beta = expected.get(term++).asDouble();
      assertClose("term " + term, found, beta, 5e-7 * Math.abs(beta));
    }
  }
}

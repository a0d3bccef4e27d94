package org.agecmpc.cli;

import static org.agecmpc.cli.Invocation.cmpc;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import javax.xml.parsers.DocumentBuilderFactory;
import org.agecmpc.internal.coded.code.scheme.Schemes;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.w3c.dom.Element;

class PlanningCommandsTest {
  @Test
  void jsonDescribesTheExample() throws IOException {
    JsonNode list = cmpc("plan --scheme age --points --size 100 --json").json();
    assertThat(list).hasSize(1);
    JsonNode age = list.get(0);
    assertThat(age.get("table").toString())
        .isEqualTo(
            "{\"dataA\":[[0,1],[2,3]],\"dataB\":[[1,7],[0,6]],\"maskA\":[4,5],\"maskB\":[10,11],\"cycle\":0}");
    assertThat(
            Stream.of("gap", "workers", "published", "privacy", "primes")
                .map(key -> age.get(key).asText()))
        .containsExactly("2", "17", "17", "progression", "2");
    assertThat(age.get("fields")).hasSize(2);
    assertThat(age.at("/fields/0/points")).hasSize(17).allMatch(point -> point.asInt() > 0);
    assertThat(age.at("/costs/communication").asLong()).isEqualTo(17 * 16 * 50 * 50);
    // For each of two inputs, 15 workers get two primes' 50×50 residues, and z = 2 get a seed.
    assertThat(age.at("/bytes/sourceToWorker").asLong())
        .isEqualTo(2 * (15 * 2 * 50 * 50 * 3 + 2 * 32));
  }

  @Test
  void everySchemeIsComparedAsPublished() throws IOException {
    JsonNode list = cmpc("plan -s 4 -t 9 -z 42 --json").json();
    assertThat(list.findValuesAsText("scheme")).isEqualTo(Schemes.names());
    assertThat(list.get(0).get("privacy").asText()).isEqualTo("unproven");
    assertThat(list.get(1).get("published").isNull()).isTrue();
    assertThat(cmpc("plan -s 4 -t 9 -z 42 --size 360").out())
        .containsPattern("age +4 +9 +42 +14 +627 +627 +unproven +reshare")
        .containsPattern("auto \\(cyclic\\) +4 +9 +42 +- +488 +- +progression +aligned")
        .contains("a table with a proof needs 731", "memory/worker");
  }

  @Test
  void aSchemeThatCannotBePlannedIsLeftOutWithItsReason() {
    assertThat(cmpc("plan --spares 1").out())
        .contains("17+1", "Left out cyclic: a cyclic code has no");
  }

  @Test
  void theTableMarksWantedMaskAndGarbageCells() {
    assertThat(cmpc("plan --scheme age --table").out())
        .containsPattern("A0,0 0 \\| +\\[1] +0 +\\[7] +6 +\\(10\\) +\\(11\\)")
        .contains("4 wanted exponents and 13 others need 17 workers");
  }

  @Test
  void aWorkerBudgetBindsEveryScheme() throws IOException {
    assertThat(cmpc("plan --workers 30 --json").json())
        .hasSize(8)
        .allMatch(plan -> plan.get("workers").asInt() <= 30);
  }

  @Test
  void aSweepIsListedAndDrawn(@TempDir Path directory) throws Exception {
    Path svg = directory.resolve("sweep.svg");
    Path png = directory.resolve("sweep.PNG");
    JsonNode list = cmpc("plan --sweep 6 -z 3 --size 600 --json --chart", svg.toString()).json();
    assertThat(list)
        .hasSize(4 * 7)
        .allMatch(plan -> plan.get("s").asInt() * plan.get("t").asInt() == 6);
    DocumentBuilderFactory parser = DocumentBuilderFactory.newDefaultInstance();
    parser.setFeature("http://apache.org/xml/features/nonvalidating/load-external-dtd", false);
    Element root = parser.newDocumentBuilder().parse(svg.toFile()).getDocumentElement();
    assertThat(root.getTextContent())
        .contains(
            "st = 6, z = 3", "Workers", "Storage", "Computation", "Communication", "cyclic", "3/2");

    assertThat(cmpc("plan --sweep 6 -z 3 --size 600 --chart", png.toString()).exit()).isZero();
    BufferedImage image = ImageIO.read(png.toFile());
    int[] pixels = image.getRGB(0, 200, image.getWidth(), 600, null, 0, image.getWidth());
    assertThat(Arrays.stream(pixels).filter(pixel -> pixel == 0xFFD55E00).count())
        .as("pixels of the cyclic lines")
        .isGreaterThan(1000);
  }

  @Test
  void tallAndWideShapesStandBesidePlainShamirSharing() throws IOException {
    String tall = "plan --workers 9 -z 1 --size 1000000x8x8";
    // Of 16 million cells of 51 bits, 8/7 travel, where Shamir sharing sends each twice.
    assertThat(cmpc(tall).out())
        .containsPattern("job file \\(cyclic\\) +7 +1 +3 +116.6 MB .* 14.6 MB")
        .containsPattern("bgw +1 +1 +3 +204.0 MB .* 102.0 MB")
        .doesNotContain("paper's costs");
    JsonNode wide =
        cmpc("plan --workers 12 -z 1 --size 256x3000x2000 --scheme auto --json").json().get(0);
    assertThat(wide.get("workerMemory").asLong()).isEqualTo(1500 * 1000 * 4);
    assertThat(wide.get("workerDisk").asLong()).isPositive();
    assertThat(cmpc("plan --scheme age --size 100x2x3").out()).containsPattern("bgw +1 +1 ");
  }

  @Test
  void anUncutPlanIsNotCalledAgeButAProgramFindsWhatItAskedFor() throws IOException {
    for (String more : List.of("", " --scheme age --table --points --size 9")) {
      assertThat(cmpc("plan -s 1 -t 1" + more).out())
          .contains("bgw")
          .doesNotContainPattern("\\bage\\b");
    }
    assertThat(cmpc("plan -s 1 -t 1 --json").json().findValuesAsText("scheme"))
        .isEqualTo(Schemes.names());
    assertThat(cmpc("plan -s 1 -t 1 --scheme auto --json").json().findValuesAsText("scheme"))
        .containsExactly("bgw");
  }

  /** The result takes 41 bits, and these are the largest primes below 2²¹ and 2²⁰. */
  @Test
  void aLargeSizeShowsTheSmallerPrimesThatItsJobTakes() throws IOException {
    JsonNode plan = cmpc("plan --scheme bgw -z 1 --points --size 1000 --json").json().get(0);
    assertThat(plan.get("fields").findValuesAsText("prime")).containsExactly("2097143", "1048573");
    assertThat(plan.at("/bytes/sourceToWorker").asLong()).isEqualTo(4 * 1_000_000 * 41 / 8 + 64);
  }

  @Test
  void auditNamesTheLeak() throws IOException {
    String line = "audit --scheme age -s 1 -t 4 -z 4 --gap 2 --modulus 65521 --points 1..36";
    Invocation result = cmpc(line, "--json");
    assertThat(result.exit()).isEqualTo(4);
    assertThat(result.json().get("private").toString()).isEqualTo("false");
    assertThat(result.json().get("coalition").toString()).isEqualTo("[2,16,18,21]");
    assertThat(cmpc(line).out()).contains("workers 2, 16, 18, 21 can cancel the masks");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "--scheme auto",
        "--scheme age -s 1 -t 4 -z 4",
        "--scheme entangled --spares 2",
        "--scheme cyclic -s 1 -t 3 -z 3"
      })
  void auditAcceptsThePlannersPoints(String flags) throws IOException {
    JsonNode field = cmpc("plan --points --json " + flags).json().at("/0/fields/0");
    String points = field.get("points").toString().replaceAll("[\\[\\]]", "");
    Invocation result =
        cmpc("audit --json " + flags + " --modulus " + field.get("prime") + " --points " + points);
    assertThat(result.exit()).isZero();
    assertThat(
            result.json().get("private").asBoolean() && result.json().get("decodable").asBoolean())
        .isTrue();
  }

  /** The masks of A step by 3, and 2³ = 3³ in GF(19), where the planner finds no points at all. */
  @Test
  void auditJudgesAFieldThatThePlannerAvoids() {
    Invocation result = cmpc("audit -s 1 -t 2 --gap 1 --modulus 19 --points 1..12");
    assertThat(result.exit()).isEqualTo(4);
    assertThat(result.out()).contains("leak: workers 2, 3 can");
  }

  @Test
  void auditFailsWhatItCannotDecideOrDecode() throws IOException {
    Invocation undecided =
        cmpc("audit -s 4 -t 9 -z 400 --gap 14 --modulus 4194301 --points 1..3000 --json");
    assertThat(undecided.exit()).isEqualTo(4);
    assertThat(undecided.json().get("private").isNull()).isTrue();
    Invocation repeated = cmpc("audit --scheme bgw -z 1 --modulus 7 --points 1,2,8");
    assertThat(repeated.exit()).isEqualTo(4);
    assertThat(repeated.out()).contains("two workers have the same point");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      plan --workers 4 | add 1 more
      plan -s 100000 -t 100000 | past the limit
      plan --size 0 | --size is 0
          plan --size 9x9 | as in 1000000x8x8
          plan --size 9x0x9 | columns that is 0
          plan --sweep 4 --size 9x2x2 --chart x.svg | for square inputs
      plan -z 300 --table | at most 256
      plan --chart x.svg | add --sweep
      plan --sweep 0 | --sweep is 0
      plan --sweep 4 -s 2 | leave out -s
      plan --sweep 4 -z 9999 | past the limit
      plan --sweep 4 --scheme nope | no scheme
      plan --sweep 4 --size 8 --chart x.pdf | .svg or .png
      plan --sweep 4 --size 8 --chart no/such/x.svg | cannot write
      audit --points 1..17 | add --modulus
      audit --scheme age --modulus 101 --points 1..16 | the table needs 17
      audit --scheme age --spares 1 --modulus 101 --points 1..17 | has 18 workers
      audit --modulus 101 --points 1,x | --points has "x"
      audit --modulus 101 --points 9..1 | empty range
      audit --modulus 101 --points 1..999999999 | more points than the limit
      """)
  void mistakesExitWithTwo(String line, String message) {
    Invocation result = cmpc(line);
    assertThat(result.exit()).isEqualTo(2);
    assertThat(result.err()).contains(message);
    assertThat(result.out()).isEmpty();
  }
}

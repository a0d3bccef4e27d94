package org.agecmpc.internal.net;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.List;
import org.agecmpc.BadInputException;
import org.agecmpc.CmpcException;
import org.agecmpc.Matrix;
import org.agecmpc.RefusedException;
import org.agecmpc.Statistics;
import org.agecmpc.internal.net.config.JobFile;
import org.agecmpc.net.Job;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What the settings of a job file mean in version 3, and what older files are told. */
class Version3Test {
  private static final long[][] THREE = {{1, 2}, {2, 1}, {3, 6}};
  private static final long[][] ONE = {{6, 3}};
  private static final long[][] ROOM = new long[60][2];
  private static final String BY_ROWS = "stats = 'covariance'; split = 'rows'";
  private static final String ACCENTS =
      """
      name = "Zürich"
      stats = "table"
      by = ["région"]
      [inputs."Café"]
      source = "a"
      rows = 3
      columns = ["âge", "région"]
      bound = 100
      levels."région" = ["Genève", "Bâle"]
      """;

  private static Testbed bed;

  @BeforeAll
  static void start(@TempDir Path directory) throws IOException {
    bed = new Testbed(directory, 3).startAll();
  }

  @AfterAll
  static void stop() {
    bed.close();
  }

  private static String job(int version, String settings, long[][] shape) {
    return Testbed.job("j", "version = " + version + "; " + settings, shape, shape);
  }

  private static Statistics run(String job, long[][] a, long[][] b) {
    bed.submit(job, a, b);
    return bed.party("master").collectStatistics(Job.parse(job));
  }

  private static List<String> ignored(String job) {
    return new JobFile("job.toml", job).ignoredSettings();
  }

  @Test
  void aSplitByRowsKeepsItsMinimumWhichIsFiveByDefault() {
    assertThatThrownBy(() -> run(job(3, BY_ROWS + "; min-count = 50", ROOM), ONE, ONE))
        .isInstanceOf(RefusedException.class)
        .hasMessageContaining("fewer than 50 rows");
    assertThatThrownBy(() -> run(job(3, BY_ROWS, ROOM), THREE, ONE))
        .hasMessageContaining("fewer than 5 rows");
    // The means are 3 and 3, so the products of the deviations are 2, 2, 0 and 0.
    for (int minimum : List.of(4, 1)) {
      Statistics found = run(job(3, BY_ROWS + "; min-count = " + minimum, ROOM), THREE, ONE);
      assertThat(found.covariance().get(0, 1).doubleValue()).isEqualTo(4.0 / 3);
    }
  }

  @Test
  void aSplitByRowsTakesACodeOnlyWithoutAMinimum() {
    String coded = BY_ROWS + "; exchange = 'aligned'";
    assertThatThrownBy(() -> bed.contract(job(3, coded, ROOM)))
        .hasMessageContaining("min-count = 1");
    assertThat(run(job(3, coded + "; min-count = 1", ROOM), THREE, THREE).covariance().get(0, 0))
        .isEqualByComparingTo("0.8");
  }

  @Test
  void aSourceWithoutRowsAddsNothingToASplitByRows() {
    for (int version : List.of(2, 3)) {
      Job job = Job.parse(job(version, BY_ROWS + "; min-count = 3", ROOM));
      bed.party("a").submitNoRows(job, "A");
      bed.party("b").submit(job, "B", Matrix.of(THREE));
      assertThat(bed.party("master").collectStatistics(job).covariance().get(0, 1))
          .isEqualByComparingTo("2");

      bed.party("a").submitNoRows(job, "A");
      bed.party("b").submitNoRows(job, "B");
      assertThatThrownBy(() -> bed.party("master").collectStatistics(job).covariance())
          .isInstanceOf(CmpcException.class)
          .hasMessageContaining("rows");
    }
    Job joined = Job.parse(job(3, "stats = 'covariance'; join = 'id'", ROOM));
    assertThatThrownBy(() -> bed.party("a").submitNoRows(joined, "A"))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("no rows");
  }

  @Test
  void aMinimumThatCannotHoldIsRefused() {
    assertThatThrownBy(() -> Job.parse(job(3, "stats = 'covariance'; min-count = 4", THREE)))
        .isInstanceOf(RefusedException.class)
        .hasMessageContaining("only 3 rows");
    assertThat(
            run(job(3, "stats = 'covariance'; min-count = 3", THREE), THREE, THREE)
                .covariance()
                .get(0, 0))
        .isEqualByComparingTo("1");
    assertThat(run(job(3, "stats = 'covariance'", THREE), THREE, THREE).covariance().get(0, 0))
        .isEqualByComparingTo("1");
    assertThatThrownBy(() -> Job.parse(job(3, "compute = \"A'*B\"; min-count = 2", THREE)))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("cannot be enforced in an expression");
  }

  @Test
  void anOlderFileThatStatesAMinimumInVainHasAWarning() {
    for (String settings : List.of(BY_ROWS, "stats = 'covariance'", "compute = \"A'*B\"")) {
      assertThat(ignored(job(2, settings + "; min-count = 70", ROOM)))
          .singleElement()
          .asString()
          .contains("min-count = 70 is not enforced");
      assertThat(ignored(job(2, settings, ROOM))).isEmpty();
    }
    assertThat(ignored(job(2, BY_ROWS + "; min-count = 70; missing = 'drop'", ROOM))).isEmpty();
    assertThat(ignored(job(2, "stats = 'covariance'; min-count = 60", ROOM))).isEmpty();
  }

  @Test
  void filesThatDifferOnlyInTheirUnicodeFormAreOneJob() {
    String decomposed = Normalizer.normalize(ACCENTS, Normalizer.Form.NFD);
    assertThat(bed.contract("version = 3\n" + decomposed).id())
        .isEqualTo(bed.contract("version = 3\n" + ACCENTS).id());
    assertThat(bed.contract("version = 2\n" + decomposed).id())
        .isNotEqualTo(bed.contract("version = 2\n" + ACCENTS).id());
    String twice = ACCENTS + decomposed.substring(decomposed.indexOf("levels"));
    assertThatThrownBy(() -> Job.parse("version = 3\n" + twice))
        .hasMessageContaining("two Unicode forms");
  }
}

package org.agecmpc.internal.net;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.entry;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import org.agecmpc.BadInputException;
import org.agecmpc.LogisticRegression;
import org.agecmpc.Matrix;
import org.agecmpc.RefusedException;
import org.agecmpc.Regression;
import org.agecmpc.internal.job.WholeShareProtocol;
import org.agecmpc.internal.net.config.JobFile;
import org.agecmpc.internal.net.worker.Roles;
import org.agecmpc.net.Job;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Levels in job files. Of 10 patients with each dose, 2, 5 and 8 are cases. */
class TermJobsTest {
  private static final List<String> DOSES = List.of("low", "mid", "high");
  private static final String INPUTS =
      """
      [inputs.A]
      source = 'a'
      rows = 30
      columns = ['dose']
      bound = 1
      levels.dose = ['low', 'mid', 'high']
      [inputs.B]
      source = 'b'
      rows = 30
      columns = ['status']
      bound = 1
      levels.status = ['case', 'control']
      """;

  @TempDir static Path directory;
  private static Testbed bed;

  @BeforeAll
  static void start() throws IOException {
    bed = new Testbed(directory, 3).startAll();
  }

  @AfterAll
  static void stop() {
    bed.close();
  }

  private static String job(int version, String settings, String inputs) {
    return "version = %s\nname = 'terms'\nz = 1\n%s\n%s"
        .formatted(version, settings.replace("; ", "\n"), inputs);
  }

  private static Matrix column(IntFunction<Object> cell) {
    Object[][] cells = new Object[30][];
    Arrays.setAll(cells, row -> new Object[] {cell.apply(row)});
    return Matrix.ofCells(cells);
  }

  private static Job submit(String text) {
    Job job = Job.parse(text);
    bed.party("a").submit(job, "A", column(row -> DOSES.get(row / 10)));
    bed.party("b")
        .submit(job, "B", column(row -> row % 10 < 2 + 3 * (row / 10) ? "case" : "control"));
    return job;
  }

  @Test
  void versionThreeKeepsTheOrderAndTakesAnEvent() {
    String text = job(3, "stats = 'logistic'; target = 'status'; event = 'case'", INPUTS);
    assertThat(new JobFile("job", text).warnings()).isEmpty();
    LogisticRegression fit = bed.party("master").collectLogistic(submit(text));
    assertThat(fit.coefficients().keySet()).containsExactly("intercept", "dose=mid", "dose=high");
    assertThat(fit.coefficients().get("dose=high").doubleValue())
        .isCloseTo(Math.log(16), within(1e-6));
    assertThat(fit.event()).contains("case");
  }

  @Test
  void workersThatWouldFitOtherTermsAreNamedAndKeepTheJob() {
    Job job = submit(job(2, "stats = 'logistic'; target = 'status'; intercept = false", INPUTS));
    List<String> workers = List.of("w1", "w2", "w3");
    workers.forEach(worker -> Roles.speak(bed.node(worker), 0));
    try {
      assertThatThrownBy(() -> bed.party("master").collectLogistic(job))
          .isInstanceOf(RefusedException.class)
          .hasMessageContaining("upgrade cmpc at the workers");
    } finally {
      workers.forEach(worker -> Roles.speak(bed.node(worker), WholeShareProtocol.REVISION));
    }
    assertThat(bed.party("master").collectLogistic(job).coefficients()).hasSize(3);
  }

  @Test
  void aReferenceIsPartOfTheJob() {
    String text = job(3, "stats = 'regress'; target = 'status'; reference.dose = 'mid'", INPUTS);
    assertThat(bed.contract(new JobFile("job", text).text()).id())
        .isEqualTo(bed.contract(text).id())
        .isNotEqualTo(bed.contract(text.replace("= 'mid'", "= 'high'")).id());
    Regression fit = bed.party("master").collectStatistics(submit(text)).regress("status");
    assertThat(fit.references()).containsExactly(entry("dose", "mid"));
    assertThat(fit.event()).contains("control");
    assertThat(fit.coefficients().get("dose=low")).isEqualByComparingTo("0.3");
  }

  @Test
  void anOlderJobSortsItsLevelsAndSaysSo() {
    String settings = "stats = 'regress'; target = 'status'";
    JobFile old = new JobFile("job", job(2, settings, INPUTS));
    assertThat(old.declarations().get(0).categories().get(0).levels())
        .containsExactly("high", "low", "mid");
    assertThat(old.warnings()).singleElement().asString().contains("\"dose\"", "version = 3");
    assertThatThrownBy(() -> Job.parse(job(2, settings + "; event = 'case'", INPUTS)))
        .hasMessageContaining("version = 3");
  }

  @Test
  void ownersOfRowsKeepAnOrderThatOneOfThemListsInFull() {
    String both = INPUTS.replace("status", "dose");
    String settings = "stats = 'covariance'; split = 'rows'";
    JobFile agreed =
        new JobFile("job", job(3, settings, both.replace("'case', 'control'", "'low', 'high'")));
    assertThat(agreed.declarations())
        .allMatch(one -> one.categories().get(0).levels().equals(DOSES));
    assertThat(agreed.warnings()).isEmpty();
    JobFile crossed =
        new JobFile("job", job(3, settings, both.replace("'case', 'control'", "'mid', 'low'")));
    assertThat(crossed.warnings()).hasSize(2).allMatch(one -> one.contains("\"high\" comes first"));
  }

  @Test
  void aTargetAtTwoOwnersIsRefusedUnlessOwnersMayHaveSubmitted() {
    String twice = INPUTS.replaceAll("levels.*\n", "").replaceAll("dose|status", "cost");
    String settings = "stats = 'regress'; target = 'cost'";
    assertThatThrownBy(() -> bed.contract(job(3, settings, twice)))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("\"A.cost\" or \"B.cost\"");
    JobFile old = bed.contract(job(2, settings, twice)).job();
    assertThat(old.text()).contains("target = \"cost\"");
    assertThat(old.warnings()).singleElement().asString().contains("this job takes \"A.cost\"");
  }

  @Test
  void zerosInAJoinAreSaidToAddNoRows() {
    String text =
        job(
            2,
            "stats = 'covariance'; join = 'id'; missing = 'zero'",
            INPUTS.replaceAll("levels.*\n", ""));
    assertThat(new JobFile("job", text).warnings())
        .singleElement()
        .asString()
        .contains("adds no rows");
  }
}

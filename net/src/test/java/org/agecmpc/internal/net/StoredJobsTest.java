package org.agecmpc.internal.net;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import org.agecmpc.GroupTable;
import org.agecmpc.LogisticRegression;
import org.agecmpc.Matrix;
import org.agecmpc.net.Cluster;
import org.agecmpc.net.Job;
import org.agecmpc.net.Party;
import org.agecmpc.net.WorkerServer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Jobs that a release left half submitted, with its keys and its workers' directories. */
class StoredJobsTest {
  /** A row of version-2-joins that both owners have. */
  private record Person(BigDecimal x, String site, BigDecimal w, BigDecimal ill) {}

  @TempDir Path copy;
  private final List<WorkerServer> workers = new ArrayList<>();

  @AfterEach
  void stop() {
    workers.forEach(WorkerServer::close);
  }

  @ParameterizedTest
  @CsvSource({
    "version-1-half-submitted, job.toml",
    "version-2, product.toml",
    "version-2, join.toml",
    "version-3, product.toml",
    "version-3, join.toml",
    "version-3-verified, product.toml"
  })
  void aHalfSubmittedJobIsFinished(String release, String name) throws IOException {
    start(release);
    Job job = Job.read(copy.resolve(name));
    // A has the keys p1, p2, 007 and p4, with x = 1.5, -3, 5, 2 and y = 2, 4, 6.25, 2.
    Matrix b =
        Matrix.of(new long[][] {{7}, {8}, {-9}, {1}}).withRowNames(List.of("p1", "p2", "7", "p4"));
    party("b").submit(job, "B", b);
    Matrix covariance = party("master").collectStatistics(job).covariance();
    assertThat(covariance.get(0, 1)).isEqualByComparingTo("2.21875");
    assertThat(covariance.get(1, 2)).isEqualByComparingTo("-11.0625");
  }

  @Test
  void theFirstReleasesJoinIsFinished() throws IOException {
    Matrix product = finish("join.toml", job -> party("master").collect(job));
    assertThat(product.get(0, 0)).isEqualByComparingTo(sum(people(), one -> one.x.multiply(one.w)));
    assertThat(product.get(0, 1))
        .isEqualByComparingTo(sum(people(), one -> one.x.multiply(one.ill)));
  }

  @Test
  void theFirstReleasesTableIsFinished() throws IOException {
    GroupTable table = finish("table.toml", job -> party("master").collectTable(job));
    assertThat(table.cells()).hasSize(3);
    for (GroupTable.Cell cell : table.cells()) {
      List<Person> rows =
          people().stream().filter(one -> one.site.equals(cell.group().get("site"))).toList();
      GroupTable.Summary summary = cell.summary().orElseThrow();
      assertThat(summary.count()).isEqualTo(rows.size());
      assertThat(summary.sum().get("x")).isEqualByComparingTo(sum(rows, Person::x));
      assertThat(summary.sum().get("w")).isEqualByComparingTo(sum(rows, Person::w));
      assertThat(summary.sum().get("ill")).isEqualByComparingTo(sum(rows, Person::ill));
    }
  }

  @Test
  void theFirstReleasesLogisticFitIsFinished() throws IOException {
    LogisticRegression fit = finish("logistic.toml", job -> party("master").collectLogistic(job));
    // Plain gradient ascent, which shares not even its method with the product.
    List<Person> people = people();
    double[] beta = new double[3];
    for (int step = 0; step < 5000; step++) {
      double[] before = beta.clone();
      for (Person one : people) {
        double[] row = {1, one.x.doubleValue(), one.w.doubleValue()};
        double eta = before[0] + before[1] * row[1] + before[2] * row[2];
        for (int k = 0; k < 3; k++) {
          beta[k] += 0.01 * row[k] * (one.ill.doubleValue() - 1 / (1 + Math.exp(-eta)));
        }
      }
    }
    for (int k = 0; k < 3; k++) {
      assertThat(List.copyOf(fit.coefficients().values()).get(k).doubleValue())
          .isCloseTo(beta[k], within(1e-6));
    }
  }

  private void start(String release) throws IOException {
    Testbed.copyCluster(Path.of("src/test/resources", release), copy);
    for (int n = 1; n <= 3; n++) {
      workers.add(party("w" + n).serve(copy.resolve("data/w" + n)));
    }
  }

  private Party party(String name) {
    return Cluster.read(copy.resolve("cluster.toml"))
        .party(name)
        .withTimeout(Duration.ofSeconds(60));
  }

  private <R> R finish(String name, Function<Job, R> collect) throws IOException {
    start("version-2-joins");
    Job job = Job.read(copy.resolve(name));
    List<String[]> b = rows("b.csv");
    long[][] cells =
        b.stream()
            .map(row -> new long[] {Long.parseLong(row[1]), Long.parseLong(row[2])})
            .toArray(long[][]::new);
    party("b")
        .submit(job, "B", Matrix.of(cells).withRowNames(b.stream().map(row -> row[0]).toList()));
    return collect.apply(job);
  }

  /** Version 2 ignores letter case, outer spaces and leading zeros, but 2.50 is not 2.5. */
  private List<Person> people() throws IOException {
    List<Person> people = new ArrayList<>();
    List<String[]> others = rows("b.csv");
    for (String[] a : rows("a.csv")) {
      String key = a[0].strip().toLowerCase(Locale.ROOT).replaceFirst("^0+", "");
      for (String[] b : others) {
        if (b[0].equals(key)) {
          people.add(
              new Person(new BigDecimal(a[1]), a[2], new BigDecimal(b[1]), new BigDecimal(b[2])));
        }
      }
    }
    assertThat(people).hasSize(38);
    return people;
  }

  private List<String[]> rows(String file) throws IOException {
    return Files.readAllLines(copy.resolve(file)).stream()
        .skip(1)
        .map(line -> line.split(",", -1))
        .toList();
  }

  private static BigDecimal sum(List<Person> people, Function<Person, BigDecimal> term) {
    return people.stream().map(term).reduce(BigDecimal.ZERO, BigDecimal::add);
  }
}

package org.agecmpc.internal.net;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.agecmpc.Matrix;
import org.agecmpc.net.Cluster;
import org.agecmpc.net.Job;
import org.agecmpc.net.WorkerServer;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Jobs that a release left half submitted, with its keys and its workers' directories. */
class StoredJobsTest {
  @ParameterizedTest
  @CsvSource({
    "version-1-half-submitted, job.toml",
    "version-2, product.toml",
    "version-2, join.toml"
  })
  void aHalfSubmittedJobIsFinished(String release, String name, @TempDir Path copy)
      throws IOException {
    Path stored = Path.of("src/test/resources", release);
    try (Stream<Path> files = Files.walk(stored)) {
      for (Path file : files.skip(1).toList()) {
        Files.copy(file, copy.resolve(stored.relativize(file)));
      }
    }
    Path file = copy.resolve("cluster.toml");
    int base = Testbed.freePorts(3);
    for (int n = 0; n < 3; n++) {
      Files.writeString(
          file, Files.readString(file).replace(":740" + n + '"', ":" + (base + n) + '"'));
    }
    Cluster cluster = Cluster.read(file);
    Job job = Job.read(copy.resolve(name));
    List<WorkerServer> workers =
        IntStream.rangeClosed(1, 3)
            .mapToObj(n -> cluster.party("w" + n).serve(copy.resolve("data/w" + n)))
            .toList();
    try {
      // A has the keys p1, p2, 007 and p4, with x = 1.5, -3, 5, 2 and y = 2, 4, 6.25, 2.
      Matrix b =
          Matrix.of(new long[][] {{7}, {8}, {-9}, {1}})
              .withRowNames(List.of("p1", "p2", "7", "p4"));
      cluster.party("b").withTimeout(Duration.ofSeconds(60)).submit(job, "B", b);
      Matrix covariance =
          cluster
              .party("master")
              .withTimeout(Duration.ofSeconds(60))
              .collectStatistics(job)
              .covariance();
      assertThat(covariance.get(0, 1)).isEqualByComparingTo("2.21875");
      assertThat(covariance.get(1, 2)).isEqualByComparingTo("-11.0625");
    } finally {
      workers.forEach(WorkerServer::close);
    }
  }
}

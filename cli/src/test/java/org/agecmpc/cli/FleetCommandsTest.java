package org.agecmpc.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.agecmpc.Matrix;
import org.agecmpc.Options;
import org.agecmpc.Split;
import org.agecmpc.net.Cluster;
import org.agecmpc.net.DatasetInfo;
import org.agecmpc.net.Input;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What the commands say of a data set whose sources come and go. */
class FleetCommandsTest {
  @TempDir Path directory;

  private static String sources(int count) {
    return IntStream.rangeClosed(1, count).mapToObj(n -> "s" + n).collect(Collectors.joining(","));
  }

  @Test
  void everyCommandSaysWhoseRowsAreUsedAndWhichWait() throws IOException {
    String sources = sources(12);
    try (DatasetCluster cluster = new DatasetCluster(directory, sources)) {
      cluster.table("air", "x,y\n1,2\n2,5\n3,5\n4,9\n5,9\n");
      cluster.publish(sources, "air", "", "allow = ['fits']; min-sources = 2; queries = 9");
      String ask = "stats regress @air --target y";
      String publish = "publish DIR/air.toml DIR/air.csv";
      assertThat(DatasetCluster.failed(4, cluster.as("ana", ask)))
          .contains("min-sources = 2 and 1 of 12 sources has new rows");
      assertThat(DatasetCluster.succeeded(cluster.as("s2", publish)).err())
          .contains("queries use the rows of 2 of 12 sources");
      assertThat(DatasetCluster.succeeded(cluster.as("ana", ask + " --explain")).out())
          .contains("the rows of 2 of 12 sources", "each of s1 and s2 allows");
      String first = DatasetCluster.succeeded(cluster.as("ana", ask)).out();

      String waits = "5 rows of s3 wait for a batch";
      assertThat(DatasetCluster.succeeded(cluster.as("s3", publish + " --append")).err())
          .contains(waits);
      Invocation again =
          DatasetCluster.succeeded(cluster.as("ana", ask + " --report DIR/report.json"));
      assertThat(again.out()).isEqualTo(first);
      assertThat(again.err()).contains("@air: the rows of 2 of 12 sources; " + waits);
      assertThat(Files.readString(directory.resolve("report.json")).replaceAll("\\s", ""))
          .contains("\"air\":{\"sources\":2,\"of\":12,\"rows\":10,\"waitingRows\":5}");
      assertThat(cluster.as("ana", "datasets").out()).contains(waits, "min-sources 2");
      assertThat(cluster.as("ana", "cluster status").out()).contains(waits);

      assertThat(DatasetCluster.succeeded(cluster.as("s1", "withdraw air")).err())
          .contains("retired the batch of 5 of those rows");
      DatasetCluster.failed(4, cluster.as("ana", ask));
      DatasetCluster.succeeded(cluster.as("s4", publish));
      assertThat(DatasetCluster.succeeded(cluster.as("ana", ask)).err())
          .contains("the rows of 3 of 12 sources");

      String resent = "count as new towards min-sources";
      assertThat(DatasetCluster.succeeded(cluster.as("s5", publish)).err()).doesNotContain(resent);
      assertThat(DatasetCluster.succeeded(cluster.as("s5", publish)).err()).contains(resent);
    }
  }

  @Test
  @Tag("slow")
  void sourcesRaiseTheirLimitOfQueriesWithoutSendingARowAgain() throws IOException {
    try (DatasetCluster cluster = new DatasetCluster(directory, "s1,s2")) {
      cluster.table("air", "x,y\n1,2\n2,5\n3,5\n");
      cluster.publish("s1,s2", "air", "", "allow = ['fits']; queries = 1");
      String append = "publish DIR/air.toml DIR/air.csv --append";
      DatasetCluster.succeeded(cluster.as("s2", append));
      DatasetCluster.succeeded(cluster.as("ana", "stats regress @air --target y"));
      String ask = "stats regress @air --target x";
      assertThat(DatasetCluster.failed(4, cluster.as("ana", ask)))
          .contains("append its next rows with a higher number");

      Path file = directory.resolve("air.toml");
      Files.writeString(file, Files.readString(file).replace("queries = 1", "queries = 2"));
      DatasetCluster.succeeded(cluster.as("s1", append));
      DatasetCluster.failed(4, cluster.as("ana", ask));
      DatasetCluster.succeeded(cluster.as("s2", append));
      DatasetCluster.succeeded(cluster.as("ana", ask));
      assertThat(DatasetCluster.failed(4, cluster.as("ana", "stats covariance @air")))
          .contains("queries = 2");
    }
  }

  @Test
  void aFleetPastItsLimitsIsRefusedBeforeAnyWorkerIsAsked() throws IOException {
    Path table = Files.writeString(directory.resolve("air.csv"), "x\n7\n");
    String describe = "describe --dataset air --source ";
    DatasetCluster.succeeded(Invocation.cmpc(describe + sources(1000), table));
    assertThat(DatasetCluster.failed(2, Invocation.cmpc(describe + sources(1001), table)))
        .contains("sources", "1000");
  }

  /** One source in twenty never reports. -Dfleet.sources=200 makes it a whole fleet. */
  @Test
  @Tag("slow")
  void aRegressionOnTheSourcesThatAreThereIsThatOfTheirRows() throws IOException {
    int size = Integer.getInteger("fleet.sources", 30);
    try (DatasetCluster cluster = new DatasetCluster(directory, sources(size))) {
      Path file =
          Files.writeString(
              directory.resolve("air.toml"),
              """
              name = "air"
              sources = ["%s"]
              rows = 10
              [columns]
              x = { type = "number", bound = 100 }
              y = { type = "number", bound = 1000 }
              [policy]
              allow = ["fits"]
              min-sources = 20
              """
                  .formatted(sources(size).replace(",", "\",\"")));
      Cluster parties = Cluster.read(directory.resolve("cluster.toml"));
      String ask = "stats regress @air --target y --json";
      Random random = new Random(27);
      List<long[]> all = new ArrayList<>();
      List<String> present =
          IntStream.rangeClosed(1, size).filter(n -> n % 20 != 7).mapToObj(n -> "s" + n).toList();
      for (String source : present) {
        if (present.indexOf(source) == 19) {
          assertThat(DatasetCluster.failed(4, cluster.as("ana", ask)))
              .contains("19 of " + size + " sources", "from 1 more source");
        }
        long[][] rows =
            random
                .longs(1 + random.nextInt(5), 0, 100)
                .mapToObj(x -> new long[] {x, 3 * x + random.nextInt(200)})
                .toArray(long[][]::new);
        all.addAll(List.of(rows));
        parties.party(source).append(file, Matrix.of(rows).withColumnNames("x", "y"));
      }

      double meanX = all.stream().mapToLong(row -> row[0]).average().orElseThrow();
      double meanY = all.stream().mapToLong(row -> row[1]).average().orElseThrow();
      double slope =
          all.stream().mapToDouble(row -> (row[0] - meanX) * (row[1] - meanY)).sum()
              / all.stream().mapToDouble(row -> (row[0] - meanX) * (row[0] - meanX)).sum();
      Invocation asked = DatasetCluster.succeeded(cluster.as("ana", ask));
      assertThat(asked.err())
          .contains("@air: the rows of %s of %s sources".formatted(present.size(), size));
      JsonNode fit = Invocation.JSON.readTree(asked.out());
      assertThat(fit.at("/coefficients/x").asDouble())
          .as(asked.out())
          .isCloseTo(slope, within(1e-10));
      assertThat(fit.at("/coefficients/intercept").asDouble())
          .isCloseTo(meanY - slope * meanX, within(1e-10));

      parties.party("s7").append(file, Matrix.of(new long[][] {{1, 1}}).withColumnNames("x", "y"));
      List<DatasetInfo> used = new ArrayList<>();
      long count =
          parties
              .party("ana")
              .datasets()
              .reporting(used::add)
              .waiting()
              .statistics(List.of(Input.dataset("air")), Split.COLUMNS, "", Options.defaults())
              .count();
      assertThat(used).hasSize(1);
      assertThat(used.get(0).sources()).containsExactlyInAnyOrderElementsOf(present);
      assertThat(used.get(0).rows()).isEqualTo(count).isEqualTo(all.size());
      assertThat(used.get(0).waitingRows()).isEqualTo(1);
    }
  }
}

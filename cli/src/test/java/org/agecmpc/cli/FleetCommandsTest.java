package org.agecmpc.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What the commands say of a data set whose sources come and go. */
class FleetCommandsTest {
  @TempDir Path directory;

  @Test
  void everyCommandSaysWhoseRowsAreUsedAndWhichWait() throws IOException {
    String sources =
        IntStream.rangeClosed(1, 12).mapToObj(n -> "s" + n).collect(Collectors.joining(","));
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
    }
  }
}

package org.agecmpc.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import org.agecmpc.Matrix;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("slow")
class SeventeenWorkersTest {
  @Test
  void thePapersExampleIsExactBetweenTwentyProcesses(@TempDir Path directory) throws Exception {
    try (Processes cluster = new Processes(directory, 17, 60)) {
      cluster.revive();
      Sample sample = Sample.write(directory, "age", "scheme = 'age'; s = 2; t = 2; z = 2", 7, 5);
      Path report = directory.resolve("report.json");
      Process master = cluster.spawn("master", "collect", sample.job(), "--report", report);
      Process a = cluster.spawn("a", "submit", sample.job(), sample.fileA());
      Process b = cluster.spawn("b", "submit", sample.job(), sample.fileB());
      assertThat(cluster.finish("a", a).err()).contains("submitted A to 17 workers");
      assertThat(cluster.finish("b", b).exit()).isZero();
      sample.assertIsResult(Matrix.of(cluster.finish("master", master).cells()));
      JsonNode json = Invocation.JSON.readTree(report.toFile());
      assertThat(json.get("workers").asInt()).isEqualTo(17);
      assertThat(json.get("exchange").asText()).isEqualTo("reshare");
      // Six answers of 3×3 residues, for each of two primes.
      assertThat(json.get("bytes").get("workerToMaster").asInt()).isEqualTo(6 * 9 * 3 * 2);
    }
  }
}

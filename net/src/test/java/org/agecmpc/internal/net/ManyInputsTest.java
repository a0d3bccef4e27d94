package org.agecmpc.internal.net;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.agecmpc.Matrix;
import org.agecmpc.net.Cluster;
import org.agecmpc.net.Job;
import org.agecmpc.net.Party;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a hundred products of 16 × 16 put on the wire, both ways and with TLS. */
@Tag("slow")
class ManyInputsTest {
  private static final int WORKERS = 4;

  /** Four workers are watched and sent shares, and three voters are asked three times. */
  private static final long CALLS_WITH_THE_TEXT = 17;

  private final List<Relay> relays = new ArrayList<>();
  private Testbed bed;
  private Party source;

  @BeforeEach
  void start(@TempDir Path directory) throws IOException {
    bed = new Testbed(directory, WORKERS).startAll();
    String cluster = Files.readString(bed.file);
    for (int n = 0; n < WORKERS; n++) {
      relays.add(new Relay(bed.basePort + n));
      cluster = cluster.replace(":" + (bed.basePort + n) + '"', ":" + relays.get(n).port() + '"');
    }
    source = Cluster.read(Files.writeString(directory.resolve("relayed.toml"), cluster)).party("a");
  }

  @AfterEach
  void stop() throws IOException {
    for (Relay relay : relays) {
      relay.close();
    }
    bed.close();
  }

  private static String job(String compute, IntStream widths) {
    StringBuilder job = new StringBuilder("version = 3\nname = 'many'\nz = 1\nspares = 1\n");
    job.append("compute = \"%s\"\n".formatted(compute));
    int[] columns = widths.toArray();
    for (int n = 0; n < columns.length; n++) {
      job.append(
          "inputs.A%s = {source = 'a', rows = 16, columns = %s, bound = 32767}\n"
              .formatted(n, columns[n]));
    }
    return job.toString();
  }

  private long carried() {
    return relays.stream().mapToLong(relay -> relay.carried.get()).sum();
  }

  @Test
  void sideBySideInOneInputTheyTakeUnderAMegabyte() {
    Job job = Job.parse(job("A1'*A0", IntStream.of(16, 1600)));
    source.submit(job, "A0", Matrix.of(Testbed.random(1, 16, 16)));
    source.submit(job, "A1", Matrix.of(Testbed.random(2, 16, 1600)));
    assertThat(carried()).isBetween(16L * 1600 * 2, 1_000_000L);
  }

  @Test
  void asInputsOfTheirOwnEachTakesUnderHalfOfItsCopiesOfTheJobsText() {
    String job =
        job(
            IntStream.rangeClosed(1, 100)
                .mapToObj(n -> "A" + n + "'*A0")
                .collect(Collectors.joining("; ", "[", "]")),
            IntStream.generate(() -> 16).limit(101));
    source.submit(Job.parse(job), "A0", Matrix.of(Testbed.random(1, 16, 16)));
    assertThat(carried())
        .isBetween(1L, CALLS_WITH_THE_TEXT * bed.contract(job).text().length() / 2);
  }
}

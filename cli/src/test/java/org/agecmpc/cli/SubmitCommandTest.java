package org.agecmpc.cli;

import static org.agecmpc.cli.Invocation.cmpc;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.List;
import java.util.stream.Stream;
import org.agecmpc.net.Cluster;
import org.agecmpc.net.WorkerServer;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Owners of a split by rows, with few rows or none. */
class SubmitCommandTest {
  private static final String NUMBERS = "columns = ['x', 'y']";

  @TempDir static Path directory;
  private static List<WorkerServer> workers;

  @BeforeAll
  static void start() throws IOException {
    Cluster cluster = Cluster.createTrial(directory, 3, List.of("a", "b"), Processes.freePorts(3));
    Path file = directory.resolve("cluster.toml");
    Files.writeString(file, "patience = 60\n" + Files.readString(file));
    workers =
        Stream.of("w1", "w2", "w3")
            .map(name -> cluster.party(name).serve(directory.resolve(name)))
            .toList();
  }

  @AfterAll
  static void stop() {
    workers.forEach(WorkerServer::close);
  }

  private static String job(int version, String settings, String columns) {
    String section = "[inputs.%S]\nsource = '%<s'\nrows = 60\nbound = 100\n%s\n";
    return "version = %s\nname = 'Zürich'\nsplit = 'rows'\n%s\n".formatted(version, settings)
        + section.formatted("a", columns)
        + section.formatted("b", columns);
  }

  private static Invocation as(String party, String command, String job, Object... more)
      throws IOException {
    Path file = Files.writeString(directory.resolve(party + ".toml"), job);
    Stream<Object> first =
        Stream.of(file, "--name", party, "--cluster", directory.resolve("cluster.toml"));
    return cmpc(command, Stream.concat(first, Stream.of(more)).toArray());
  }

  private static Invocation submit(String party, String job, String table) throws IOException {
    return as(party, "submit", job, Files.writeString(directory.resolve(party + ".csv"), table));
  }

  @Test
  void anOlderJobWarnsOfItsMinimumAndTheAdviceEnforcesIt() throws IOException {
    String settings = "stats = 'covariance'\nmin-count = 50";
    String older = job(2, settings, NUMBERS);
    Invocation warned = submit("a", older, "x,y\n1,2\n");
    assertThat(warned.exit()).isZero();
    assertThat(warned.err())
        .containsSubsequence("min-count = 50 is not enforced", "put version = 3", "submitted A");
    assertThat(
            cmpc(
                    "explain",
                    directory.resolve("a.toml"),
                    "--cluster",
                    directory.resolve("cluster.toml"))
                .out())
        .contains("Warning: min-count = 50 is not enforced");

    String newer = job(3, settings, NUMBERS);
    assertThat(submit("a", newer, "x,y\n1,2\n").err()).doesNotContain("warning");
    assertThat(submit("b", newer, "x,y\n3,5\n").exit()).isZero();
    Invocation refused = as("master", "collect", newer);
    assertThat(refused.exit()).isEqualTo(4);
    assertThat(refused.out()).isEmpty();
  }

  @Test
  void aHeaderWithoutRowsIsSubmittedButAFileWithoutTheColumnsIsNot() throws IOException {
    for (int version : List.of(2, 3)) {
      String job = job(version, "stats = 'covariance'\nmin-count = 3", NUMBERS);
      assertThat(submit("a", job, "").exit()).isEqualTo(2);
      assertThat(submit("a", job, "export failed\n").exit()).isEqualTo(2);
      Invocation empty = submit("a", job, "y,x,other\n");
      assertThat(empty.exit()).as(empty.err()).isZero();
      assertThat(empty.err()).contains("has no rows, so it adds nothing");
      assertThat(submit("b", job, "x,y\n1,2\n2,1\n3,6\n").exit()).isZero();
      assertThat(as("master", "collect", job).out().lines())
          .containsExactly(",x,y", "x,1,2", "y,2,7");
    }
  }

  @Test
  void partiesMeetWhateverUnicodeFormTheirFilesHave() throws IOException {
    String job =
        job(
            3,
            "stats = 'table'\nby = ['région']\nmin-count = 1",
            "columns = ['âge', 'région']\nlevels.'région' = ['Genève', 'Bâle']");
    String decomposed = Normalizer.normalize(job, Normalizer.Form.NFD);
    String rows = "âge,région\n10,Bâle\n20,Genève\n";
    assertThat(submit("a", job, Normalizer.normalize(rows, Normalizer.Form.NFD)).exit()).isZero();
    assertThat(submit("b", decomposed, "âge,région\n").exit()).isZero();
    assertThat(submit("b", decomposed, rows).exit()).isZero();
    assertThat(as("master", "collect", decomposed).out()).contains("Bâle,2,20,", "Genève,2,40,");
  }
}

package org.agecmpc.cli;

import static org.agecmpc.cli.Invocation.cmpc;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.agecmpc.net.Cluster;
import org.agecmpc.net.WorkerServer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** From describe to collect, with the rules of version 3 for keys, levels and missing cells. */
class DescribedJobTest {
  @TempDir Path directory;

  private Invocation as(String party, String command, Object... files) {
    Stream<Object> flags =
        Stream.of("--name", party, "--cluster", directory.resolve("cluster.toml"));
    return cmpc(command, Stream.concat(Stream.of(files), flags).toArray());
  }

  @Test
  void theOwnerHearsWhatItsCellsShowAndTheMasterWhatTheJobShows() throws IOException {
    Path a =
        Files.writeString(
            directory.resolve("a.csv"),
            """
            day,g,x
            2024-04-03,north,1
            2024-04-04T00:00,North,2
            ,north,4
            2024-04-05,None,8
            2024-04-06,north,9
            2024-04-07,north,16
            """);
    Path b =
        Files.writeString(
            directory.resolve("b.csv"),
            "day,y\n03/04/2024,9\n04/04/2024,9\n05/04/2024,9\n06/04/2024,9\n07/04/2024,9\n");
    Path job =
        Files.writeString(
            directory.resolve("job.toml"),
            "version = 3\nname = 'days'\nstats = 'table'\nby = 'g'\nmin-count = 1\n"
                + cmpc("describe --join day --categories g --missing drop --na-in x=9", a).out()
                + cmpc("describe --input B --join day", b).out());
    Cluster cluster = Cluster.createTrial(directory, 3, List.of("a", "b"), Processes.freePorts(3));
    List<WorkerServer> workers =
        Stream.of("w1", "w2", "w3")
            .map(name -> cluster.party(name).serve(directory.resolve(name)))
            .toList();
    try {
      assertThat(as("a", "submit --na-in x=8", job, a).err()).contains("all parties must agree");
      assertThat(as("a", "submit", job, a).err())
          .contains("\"None\"", "1 without a key", "submitted");
      Invocation open = as("b", "submit", job, b);
      assertThat(open.exit()).isEqualTo(2);
      assertThat(open.err()).contains("date-order");
      assertThat(as("b", "submit --date-order dmy", job, b).exit()).isZero();
      Invocation result = as("master", "collect", job);
      assertThat(result.out()).contains("North,1,2,", "north,2,17,");
      assertThat(result.err()).contains("warning", "\"North\", \"north\"").doesNotContain("None");
    } finally {
      workers.forEach(WorkerServer::close);
    }
  }
}

package org.agecmpc.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.agecmpc.net.Cluster;
import org.agecmpc.net.WorkerServer;

/** Some workers in this JVM, and the commands of their owners and of the analysts ana and bob. */
final class DatasetCluster implements AutoCloseable {
  private final Path directory;
  private final Path file;
  private final Map<String, WorkerServer> workers = new HashMap<>();

  DatasetCluster(Path directory, String sources) {
    this(directory, sources, 3);
  }

  DatasetCluster(Path directory, String sources, int count) {
    this.directory = directory;
    this.file = directory.resolve("cluster.toml");
    succeeded(
        Invocation.cmpc(
            "cluster init --workers "
                + count
                + " --masters ana,bob --sources "
                + sources
                + " --base-port "
                + Processes.freePorts(count),
            directory));
    for (int n = 1; n <= count; n++) {
      start("w" + n, "w" + n);
    }
  }

  void start(String worker, String disk) {
    workers.put(worker, Cluster.read(file).party(worker).serve(directory.resolve(disk)));
  }

  void stop(String worker) {
    Objects.requireNonNull(workers.remove(worker)).close();
  }

  /** Runs a line as a party. In it, DIR stands for the cluster's directory. */
  Invocation as(String party, String line, Object... more) {
    return Invocation.cmpc(
        line.replace("DIR", directory.toString()),
        Stream.concat(Stream.of(more), Stream.of("--cluster", file, "--name", party)).toArray());
  }

  /** Runs a line on files: NAME.csv for each {@code @NAME}. */
  Invocation onFiles(String line) {
    return Invocation.cmpc(
        line.replaceAll("@(\\w+)", "DIR/$1.csv").replace("DIR", directory.toString()));
  }

  /** Writes NAME.csv. */
  Path table(String name, String text) throws IOException {
    return Files.writeString(directory.resolve(name + ".csv"), text);
  }

  /** Describes NAME.csv, and has the first source publish it. The policy has "; " between lines. */
  void publish(String sources, String name, String flags, String policy) throws IOException {
    Path table = directory.resolve(name + ".csv");
    String schema =
        succeeded(
                Invocation.cmpc(
                    ("describe --dataset " + name + " --source " + sources + " " + flags).strip(),
                    table))
            .out();
    Path dataset =
        Files.writeString(
            directory.resolve(name + ".toml"),
            schema + "\n[policy]\n" + policy.replace("; ", "\n") + "\n");
    succeeded(as(sources.replaceFirst(",.*", ""), "publish", dataset, table));
  }

  /** Asks as ana, and has the owners approve if they must. */
  Invocation approved(String line) {
    Invocation first = as("ana", line);
    Matcher filed =
        Pattern.compile("request (\\w+) awaits the approval of ([^;]+);").matcher(first.err());
    if (!filed.find()) {
      return first;
    }
    assertThat(first.exit()).isEqualTo(4);
    for (String owner : filed.group(2).split(", ", -1)) {
      succeeded(as(owner, "approve " + filed.group(1)));
    }
    return as("ana", line);
  }

  /** Asks as ana, and holds the result against that of the same command on the files. */
  Invocation likeOnFiles(String line) {
    Invocation asked = succeeded(approved(line));
    assertThat(asked.out()).as(line).isNotEmpty().isEqualTo(succeeded(onFiles(line)).out());
    return asked;
  }

  static Invocation succeeded(Invocation run) {
    assertThat(run.exit()).as(run.err()).isZero();
    return run;
  }

  /** The messages of a run that ended with this code, and printed no result. */
  static String failed(int exit, Invocation run) {
    assertThat(run.exit()).as(run.err()).isEqualTo(exit);
    assertThat(run.out()).isEmpty();
    return run.err();
  }

  @Override
  public void close() {
    workers.values().forEach(WorkerServer::close);
  }
}

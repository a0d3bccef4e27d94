package org.agecmpc.spark;

import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.agecmpc.internal.net.config.Contract;
import org.agecmpc.internal.net.config.JobFile;
import org.agecmpc.internal.net.config.Membership;
import org.agecmpc.internal.net.wire.Manifest;
import org.agecmpc.net.Cluster;
import org.agecmpc.net.Party;

/** Everyone but Spark: five workers as processes, the source b with cmpc submit, and the master. */
final class Parties {
  /** With s = 2, a share row takes two table rows, which may lie in different partitions. */
  static final String PRODUCT = "compute = \"A'*B\"\nscheme = \"age\"\ns = 2\nt = 1\nz = 1\n";

  private static final int WORKERS = 5;

  final Path cluster;
  final Party master;
  private final Processes processes;
  private final Path directory;
  private final int metricsPort;
  private final List<Process> workers = new ArrayList<>();
  private int jobs;

  Parties(Processes processes, Path directory) throws IOException {
    this.processes = processes;
    // The first start makes the archive, which the others would not wait for.
    launch("version", Stream.of("--version")).onExit().join();
    int basePort = Processes.freePorts(WORKERS + 1);
    Cluster.createTrial(directory, WORKERS, List.of("a", "b"), basePort);
    this.directory = directory;
    this.cluster = directory.resolve("cluster.toml");
    this.metricsPort = basePort + WORKERS;
    // A dozen JVMs share the processors.
    Files.writeString(cluster, "patience = 60\n" + Files.readString(cluster));
    this.master = Cluster.read(cluster).party("master").withTimeout(Processes.PATIENCE);
    workers.add(cmpc("w1", "worker", "--metrics-port", metricsPort));
    for (int n = 2; n <= WORKERS; n++) {
      workers.add(cmpc("w" + n, "worker"));
    }
  }

  void awaitWorkers() throws Exception {
    for (int n = 1; n <= WORKERS; n++) {
      processes.awaitLog("w" + n, workers.get(n - 1), "listening on");
    }
  }

  void submitB(Path job, Path table) throws Exception {
    processes.finish("b", cmpc("b", "submit", job, table), 0);
  }

  private Process cmpc(String name, Object... words) throws IOException {
    return launch(
        name, Stream.concat(Stream.of(words), Stream.of("--cluster", cluster, "--name", name)));
  }

  /**
   * Starts the command as ./cmpc does, and from the same archive of classes, but builds nothing.
   */
  private Process launch(String name, Stream<?> words) throws IOException {
    Path cli = Processes.ROOT.resolve("cli");
    return processes.start(
        name,
        Map.of(
            "CMPC_JAR",
            cli.resolve("target/cmpc.jar").toString(),
            "CMPC_CACHE",
            cli.resolve("target/archives").toString(),
            "JAVA_OPTS",
            "-Xmx256m"),
        Stream.concat(Stream.of("sh", cli.resolve("src/main/sh/launch.sh").toString()), words));
  }

  /** Writes the file of a new job, given the settings of the whole and of each input. */
  Path job(String plan, int rows, String a, String b) throws IOException {
    return job(plan, rows, a, rows, b);
  }

  Path job(String plan, int rowsOfA, String a, int rowsOfB, String b) throws IOException {
    String name = "job-" + ++jobs;
    String text =
        """
        name = "%s"
        %s
        [inputs.A]
        source = "a"
        rows = %s
        %s
        [inputs.B]
        source = "b"
        rows = %s
        %s
        """;
    return Files.writeString(
        directory.resolve(name + ".toml"), text.formatted(name, plan, rowsOfA, a, rowsOfB, b));
  }

  /** The bytes of shares that w1 has ever been sent. */
  long received() throws IOException {
    return metric("cmpc_received_bytes_total");
  }

  /** The bytes of the files of shares that w1 holds. */
  long spooled() throws IOException {
    return metric("cmpc_spool_bytes");
  }

  /** The first share row and the count of each part of A, as w1 has stored them for a job. */
  List<String> partsOfA(Path job) throws IOException {
    String id = Contract.of(JobFile.read(job), Membership.read(cluster)).id();
    try (Stream<Path> files = Files.walk(directory.resolve("data/w1"))) {
      Path commit =
          files.filter(file -> file.endsWith(id + "/input-0.commit")).findFirst().orElseThrow();
      byte[] bytes = Files.readAllBytes(commit);
      int body = new String(bytes, StandardCharsets.ISO_8859_1).indexOf('\n') + 1;
      return Manifest.parseFrom(Arrays.copyOfRange(bytes, body, bytes.length - Integer.BYTES))
          .getPartsList()
          .stream()
          .flatMap(part -> part.getRangesList().stream())
          .filter(range -> range.getSharing() == 0)
          .map(range -> range.getFirstRow() + "+" + range.getRows())
          .toList();
    }
  }

  private long metric(String name) throws IOException {
    URI page = URI.create("http://127.0.0.1:" + metricsPort + "/metrics");
    try (InputStream in = page.toURL().openStream()) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8)
          .lines()
          .filter(line -> line.startsWith(name + " "))
          .map(line -> Double.valueOf(line.substring(name.length())).longValue())
          .findFirst()
          .orElseThrow();
    }
  }
}

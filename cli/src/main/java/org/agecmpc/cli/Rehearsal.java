package org.agecmpc.cli;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.agecmpc.internal.net.transport.NativeCode;
import org.agecmpc.net.Cluster;
import org.agecmpc.net.WorkerServer;

/**
 * Runs the common commands on made-up tables, so that the launcher can archive the classes that
 * they load. Starting from that archive takes a fraction of the time.
 */
public final class Rehearsal {
  private static final int WORKERS = 3;

  /** A job of version 1; then one's own blocks, an exchange, and whole shares. */
  private static final List<String> JOBS =
      List.of(
          "compute = \"A'*A\"",
          "version = 2\nstats = 'covariance'",
          "version = 3\ncompute = \"(A.*A)'*A\"",
          "version = 3\nstats = 'covariance'\nmissing = 'drop'");

  private static final String SETTINGS =
      """
      name = "rehearsal"
      scheme = "bgw"
      z = 1
      [inputs.A]
      source = "a"
      rows = 500
      columns = 2
      bound = 500
      decimals = 1
      """;

  private static final String DATASET =
      """
      name = "rehearsal"
      sources = ["a"]
      rows = 500
      columns.x = { type = "number", bound = 500 }
      columns.y = { type = "number", bound = 10, decimals = 1 }
      policy.allow = ["fits"]
      """;

  private Rehearsal() {}

  /** Takes an empty directory to work in. */
  public static void main(String[] args) throws IOException {
    Path directory = Path.of(args[0]);
    StringBuilder text = new StringBuilder("x,y\n");
    for (int row = 0; row < 500; row++) {
      text.append(row).append(',').append(row % 7).append(".5\n");
    }
    String csv = Files.writeString(directory.resolve("a.csv"), text).toString();
    String npy = directory.resolve("y.npy").toString();
    String report = directory.resolve("report.json").toString();
    Main.preload("multiply");
    int failures = Main.run("multiply", csv, csv);
    failures += Main.run("multiply", csv, csv, "--scheme", "age", "-o", npy, "--report", report);
    failures += Main.run("compute", "A'*A*A", "A=" + npy, "--scheme", "bgw", "--decimals", "0");
    failures += Main.run("stats", "regress", csv, "--target", "y");
    failures += Main.run("plan", "--size", "100");
    failures += Main.run("compute", "A+A-A", "A=" + csv, "-o", npy);
    NativeCode.unpack(directory.resolve("native"));
    System.exit(failures + betweenProcesses(directory, List.of(npy, csv, npy, csv)));
  }

  /** Jobs on a throw-away cluster, on loopback ports, with keys of its own. */
  private static int betweenProcesses(Path directory, List<String> tables) throws IOException {
    Path home = directory.resolve("cluster");
    String file = home.resolve("cluster.toml").toString();
    String output = directory.resolve("result.npy").toString();
    Cluster cluster = Cluster.createTrial(home, WORKERS, List.of("a"), freePorts());
    List<WorkerServer> workers = new ArrayList<>();
    int failures = 0;
    try {
      for (int n = 1; n <= WORKERS; n++) {
        workers.add(cluster.party("w" + n).serve(home.resolve("data" + n)));
      }
      for (int n = 0; n < JOBS.size(); n++) {
        String job =
            Files.writeString(directory.resolve("job.toml"), JOBS.get(n) + "\n" + SETTINGS)
                .toString();
        failures +=
            Main.run("submit", job, tables.get(n), "--cluster", file, "--name=a", "--timeout=20");
        failures +=
            Main.run(
                "collect", job, "--cluster", file, "--name=master", "--timeout=20", "-o", output);
      }
      failures += submitTall(directory, file) + publishAndAsk(directory, file, tables.get(1));
    } finally {
      workers.forEach(WorkerServer::close);
    }
    return failures;
  }

  private static int publishAndAsk(Path directory, String cluster, String table)
      throws IOException {
    String file = Files.writeString(directory.resolve("dataset.toml"), DATASET).toString();
    return Main.run("publish", file, table, "--cluster", cluster, "--name=a", "--timeout=20")
        + Main.run(
            "stats",
            "regress",
            "@rehearsal",
            "--target=y",
            "--cluster",
            cluster,
            "--name=master",
            "--timeout=20");
  }

  /** Enough rows and primes for a tight upload on a connection of its own. */
  private static int submitTall(Path directory, String cluster) throws IOException {
    int rows = 250_000;
    Path table = Files.writeString(directory.resolve("tall.csv"), "x,y\n" + "1,2\n".repeat(rows));
    String settings =
        SETTINGS.replace("rows = 500", "rows = " + rows).replace("bound = 500", "bound = 1e17");
    Path job = Files.writeString(directory.resolve("job.toml"), JOBS.get(2) + "\n" + settings);
    return Main.run(
        "submit",
        job.toString(),
        table.toString(),
        "--cluster",
        cluster,
        "--name=a",
        "--timeout=20");
  }

  /** The first of a run of free ports, one for each worker. */
  private static int freePorts() throws IOException {
    for (int attempt = 1; ; attempt++) {
      try (ServerSocket first = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
        for (int n = 1; n < WORKERS; n++) {
          new ServerSocket(first.getLocalPort() + n, 1, first.getInetAddress()).close();
        }
        return first.getLocalPort();
      } catch (IOException | IllegalArgumentException taken) {
        if (attempt == 20) {
          throw taken;
        }
      }
    }
  }
}

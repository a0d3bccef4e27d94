package org.agecmpc.cli;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.agecmpc.net.Cluster;
import org.agecmpc.net.WorkerServer;

/**
 * Runs the common commands on made-up tables, so that the launcher can archive the classes that
 * they load. Starting from that archive takes a fraction of the time.
 */
public final class Rehearsal {
  private static final String JOB =
      """
      name = "rehearsal"
      compute = "A'*A"
      scheme = "bgw"
      z = 0
      s = 1
      t = 1
      [inputs.A]
      source = "a"
      rows = 500
      columns = 2
      bound = 500
      decimals = 1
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
    int failures = Main.run("multiply", csv, csv);
    failures += Main.run("multiply", csv, csv, "--scheme", "age", "-o", npy, "--report", report);
    failures += Main.run("compute", "A'*A*A", "A=" + npy, "--scheme", "bgw", "--decimals", "0");
    failures += Main.run("stats", "regress", csv, "--target", "y");
    failures += Main.run("plan", "--size", "100");
    System.exit(failures + betweenProcesses(directory, csv, npy));
  }

  /** One job on a throw-away cluster: a single worker, on a loopback port, with keys of its own. */
  private static int betweenProcesses(Path directory, String table, String output)
      throws IOException {
    int port;
    try (ServerSocket probe = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      port = probe.getLocalPort();
    }
    String job = Files.writeString(directory.resolve("job.toml"), JOB).toString();
    Path home = directory.resolve("cluster");
    String file = home.resolve("cluster.toml").toString();
    WorkerServer worker =
        Cluster.createTrial(home, 1, List.of("a"), port).party("w1").serve(home.resolve("data"));
    try (worker) {
      return Main.run("submit", job, table, "--cluster", file, "--name", "a", "--timeout", "10")
          + Main.run(
              "collect",
              job,
              "--cluster",
              file,
              "--name",
              "master",
              "--timeout",
              "10",
              "-o",
              output);
    }
  }
}

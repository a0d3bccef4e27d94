package org.agecmpc.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * Runs the common commands on made-up tables, so that the launcher can archive the classes that
 * they load. Starting from that archive takes a fraction of the time.
 */
public final class Rehearsal {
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
    System.exit(failures);
  }
}

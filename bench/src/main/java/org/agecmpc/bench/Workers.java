package org.agecmpc.bench;

import java.nio.file.Path;
import org.agecmpc.net.Cluster;

/** Serves many workers from one JVM, as the peers of the one whose memory is measured. */
public final class Workers {
  private Workers() {}

  /** Takes a cluster file and the workers' names, and serves until the process is stopped. */
  public static void main(String[] args) throws InterruptedException {
    Path file = Path.of(args[0]);
    Cluster cluster = Cluster.read(file);
    for (int k = 1; k < args.length; k++) {
      cluster.party(args[k]).serve(file.resolveSibling("data-" + args[k]));
    }
    Thread.currentThread().join();
  }
}

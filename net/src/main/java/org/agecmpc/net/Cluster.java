package org.agecmpc.net;

import java.nio.file.Path;
import java.util.List;
import org.agecmpc.RefusedException;
import org.agecmpc.internal.net.client.TimeLimit;
import org.agecmpc.internal.net.config.Identity;
import org.agecmpc.internal.net.config.Membership;
import org.agecmpc.internal.net.config.PartyFiles;
import org.agecmpc.internal.net.config.TrialCluster;
import org.agecmpc.internal.net.records.SubmitRecord;
import org.agecmpc.internal.net.results.KeptResults;

/**
 * The parties of a cluster file, each with its role and its pinned certificate.
 *
 * <pre>{@code
 * Cluster cluster = Cluster.read(Path.of("cluster.toml"));
 * Job job = Job.read(Path.of("job.toml"));
 * cluster.party("a").submit(job, "A", matrix);      // on a's machine
 * Matrix y = cluster.party("master").collect(job);  // on the master's
 * }</pre>
 */
public final class Cluster {
  private final Path file;
  private final Membership members;

  private Cluster(Path file) {
    this.file = file;
    this.members = Membership.read(file);
  }

  /** Reads a cluster file. */
  public static Cluster read(Path file) {
    return new Cluster(file);
  }

  /**
   * Writes a trial cluster on 127.0.0.1 into a directory, as {@code cmpc cluster init} does. Its
   * workers are w1, w2 and so on, on ports from the base port up, and its master is "master".
   */
  public static Cluster createTrial(
      Path directory, int workers, List<String> sources, int basePort) {
    return read(TrialCluster.create(directory, workers, sources, basePort));
  }

  /** Writes a trial cluster with these masters. A job that names no master is the first one's. */
  public static Cluster createTrial(
      Path directory, int workers, List<String> sources, List<String> masters, int basePort) {
    return read(TrialCluster.create(directory, workers, sources, masters, basePort));
  }

  /** Acts as a party whose key is {@code keys/NAME.key} beside the cluster file. */
  public Party party(String name) {
    return party(name, Identity.defaultKeyFile(file, name));
  }

  /**
   * Acts as a party with the key in a file.
   *
   * @throws RefusedException if the cluster file does not pin this key for that name
   */
  public Party party(String name, Path keyFile) {
    return new Party(
        Identity.read(members, name, keyFile),
        new PartyFiles(file, keyFile),
        TimeLimit.DEFAULT,
        SubmitRecord.beside(keyFile, name),
        KeptResults.beside(keyFile, name),
        false);
  }
}

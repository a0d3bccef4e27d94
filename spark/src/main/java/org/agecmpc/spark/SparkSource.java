package org.agecmpc.spark;

import java.nio.file.Path;
import java.time.Duration;
import org.agecmpc.BadInputException;
import org.agecmpc.IncompleteException;
import org.agecmpc.RefusedException;
import org.agecmpc.internal.net.client.TimeLimit;
import org.agecmpc.internal.net.config.DatasetFile;
import org.agecmpc.internal.net.config.Identity;
import org.agecmpc.internal.net.config.JobFile;
import org.agecmpc.internal.net.config.JobWording;
import org.agecmpc.internal.net.config.Membership;
import org.agecmpc.internal.spark.ExecutorKey;
import org.agecmpc.internal.spark.Publishing;
import org.agecmpc.internal.spark.Submission;
import org.agecmpc.net.Job;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;

/**
 * A source whose table is a DataFrame. Executors share their partitions and stream them straight to
 * the workers. Rows pass through the driver, with a warning, only if a version-2 job needs them all
 * in one place. Immutable and thread-safe.
 *
 * <p>Every executor needs the source's private key. It reads it from the same path as the driver,
 * unless {@link #withKeySentToExecutors} is used.
 */
public final class SparkSource {
  private final Identity identity;
  private final ExecutorKey key;
  private final TimeLimit limit;

  private SparkSource(Identity identity, ExecutorKey key, TimeLimit limit) {
    this.identity = identity;
    this.key = key;
    this.limit = limit;
  }

  /** Acts as a source whose key is {@code keys/NAME.key} beside the cluster file. */
  public static SparkSource of(Path clusterFile, String name) {
    return of(clusterFile, name, Identity.defaultKeyFile(clusterFile, name));
  }

  /**
   * Acts as a source with the key in a file.
   *
   * @throws RefusedException if the cluster file does not pin this key for that name
   */
  public static SparkSource of(Path clusterFile, String name, Path keyFile) {
    Identity identity = Identity.read(Membership.read(clusterFile), name, keyFile);
    return new SparkSource(identity, ExecutorKey.at(keyFile), TimeLimit.DEFAULT);
  }

  /**
   * Sets how long the driver or one task may deal with the workers at a time. The default is an
   * hour, or 30 seconds while too few workers answer.
   */
  public SparkSource withTimeout(Duration timeout) {
    return new SparkSource(identity, key, TimeLimit.of(timeout));
  }

  /**
   * Sends the private key to the executors inside their tasks, so that they need no file of it.
   * {@link #submit} then throws a {@link RefusedException} unless Spark authenticates and encrypts
   * its connections, and encrypts what it writes to local disks.
   */
  public SparkSource withKeySentToExecutors() {
    return new SparkSource(identity, ExecutorKey.sent(identity), limit);
  }

  /**
   * Shares one of the job's inputs, and returns once enough workers hold it durably. Its columns
   * are those that the job names, or else all but {@code orderBy}. Floats and doubles are rounded
   * to the job's decimals; integers, decimals and strings that spell a number are exact.
   *
   * @param orderBy the key column, whose ascending order is the order of the rows: an integer,
   *     decimal, string or date, with no null and no value twice. If the job has a {@code key},
   *     these are the values that it checks. If a version-2 job has a key, this must be it.
   * @throws BadInputException if the table does not fit what the job declares, or a version-1
   *     expression needs more than a run of its rows at a time; nothing is sent then
   * @throws IncompleteException if Spark gives up, or too few workers took every part
   */
  public void submit(Job job, String input, Dataset<Row> table, String orderBy) {
    send(job, input, table, orderBy);
  }

  /**
   * Likewise for a job that names the key, with {@code key} or {@code join}. It may have several
   * columns. In a join the order of the rows does not matter, and the job's rows are an upper
   * limit.
   */
  public void submit(Job job, String input, Dataset<Row> table) {
    send(job, input, table, null);
  }

  /**
   * Shares a table with the workers once, for many queries under the policy in the data set's file.
   * It replaces any rows that this source has published there. Columns are found by name.
   *
   * @param orderBy the column whose ascending order is that of the rows; null for the first key
   * @throws BadInputException if the table does not fit; nothing is sent, and the old rows stay
   */
  public void publish(Path dataset, Dataset<Row> table, @Nullable String orderBy) {
    new Publishing(identity, key, limit, DatasetFile.read(dataset), orderBy, false)
        .run(() -> table);
  }

  /** Like {@link #publish}, but adds to the rows that this source has published. */
  public void append(Path dataset, Dataset<Row> table, @Nullable String orderBy) {
    new Publishing(identity, key, limit, DatasetFile.read(dataset), orderBy, true).run(() -> table);
  }

  private void send(Job job, String input, Dataset<Row> table, @Nullable String orderBy) {
    JobWording.ALONE.run(
        () ->
            new Submission(
                    identity, key, limit, new JobFile("the job", job.toString()), input, orderBy)
                .run(() -> table));
  }

  @Override
  public String toString() {
    return "SparkSource[" + identity.self().name() + "]";
  }
}

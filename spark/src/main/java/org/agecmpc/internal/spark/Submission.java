package org.agecmpc.internal.spark;

import java.lang.System.Logger.Level;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.agecmpc.BadInputException;
import org.agecmpc.CmpcException;
import org.agecmpc.IncompleteException;
import org.agecmpc.internal.field.Field;
import org.agecmpc.internal.net.client.SentPart;
import org.agecmpc.internal.net.client.Session;
import org.agecmpc.internal.net.client.TimeLimit;
import org.agecmpc.internal.net.client.Uploader;
import org.agecmpc.internal.net.config.Contract;
import org.agecmpc.internal.net.config.Identity;
import org.agecmpc.internal.net.config.JobFile;
import org.agecmpc.internal.net.config.Texts;
import org.agecmpc.internal.net.wire.ShareRange;
import org.agecmpc.internal.number.Declaration;
import org.agecmpc.internal.number.KeyDigest;
import org.agecmpc.internal.number.Secret;
import org.apache.spark.SparkThrowable;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.AnalysisException;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;

/**
 * The driver's side: sort, check every cell, let tasks send their rows, and commit.
 *
 * <p>Every attempt of a task is a part of its own, with fresh masks. Spark returns the result of
 * one successful attempt for each task, and only the parts named there are committed.
 */
public final class Submission {
  static final System.Logger LOG = System.getLogger("org.agecmpc.spark");

  private static final int PARTITIONS_PER_SEAM_TASK = 1000;

  private final Identity identity;
  private final Contract contract;
  private final TimeLimit limit;
  private final int input;
  private final Declaration declared;
  private final RowRanges ranges;
  private final Path keyFile;

  /**
   * Plans the job, and refuses one that Spark cannot serve.
   *
   * @param inputName may be left out if the source owns only one input
   */
  public Submission(
      Identity identity, Path keyFile, TimeLimit limit, JobFile job, @Nullable String inputName) {
    this.identity = identity;
    this.keyFile = keyFile.toAbsolutePath();
    this.limit = limit;
    this.input = job.inputOf(identity.self(), inputName);
    this.declared = job.declarations().get(input);
    this.contract = Contract.of(job, identity.cluster());
    this.ranges = new RowRanges(contract, input);
    if (contract.plan().code().table().z() == 0) {
      LOG.log(Level.WARNING, "with z = 0 nothing is private");
    }
  }

  /** Submits a table, and returns a line that says what was done. */
  public String run(Supplier<Dataset<Row>> table, String orderBy) {
    try {
      int holders = submit(table.get(), orderBy).size();
      String job = Texts.quote(contract.job().name()) + " (" + contract.id().substring(0, 12) + ")";
      return "submitted " + declared.name() + " to " + holders + " workers for job " + job;
    } catch (Exception e) {
      // Scala throws checked exceptions without declaring them.
      throw explain(e);
    }
  }

  private Set<Integer> submit(Dataset<Row> table, String orderBy) {
    Dataset<Row> sorted = Schema.sorted(table, declared, orderBy);
    // A cluster that is down shows before the long sort.
    prepare();
    List<String> names = List.of(sorted.columns());
    Sender sender = new Sender(identity, keyFile, limit, contract, input, names);
    // Both passes read this one RDD, so they share its shuffle and its partitions' bounds.
    JavaRDD<Row> rows = sorted.javaRDD();
    List<Tally> tallies =
        rows.mapPartitions(sender::check).collect().stream()
            .map(parcel -> Parcel.open(parcel, Tally.class))
            .toList();
    Tasks tasks = new Tasks(sender, Texts.freshId(), prepare(), Tally.spans(tallies, declared));
    List<byte[]> receipts =
        rows.mapPartitionsWithIndex(tasks::sendPartition, false)
            .mapToPair(pair -> pair)
            .groupByKey(1 + tallies.size() / PARTITIONS_PER_SEAM_TASK)
            .values()
            .mapPartitions(tasks::sendSeams)
            .collect();
    return commit(tasks, receipts);
  }

  private Set<Integer> prepare() {
    try (Session session = open()) {
      return new Uploader(session, input).prepare();
    }
  }

  private Set<Integer> commit(Tasks tasks, List<byte[]> receipts) {
    List<SentPart> parts = new ArrayList<>();
    KeyDigest keys = new KeyDigest();
    for (byte[] parcel : receipts) {
      Tasks.Receipt receipt = Parcel.open(parcel, Tasks.Receipt.class);
      parts.addAll(receipt.parts());
      keys.add(receipt.keys());
    }
    try (Session session = open()) {
      Uploader uploader = new Uploader(session, input);
      List<ShareRange> rest = ranges.withoutRows();
      if (!rest.isEmpty()) {
        parts.add(uploader.send(tasks.attempt(), rest, new KeysAlone(keys), tasks.workers()));
      }
      return uploader.commit(tasks.attempt(), parts);
    }
  }

  /** A session for each step, so that the time that Spark takes between them does not count. */
  private Session open() {
    return new Session(identity, contract, limit, line -> LOG.log(Level.WARNING, line));
  }

  private RuntimeException explain(Exception failure) {
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof CmpcException known) {
        return known;
      }
    }
    String reason = String.valueOf(failure.getMessage()).lines().findFirst().orElse("");
    if (failure instanceof RuntimeException bug && !(failure instanceof SparkThrowable)) {
      return bug;
    }
    return failure instanceof AnalysisException || failure instanceof ClassNotFoundException
        ? new BadInputException("Spark cannot read " + declared.name() + ": " + reason, failure)
        : new IncompleteException(
            "Spark gave up, and " + declared.name() + " is not submitted: " + reason, failure);
  }

  /** What the driver knows of the table. */
  private record KeysAlone(KeyDigest keys) implements Secret {
    @Override
    public void residues(Field field, int firstRow, int rows, int[] into) {
      throw new IllegalStateException("the driver holds no rows");
    }
  }
}

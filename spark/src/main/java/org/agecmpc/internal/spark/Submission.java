package org.agecmpc.internal.spark;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import org.agecmpc.internal.field.Block;
import org.agecmpc.internal.field.Field;
import org.agecmpc.internal.net.client.SentPart;
import org.agecmpc.internal.net.client.Session;
import org.agecmpc.internal.net.client.TimeLimit;
import org.agecmpc.internal.net.client.Uploader;
import org.agecmpc.internal.net.client.WarningLog;
import org.agecmpc.internal.net.config.Contract;
import org.agecmpc.internal.net.config.Identity;
import org.agecmpc.internal.net.config.InputReading;
import org.agecmpc.internal.net.config.JobFile;
import org.agecmpc.internal.net.config.Texts;
import org.agecmpc.internal.net.wire.ShareRange;
import org.agecmpc.internal.party.Entropy;
import org.agecmpc.internal.table.plain.Declaration;
import org.agecmpc.internal.table.plain.EmptyTable;
import org.agecmpc.internal.table.plain.KeyDigest;
import org.agecmpc.internal.table.plain.Secret;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/**
 * The driver's side: sort, check every cell, cut into parts, let tasks send those, and commit.
 *
 * <p>Every attempt of a task is a part of its own, with fresh masks. Spark returns the result of
 * one successful attempt for each task, and only the parts named there are committed.
 */
public final class Submission {
  static final WarningLog WARNINGS = new WarningLog(System.getLogger("org.agecmpc.spark"));

  static final String KEY_IS_EXPOSED =
      "--files leaves the private key on the executors, where others may read it; replace the"
          + " key, and mount the new one or use --send-key";

  private final Identity identity;
  private final TimeLimit limit;
  private final int input;
  private final Declaration declared;
  private final ExecutorKey key;
  private final KeyColumns keys;

  /** Both are this driver's own choice, until the workers have told it the job's plan. */
  private Contract contract;

  private PartBoundaries boundaries;

  /**
   * Plans the job, and refuses one that Spark cannot serve.
   *
   * @param inputName may be left out if the source owns only one input
   * @param orderBy may be left out if the job has a key
   */
  public Submission(
      Identity identity,
      ExecutorKey key,
      TimeLimit limit,
      JobFile job,
      @Nullable String inputName,
      @Nullable String orderBy) {
    this.identity = identity;
    this.key = key;
    this.limit = limit;
    this.input = job.inputOf(identity.self(), inputName);
    this.declared = job.declarations().get(input);
    this.keys = KeyColumns.of(job, input, orderBy);
    this.contract = Contract.of(job, identity.cluster());
    this.boundaries = new PartBoundaries(contract, input);
    WARNINGS.review(contract);
    if (!boundaries.sentByTasks()) {
      Uploader.requireHeap(identity, contract, input);
    }
  }

  /** The key columns that a text file's reader should give a type. A join compares them as text. */
  public List<String> typedKeys() {
    return contract.protocol().joins() ? List.of() : keys.names();
  }

  /** The first of the columns that order the rows. */
  public String firstKey() {
    return keys.names().get(0);
  }

  /** Submits a table, and returns a line that says what was done. */
  public String run(Supplier<Dataset<Row>> table) {
    try {
      int holders = submit(table.get()).size();
      String job = Texts.quote(contract.job().name()) + " (" + contract.id().substring(0, 12) + ")";
      return "submitted " + declared.name() + " to " + holders + " workers for job " + job;
    } catch (Exception e) {
      // Scala throws checked exceptions without declaring them.
      throw SparkFailures.explain(e, declared.name());
    }
  }

  private Set<Integer> submit(Dataset<Row> table) {
    Dataset<Row> sorted = ColumnSelection.sorted(table, contract.job(), input, keys);
    List<String> floats = ColumnSelection.floatColumns(sorted);
    if (!floats.isEmpty()) {
      WARNINGS.note(
          "%s's columns %s are binary floats, and are rounded to the job's decimals; if they come from text, read them as strings"
              .formatted(declared.name(), floats));
    }
    // A cluster that is down shows before the long sort.
    prepare();
    boundaries = new PartBoundaries(contract, input);
    if (!boundaries.sentByTasks()) {
      Uploader.requireHeap(identity, contract, input);
      WARNINGS.note(
          "this job needs all of "
              + declared.name()
              + " in one place, so its rows pass through the driver");
    }
    // Both passes read this one RDD, so they share its shuffle and its partitions' bounds.
    JavaRDD<Row> rows = sorted.javaRDD();
    key.requireSafe(rows.context().getConf());
    ExecutorSource source =
        new ExecutorSource(identity, key, limit, contract, input, List.of(sorted.columns()));
    List<PartitionSummary.Span> spans = check(source, rows);
    if (mustDiffer(source.wanted().reading()) && ColumnSelection.hasTextKey(sorted, keys)) {
      new LookalikeKeys(source).refuse(rows);
    }
    JavaPairRDD<Integer, byte[]> chunks =
        rows.<Tuple2<Integer, byte[]>>mapPartitionsWithIndex(
                (index, partition) -> new PartitionCutter(source, spans.get(index), partition),
                false)
            .mapToPair(pair -> pair);
    JavaPairRDD<Integer, byte[]> parts = PartShuffle.of(chunks, boundaries);
    int realRows = spans.get(spans.size() - 1).end();
    if (realRows == 0) {
      WARNINGS.note(EmptyTable.warning(declared.name()));
    }
    return boundaries.sentByTasks()
        ? sendByTasks(source, parts, realRows)
        : sendByDriver(source, parts, realRows);
  }

  private boolean mustDiffer(InputReading reading) {
    return contract.job().version() >= 2 && !reading.keys().isEmpty() && !reading.rules().repeats();
  }

  private Set<Integer> sendByTasks(
      ExecutorSource source, JavaPairRDD<Integer, byte[]> parts, int realRows) {
    OwnBlocks blocks = new OwnBlocks(source, realRows);
    int[][] sums = boundaries.needsOwnBlocks() ? blocks.sum(parts) : new int[0][];
    PartUpload upload =
        new PartUpload(source, realRows, Texts.freshId(), prepare(), Entropy.SECURE.freshSeed());
    List<byte[]> receipts = parts.mapPartitionsWithIndex(upload::send, false).collect();
    return commit(upload, receipts, field -> blocks.select(sums, field));
  }

  /** Fetches one part at a time. What does not fit the heap goes to a temporary file. */
  private Set<Integer> sendByDriver(
      ExecutorSource source, JavaPairRDD<Integer, byte[]> parts, int realRows) {
    try (PartRows table = new PartRows(source, 0, declared.rows(), realRows)) {
      table.load(parts.toLocalIterator());
      try (Session session = open()) {
        return new Uploader(session, input).submit(table);
      }
    }
  }

  private List<PartitionSummary.Span> check(ExecutorSource source, JavaRDD<Row> rows) {
    List<PartitionSummary> partitions =
        rows.mapPartitions(source::check).collect().stream()
            .map(packed -> JavaSerialization.unpack(packed, PartitionSummary.class))
            .toList();
    if (partitions.stream().anyMatch(PartitionSummary::keyIsExposed)) {
      WARNINGS.note(KEY_IS_EXPOSED);
    }
    List<PartitionSummary.Span> spans = PartitionSummary.spans(partitions, contract.job(), input);
    PartitionSummary.warnings(partitions, source.wanted()).forEach(WARNINGS::note);
    long dropped = partitions.stream().mapToLong(PartitionSummary::dropped).sum();
    if (dropped > 0) {
      WARNINGS.note(
          declared.name()
              + ": "
              + dropped
              + " incomplete "
              + (dropped == 1 ? "row" : "rows")
              + " dropped");
    }
    return spans;
  }

  private Set<Integer> prepare() {
    try (Session session = open()) {
      Uploader uploader = new Uploader(session, input);
      contract = session.agree();
      return uploader.prepare();
    }
  }

  /** The receipts, and so the parts that workers list, are in the order of their rows. */
  private Set<Integer> commit(
      PartUpload upload, List<byte[]> receipts, Function<Field, Optional<Block>> blocks) {
    List<SentPart> parts = new ArrayList<>();
    KeyDigest digest = upload.source().newKeyDigest();
    for (byte[] packed : receipts) {
      PartUpload.Receipt receipt = JavaSerialization.unpack(packed, PartUpload.Receipt.class);
      parts.addAll(receipt.parts());
      digest.add(receipt.keys());
    }
    try (Session session = open()) {
      Uploader uploader = new Uploader(session, input);
      List<ShareRange> rest = boundaries.withoutRows();
      if (!rest.isEmpty()) {
        parts.add(
            uploader.send(
                upload.attempt(),
                rest,
                new Totals(digest, blocks),
                upload.workers(),
                upload.checksumSeed()));
      }
      return uploader.commit(upload.attempt(), parts);
    }
  }

  /** A session for each step, so that the time that Spark takes between them does not count. */
  private Session open() {
    return new Session(identity, contract, limit, WARNINGS);
  }

  /** What the driver knows of the table. */
  private record Totals(KeyDigest keys, Function<Field, Optional<Block>> blocks) implements Secret {
    @Override
    public Optional<Block> ownGram(Field field) {
      return blocks.apply(field);
    }

    @Override
    public void residues(Field field, int firstRow, int rows, int[] into) {
      throw new IllegalStateException("the driver holds no rows");
    }
  }
}

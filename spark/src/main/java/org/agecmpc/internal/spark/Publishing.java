package org.agecmpc.internal.spark;

import java.io.Serializable;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.dataset.DatasetKey;
import org.agecmpc.internal.dataset.DatasetSchema;
import org.agecmpc.internal.net.client.Clerk;
import org.agecmpc.internal.net.client.Publisher;
import org.agecmpc.internal.net.client.SentPart;
import org.agecmpc.internal.net.client.Session;
import org.agecmpc.internal.net.client.TimeLimit;
import org.agecmpc.internal.net.client.Uploader;
import org.agecmpc.internal.net.config.Contract;
import org.agecmpc.internal.net.config.DatasetFile;
import org.agecmpc.internal.net.config.DatasetWording;
import org.agecmpc.internal.net.config.Identity;
import org.agecmpc.internal.net.config.PublishCautions;
import org.agecmpc.internal.net.config.Texts;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.function.FlatMapFunction;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/**
 * The driver's side of a publication: sort, cut into parts, check every cell and key, let tasks
 * send the parts, and then commit and record them. Retries are as in a {@link Submission}.
 */
public final class Publishing {

  private static final DatasetWording WORDING = new DatasetWording();

  private final Identity identity;
  private final ExecutorKey key;
  private final TimeLimit limit;
  private final DatasetFile file;
  private final List<String> order;
  private final boolean append;

  /**
   * Refuses what is wrong with the file alone.
   *
   * @param orderBy may be left out if the data set has a key
   */
  public Publishing(
      Identity identity,
      ExecutorKey key,
      TimeLimit limit,
      DatasetFile file,
      @Nullable String orderBy,
      boolean append) {
    Publisher.requireAble(identity, file, append);
    this.identity = identity;
    this.key = key;
    this.limit = limit;
    this.file = file;
    this.order = DatasetColumns.order(file.schema(), orderBy);
    this.append = append;
  }

  /** The first of the columns that order the rows. */
  public String firstKey() {
    return order.get(0);
  }

  /** Publishes a table, and returns a line that says what was done. */
  public String run(Supplier<Dataset<Row>> table) {
    return WORDING.call(
        () -> {
          try {
            return publish(table.get());
          } catch (Exception e) {
            // Scala throws checked exceptions without declaring them.
            throw SparkFailures.explain(e, file.schema().name());
          }
        });
  }

  private String publish(Dataset<Row> table) {
    DatasetSchema schema = file.schema();
    DatasetColumns columns = new DatasetColumns(file, table);
    if (!columns.leftOut().isEmpty()) {
      warn("left out, since the data set does not have them: " + columns.leftOut());
    }
    PublishCautions.of(file, identity.cluster()).forEach(Publishing::warn);
    // All passes read this one RDD, so they share its shuffle and its partitions' bounds.
    JavaRDD<Row> sorted = columns.sorted(order).javaRDD();
    key.requireSafe(sorted.context().getConf());
    int[] starts = starts(sorted);
    int realRows = starts[starts.length - 1];
    int rows = schema.padded() ? schema.rows() : realRows;
    Contract contract = asPublisher(publisher -> publisher.begin(file, rows, append));
    PartBoundaries boundaries = new PartBoundaries(contract, 0);
    int perPart = boundaries.rowsPerPart();
    JavaPairRDD<Integer, byte[]> parts =
        PartShuffle.of(
            sorted
                .<Tuple2<Integer, byte[]>>mapPartitionsWithIndex(
                    (index, partition) -> new TextChunks(partition, starts[index], perPart), false)
                .mapToPair(pair -> pair),
            boundaries);
    String title = schema.name() + " (in order of " + String.join(", ", order) + ")";
    DatasetParts reader = new DatasetParts(file.text(), title, rows, realRows, perPart);
    String[] fingerprints = check(reader, parts);
    for (int index = 0; realRows > perPart && index < schema.keys().size(); index++) {
      refuseRepeats(reader, parts, index);
    }
    return send(contract, reader, parts, fingerprints);
  }

  /** The first row of each partition, and then the number of all. */
  private int[] starts(JavaRDD<Row> sorted) {
    List<Long> sizes = sorted.mapPartitions(new RowCounter()).collect();
    long total = sizes.stream().mapToLong(Long::longValue).sum();
    DatasetSchema schema = file.schema();
    if (total == 0) {
      throw new BadInputException(schema.name() + " has no rows of data");
    } else if (total > schema.rows()) {
      throw new BadInputException(
          "%s has %s rows, but the data set takes %s in one upload; check the table, or raise rows in the data set's file"
              .formatted(schema.name(), total, schema.rows()));
    }
    int[] starts = new int[sizes.size() + 1];
    for (int index = 0; index < sizes.size(); index++) {
      starts[index + 1] = starts[index] + sizes.get(index).intValue();
    }
    return starts;
  }

  private record RowCounter() implements FlatMapFunction<Iterator<Row>, Long> {
    @Override
    public Iterator<Long> call(Iterator<Row> partition) {
      long rows = 0;
      for (; partition.hasNext(); partition.next()) {
        rows++;
      }
      return List.of(rows).iterator();
    }
  }

  private static String[] check(DatasetParts reader, JavaPairRDD<Integer, byte[]> parts) {
    List<DatasetParts.Checked> all =
        parts.mapPartitionsWithIndex(reader::check, false).collect().stream()
            .map(packed -> JavaSerialization.unpack(packed, DatasetParts.Checked.class))
            .toList();
    for (DatasetParts.Checked part : all) {
      if (part.fault() != null) {
        throw new BadInputException(part.fault());
      }
    }
    all.stream().flatMap(part -> part.warnings().stream()).distinct().forEach(Publishing::warn);
    return all.stream().map(DatasetParts.Checked::fingerprint).toArray(String[]::new);
  }

  /** A key's rows may lie in several parts, each of which has few enough. */
  private void refuseRepeats(DatasetParts reader, JavaPairRDD<Integer, byte[]> parts, int index) {
    DatasetKey wanted = file.schema().keys().get(index);
    int most = wanted.mostRows();
    List<int[]> found =
        parts
            .<Tuple2<String, int[]>>mapPartitionsWithIndex(
                (part, chunks) -> reader.hashes(index, part, chunks), false)
            .mapToPair(pair -> pair)
            .reduceByKey((one, other) -> new int[] {one[0] + other[0], Math.min(one[1], other[1])})
            .values()
            .filter(counted -> counted[0] > most)
            .take(1);
    if (!found.isEmpty()) {
      throw new BadInputException(
          "%s row %s, column \"%s\": %s rows have this key, and the data set allows %s; remove some, or raise the key's rows-per-value in the data set's file"
              .formatted(
                  reader.title(),
                  found.get(0)[1],
                  String.join("\" and \"", wanted.columns()),
                  found.get(0)[0],
                  most));
    }
  }

  private String send(
      Contract proposed,
      DatasetParts reader,
      JavaPairRDD<Integer, byte[]> parts,
      String[] fingerprints) {
    Contract contract;
    Set<Integer> workers;
    try (Session session = open(proposed)) {
      workers = new Uploader(session, 0).prepare();
      contract = session.agree();
    }
    Sender sender =
        new Sender(
            new ExecutorSource(identity, key, limit, contract, 0, List.of()),
            reader,
            List.of(fingerprints),
            Texts.freshId(),
            workers);
    List<Sent> sent =
        parts.mapPartitionsWithIndex(sender::send, false).collect().stream()
            .map(packed -> JavaSerialization.unpack(packed, Sent.class))
            .toList();
    if (sent.stream().anyMatch(Sent::keyIsExposed)) {
      warn(Submission.KEY_IS_EXPOSED);
    }
    try (Session session = open(contract)) {
      new Uploader(session, 0).commit(sender.attempt(), sent.stream().map(Sent::part).toList());
      return asPublisher(
          publisher -> Publisher.receipt(publisher.finish(session), reader.realRows(), append));
    }
  }

  private record Sent(SentPart part, boolean keyIsExposed) implements Serializable {}

  /** The task that shares one part's rows with the workers. */
  private record Sender(
      ExecutorSource source,
      DatasetParts reader,
      List<String> fingerprints,
      String attempt,
      Set<Integer> workers)
      implements Serializable {

    Iterator<byte[]> send(int part, Iterator<Tuple2<Integer, byte[]>> chunks) {
      SentPart sent =
          reader.with(
              part,
              chunks,
              fingerprints.get(part),
              rows -> {
                try (Session session = source.open()) {
                  return new Uploader(session, 0)
                      .send(attempt, source.parts().shareRowsOf(part), rows, workers);
                }
              });
      return List.of(JavaSerialization.pack(new Sent(sent, source.keyIsExposed()))).iterator();
    }
  }

  /** A clerk and a session for each step, so that Spark's time between them does not count. */
  private <T> T asPublisher(Function<Publisher, T> step) {
    try (Clerk clerk = new Clerk(identity, limit, Submission.WARNINGS)) {
      return step.apply(new Publisher(clerk));
    }
  }

  private Session open(Contract contract) {
    return new Session(identity, contract, limit, Submission.WARNINGS);
  }

  private static void warn(String line) {
    Submission.WARNINGS.note(WORDING.apply(line));
  }
}

package org.agecmpc.internal.spark;

import java.io.Serializable;
import java.lang.System.Logger.Level;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Iterator;
import java.util.List;
import org.agecmpc.BadInputException;
import org.agecmpc.RefusedException;
import org.agecmpc.internal.net.client.Session;
import org.agecmpc.internal.net.client.TimeLimit;
import org.agecmpc.internal.net.client.Uploader;
import org.agecmpc.internal.net.config.Contract;
import org.agecmpc.internal.net.config.Identity;
import org.agecmpc.internal.net.config.JobFile;
import org.agecmpc.internal.net.config.Membership;
import org.agecmpc.internal.number.Declaration;
import org.agecmpc.internal.number.Rows;
import org.apache.spark.SparkFiles;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;

/** The source as an executor sees it. It derives and proves the plan itself, and reads the key. */
final class Sender implements Serializable {
  private static final long serialVersionUID = 1L;

  /** Planning can take longer than a task, so an executor keeps its last plan. */
  private static @Nullable Contract latest;

  private final String cluster;
  private final String job;
  private final String jobId;
  private final String name;
  private final String keyFile;
  private final Duration total;
  private final Duration unreachable;
  private final String[] columnNames;
  final int input;

  Sender(
      Identity identity,
      Path keyFile,
      TimeLimit limit,
      Contract contract,
      int input,
      List<String> columnNames) {
    this.cluster = identity.cluster().text();
    this.job = contract.job().text();
    this.jobId = contract.id();
    this.name = identity.self().name();
    this.keyFile = keyFile.toString();
    this.total = limit.total();
    this.unreachable = limit.unreachable();
    this.columnNames = columnNames.toArray(String[]::new);
    this.input = input;
  }

  Contract contract() {
    synchronized (Sender.class) {
      // The id leaves out the workers' addresses.
      if (latest == null
          || !latest.id().equals(jobId)
          || !latest.cluster().text().equals(cluster)) {
        latest = Contract.of(new JobFile("the job", job), Membership.parse(cluster));
      }
      if (!latest.id().equals(jobId)) {
        throw new RefusedException(
            "an executor plans the job otherwise than the driver; give both one version of cmpc");
      }
      return latest;
    }
  }

  Declaration declared() {
    return contract().job().declarations().get(input);
  }

  SortedRows sorted(Iterator<Row> partition) {
    return new SortedRows(partition, declared().name(), columnNames[0]);
  }

  CellReader cells() {
    return new CellReader(declared(), List.of(columnNames));
  }

  /** The first pass: checks a partition, and that this executor could send it. */
  Iterator<byte[]> check(Iterator<Row> partition) {
    return List.of(Parcel.pack(tally(partition))).iterator();
  }

  private Tally tally(Iterator<Row> partition) {
    SortedRows rows = sorted(partition);
    CellReader cells = cells();
    Rows scratch = new Rows(columnNames.length - 1);
    try {
      Uploader.requireHeap(identity(), contract(), input);
      while (rows.hasNext()) {
        scratch.clear();
        cells.append(rows.next(), scratch);
      }
      return rows.tally();
    } catch (BadInputException e) {
      return new Tally(0, 0, e.getMessage());
    }
  }

  Session open() {
    return new Session(
        identity(),
        contract(),
        new TimeLimit(total, unreachable),
        line -> Submission.LOG.log(Level.WARNING, line));
  }

  private Identity identity() {
    Path same = Path.of(keyFile);
    Path file = Files.exists(same) ? same : Path.of(SparkFiles.get("" + same.getFileName()));
    if (!Files.exists(file)) {
      throw new BadInputException(
          "an executor has no key at "
              + keyFile
              + "; put it there on every executor, or pass it to spark-submit --files");
    }
    return Identity.read(contract().cluster(), name, file);
  }
}

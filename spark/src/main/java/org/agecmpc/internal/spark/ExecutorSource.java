package org.agecmpc.internal.spark;

import java.io.Serializable;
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
import org.agecmpc.internal.number.KeyDigest;
import org.agecmpc.internal.number.Rows;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;

/** The source as an executor sees it. It derives and proves the plan itself. */
final class ExecutorSource implements Serializable {
  private static final long serialVersionUID = 1L;

  /** Planning can take longer than a task, so an executor keeps its last plan. */
  private static @Nullable Contract latest;

  private final String cluster;
  private final String job;
  private final String jobId;
  private final String name;
  private final ExecutorKey key;
  private final Duration total;
  private final Duration unreachable;
  private final String[] columnNames;
  final int input;

  ExecutorSource(
      Identity identity,
      ExecutorKey key,
      TimeLimit limit,
      Contract contract,
      int input,
      List<String> columnNames) {
    this.cluster = identity.cluster().text();
    this.job = contract.job().text();
    this.jobId = contract.id();
    this.name = identity.self().name();
    this.key = key;
    this.total = limit.total();
    this.unreachable = limit.unreachable();
    this.columnNames = columnNames.toArray(String[]::new);
    this.input = input;
  }

  Contract contract() {
    synchronized (ExecutorSource.class) {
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

  /** An empty digest of the kind that the job's other owners take of their keys. */
  KeyDigest newKeyDigest() {
    return new KeyDigest();
  }

  PartBoundaries parts() {
    return new PartBoundaries(contract(), input);
  }

  DistinctKeyRows distinct(Iterator<Row> partition) {
    return new DistinctKeyRows(partition, declared().name(), columnNames[0]);
  }

  RowConverter converter() {
    return new RowConverter(declared(), List.of(columnNames));
  }

  /** The first pass: checks a partition, and that this executor could send it. */
  Iterator<byte[]> check(Iterator<Row> partition) {
    return List.of(JavaSerialization.pack(summarize(partition))).iterator();
  }

  private PartitionSummary summarize(Iterator<Row> partition) {
    DistinctKeyRows rows = distinct(partition);
    RowConverter converter = converter();
    Rows scratch = new Rows(columnNames.length - 1);
    try {
      Uploader.requireHeap(identity(), contract(), input);
      while (rows.hasNext()) {
        scratch.clear();
        converter.append(rows.next(), scratch);
      }
      return new PartitionSummary(rows.count(), rows.fingerprint(), key.isExposed(), null);
    } catch (BadInputException e) {
      return new PartitionSummary(0, 0, false, e.getMessage());
    }
  }

  Session open() {
    return new Session(
        identity(), contract(), new TimeLimit(total, unreachable), Submission.WARNINGS);
  }

  private Identity identity() {
    return key.identity(contract().cluster(), name);
  }
}

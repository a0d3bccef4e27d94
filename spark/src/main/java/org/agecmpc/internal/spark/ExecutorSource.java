package org.agecmpc.internal.spark;

import java.io.IOException;
import java.io.Serializable;
import java.time.Duration;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import org.agecmpc.BadInputException;
import org.agecmpc.RefusedException;
import org.agecmpc.internal.net.client.Session;
import org.agecmpc.internal.net.client.TimeLimit;
import org.agecmpc.internal.net.client.Uploader;
import org.agecmpc.internal.net.config.Contract;
import org.agecmpc.internal.net.config.Identity;
import org.agecmpc.internal.net.config.JobFile;
import org.agecmpc.internal.net.config.JobInput;
import org.agecmpc.internal.net.config.Membership;
import org.agecmpc.internal.net.wire.Proposal;
import org.agecmpc.internal.table.plain.Declaration;
import org.agecmpc.internal.table.plain.KeyDigest;
import org.agecmpc.internal.table.plain.Rows;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;

/** The source as an executor sees it. It proves the plan itself. */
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

  /** The stored plan, or nothing if the job derives its own. */
  private final byte[] agreed;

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
    Proposal proposal = contract.agreed();
    this.agreed = proposal == null ? new byte[0] : proposal.toByteArray();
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
          || !Objects.equals(latest.agreed(), agreed())
          || !latest.cluster().text().equals(cluster)) {
        JobFile file = JobFile.ofParty("the job", job);
        Membership members = Membership.parse(cluster);
        Proposal proposal = agreed();
        latest =
            proposal == null
                ? Contract.of(file, members)
                : Contract.following(file, members, proposal);
      }
      if (!latest.id().equals(jobId)) {
        throw new RefusedException(
            "an executor plans the job otherwise than the driver; give both one version of cmpc");
      }
      return latest;
    }
  }

  private @Nullable Proposal agreed() {
    try {
      return agreed.length == 0 ? null : Proposal.parseFrom(agreed);
    } catch (IOException e) {
      throw new IllegalStateException("the driver wrote these bytes", e);
    }
  }

  JobInput wanted() {
    return contract().job().inputs().get(input);
  }

  Declaration declared() {
    return wanted().declared();
  }

  KeyColumns keys() {
    return new KeyColumns(List.of(columnNames).subList(0, keyCount()));
  }

  private int keyCount() {
    return columnNames.length - declared().sourceColumns().size();
  }

  /** An empty digest of the kind that the job's other owners take of their keys. */
  KeyDigest newKeyDigest() {
    return new KeyDigest(contract().job().keyCheck());
  }

  PartBoundaries parts() {
    return new PartBoundaries(contract(), input);
  }

  SortedRows sorted(Iterator<Row> partition) {
    return new SortedRows(partition, wanted(), keys(), converter());
  }

  RowConverter converter() {
    List<String> names = List.of(columnNames);
    return contract().job().version() < 2
        ? new NumberConverter(declared(), names, !wanted().reading().keys().isEmpty())
        : new RuleConverter(
            wanted(),
            keys(),
            names.subList(keyCount(), names.size()),
            contract().protocol().yesNoColumn(input));
  }

  /** The first pass: checks a partition, and that this executor could send it. */
  Iterator<byte[]> check(Iterator<Row> partition) {
    return List.of(JavaSerialization.pack(summarize(partition))).iterator();
  }

  private PartitionSummary summarize(Iterator<Row> partition) {
    SortedRows rows = sorted(partition);
    RowConverter converter = converter();
    Rows scratch = new Rows(declared().columns().size());
    long dropped = 0;
    try {
      boolean sends = parts().sentByTasks();
      if (sends) {
        Uploader.requireHeap(identity(), contract(), input);
      }
      while (rows.hasNext()) {
        scratch.clear();
        converter.append(rows.next(), scratch);
        dropped += scratch.isDropped(0) ? 1 : 0;
      }
      return new PartitionSummary(
          rows.count(),
          dropped,
          rows.fingerprint(),
          converter.ids(),
          converter.notes(),
          sends && key.isExposed(),
          null);
    } catch (BadInputException e) {
      return new PartitionSummary(0, 0, 0, converter.ids(), null, false, e.getMessage());
    }
  }

  boolean keyIsExposed() {
    return key.isExposed();
  }

  Session open() {
    return new Session(
        identity(), contract(), new TimeLimit(total, unreachable), Submission.WARNINGS);
  }

  private Identity identity() {
    return key.identity(contract().cluster(), name);
  }
}

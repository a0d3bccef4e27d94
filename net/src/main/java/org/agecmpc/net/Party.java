package org.agecmpc.net;

import java.lang.System.Logger.Level;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import org.agecmpc.BadInputException;
import org.agecmpc.GroupTable;
import org.agecmpc.IncompleteException;
import org.agecmpc.LogisticRegression;
import org.agecmpc.Matrix;
import org.agecmpc.RefusedException;
import org.agecmpc.Statistics;
import org.agecmpc.internal.dataset.DatasetRows;
import org.agecmpc.internal.job.Outcome;
import org.agecmpc.internal.net.client.Clerk;
import org.agecmpc.internal.net.client.Handover;
import org.agecmpc.internal.net.client.Publisher;
import org.agecmpc.internal.net.client.Session;
import org.agecmpc.internal.net.client.TimeLimit;
import org.agecmpc.internal.net.client.Uploader;
import org.agecmpc.internal.net.client.WarningLog;
import org.agecmpc.internal.net.config.Contract;
import org.agecmpc.internal.net.config.DatasetFile;
import org.agecmpc.internal.net.config.DatasetWording;
import org.agecmpc.internal.net.config.Identity;
import org.agecmpc.internal.net.config.InputReading;
import org.agecmpc.internal.net.config.JobInput;
import org.agecmpc.internal.net.config.JobWording;
import org.agecmpc.internal.net.config.PartyFiles;
import org.agecmpc.internal.net.config.PublishCautions;
import org.agecmpc.internal.net.config.Role;
import org.agecmpc.internal.net.config.Texts;
import org.agecmpc.internal.net.records.InputDigest;
import org.agecmpc.internal.net.records.SubmitRecord;
import org.agecmpc.internal.net.results.Finding;
import org.agecmpc.internal.net.results.KeptResults;
import org.agecmpc.internal.net.worker.WorkerNode;
import org.agecmpc.internal.net.worker.WorkerSettings;
import org.agecmpc.internal.stats.Analysis;
import org.agecmpc.internal.stats.Moments;
import org.agecmpc.internal.table.plain.Declaration;
import org.agecmpc.internal.table.plain.DigestedTable;
import org.agecmpc.internal.table.plain.EmptyTable;
import org.agecmpc.internal.table.plain.MatrixTable;
import org.agecmpc.internal.table.plain.StoredTable;
import org.agecmpc.internal.table.plain.Table;
import org.agecmpc.internal.table.plain.TableReview;

/**
 * One party of a cluster, with its key. A source submits, the master collects and a worker serves;
 * anything else throws a {@link RefusedException}. Immutable and thread-safe.
 *
 * <p>Submitting and collecting block, and try again until the time-out, after which they throw an
 * {@link IncompleteException} that names the missing parties. Warnings, such as of a worker that
 * was left out, go to the {@link System.Logger} "org.agecmpc.net".
 */
public final class Party {
  private static final System.Logger LOG = System.getLogger("org.agecmpc.net");

  private final Identity identity;
  private final PartyFiles files;
  private final TimeLimit limit;
  private final SubmitRecord record;
  private final KeptResults results;
  private final boolean readsKept;

  /** The text of the data set's file that it last warned of, so that a device's log stays short. */
  private final AtomicReference<String> reviewed = new AtomicReference<>("");

  Party(
      Identity identity,
      PartyFiles files,
      TimeLimit limit,
      SubmitRecord record,
      KeptResults results,
      boolean readsKept) {
    this.results = results;
    this.readsKept = readsKept;
    this.identity = identity;
    this.files = files;
    this.limit = limit;
    this.record = record;
  }

  /** Sets the time-out. The default is an hour, or 30 seconds while too few workers answer. */
  public Party withTimeout(Duration timeout) {
    return new Party(identity, files, TimeLimit.of(timeout), record, results, readsKept);
  }

  /**
   * Sets the file to which each submit or publish adds a line of JSON, and sends nothing if it
   * cannot. The default is {@code NAME.submits.jsonl} beside the key, and a warning if that cannot
   * be written.
   */
  public Party withRecord(Path file) {
    return new Party(identity, files, limit, SubmitRecord.at(file), results, readsKept);
  }

  /**
   * Sets the directory in which the master keeps each job's latest result, and collects nothing if
   * it cannot be written. The default is {@code NAME.results} beside the key, and a warning.
   */
  public Party withKeptResults(Path directory) {
    return new Party(identity, files, limit, record, KeptResults.in(directory), readsKept);
  }

  /**
   * Returns this master with {@code collect} methods that ask no worker. They give what the last
   * collect of the job kept, or throw a {@link BadInputException} if there was none.
   */
  public Party kept() {
    Identity.require(identity.self(), Role.MASTER, "collect");
    return new Party(identity, files, limit, record, results, true);
  }

  /**
   * Shares one of the job's inputs, and returns once enough workers hold it durably. If the job
   * names the columns and so does the matrix, the names must agree. If it has a key or a join, the
   * matrix's row names are the keys.
   *
   * @throws BadInputException if the matrix does not fit what the job declares; nothing is sent
   *     then
   */
  public void submit(Job job, String input, Matrix matrix) {
    JobWording.ALONE.run(() -> upload(job, input, matrix));
  }

  /**
   * Submits an input of a job that is split by rows, for a source that has none. No other party can
   * tell that from a table with rows.
   *
   * @throws BadInputException if the job is of version 1, or not split by rows
   */
  public void submitNoRows(Job job, String input) {
    int number = job.file.inputOf(identity.self(), input);
    JobInput wanted = job.file.inputs().get(number);
    if (!wanted.reading().rules().mayBeEmpty()) {
      throw new BadInputException(
          input + " may have no rows only in a split by rows, in a job file of version 2 or later");
    }
    Table table = new EmptyTable(wanted.declared(), wanted.reading().rules());
    JobWording.ALONE.run(() -> upload(job, number, table));
  }

  private void upload(Job job, String input, Matrix matrix) {
    int number = job.file.inputOf(identity.self(), input);
    Declaration declared = job.file.declarations().get(number);
    List<String> names = declared.sourceNames();
    if (!names.isEmpty()
        && !matrix.columnNames().isEmpty()
        && !declared.hasSourceNames(matrix.columnNames())) {
      throw new BadInputException(
          input + " has the columns " + matrix.columnNames() + ", but the job declares " + names);
    }
    InputReading reading = job.file.inputs().get(number).reading();
    Table table =
        new MatrixTable(
            input, matrix, reading.keys(), reading.rules(), declared.sourceCategories(), names);
    upload(job, number, table);
  }

  private void upload(Job job, int number, Table table) {
    Contract contract = Contract.of(job.file, identity.cluster());
    Uploader.requireAble(identity, contract, number);
    MessageDigest cells = Texts.sha256();
    try (StoredTable stored = job.file.store(number, new DigestedTable(table, cells));
        Session session = open(contract)) {
      TableReview.of(List.of(stored)).forEach(new WarningLog(LOG)::note);
      InputDigest digest = InputDigest.of(null, InputDigest.Kind.CELLS, cells);
      record.around(
          contract,
          session::agree,
          number,
          digest,
          new WarningLog(LOG)::note,
          () -> new Uploader(session, number).submit(stored));
    }
  }

  /**
   * Waits for all inputs and returns the result of the job's {@code compute}. The master keeps it
   * on disk, for {@link #kept}, and the workers then delete the job.
   *
   * @throws RefusedException if job files or keys differ, or a wrong result is detected
   */
  public Matrix collect(Job job) {
    if (job.file.analysis() != null) {
      throw new BadInputException("this job has stats; call collectStatistics");
    }
    return result(job).as(Matrix.class);
  }

  /** Like {@link #collect}, for a job with {@code stats}. */
  public Statistics collectStatistics(Job job) {
    Analysis analysis = job.file.analysis();
    if (analysis == null) {
      throw new BadInputException("this job has no stats; call collect");
    }
    if (analysis.kind() == Analysis.Kind.TABLE || analysis.kind() == Analysis.Kind.LOGISTIC) {
      throw new BadInputException(
          "this job's stats give no covariances; call the method for its kind");
    }
    return result(job).as(Moments.class).wordedBy(JobWording.ALONE);
  }

  /** Like {@link #collect}, for a job with {@code stats = "table"}. */
  public GroupTable collectTable(Job job) {
    Analysis analysis = job.file.analysis();
    if (analysis == null || analysis.kind() != Analysis.Kind.TABLE) {
      throw new BadInputException("this job is no table; call the method for its kind");
    }
    return result(job).as(GroupTable.class);
  }

  /**
   * Like {@link #collect}, for a job with {@code stats = "logistic"}.
   *
   * @throws IncompleteException also if the classes are separable, the columns are collinear or the
   *     fit does not converge; the workers then delete the job
   */
  public LogisticRegression collectLogistic(Job job) {
    Analysis analysis = job.file.analysis();
    if (analysis == null || analysis.kind() != Analysis.Kind.LOGISTIC) {
      throw new BadInputException("this job is no logistic fit; call the method for its kind");
    }
    return result(job).as(LogisticRegression.class);
  }

  private Outcome result(Job job) {
    return JobWording.ALONE.call(() -> find(Contract.of(job.file, identity.cluster()))).outcome();
  }

  private Finding find(Contract contract) {
    if (readsKept) {
      return results.read(
          contract, line -> LOG.log(line.startsWith("warning") ? Level.WARNING : Level.INFO, line));
    }
    try (Session session = open(contract)) {
      Handover handover = new Handover(session, results);
      Finding finding = handover.collect();
      handover.keep(finding, false);
      handover.deleteAtWorkers();
      return finding;
    }
  }

  /**
   * Shares a table with the workers once, for many queries under the policy in the data set's file.
   * It replaces any rows that this source has published there. Columns are found by name, and the
   * row names stand for a column of a key that the table does not have.
   *
   * @param dataset a file as from {@link Schemas#describe}
   * @throws BadInputException if the table does not fit; nothing is sent, and the old rows stay
   */
  public void publish(Path dataset, Matrix table) {
    new DatasetWording().run(() -> store(DatasetFile.read(dataset), table, false));
  }

  /** Like {@link #publish}, but adds to the rows that this source has published. */
  public void append(Path dataset, Matrix table) {
    new DatasetWording().run(() -> store(DatasetFile.read(dataset), table, true));
  }

  private void store(DatasetFile file, Matrix table, boolean append) {
    Publisher.requireAble(identity, file, append);
    WarningLog log = new WarningLog(LOG);
    try (DatasetRows rows =
            DatasetRows.read(file.schema().name(), table, file.schema(), file.rules());
        Clerk clerk = new Clerk(identity, limit, log)) {
      rows.warnings().stream().map(new DatasetWording()::apply).forEach(log::note);
      rows.leftOut().ifPresent(log::note);
      if (!file.text().equals(reviewed.getAndSet(file.text()))) {
        PublishCautions.of(file, identity.cluster()).forEach(log::note);
      }
      Publisher publisher = new Publisher(clerk);
      Contract contract = publisher.begin(file, rows.rows(), append);
      InputDigest digest = new InputDigest(null, InputDigest.Kind.CELLS, rows.fingerprint());
      Publisher.Receipt receipt =
          record.around(contract, 0, digest, log::note, () -> publisher.send(contract, rows));
      if (!receipt.remark().isEmpty()) {
        LOG.log(Level.INFO, Publisher.receipt(receipt, rows.rowsRead(), append));
      }
    }
  }

  /** Returns this party's way to list, ask, approve and withdraw data sets. */
  public Datasets datasets() {
    return new Datasets(identity, limit);
  }

  /** Has the workers delete all shares of a job. The master and the job's sources may do that. */
  public void discard(Job job) {
    try (Session session = open(job)) {
      session.discard();
    }
  }

  /**
   * Starts serving as a worker at its address in the cluster file, with the default limits. It
   * follows changes to the sources, masters and keys in that file, and to its own key file.
   */
  public WorkerServer serve(Path dataDirectory) {
    return new WorkerServer(WorkerNode.start(identity, files, settings(dataDirectory)));
  }

  /**
   * Like {@link #serve}, but returns only once the worker has got its ledger, and its lost or
   * damaged shares of data sets, back from the other workers. The directory may be empty.
   *
   * @throws IncompleteException if too few of them answer; what was restored until then stays
   */
  public WorkerServer restore(Path dataDirectory) {
    return new WorkerServer(
        WorkerNode.restore(identity, files, settings(dataDirectory), limit.unreachable()));
  }

  private static WorkerSettings settings(Path dataDirectory) {
    return WorkerSettings.defaults(
        dataDirectory,
        line -> LOG.log(line.startsWith("warning") ? Level.WARNING : Level.DEBUG, line));
  }

  private Session open(Job job) {
    return open(JobWording.ALONE.call(() -> Contract.of(job.file, identity.cluster())));
  }

  private Session open(Contract contract) {
    WarningLog warnings = new WarningLog(LOG);
    warnings.review(contract);
    return new Session(identity, contract, limit, warnings);
  }

  @Override
  public String toString() {
    return "Party[" + identity.self().name() + "]";
  }
}

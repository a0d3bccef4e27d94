package org.agecmpc.internal.net.worker;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.agecmpc.CmpcException;
import org.agecmpc.IncompleteException;
import org.agecmpc.RefusedException;
import org.agecmpc.internal.disk.Directories;
import org.agecmpc.internal.net.config.Contract;
import org.agecmpc.internal.net.config.CurrentIdentity;
import org.agecmpc.internal.net.config.Identity;
import org.agecmpc.internal.net.config.JobFile;
import org.agecmpc.internal.net.config.JobInput;
import org.agecmpc.internal.net.config.Member;
import org.agecmpc.internal.net.config.Membership;
import org.agecmpc.internal.net.config.OwnerOnly;
import org.agecmpc.internal.net.config.Publication;
import org.agecmpc.internal.net.config.Role;
import org.agecmpc.internal.net.records.WorkerRecord;
import org.agecmpc.internal.net.spool.JobDirectory;
import org.agecmpc.internal.net.spool.Part;
import org.agecmpc.internal.net.spool.Shares;
import org.agecmpc.internal.net.wire.CommitRequest;
import org.agecmpc.internal.net.wire.JobRef;
import org.agecmpc.internal.net.wire.JobState;
import org.agecmpc.internal.net.wire.Load;
import org.agecmpc.internal.net.wire.RoundRequest;
import org.agecmpc.internal.net.wire.SealRequest;
import org.agecmpc.internal.net.wire.UploadHeader;
import org.agecmpc.internal.net.wire.Vote;
import org.agecmpc.internal.net.wire.VoteRequest;
import org.jspecify.annotations.Nullable;

/** A worker's open jobs, and who may do what to them. One lock guards all their bookkeeping. */
final class JobStore {
  /** A part on its way to disk. */
  record Arrival(StoredJob job, Part part) {}

  /** A job's inputs as they were committed at one moment. */
  record Inputs(StoredJob job, List<Shares> shares) {
    Contract contract() {
      return job.contract;
    }
  }

  private final Map<String, StoredJob> jobs = new LinkedHashMap<>();
  private final CurrentIdentity identity;
  private final WorkerSettings settings;
  private final Admission admission;
  private final Votes votes;
  private final WorkerRecord record;
  private final Consumer<String> onChange;

  /** The disk that data sets take. */
  volatile LongSupplier otherBytes = () -> 0;

  /**
   * Starts empty.
   *
   * @param onChange gets the id of a job whose committed shares changed, under the lock
   */
  JobStore(CurrentIdentity identity, WorkerSettings settings, Consumer<String> onChange) {
    this.identity = identity;
    this.settings = settings;
    this.admission = new Admission(identity, settings);
    this.votes = new Votes(settings);
    this.record = new WorkerRecord(settings.data(), settings.log());
    this.onChange = onChange;
    identity.onChange(this::review);
  }

  /** Says which jobs a changed cluster file no longer fits. Their shares stay. */
  private synchronized void review() {
    for (StoredJob job : jobs.values()) {
      admission.misfit(job.contract).ifPresent(why -> log("warning: " + job + " " + why));
    }
  }

  /** Opens the jobs on disk. One that cannot be opened is left there until it expires. */
  synchronized void restore() throws IOException {
    record.create();
    for (JobDirectory directory : directories()) {
      String id = String.valueOf(directory.path().getFileName());
      try {
        StoredJob job =
            new StoredJob(admission.derive(directory.job(), id, directory.plan()), directory);
        job.restore();
        jobs.put(id, job);
        log(
            job
                + " restored"
                + (job.damage().isEmpty()
                    ? ""
                    : ", without its damaged shares of " + job.damage()));
        removeIfEmpty(job);
      } catch (CmpcException e) {
        log(
            "warning: ignoring "
                + directory.path()
                + " until it expires, since it is damaged or not this cluster's: "
                + e.getMessage());
      }
    }
  }

  private List<JobDirectory> directories() throws IOException {
    try (Stream<Path> paths = Files.list(settings.data())) {
      return paths
          .filter(path -> String.valueOf(path.getFileName()).matches("[0-9a-f]{64}"))
          .map(path -> new JobDirectory(path, identity.get().self().index()))
          .toList();
    }
  }

  Vote vote(Member caller, VoteRequest request) throws IOException {
    admission.admit(parseFor(caller, request.getJob()), request);
    synchronized (this) {
      StoredJob job = jobs.get(request.getJob().getId());
      return votes.answer(request, job == null ? null : job.contract.agreed());
    }
  }

  Arrival begin(Member caller, UploadHeader header) throws IOException {
    JobRef ref = header.getJob();
    requireUploader(caller, ref.getText());
    StoredJob known = find(ref.getId());
    // Planning can take a while, so it happens outside the lock.
    Contract contract =
        known != null && known.takes(header.getAgreed())
            ? known.contract
            : admission.derive(admission.parse(ref), ref.getId(), header.getAgreed());
    requireOwner(caller, contract, header.getInput());
    Part part =
        Part.of(
            contract,
            header.getInput(),
            header.getAttempt(),
            header.getPart(),
            identity.get().self().index());
    synchronized (this) {
      admission.admit(contract, part, load().getSpooledBytes() + otherBytes.getAsLong());
      StoredJob job = jobs.get(contract.id());
      if (job != null && !job.takes(header.getAgreed())) {
        // It missed the end of an earlier run, and shares under two plans must never meet.
        job.requireEarlierThan(header.getAgreed());
        record.add(WorkerRecord.Event.REPLACED, job.contract, caller.name(), null);
        remove(job, "replaced, having an earlier plan");
        job = null;
      }
      job = job != null ? job : open(caller, contract);
      job.begin(part);
      job.used = Instant.now();
      return new Arrival(job, part);
    }
  }

  /** A source may revise a job that it has submitted to, but not contradict another source's. */
  private StoredJob open(Member caller, Contract contract) throws IOException {
    for (StoredJob rival : named(contract.job().name())) {
      if (!rival.senders().contains(caller.name())) {
        throw new RefusedException(conflict(caller, contract.job(), rival));
      }
      if (rival.senders().size() == 1) {
        record.add(WorkerRecord.Event.REPLACED, rival.contract, caller.name(), null);
        remove(rival, "replaced by its source");
        votes.forget(rival.contract.id());
      }
    }
    admission.admit(contract, jobs.values());
    JobDirectory directory =
        new JobDirectory(settings.data().resolve(contract.id()), identity.get().self().index());
    if (Files.exists(directory.path())) {
      directory.delete();
    }
    directory.create(contract);
    StoredJob job = new StoredJob(contract, directory);
    jobs.put(contract.id(), job);
    return job;
  }

  private List<StoredJob> named(String name) {
    return jobs.values().stream()
        .filter(job -> job.contract.job().name().equals(name) && !job.senders().isEmpty())
        .toList();
  }

  synchronized void end(Arrival arrival, boolean complete) throws IOException {
    if (holds(arrival.job)) {
      arrival.job.end(arrival.part, complete);
      arrival.job.used = Instant.now();
      removeIfEmpty(arrival.job);
    } else if (complete) {
      throw new IncompleteException("the job was discarded during the upload");
    }
  }

  /** Returns the job's inputs, if this commit completes them. */
  synchronized Optional<Inputs> commit(Member caller, CommitRequest request) throws IOException {
    StoredJob known = find(request.getJob());
    requireUploader(caller, known == null ? "" : known.contract.text());
    StoredJob job = require(request.getJob());
    requireOwner(caller, job.contract, request.getInput());
    if (!job.commit(request.getInput(), request.getAttempt(), request.getPartsList())) {
      return Optional.empty();
    }
    String input = job.contract.job().inputs().get(request.getInput()).name();
    record.add(WorkerRecord.Event.UPLOADED, job.contract, caller.name(), input);
    log(job + ": " + caller.name() + " committed " + input);
    onChange.accept(job.contract.id());
    return job.shares().isEmpty() ? Optional.empty() : Optional.of(new Inputs(job, job.shares()));
  }

  /** A job's id fixes its master, so the answer holds for as long as the id does. */
  void requireMaster(Member caller, String id) {
    Identity.require(caller, Role.MASTER, "collect");
    require(id).contract.requireMaster(caller);
  }

  /** Returns the job, once its commits are final. */
  synchronized Contract seal(Member caller, SealRequest request) throws IOException {
    requireMaster(caller, request.getJob());
    StoredJob job = requireUploads(request.getJob(), request.getCommitsList());
    if (job.contract.answersBindInputs()) {
      job.seal();
    }
    job.used = Instant.now();
    return job.contract;
  }

  private StoredJob requireUploads(String id, List<String> commits) {
    StoredJob job = require(id);
    if (job.shares().isEmpty() || !job.state().getCommitsList().equals(commits)) {
      throw new IncompleteException("it holds other uploads than the round's");
    }
    return job;
  }

  synchronized Inputs startRound(RoundRequest request, String roundId) throws IOException {
    StoredJob job = requireUploads(request.getJob(), request.getCommitsList());
    job.startRound(roundId);
    record.add(WorkerRecord.Event.COLLECTED, job.contract, job.contract.master(), null);
    job.used = Instant.now();
    return new Inputs(job, job.shares());
  }

  synchronized boolean isCurrent(Inputs inputs) {
    return holds(inputs.job) && inputs.job.shares().equals(inputs.shares);
  }

  /** Must return before the first answer leaves. */
  synchronized void beforeRelease(Inputs inputs) throws IOException {
    if (!isCurrent(inputs)) {
      throw new IncompleteException("an input changed during the round");
    }
    if (inputs.contract().answersBindInputs()) {
      inputs.job.seal();
    }
  }

  synchronized void countRelease(Inputs inputs) throws IOException {
    beforeRelease(inputs);
    inputs.job.countRelease();
  }

  synchronized void dropDamaged(Inputs inputs, int input) throws IOException {
    if (isCurrent(inputs)) {
      inputs.job.dropDamaged(input);
      log(inputs.job + ": dropped its damaged shares of " + inputs.job.damage());
      onChange.accept(inputs.contract().id());
    }
  }

  /** Checks that a party has a part in a job, which need not be here yet. */
  JobFile parseFor(Member caller, JobRef ref) {
    StoredJob known = find(ref.getId());
    JobFile job = known != null ? known.contract.job() : admission.parse(ref);
    requireParty(caller, job, known != null ? known.contract.cluster() : identity.get().cluster());
    return job;
  }

  synchronized JobState state(Member caller, String id, JobFile job) {
    StoredJob stored = jobs.get(id);
    if (stored != null) {
      // A caller that came before the job was admitted on its own word for what the id means.
      requireParty(caller, stored.contract.job(), stored.contract.cluster());
      return stored.state();
    }
    List<StoredJob> rivals = caller.role() == Role.MASTER ? named(job.name()) : List.of();
    String conflict = rivals.isEmpty() ? "" : conflict(caller, job, rivals.get(0));
    return JobState.newBuilder().setConflict(conflict).build();
  }

  synchronized void forget(Member caller, String id) throws IOException {
    StoredJob job = jobs.get(id);
    if (job != null) {
      requireParty(caller, job.contract.job(), job.contract.cluster());
      record.add(WorkerRecord.Event.DISCARDED, job.contract, caller.name(), null);
      remove(job, "deleted for " + caller.name());
    }
    votes.forget(id);
  }

  /** Whether a job's one input has this commit. */
  synchronized boolean holds(String id, String commit) {
    StoredJob job = jobs.get(id);
    return job != null && job.state().getCommitsList().equals(List.of(commit));
  }

  /** The uploads to data sets that have yet to be published here. */
  synchronized List<Publication> staged() {
    return jobs.values().stream()
        .flatMap(job -> job.contract.job().publication().stream())
        .toList();
  }

  /** Moves the directory of such a job away for good, and returns whether there was one. */
  synchronized boolean handOver(String id, String commit, Path target) throws IOException {
    if (!holds(id, commit)) {
      return false;
    }
    Path parent = Objects.requireNonNull(target.getParent());
    Files.createDirectories(parent, OwnerOnly.attributes(parent, "rwx------"));
    Files.move(require(id).directory.path(), target, StandardCopyOption.ATOMIC_MOVE);
    jobs.remove(id);
    Directories.syncNameOf(target);
    Directories.syncNameOf(parent);
    return true;
  }

  /** Deletes the job of a publication that has ended. */
  synchronized void drop(String id) throws IOException {
    StoredJob job = jobs.get(id);
    if (job != null) {
      remove(job, "deleted, having ended");
    }
  }

  synchronized void expire(Predicate<String> isRunning) throws IOException {
    Instant limit = Instant.now().minus(settings.expiry());
    for (StoredJob job : List.copyOf(jobs.values())) {
      if (job.used.isBefore(limit) && !job.isReceiving() && !isRunning.test(job.contract.id())) {
        record.add(WorkerRecord.Event.EXPIRED, job.contract, null, null);
        remove(job, "expired");
      }
    }
    votes.expire(limit);
    for (JobDirectory directory : directories()) {
      if (!jobs.containsKey(String.valueOf(directory.path().getFileName()))
          && directory.modified().isBefore(limit)) {
        directory.delete();
        log("deleted " + directory.path() + ", which it could not open, and which has expired");
      }
    }
  }

  synchronized Load load() {
    long bytes = jobs.values().stream().mapToLong(StoredJob::diskBytes).sum();
    return Load.newBuilder().setOpenJobs(jobs.size()).setSpooledBytes(bytes).build();
  }

  private void removeIfEmpty(StoredJob job) throws IOException {
    if (job.isEmpty()) {
      remove(job, "closed, having no shares");
    }
  }

  private void remove(StoredJob job, String why) throws IOException {
    jobs.remove(job.contract.id());
    onChange.accept(job.contract.id());
    job.directory.delete();
    log(job + " " + why);
  }

  private synchronized @Nullable StoredJob find(String id) {
    return jobs.get(id);
  }

  private boolean holds(StoredJob job) {
    return job.equals(jobs.get(job.contract.id()));
  }

  private StoredJob require(String id) {
    StoredJob job = find(id);
    if (job == null) {
      throw new IncompleteException("it does not hold the job");
    }
    return job;
  }

  /** A master uploads nothing but its own table for a query. */
  private static void requireUploader(Member caller, String text) {
    if (caller.role() != Role.MASTER || !Publication.isOne(text)) {
      Identity.require(caller, Role.SOURCE, "submit");
    }
  }

  private static void requireOwner(Member caller, Contract contract, int input) {
    contract
        .job()
        .publication()
        .ifPresent(
            one ->
                Identity.require(
                    caller,
                    Publication.isOwnTable(one.dataset()) ? Role.MASTER : Role.SOURCE,
                    "publish"));
    List<JobInput> inputs = contract.job().inputs();
    if (input < 0 || input >= inputs.size() || !inputs.get(input).source().equals(caller.name())) {
      throw new RefusedException(
          "the job does not name " + caller.name() + " as this input's source");
    }
  }

  private static String conflict(Member caller, JobFile yours, StoredJob rival) {
    return isParty(caller, rival.contract.job(), rival.contract.cluster())
        ? Admission.conflict(yours, rival)
        : Admission.nameTaken(yours);
  }

  private static boolean isParty(Member caller, JobFile job, Membership cluster) {
    return switch (caller.role()) {
      case MASTER -> Contract.masterOf(job, cluster).equals(caller.name());
      case SOURCE -> job.inputs().stream().anyMatch(input -> input.source().equals(caller.name()));
      case WORKER -> false;
    };
  }

  private static void requireParty(Member caller, JobFile job, Membership cluster) {
    if (!isParty(caller, job, cluster)) {
      throw new RefusedException(caller.name() + " is neither the master nor a source of this job");
    }
  }

  private void log(String line) {
    settings.log().accept(line);
  }
}

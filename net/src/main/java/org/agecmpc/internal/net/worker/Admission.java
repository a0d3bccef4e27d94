package org.agecmpc.internal.net.worker;

import java.io.IOException;
import java.nio.file.Files;
import java.util.Collection;
import java.util.Optional;
import org.agecmpc.BadInputException;
import org.agecmpc.RefusedException;
import org.agecmpc.internal.job.WholeShareProtocol;
import org.agecmpc.internal.net.config.Contract;
import org.agecmpc.internal.net.config.CurrentIdentity;
import org.agecmpc.internal.net.config.Identity;
import org.agecmpc.internal.net.config.JobFile;
import org.agecmpc.internal.net.config.Membership;
import org.agecmpc.internal.net.config.Texts;
import org.agecmpc.internal.net.spool.Part;
import org.agecmpc.internal.net.wire.JobRef;
import org.agecmpc.internal.net.wire.Proposal;
import org.agecmpc.internal.net.wire.VoteRequest;

/** Decides whether a worker may open a job: the same for all parties, and within its limits. */
final class Admission {
  /** Bounds on the heap that a parsed job takes for each character and each column. */
  private static final int PER_CHARACTER = 48;

  private static final int PER_COLUMN = 128;
  private static final int PER_PLAN_BYTE = 8;

  private static final String BOUND =
      "a job of version 1 or 2 is bound to every party and key in that file";

  private final CurrentIdentity identity;
  private final WorkerSettings settings;
  private final long room = Runtime.getRuntime().maxMemory() / 6;

  Admission(CurrentIdentity identity, WorkerSettings settings) {
    this.identity = identity;
    this.settings = settings;
  }

  /** Parses one job at a time, which bounds the memory that parsing takes. */
  synchronized JobFile parse(JobRef ref) {
    requireRoom((long) ref.getText().length() * PER_CHARACTER);
    return JobFile.ofParty("the job", ref.getText());
  }

  /**
   * Proves a job's plan anew, and checks that the id is the job's.
   *
   * @param proposal counts only for a job whose plan is stored
   */
  Contract derive(JobFile job, String id, Proposal proposal) {
    Identity now = identity.get();
    Contract contract;
    if (Contract.storesPlan(job)) {
      requireRoom((long) proposal.getSerializedSize() * PER_PLAN_BYTE);
      Votes.requireBallot(proposal.getBallot());
      contract = Contract.following(job, now.cluster(), proposal);
    } else {
      contract = Contract.of(job, now.cluster());
    }
    requireId(job, id, contract.id());
    if (!contract.workers().contains(now.self())) {
      throw new RefusedException("it is not one of the job's workers");
    }
    return contract;
  }

  /** Checks what a party asks this worker to vote on. */
  void admit(JobFile job, VoteRequest request) {
    String id = request.getJob().getId();
    if (!Contract.storesPlan(job) || job.publication().isPresent()) {
      throw new BadInputException("only a job of version 3 or later has a plan to agree on");
    }
    requireId(job, id, Contract.idOfMeaning(job, identity.get().cluster()));
    if (request.hasAccept()) {
      derive(job, id, request.getAccept());
    }
  }

  private static void requireId(JobFile job, String given, String derived) {
    if (!derived.equals(given)) {
      throw new RefusedException(
          "it derives another id from this job, so the cluster file or the version of cmpc differs"
              + (Contract.storesPlan(job)
                  ? ""
                  : "; " + BOUND + ", so use the same one everywhere, or a job file of version 3"));
    }
  }

  /** How an open job no longer fits the cluster file, and what becomes of it. */
  Optional<String> misfit(Contract contract) {
    Membership cluster = identity.get().cluster();
    String fate =
        ". Its shares stay until they expire. Copies of the earlier cluster file can finish or discard it until this worker restarts; otherwise every source must submit again";
    if (!Contract.storesPlan(contract.job())) {
      return contract.cluster().digest().equals(cluster.digest())
          ? Optional.empty()
          : Optional.of("was begun under another cluster file, and " + BOUND + fate);
    }
    boolean whole =
        cluster.masters().stream().anyMatch(one -> one.name().equals(contract.master()))
            && contract.job().inputs().stream()
                .allMatch(input -> cluster.hasSource(input.source()));
    return whole
        ? Optional.empty()
        : Optional.of(
            "names a party that was removed. Its shares stay until they are discarded or expire");
  }

  void admit(Contract contract, Collection<StoredJob> open) {
    MemoryLoans.requireFit(contract);
    if (open.size() >= settings.maxJobs()) {
      throw new BadInputException(
          "it has its limit of "
              + settings.maxJobs()
              + " open jobs; collect or discard one, or raise its --max-jobs");
    }
    requireRoom(weight(contract) + open.stream().mapToLong(job -> weight(job.contract)).sum());
  }

  private static long weight(Contract contract) {
    long columns =
        contract.job().declarations().stream().mapToLong(one -> one.columns().size()).sum();
    Proposal agreed = contract.agreed();
    return (long) contract.job().text().length() * PER_CHARACTER
        + columns * PER_COLUMN
        + (agreed == null ? 0 : (long) agreed.getSerializedSize() * PER_PLAN_BYTE);
  }

  private void requireRoom(long bytes) {
    if (bytes > room) {
      throw new BadInputException(
          "its heap has no room for so large a job file; collect other jobs, or raise its -Xmx");
    }
  }

  void admit(Contract contract, Part part, long spooled) throws IOException {
    long allowed = Math.max(0, settings.maxDiskBytes() - spooled);
    long free = Files.getFileStore(settings.data()).getUsableSpace();
    if (part.diskBytes() > Math.min(allowed, free)) {
      throw new BadInputException(
          "the shares need "
              + Texts.mebibytes(part.diskBytes())
              + " of disk, more than "
              + (allowed <= free ? "its --max-disk leaves; raise that" : "is free; make room")
              + (contract.job().publication().isPresent()
                      || contract.protocol() instanceof WholeShareProtocol
                  ? ", or collect other jobs"
                  : ", collect other jobs, or raise s or t"));
    }
  }

  /** All that a party may hear about a job that does not name it. */
  static String nameTaken(JobFile yours) {
    return "the name "
        + Texts.quote(yours.name())
        + " is taken by another job; give yours a new name in every copy";
  }

  /** Tells a party to both of two jobs of one name how they differ, and what to do. */
  static String conflict(JobFile yours, StoredJob theirs) {
    if (!Contract.storesPlan(yours) && yours.text().equals(theirs.contract.text())) {
      return String.join(" and ", theirs.senders())
          + " submitted this job under another cluster file or version of cmpc, and "
          + BOUND
          + "; use a copy of that file, or have every source submit again with the workers' present one, the same sources first";
    }
    return "the job files differ: "
        + String.join(" and ", theirs.senders())
        + " submitted another job "
        + Texts.quote(yours.name())
        + ", and "
        + yours.differenceFrom(theirs.contract.job())
        + "; use the same file, or give the job a new name in every copy";
  }
}

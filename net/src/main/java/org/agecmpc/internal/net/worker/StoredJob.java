package org.agecmpc.internal.net.worker;

import java.io.IOException;
import java.io.StreamCorruptedException;
import java.nio.file.NoSuchFileException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.agecmpc.BadInputException;
import org.agecmpc.IncompleteException;
import org.agecmpc.RefusedException;
import org.agecmpc.internal.job.Protocol.ReleaseLimit;
import org.agecmpc.internal.net.client.Session;
import org.agecmpc.internal.net.config.Contract;
import org.agecmpc.internal.net.config.JobInput;
import org.agecmpc.internal.net.config.PlanFormat;
import org.agecmpc.internal.net.config.Texts;
import org.agecmpc.internal.net.spool.JobDirectory;
import org.agecmpc.internal.net.spool.Part;
import org.agecmpc.internal.net.spool.Shares;
import org.agecmpc.internal.net.wire.HeldPlan;
import org.agecmpc.internal.net.wire.JobState;
import org.agecmpc.internal.net.wire.Proposal;
import org.jspecify.annotations.Nullable;

/** One open job at one worker. Whoever calls it holds the lock of the {@link JobStore}. */
final class StoredJob {
  private static final int MAX_PARTS = 100_000;
  private static final int REMEMBERED_ROUNDS = 4096;

  final Contract contract;
  final JobDirectory directory;
  Instant used = Instant.now();

  /** All parts on disk, and those among them that are still arriving. */
  private final Map<String, Part> parts = new HashMap<>();

  private final Set<String> arriving = new HashSet<>();
  private final Map<Integer, Shares> committed = new HashMap<>();
  private final Set<Integer> damaged = new TreeSet<>();
  private final Set<String> rounds = new LinkedHashSet<>();
  private final @Nullable HeldPlan plan;
  private boolean sealed;

  StoredJob(Contract contract, JobDirectory directory) {
    this.contract = contract;
    this.directory = directory;
    Proposal agreed = contract.agreed();
    this.plan =
        agreed == null
            ? null
            : HeldPlan.newBuilder()
                .setDigest(PlanFormat.digest(agreed.getPlan()))
                .setBallot(agreed.getBallot())
                .setWorkers(contract.workers().size())
                .build();
  }

  /** Whether shares that were made under a proposal may join this job's. */
  boolean takes(Proposal proposal) {
    Proposal agreed = contract.agreed();
    return agreed == null || agreed.getPlan().equals(proposal.getPlan());
  }

  /** Refuses to give way to a plan that was agreed before its own. */
  void requireEarlierThan(Proposal proposal) {
    if (plan != null && plan.getBallot() >= proposal.getBallot()) {
      throw new RefusedException(
          "it holds this job under a later plan; submit again, or else discard the job first");
    }
  }

  /** Reads what was committed before a restart, and drops the rest. */
  void restore() throws IOException {
    used = directory.modified();
    sealed = directory.isSealed();
    for (int input = 0; input < inputs().size(); input++) {
      try {
        Shares shares = directory.load(contract, input);
        if (shares != null) {
          committed.put(input, shares);
          shares.parts().forEach(part -> parts.put(part.id(), part));
        }
      } catch (StreamCorruptedException | NoSuchFileException e) {
        dropDamaged(input);
      }
    }
    directory.keepOnly(parts.keySet());
  }

  void begin(Part part) {
    requireUnsealed();
    if (parts.size() >= MAX_PARTS || parts.putIfAbsent(part.id(), part) != null) {
      throw new BadInputException("a part came twice, or the job has more than " + MAX_PARTS);
    }
    arriving.add(part.id());
  }

  /** Keeps a complete part for a commit, unless its attempt was committed without it. */
  void end(Part part, boolean complete) throws IOException {
    arriving.remove(part.id());
    Shares current = committed.get(part.input());
    if (!complete || (current != null && current.attempt().equals(part.attempt()))) {
      parts.remove(part.id());
      directory.delete(part);
    }
  }

  /** Returns whether anything changed, since a commit may be repeated. */
  boolean commit(int input, String attempt, List<String> ids) throws IOException {
    Set<String> wanted = new HashSet<>(ids);
    Shares current = committed.get(input);
    if (current != null
        && wanted.equals(current.parts().stream().map(Part::id).collect(Collectors.toSet()))) {
      return false;
    }
    requireUnsealed();
    List<Part> chosen = new ArrayList<>();
    for (String id : ids) {
      Part part = parts.get(id);
      if (part == null || arriving.contains(id)) {
        throw new IncompleteException("it lacks a part of the upload; submit again");
      }
      chosen.add(part);
    }
    committed.put(input, directory.commit(contract, input, attempt, chosen));
    damaged.remove(input);
    dropParts(input, wanted);
    return true;
  }

  void dropDamaged(int input) throws IOException {
    damaged.add(input);
    committed.remove(input);
    directory.uncommit(input);
    dropParts(input, Set.of());
  }

  private void dropParts(int input, Set<String> kept) throws IOException {
    for (Part part : List.copyOf(parts.values())) {
      if (part.input() == input && !kept.contains(part.id()) && !arriving.contains(part.id())) {
        parts.remove(part.id());
        directory.delete(part);
      }
    }
  }

  private void requireUnsealed() {
    if (sealed) {
      throw new RefusedException(Session.SEALED);
    }
  }

  void seal() throws IOException {
    if (!sealed) {
      directory.seal();
      sealed = true;
    }
  }

  /** Counts one release, durably, or refuses it, if the job limits them. */
  void countRelease() throws IOException {
    if (contract.protocol().releaseLimit().isPresent()) {
      directory.addRelease(requireReleaseLeft() + 1);
    }
  }

  /** Returns the number of releases so far. */
  private int requireReleaseLeft() throws IOException {
    ReleaseLimit limit = contract.protocol().releaseLimit().orElseThrow();
    int released = directory.releases(limit.perRound());
    if (released >= limit.total()) {
      throw new RefusedException(
          "the master has had the job's "
              + limit.total()
              + " iterations, over all its rounds; run cmpc discard, and have every source submit again");
    }
    return released;
  }

  void startRound(String id) throws IOException {
    if (contract.protocol().releaseLimit().isPresent()) {
      requireReleaseLeft();
    }
    if (!rounds.add(id)) {
      throw new RefusedException("a round never runs twice");
    }
    if (rounds.size() > REMEMBERED_ROUNDS) {
      rounds.remove(rounds.iterator().next());
    }
  }

  /** The shares of all inputs, or none if one is missing. */
  List<Shares> shares() {
    return committed.size() == inputs().size()
        ? List.copyOf(new TreeMap<>(committed).values())
        : List.of();
  }

  JobState state() {
    JobState.Builder state = JobState.newBuilder().setSealed(sealed).setDamage(damage());
    for (int input = 0; input < inputs().size(); input++) {
      Shares shares = committed.get(input);
      state.addCommits(shares == null ? "" : shares.digest());
    }
    if (plan != null) {
      state.setPlan(plan);
    }
    return state.build();
  }

  String damage() {
    return damaged.stream().map(n -> inputs().get(n).name()).collect(Collectors.joining(", "));
  }

  /** The sources that have sent anything. */
  Set<String> senders() {
    Set<String> senders = new TreeSet<>();
    parts.values().forEach(part -> senders.add(inputs().get(part.input()).source()));
    return senders;
  }

  long diskBytes() {
    return parts.values().stream().mapToLong(Part::diskBytes).sum();
  }

  boolean isEmpty() {
    return parts.isEmpty() && damaged.isEmpty() && !sealed;
  }

  boolean isReceiving() {
    return !arriving.isEmpty();
  }

  private List<JobInput> inputs() {
    return contract.job().inputs();
  }

  @Override
  public String toString() {
    return "job "
        + Texts.quote(contract.job().name())
        + " ("
        + contract.id().substring(0, 12)
        + ")";
  }
}

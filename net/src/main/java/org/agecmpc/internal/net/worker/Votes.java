package org.agecmpc.internal.net.worker;

import java.io.IOException;
import java.io.StreamCorruptedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.net.spool.VoteFile;
import org.agecmpc.internal.net.wire.Proposal;
import org.agecmpc.internal.net.wire.Vote;
import org.agecmpc.internal.net.wire.VoteRequest;
import org.jspecify.annotations.Nullable;

/**
 * A worker's part in the agreement on plans, as an acceptor of Paxos. Each vote is a file beside
 * the jobs' directories, since it comes before any share. Callers hold the {@link JobStore}'s lock.
 */
final class Votes {
  /** A job's shares carry their plan with them, so only an agreement under way needs its file. */
  private static final int MAX_FILES = 256;

  /** Far beyond any clock, and far from overflow. */
  private static final long MAX_BALLOT = 1L << 53;

  private final WorkerSettings settings;

  Votes(WorkerSettings settings) {
    this.settings = settings;
  }

  /**
   * Answers a request whose job, caller and plan have been checked.
   *
   * @param held the proposal under which this worker holds shares of the job
   */
  Vote answer(VoteRequest request, @Nullable Proposal held) throws IOException {
    Path file = file(request.getJob().getId());
    Vote.Builder vote = read(file).toBuilder();
    if (held != null && held.getBallot() > vote.getAccepted().getBallot()) {
      vote.setAccepted(held).setPromised(Math.max(vote.getPromised(), held.getBallot()));
    }
    if (!request.hasPrepare() && !request.hasAccept()) {
      return vote.setGranted(true).build();
    }
    long ballot = request.hasAccept() ? request.getAccept().getBallot() : request.getPrepare();
    requireBallot(ballot);
    // A ballot is promised once, so that two parties who chose the same cannot both use it.
    if (request.hasAccept() ? ballot < vote.getPromised() : ballot <= vote.getPromised()) {
      return vote.build();
    }
    vote.setPromised(ballot);
    if (request.hasAccept()) {
      vote.setAccepted(request.getAccept());
    }
    if (!Files.exists(file)) {
      makeRoom();
    }
    VoteFile.write(file, vote.build());
    return vote.setGranted(true).build();
  }

  static void requireBallot(long ballot) {
    if (ballot < 1 || ballot > MAX_BALLOT) {
      throw new BadInputException(
          "the ballot on the job's plan is out of range; discard the job, and submit again");
    }
  }

  void forget(String id) throws IOException {
    if (id.matches("[0-9a-f]{64}")) {
      Files.deleteIfExists(file(id));
    }
  }

  void expire(Instant limit) throws IOException {
    for (Path file : files()) {
      if (Files.getLastModifiedTime(file).toInstant().isBefore(limit)) {
        Files.delete(file);
      }
    }
  }

  private Vote read(Path file) throws IOException {
    try {
      return Files.exists(file) ? VoteFile.read(file) : Vote.getDefaultInstance();
    } catch (StreamCorruptedException e) {
      settings.log().accept("ignoring " + file + ": " + e.getMessage());
      return Vote.getDefaultInstance();
    }
  }

  private void makeRoom() throws IOException {
    List<Path> files = files();
    if (files.size() >= Math.max(MAX_FILES, settings.maxJobs())) {
      Files.delete(
          files.stream()
              .min(Comparator.comparingLong(file -> file.toFile().lastModified()))
              .orElseThrow());
    }
  }

  private Path file(String id) {
    return settings.data().resolve(id + ".vote");
  }

  private List<Path> files() throws IOException {
    try (Stream<Path> paths = Files.list(settings.data())) {
      return paths
          .filter(
              path -> String.valueOf(path.getFileName()).matches("[0-9a-f]{64}\\.vote(\\.draft)?"))
          .toList();
    }
  }
}

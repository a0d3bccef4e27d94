package org.agecmpc.internal.net.worker;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.SortedSet;
import java.util.stream.Collectors;
import org.agecmpc.BadInputException;
import org.agecmpc.IncompleteException;
import org.agecmpc.internal.disk.Directories;
import org.agecmpc.internal.net.config.CurrentIdentity;
import org.agecmpc.internal.net.config.Member;
import org.agecmpc.internal.net.config.Membership;
import org.agecmpc.internal.net.ledger.Upload;
import org.agecmpc.internal.net.transport.Failure;
import org.agecmpc.internal.net.transport.Links;

/** What a worker that has just begun to listen does before it serves data sets. */
record Recovery(
    CurrentIdentity identity, WorkerSettings settings, Shelf shelf, CatchUp catchUp, Links links) {
  private static final Duration PAUSE = Duration.ofMillis(400);

  /** Catches up, without waiting long for peers that are down. */
  void start() throws IOException {
    if (Files.exists(mark())) {
      throw new BadInputException(
          "its ledger was not restored to the end; start it with --restore");
    }
    if (catchUp.isConcerned() && !catchUp.pass().failures().isEmpty()) {
      catchUp.doubt();
    }
    shelf.caughtUp = true;
    if (!shelf.lacking().isEmpty()) {
      log(
          "warning: it lacks its shares of "
              + names(shelf.lacking())
              + "; start it with --restore");
    }
  }

  /**
   * It exists while the ledger may have a publication without the withdrawals and charges that
   * followed.
   */
  private Path mark() {
    return settings.data().resolve("restoring");
  }

  /**
   * Gets the ledger back, and then all shares that are missing or damaged.
   *
   * @param limit how long to go on while too few peers answer
   */
  void restore(Duration limit) throws IOException, InterruptedException {
    restoreLedger(limit);
    // From here on it helps others, which may be waiting for it as it waits for them.
    shelf.caughtUp = true;
    shelf.verify();
    List<Upload> lacking = shelf.lacking();
    for (Upload upload : lacking) {
      restore(upload, limit);
    }
    List<Upload> left = shelf.lacking();
    log(
        left.isEmpty()
            ? "has its ledger and all its shares; uploads restored: " + lacking.size()
            : "warning: it serves without its shares of " + names(left));
  }

  private void restoreLedger(Duration limit) throws IOException, InterruptedException {
    Membership cluster = identity.get().cluster();
    int needed = Math.max(1, cluster.largestZ(0)) + 1;
    for (long began = System.nanoTime(); ; Thread.sleep(PAUSE.toMillis())) {
      List<Failure> failures = catchUp.listen(cluster.patience());
      int answered = cluster.workers().size() - 1 - failures.size();
      String problem =
          "it needs the ledgers of " + needed + " other workers, and has read " + answered;
      if (answered >= needed) {
        Files.write(mark(), new byte[0]);
        Directories.syncNameOf(mark());
        SortedSet<String> unconfirmed = catchUp.take(failures, true).unconfirmed();
        Files.delete(mark());
        problem =
            "too few other workers confirm the latest rows of " + String.join(", ", unconfirmed);
        if (unconfirmed.isEmpty() || failures.isEmpty()) {
          if (!unconfirmed.isEmpty()) {
            log("warning: " + problem + ", so their owners must publish them again");
          } else if (!failures.isEmpty()) {
            log("warning: it has restored its ledger without:" + Failure.lines(failures));
          }
          return;
        }
      }
      giveUpAfter(began, limit, "its ledger", problem, failures);
    }
  }

  private void restore(Upload upload, Duration limit) throws IOException, InterruptedException {
    String what =
        "its shares of " + upload.source() + "'s rows of " + upload.publication().dataset();
    int needed = upload.publication().restorers();
    ShareFetcher fetcher = new ShareFetcher(identity.get(), links, shelf, upload);
    for (Long failing = null;
        shelf.lacking().stream().anyMatch(one -> one.id().equals(upload.id()));
        Thread.sleep(PAUSE.toMillis())) {
      ShareFetcher.Census census = fetcher.census();
      List<Member> holders = new ArrayList<>(census.holders());
      List<Failure> failures = new ArrayList<>(census.failures());
      String problem =
          "it needs " + needed + " other workers that hold them, and has found " + holders.size();
      if (holders.size() + failures.size() < needed) {
        log(
            "warning: cannot restore "
                + what
                + ": "
                + problem
                + "; "
                + upload.source()
                + " must publish them again");
        return;
      } else if (holders.size() >= needed) {
        // So a holder that fails every time is not asked every time.
        Collections.shuffle(holders);
        try {
          report(fetcher.fetch(holders), what, holders, needed);
          return;
        } catch (RestoreContext.FailedException e) {
          failures.add(e.failure);
          problem = "a worker that holds them failed";
        }
      }
      failing = Objects.requireNonNullElseGet(failing, System::nanoTime);
      giveUpAfter(failing, limit, what, problem, failures);
      catchUp.pass();
    }
  }

  private void report(boolean kept, String what, List<Member> holders, int needed) {
    String who = holders.stream().map(Member::name).sorted().collect(Collectors.joining(", "));
    log(
        kept
            ? "restored "
                + what
                + " from "
                + who
                + (holders.size() > needed ? ", and checked them" : "")
            : "warning: cannot restore "
                + what
                + ": one of "
                + who
                + " has wrong shares, or lies; their owner must publish them again");
  }

  private static void giveUpAfter(
      long began, Duration limit, String what, String problem, List<Failure> failures) {
    if (System.nanoTime() - began > limit.toNanos()) {
      throw new IncompleteException(
          "gave up restoring "
              + what
              + " after "
              + limit.toSeconds()
              + " s: "
              + problem
              + ". Restore again once these answer:"
              + Failure.lines(failures));
    }
  }

  private static String names(List<Upload> uploads) {
    return uploads.stream()
        .map(upload -> upload.publication().dataset())
        .distinct()
        .collect(Collectors.joining(", "));
  }

  private void log(String line) {
    settings.log().accept(line);
  }
}

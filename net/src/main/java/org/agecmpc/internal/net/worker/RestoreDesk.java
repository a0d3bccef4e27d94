package org.agecmpc.internal.net.worker;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.agecmpc.IncompleteException;
import org.agecmpc.RefusedException;
import org.agecmpc.internal.dataset.HeldDataset;
import org.agecmpc.internal.mpc.Restoring;
import org.agecmpc.internal.net.config.CurrentIdentity;
import org.agecmpc.internal.net.config.Identity;
import org.agecmpc.internal.net.config.Member;
import org.agecmpc.internal.net.config.Membership;
import org.agecmpc.internal.net.config.Role;
import org.agecmpc.internal.net.config.Texts;
import org.agecmpc.internal.net.ledger.Upload;
import org.agecmpc.internal.net.transport.ReplyStream;
import org.agecmpc.internal.net.wire.Reply;
import org.agecmpc.internal.net.wire.RestoreRequest;

/**
 * A holder's part in restoring a peer's shares: only at the caller's own point, and only of an
 * upload that counts.
 */
final class RestoreDesk {

  private final CurrentIdentity identity;
  private final Consumer<String> log;
  private final Shelf shelf;
  private final JobStore jobs;
  private final Rounds rounds;

  /** By caller: one at a time, so that a peer cannot use up this worker's threads. */
  private final Map<Integer, ReplyStream> latest = new ConcurrentHashMap<>();

  RestoreDesk(
      CurrentIdentity identity, Consumer<String> log, Shelf shelf, JobStore jobs, Rounds rounds) {
    this.identity = identity;
    this.log = log;
    this.shelf = shelf;
    this.jobs = jobs;
    this.rounds = rounds;
  }

  void serve(Member caller, RestoreRequest request, MasterLine line) throws IOException {
    Identity.require(caller, Role.WORKER, "have shares restored");
    Optional<Upload> upload = find(caller, request);
    if (request.getHoldersCount() == 0) {
      line.replies.send(Reply.newBuilder().setAccepted(upload.isPresent()).build());
    } else {
      give(
          caller,
          request,
          upload.orElseThrow(() -> new IncompleteException("it has no shares of the upload")),
          line);
    }
    line.replies.complete();
  }

  /** The upload, if it counts and this worker holds it. */
  private Optional<Upload> find(Member caller, RestoreRequest request) throws IOException {
    synchronized (shelf) {
      shelf.requireCaughtUp();
      shelf.expire();
      if (jobs.holds(request.getPublication(), request.getCommit())) {
        throw new IncompleteException(
            "it has the upload, but has yet to hear that it was published");
      }
      Optional<Upload> found =
          shelf.ledger().catalog().find(request.getDataset()).stream()
              .flatMap(dataset -> dataset.uploads().stream())
              .filter(
                  one ->
                      one.id().equals(request.getPublication())
                          && one.commit().equals(request.getCommit()))
              .findFirst();
      if (found.filter(one -> !one.publication().workers().contains(caller.name())).isPresent()) {
        throw new RefusedException(
            caller.name() + " is none of the workers of " + request.getDataset());
      }
      return found.filter(shelf::holds);
    }
  }

  private void give(Member caller, RestoreRequest request, Upload upload, MasterLine line) {
    ShelvedUpload shelved = shelf.sharesOf(upload);
    Restoring restoring =
        ShareFetcher.protocol(shelved.contract(), request.getHoldersList(), caller.index());
    Membership cluster = identity.get().cluster();
    int self = identity.get().self().index();
    if (!restoring.holders().contains(self)) {
      throw new RefusedException("it is none of the holders that the request names");
    }
    ReplyStream older = latest.put(caller.index(), line.replies);
    if (older != null) {
      older.fail(new IncompleteException("a newer request of the same worker took over"));
    }
    HeldDataset.Upload shares = shelved.read(() -> shelf.dropDamaged(upload));
    try (WorkerContext context =
        new WorkerContext(
            self,
            restoring.holderArray(),
            rounds.rendezvous,
            roundOf(caller, request),
            0,
            cluster.patience(),
            line,
            WorkerContext.Bookkeeper.NONE)) {
      restoring.holders().stream()
          .filter(holder -> holder < self)
          .forEach(holder -> context.fetchFrom(rounds.links, cluster.workers().get(holder)));
      log.accept("helps " + caller.name() + " to restore its shares of " + request.getDataset());
      restoring.give(context, shares.cells(), shares.keys());
    } catch (WorkerContext.LostException lost) {
      throw new IncompleteException(
          "it lost " + cluster.workers().get(lost.peer).name() + ": " + lost.getMessage(), lost);
    }
  }

  /**
   * Seeds are fetched by this name. It holds all that a term depends on, since masks that cancel
   * between two different sums would give away more than one share. No round that a master starts
   * has such a name.
   */
  static String roundOf(Member caller, RestoreRequest request) {
    return "restore_"
        + Texts.digest(
            List.of(
                caller.name(),
                request.getPublication(),
                request.getCommit(),
                request.getHoldersList().toString(),
                request.getNonce()));
  }
}

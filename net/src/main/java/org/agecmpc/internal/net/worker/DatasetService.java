package org.agecmpc.internal.net.worker;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.net.config.CurrentIdentity;
import org.agecmpc.internal.net.config.FileNumbers;
import org.agecmpc.internal.net.config.Member;
import org.agecmpc.internal.net.config.Publication;
import org.agecmpc.internal.net.ledger.Catalog;
import org.agecmpc.internal.net.ledger.Upload;
import org.agecmpc.internal.net.wire.JobRef;
import org.agecmpc.internal.net.wire.Lacking;
import org.agecmpc.internal.net.wire.LedgerEntry;
import org.agecmpc.internal.net.wire.ReadRequest;
import org.agecmpc.internal.net.wire.Reply;
import org.agecmpc.internal.net.wire.Standing;

/** A worker's data sets, and its answers to the calls about them. */
final class DatasetService {
  final Shelf shelf;
  final QueryDesk desk;
  final CatchUp catchUp;
  final Recovery recovery;
  final RestoreDesk restores;
  final LedgerFeed feed;

  /** A test of a worker that enforces nothing puts its own here. */
  volatile QueryRounds queries;

  private final OwnersDesk owners;
  private final JobStore jobs;

  DatasetService(CurrentIdentity identity, WorkerSettings settings, JobStore jobs, Rounds rounds) {
    this.shelf = new Shelf(identity, settings, jobs);
    this.jobs = jobs;
    this.desk = new QueryDesk(shelf, this::doubt);
    Budgets budgets = new Budgets(shelf, desk);
    this.feed = new LedgerFeed(shelf);
    this.catchUp =
        new CatchUp(identity, settings.log(), shelf, jobs, rounds.links, feed, budgets::isRunning);
    this.recovery = new Recovery(identity, settings, shelf, catchUp, rounds.links);
    this.restores = new RestoreDesk(identity, settings.log(), shelf, jobs, rounds);
    this.owners = new OwnersDesk(shelf, jobs);
    this.queries = new QueryRounds(identity, settings.data(), shelf, desk, budgets, rounds);
    jobs.otherBytes = shelf::diskBytes;
  }

  private void doubt() {
    catchUp.doubt();
  }

  /** Each command on data sets begins with it, so a worker that lags has soon caught up. */
  List<Reply> read(Member caller, ReadRequest request) throws IOException {
    shelf.requireCaughtUp();
    if (jobs.staged().stream().anyMatch(upload -> upload.source().equals(caller.name()))) {
      // An owner whose publish was cut off must see what came of it, before it sends the rows
      // again.
      catchUp.pass();
    } else {
      doubt();
    }
    List<Reply> replies = new ArrayList<>();
    synchronized (shelf) {
      shelf.expire();
      if (request.getBrief()) {
        return List.of(Reply.newBuilder().setStanding(standing(caller, request)).build());
      }
      replies.addAll(FileNumbers.replies(shelf.ledger().entriesFor(caller, request)));
      replies.add(
          Reply.newBuilder()
              .setLacking(
                  Lacking.newBuilder()
                      .addAllPublications(shelf.lacking().stream().map(Upload::id).toList()))
              .build());
    }
    return replies;
  }

  private Standing standing(Member caller, ReadRequest request) {
    if (request.getDatasetsCount() != 1) {
      throw new BadInputException("a brief look is at one data set");
    }
    Catalog catalog = shelf.ledger().catalog();
    if (request.hasPlanned()) {
      catalog.requireRoomFor(Publication.parse(request.getPlanned()));
    }
    String name = request.getDatasets(0);
    return catalog.standing(name, caller.name()).toBuilder()
        .setSpentUnder(shelf.ledger().spentUnder(name))
        .build();
  }

  List<Reply> record(Member caller, LedgerEntry entry) throws IOException {
    shelf.requireCaughtUp();
    owners.record(caller, entry);
    return List.of();
  }

  List<Reply> ask(Member caller, JobRef query) throws IOException {
    return List.of(Reply.newBuilder().setRuling(desk.ask(caller, query.getText())).build());
  }
}

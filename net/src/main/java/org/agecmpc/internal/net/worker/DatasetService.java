package org.agecmpc.internal.net.worker;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.agecmpc.internal.net.config.CurrentIdentity;
import org.agecmpc.internal.net.config.Member;
import org.agecmpc.internal.net.ledger.Upload;
import org.agecmpc.internal.net.wire.JobRef;
import org.agecmpc.internal.net.wire.Lacking;
import org.agecmpc.internal.net.wire.LedgerEntry;
import org.agecmpc.internal.net.wire.ReadRequest;
import org.agecmpc.internal.net.wire.Reply;

/** A worker's data sets, and its answers to the calls about them. */
final class DatasetService {
  final Shelf shelf;
  final QueryDesk desk;

  /** A test of a worker that enforces nothing puts its own here. */
  volatile QueryRounds queries;

  private final OwnersDesk owners;

  DatasetService(CurrentIdentity identity, WorkerSettings settings, JobStore jobs, Rounds rounds) {
    this.shelf = new Shelf(identity, settings, jobs);
    this.desk = new QueryDesk(shelf, () -> {});
    this.owners = new OwnersDesk(shelf, jobs);
    this.queries =
        new QueryRounds(identity, settings.data(), shelf, desk, new Budgets(shelf, desk), rounds);
    jobs.otherBytes = shelf::diskBytes;
  }

  List<Reply> read(Member caller, ReadRequest request) throws IOException {
    List<Reply> replies = new ArrayList<>();
    synchronized (shelf) {
      shelf.expire();
      shelf
          .ledger()
          .entriesFor(caller, request)
          .forEach(entry -> replies.add(Reply.newBuilder().setEntry(entry).build()));
      replies.add(
          Reply.newBuilder()
              .setLacking(
                  Lacking.newBuilder()
                      .addAllPublications(shelf.lacking().stream().map(Upload::id).toList()))
              .build());
    }
    return replies;
  }

  List<Reply> record(Member caller, LedgerEntry entry) throws IOException {
    owners.record(caller, entry);
    return List.of();
  }

  List<Reply> ask(Member caller, JobRef query) throws IOException {
    return List.of(Reply.newBuilder().setRuling(desk.ask(caller, query.getText())).build());
  }
}

package org.agecmpc.internal.net.worker;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.agecmpc.internal.dataset.HeldDataset;
import org.agecmpc.internal.job.TableQuery;
import org.agecmpc.internal.mpc.CodedProducts;
import org.agecmpc.internal.mpc.Transcript;
import org.agecmpc.internal.net.config.CurrentIdentity;
import org.agecmpc.internal.net.config.Member;
import org.agecmpc.internal.net.ledger.Query;
import org.agecmpc.internal.net.wire.JobRef;
import org.agecmpc.internal.net.wire.JobState;
import org.agecmpc.internal.net.wire.RoundRequest;
import org.agecmpc.internal.party.Context;
import org.agecmpc.internal.party.Narrowed;

/** Runs the rounds of queries on data sets. */
record QueryRounds(
    CurrentIdentity identity,
    Path scratch,
    Shelf shelf,
    QueryDesk desk,
    Budgets budgets,
    Rounds rounds) {

  /** What a master that watches a query is told. The query's id stands for all its uploads. */
  JobState state(Member caller, JobRef ref) throws IOException {
    if (Helper.of(identity.get(), shelf, caller, ref.getText()).isEmpty()) {
      MemoryLoans.requireFit(memory(desk.admit(caller, ref.getId(), ref.getText()).query()), "");
    }
    return JobState.newBuilder()
        .addCommits(ref.getId())
        .setWholeShareRevision(rounds.revision)
        .build();
  }

  private static int zOf(Query query) {
    return query.datasets().get(0).latest().z();
  }

  private static long memory(Query query) {
    return SpooledInputs.WHOLE_SHARE_BYTES + query.lowered().workerMemory(SpooledInputs.ROOM);
  }

  void run(Member caller, RoundRequest request, MasterLine master)
      throws IOException, InterruptedException {
    int self = identity.get().self().index();
    Optional<Helper> helper = Helper.of(identity.get(), shelf, caller, request.getQuery());
    if (helper.isPresent() && helper.get().isCalledBy(request, self)) {
      helper.get().run(rounds, self, request, master);
      return;
    }
    QueryDesk.Admitted admitted = desk.admit(caller, request.getJob(), request.getQuery());
    Query query = admitted.query();
    List<HeldDataset> datasets = query.datasets().stream().map(shelf::read).toList();
    try (Budgets.Reservation reservation = budgets.reserve(admitted);
        KeptStore.Lease kept = shelf.kept.lease()) {
      rounds.conduct(
          query.contract(identity.get().cluster()),
          request,
          master,
          new Books(desk, admitted, reservation),
          context -> {
            if (query.lowered() instanceof TableQuery noisy && !noisy.noise().isEmpty()) {
              // How far a stage has come would tell how many rows match.
              context.keepSilent();
              Runnable giveBack = rounds.loans.lend(memory(query));
              try {
                noisy.work(
                    context,
                    datasets,
                    kept,
                    scratch,
                    SpooledInputs.ROOM,
                    new Transcript(noisy.protocol().leakage()),
                    new NoisyAnswers(context, kept, query, reservation));
              } finally {
                giveBack.run();
              }
              return;
            }
            Answers answers = new Answers(kept, query, request);
            if (answers.replay(Narrowed.toCommittee(context, zOf(query)))) {
              CodedProducts.dismiss(context, zOf(query));
              return;
            }
            Runnable giveBack = rounds.loans.lend(memory(query));
            try {
              answers.record(
                  context,
                  recorded ->
                      query
                          .lowered()
                          .work(
                              recorded,
                              datasets,
                              kept,
                              scratch,
                              SpooledInputs.ROOM,
                              new Transcript(query.lowered().protocol().leakage())));
            } finally {
              giveBack.run();
            }
            CodedProducts.dismiss(context, zOf(query));
          });
    }
  }

  private record Books(QueryDesk desk, QueryDesk.Admitted admitted, Budgets.Reservation reservation)
      implements WorkerContext.Bookkeeper {
    @Override
    public void beforeFirstRelease(Context context) throws IOException {
      reservation.charge(Narrowed.toCommittee(context, zOf(admitted.query())));
    }

    @Override
    public void beforeAnswer() throws IOException {
      desk.requireStillAllowed(admitted);
    }

    @Override
    public void countRelease() throws IOException {
      reservation.countIteration();
    }
  }
}

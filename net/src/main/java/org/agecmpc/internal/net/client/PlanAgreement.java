package org.agecmpc.internal.net.client;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.agecmpc.RefusedException;
import org.agecmpc.internal.net.config.Contract;
import org.agecmpc.internal.net.config.Member;
import org.agecmpc.internal.net.config.PlanFormat;
import org.agecmpc.internal.net.transport.Failure;
import org.agecmpc.internal.net.transport.WorkerCall;
import org.agecmpc.internal.net.wire.Proposal;
import org.agecmpc.internal.net.wire.Reply;
import org.agecmpc.internal.net.wire.StoredPlan;
import org.agecmpc.internal.net.wire.Vote;
import org.agecmpc.internal.net.wire.VoteRequest;
import org.agecmpc.internal.net.wire.WorkerGrpc;
import org.jspecify.annotations.Nullable;

/**
 * Learns a job's stored plan, or has the party's own stored: single-decree Paxos (Lamport, "The
 * Part-Time Parliament", 1998), with the job's {@link Contract#voters} as acceptors.
 *
 * <p>It only keeps honest parties from uploading in vain. Privacy does not rest on it, since each
 * party checks the plan, and a worker takes shares under one plan only.
 */
final class PlanAgreement {
  private final Session session;
  private final Contract own;
  private final int majority;
  private final Map<Member, Failure> failures = new LinkedHashMap<>();
  private final Map<StoredPlan, Contract> checked = new HashMap<>();
  private long highest;
  private @Nullable StoredPlan fitted;

  PlanAgreement(Session session, Contract own) {
    this.session = session;
    this.own = own;
    this.majority = own.voters().size() / 2 + 1;
  }

  /** Returns the job under the plan that a majority of the voters keep. */
  Contract reach() {
    while (true) {
      failures.clear();
      List<Vote> votes = ask(VoteRequest.newBuilder());
      Optional<Proposal> chosen = votes.size() < majority ? Optional.empty() : chosen(votes);
      if (chosen.isEmpty() && votes.size() >= majority) {
        // The survey may take a while, in which a ballot would only be outbid.
        if (latest(votes).isEmpty()) {
          fitted();
        }
        chosen = propose();
      }
      if (chosen.isPresent()) {
        return follow(chosen.get());
      }
      session.requireHope(failures.values());
      session.stage("agreeing on the plan", failures.values());
      session.backOff();
    }
  }

  private Optional<Proposal> chosen(List<Vote> votes) {
    return latest(votes)
        .filter(
            latest ->
                votes.stream().filter(vote -> vote.getAccepted().equals(latest)).count()
                    >= majority);
  }

  private Optional<Proposal> propose() {
    // By the clock, so that a voter that missed the end of an earlier run cannot outbid this one.
    long ballot = Math.max(System.currentTimeMillis(), highest + 1);
    List<Vote> promises = ask(VoteRequest.newBuilder().setPrepare(ballot));
    if (promises.size() < majority) {
      return Optional.empty();
    }
    StoredPlan plan = latest(promises).map(Proposal::getPlan).orElseGet(this::fitted);
    Proposal proposal = Proposal.newBuilder().setBallot(ballot).setPlan(plan).build();
    return ask(VoteRequest.newBuilder().setAccept(proposal)).size() < majority
        ? Optional.empty()
        : Optional.of(proposal);
  }

  private StoredPlan fitted() {
    if (fitted == null) {
      fitted = PlanFormat.write(new WorkerSurvey(session).fit(own).plan());
    }
    return fitted;
  }

  private static Optional<Proposal> latest(List<Vote> votes) {
    return votes.stream()
        .filter(Vote::hasAccepted)
        .map(Vote::getAccepted)
        .max(Comparator.comparingLong(Proposal::getBallot));
  }

  private Contract follow(Proposal proposal) {
    return checked
        .computeIfAbsent(
            proposal.getPlan(), plan -> Contract.following(own.job(), own.cluster(), proposal))
        .agreedAs(proposal);
  }

  /** Returns the votes that grant a request, once they are a majority or no more can come. */
  private List<Vote> ask(VoteRequest.Builder question) {
    VoteRequest request = question.setJob(session.ref).build();
    List<WorkerCall<VoteRequest>> calls = new ArrayList<>();
    List<Vote> granted = new ArrayList<>();
    boolean outbid = false;
    try {
      for (Member voter : own.voters()) {
        calls.add(session.links.call(voter, WorkerGrpc.getAgreeMethod(), request, session.signal));
      }
      while (granted.size() < majority && !calls.isEmpty() && !outbid) {
        session.await();
        for (WorkerCall<VoteRequest> call : List.copyOf(calls)) {
          boolean ended = call.hasEnded();
          Reply reply = call.poll();
          Failure failure = reply == null ? call.failure(session.patience) : fault(call, reply);
          if (reply != null && failure == null) {
            Vote vote = reply.getVote();
            highest = Math.max(highest, vote.getPromised());
            outbid |= !vote.getGranted();
            if (vote.getGranted()) {
              granted.add(vote);
            }
          } else if (failure != null) {
            failures.put(call.worker(), failure);
          }
          if (reply != null || failure != null || ended) {
            calls.remove(call);
            call.close();
          }
        }
      }
      return granted;
    } finally {
      calls.forEach(WorkerCall::close);
    }
  }

  /** A voter that keeps an unsafe plan has no vote, so a spare can stand in for it. */
  private @Nullable Failure fault(WorkerCall<VoteRequest> call, Reply reply) {
    try {
      if (reply.getVote().hasAccepted()) {
        follow(reply.getVote().getAccepted());
      }
      return null;
    } catch (RefusedException unsafe) {
      return new Failure(
          call.worker(), Failure.Kind.REFUSED, Objects.requireNonNull(unsafe.getMessage()));
    }
  }
}

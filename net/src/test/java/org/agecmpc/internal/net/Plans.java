package org.agecmpc.internal.net;

import java.util.List;
import org.agecmpc.internal.net.config.Contract;
import org.agecmpc.internal.net.config.PlanFormat;
import org.agecmpc.internal.net.wire.PlannedUpload;
import org.agecmpc.internal.net.wire.PrimePoints;
import org.agecmpc.internal.net.wire.Proposal;
import org.agecmpc.internal.net.wire.StoredPlan;

/** Plans that this release's planner would not choose. */
final class Plans {
  private Plans() {}

  /** What the planner chooses for a job once more settings are stated in it. */
  static StoredPlan with(Testbed bed, String settings, String job) {
    return PlanFormat.write(bed.contract(settings.replace("; ", "\n") + "\n" + job).plan());
  }

  static Proposal proposal(long ballot, StoredPlan plan) {
    return Proposal.newBuilder().setBallot(ballot).setPlan(plan).build();
  }

  /** A job as a party sees it whose planner chooses this plan. */
  static Contract choosing(Contract usual, StoredPlan plan) {
    Contract other = Contract.following(usual.job(), usual.cluster(), proposal(1, plan));
    return new Contract(other.job(), other.cluster(), other.protocol(), other.id(), null);
  }

  static PrimePoints points(int prime, Integer... points) {
    return PrimePoints.newBuilder().setPrime(prime).addAllPoints(List.of(points)).build();
  }

  /** The same plan, with each seed at the next worker. */
  static StoredPlan withOtherSeeds(StoredPlan plan) {
    int workers = plan.getPrimes(0).getPointsCount();
    StoredPlan.Builder other = plan.toBuilder().clearUploads();
    for (PlannedUpload upload : plan.getUploadsList()) {
      List<Integer> next =
          upload.getSeededList().stream().map(n -> (n + 1) % workers).sorted().toList();
      other.addUploads(upload.toBuilder().clearSeeded().addAllSeeded(next));
    }
    return other.build();
  }
}

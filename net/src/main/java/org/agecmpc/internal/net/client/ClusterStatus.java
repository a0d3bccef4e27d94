package org.agecmpc.internal.net.client;

import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.agecmpc.internal.net.config.Identity;
import org.agecmpc.internal.net.config.Member;
import org.agecmpc.internal.net.transport.Failure;
import org.agecmpc.internal.net.transport.Links;
import org.agecmpc.internal.net.transport.Signal;
import org.agecmpc.internal.net.transport.WorkerCall;
import org.agecmpc.internal.net.wire.Load;
import org.agecmpc.internal.net.wire.Reply;
import org.agecmpc.internal.net.wire.StatusRequest;
import org.agecmpc.internal.net.wire.WorkerGrpc;

/** Which of a cluster's workers answer, and why the others do not. */
public record ClusterStatus(Map<Member, Load> answering, List<Failure> failures) {
  /** Asks every worker once. */
  public static ClusterStatus take(Identity identity, Duration timeout) {
    ClusterStatus census = new ClusterStatus(new LinkedHashMap<>(), new ArrayList<>());
    Signal signal = new Signal();
    try (Links links = new Links(identity)) {
      List<WorkerCall<StatusRequest>> feeds = new ArrayList<>();
      for (Member worker : identity.cluster().workers()) {
        feeds.add(
            links.call(
                worker, WorkerGrpc.getStatusMethod(), StatusRequest.getDefaultInstance(), signal));
      }
      long start = System.nanoTime();
      for (WorkerCall<StatusRequest> feed : feeds) {
        while (feed.peek() == null
            && !feed.hasEnded()
            && Session.since(start).compareTo(timeout) < 0) {
          signal.await();
        }
        Reply reply = feed.poll();
        if (reply != null) {
          census.answering.put(feed.worker(), reply.getLoad());
        } else {
          census.failures.add(
              Objects.requireNonNullElse(
                  feed.failure(timeout), Failure.silent(feed.worker(), timeout)));
        }
      }
    }
    return census;
  }
}

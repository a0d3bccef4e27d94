package org.agecmpc.internal.net.worker;

import io.grpc.MethodDescriptor;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.agecmpc.internal.net.config.Member;
import org.agecmpc.internal.net.transport.Failure;
import org.agecmpc.internal.net.transport.Links;
import org.agecmpc.internal.net.transport.Signal;
import org.agecmpc.internal.net.transport.WorkerCall;
import org.agecmpc.internal.net.wire.Reply;
import org.jspecify.annotations.Nullable;

/** One call to each of some peers, whose replies are taken as they come. */
final class PeerCalls {
  private PeerCalls() {}

  interface Listener {
    /** Returns why the rest of the peer's answer is of no use, if that is so. */
    Optional<String> hear(Member peer, Reply reply);
  }

  /** Returns why peers did not finish within a time. */
  static <T> List<Failure> make(
      Links links,
      List<Member> peers,
      MethodDescriptor<T, Reply> method,
      Function<Member, T> request,
      Duration limit,
      Listener listener) {
    Signal signal = new Signal();
    List<WorkerCall<T>> open = new ArrayList<>();
    List<Failure> failures = new ArrayList<>();
    long due = System.nanoTime() + limit.toNanos();
    try {
      peers.forEach(peer -> open.add(links.call(peer, method, request.apply(peer), signal)));
      while (!open.isEmpty()) {
        signal.await();
        for (WorkerCall<T> call : List.copyOf(open)) {
          Failure failure = drain(call, listener);
          failure = failure != null ? failure : call.failure(limit);
          if (failure == null
              && !call.isDone()
              && System.nanoTime() - due > Duration.ofMillis(200).toNanos()) {
            failure =
                Failure.passing(
                    call.worker(), "it did not finish its answer in " + limit.toSeconds() + " s");
          }
          if (failure != null) {
            failures.add(failure);
          }
          if (failure != null || call.isDone()) {
            open.remove(call);
            call.close();
          }
        }
      }
    } finally {
      open.forEach(WorkerCall::close);
    }
    return failures;
  }

  /** Takes a few replies at most, so that a peer which never stops cannot hold up the others. */
  private static @Nullable Failure drain(WorkerCall<?> call, Listener listener) {
    for (int taken = 0; taken < 64; taken++) {
      Reply reply = call.poll();
      if (reply == null) {
        break;
      }
      Optional<String> fault = listener.hear(call.worker(), reply);
      if (fault.isPresent()) {
        return Failure.passing(call.worker(), fault.orElseThrow());
      }
    }
    return null;
  }
}

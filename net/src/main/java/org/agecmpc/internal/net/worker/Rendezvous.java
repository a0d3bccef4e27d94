package org.agecmpc.internal.net.worker;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.agecmpc.RefusedException;
import org.agecmpc.internal.net.config.Identity;
import org.agecmpc.internal.net.config.Member;
import org.agecmpc.internal.net.config.Role;
import org.agecmpc.internal.net.transport.ReplyStream;
import org.agecmpc.internal.net.transport.Signal;
import org.jspecify.annotations.Nullable;

/**
 * Where a peer's call for its pieces waits for the round that makes them, which may start later.
 */
final class Rendezvous {
  private record Seat(String round, int receiver) {}

  private final Map<Seat, ReplyStream> waiting = new ConcurrentHashMap<>();
  private final Map<String, Signal> running = new ConcurrentHashMap<>();

  /** The receiver's number picks the point, so it must be the caller's own. */
  void offer(Member caller, String round, int receiver, ReplyStream outlet) {
    Identity.require(caller, Role.WORKER, "fetch pieces");
    if (receiver != caller.index()) {
      throw new RefusedException(caller.name() + " may fetch its own pieces only, never another's");
    }
    Seat seat = new Seat(round, receiver);
    if (waiting.putIfAbsent(seat, outlet) != null) {
      throw new RefusedException("a round's pieces are fetched once");
    }
    outlet.onEnd(() -> waiting.remove(seat));
    Signal signal = running.get(round);
    if (signal != null) {
      signal.ring();
    }
  }

  void enter(String round, Signal signal) {
    running.put(round, signal);
  }

  void leave(String round) {
    running.remove(round);
  }

  @Nullable ReplyStream find(String round, int receiver) {
    return waiting.get(new Seat(round, receiver));
  }
}

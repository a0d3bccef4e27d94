package org.agecmpc.internal.net.worker;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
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

  /** A peer's call, and the revision of the messages that it expects. */
  record Caller(ReplyStream outlet, int revision) {}

  private static final Pattern REVISED = Pattern.compile("(\\w+)/([1-9]\\d{0,8})");

  private final Map<Seat, Caller> waiting = new ConcurrentHashMap<>();
  private final Map<String, Signal> running = new ConcurrentHashMap<>();

  /**
   * What a worker asks its peers for. The revision is part of the name, so that a peer which knows
   * of no revisions finds no such round, and sends nothing.
   */
  static String name(String round, int revision) {
    return revision == 0 ? round : round + "/" + revision;
  }

  /** The receiver's number picks the point, so it must be the caller's own. */
  void offer(Member caller, String name, int receiver, ReplyStream outlet) {
    Identity.require(caller, Role.WORKER, "fetch pieces");
    if (receiver != caller.index()) {
      throw new RefusedException(caller.name() + " may fetch its own pieces only, never another's");
    }
    Matcher revised = REVISED.matcher(name);
    String round = revised.matches() ? revised.group(1) : name;
    int revision = revised.matches() ? Integer.parseInt(revised.group(2)) : 0;
    Seat seat = new Seat(round, receiver);
    if (waiting.putIfAbsent(seat, new Caller(outlet, revision)) != null) {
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

  boolean isRunning(String round) {
    return running.containsKey(round);
  }

  void leave(String round) {
    running.remove(round);
  }

  @Nullable Caller find(String round, int receiver) {
    return waiting.get(new Seat(round, receiver));
  }
}

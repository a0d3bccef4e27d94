package org.agecmpc.internal.local;

import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.agecmpc.internal.party.Context;
import org.agecmpc.internal.party.PartyId;

/**
 * Counts the one-way trips that a round waits for, one after another, if computing takes no time. A
 * sender with too many unread messages also waits for word that one was read, which is a trip.
 */
public final class Trips {
  /** A message that one party sent or read, or the start of a stage. */
  private record Event(String kind, Object other) {}

  private final Map<PartyId, List<Event>> events = new ConcurrentHashMap<>();

  Context watch(Context context) {
    List<Event> own = new ArrayList<>();
    events.put(context.self(), own);
    return (Context)
        Proxy.newProxyInstance(
            Context.class.getClassLoader(),
            new Class<?>[] {Context.class},
            (proxy, method, arguments) -> {
              switch (method.getName()) {
                case "send", "offer" -> own.add(new Event("send", arguments[0]));
                case "receive", "begin" -> own.add(new Event(method.getName(), arguments[0]));
                default -> {}
              }
              try {
                return method.invoke(context, arguments);
              } catch (InvocationTargetException e) {
                throw e.getCause();
              }
            });
  }

  /**
   * For each of the master's stages, the trips from its start to that of the next, or to the end.
   */
  public Map<String, Integer> byStage() {
    Map<List<Object>, List<Integer>> sent = new HashMap<>();
    Map<List<Object>, List<Integer>> read = new HashMap<>();
    Map<PartyId, Integer> clocks = new HashMap<>();
    Map<PartyId, Deque<Event>> left = new HashMap<>();
    events.forEach((party, all) -> left.put(party, new ArrayDeque<>(all)));
    Map<String, Integer> stages = new LinkedHashMap<>();
    String stage = "";
    while (left.values().stream().anyMatch(queue -> !queue.isEmpty())) {
      for (PartyId party : left.keySet()) {
        Event next = left.get(party).peek();
        int before = clocks.getOrDefault(party, 0);
        int clock = before;
        if (next == null) {
          continue;
        } else if (next.kind.equals("begin")) {
          stage = party.equals(PartyId.MASTER) ? (String) next.other : stage;
        } else {
          boolean sends = next.kind.equals("send");
          List<Object> link = sends ? List.of(party, next.other) : List.of(next.other, party);
          List<Integer> own =
              (sends ? sent : read).computeIfAbsent(link, unused -> new ArrayList<>());
          List<Integer> theirs = (sends ? read : sent).getOrDefault(link, List.of());
          int awaited = own.size() - (sends ? Context.MAX_UNREAD : 0);
          if (awaited >= theirs.size()) {
            continue;
          }
          clock = awaited < 0 ? clock : Math.max(clock, theirs.get(awaited) + 1);
          own.add(clock);
        }
        left.get(party).remove();
        clocks.put(party, clock);
        if (party.equals(PartyId.MASTER)) {
          stages.merge(stage, clock - before, Integer::sum);
        }
      }
    }
    return stages;
  }
}

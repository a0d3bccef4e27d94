package org.agecmpc.internal.net.config;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.agecmpc.RefusedException;

/** How a cluster file differs from the one that a worker runs with. */
final class ClusterChange {
  private ClusterChange() {}

  /** Stored shares belong to the workers' places, and were entrusted to their operators. */
  static void requireSameWorkers(Membership before, Membership after) {
    if (!places(before).equals(places(after))) {
      throw new RefusedException(
          after.file()
              + " changes the workers, their order or their operators, on which the stored shares"
              + " rest; undo that, or restart every worker with the new file");
    }
  }

  private static List<String> places(Membership cluster) {
    return cluster.workers().stream()
        .map(
            one ->
                one.name()
                    + " "
                    + Independence.fold(Objects.requireNonNullElse(one.operator(), "")))
        .toList();
  }

  /** Lines for the log. */
  static List<String> describe(Identity before, Identity after) {
    Map<String, Member> former = new LinkedHashMap<>();
    before.cluster().members().forEach(member -> former.put(title(member), member));
    List<String> changes = new ArrayList<>();
    for (Member member : after.cluster().members()) {
      Member was = former.remove(title(member));
      if (was == null) {
        changes.add("added " + title(member));
        continue;
      }
      if (!was.certificate().equals(member.certificate())) {
        changes.add(member.name() + " has a new key");
      }
      if (!Objects.equals(was.address(), member.address())) {
        changes.add(member.name() + " is at " + member.address());
      }
    }
    former.keySet().forEach(title -> changes.add("removed " + title));
    String first = after.cluster().master().name();
    if (!first.equals(before.cluster().master().name())) {
      changes.add("the first master is " + first);
    }
    List<String> lines = new ArrayList<>();
    lines.add(
        "took the changed "
            + after.cluster().file()
            + (changes.isEmpty() ? "" : ": " + String.join(", ", changes)));
    if (!Objects.equals(before.self().address(), after.self().address())
        || !before.cluster().patience().equals(after.cluster().patience())) {
      lines.add("warning: its own address and the patience change in full only at its next start");
    }
    return lines;
  }

  private static String title(Member member) {
    return "the " + member.role() + " " + member.name();
  }
}

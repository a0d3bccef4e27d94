package org.agecmpc.internal.net.transport;

import java.util.Collections;
import java.util.Comparator;
import java.util.Map;
import java.util.stream.Collectors;
import org.agecmpc.RefusedException;
import org.agecmpc.internal.net.config.Member;

/** The members of a round on whole shares must speak one revision of its messages. */
public final class Revisions {
  private Revisions() {}

  /** Throws unless these workers all have the same revision, and names the older ones. */
  public static void requireOne(Map<Member, Integer> revisions) {
    int newest = Collections.max(revisions.values());
    String older =
        revisions.entrySet().stream()
            .filter(worker -> worker.getValue() < newest)
            .map(Map.Entry::getKey)
            .sorted(Comparator.comparingInt(Member::index))
            .map(Member::name)
            .collect(Collectors.joining(", "));
    if (!older.isEmpty()) {
      throw new RefusedException(
          "workers of different releases cannot share a round on whole shares; upgrade cmpc at "
              + older
              + " first, and then collect again; the workers keep the job");
    }
  }
}

package org.agecmpc.internal.net.config;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.agecmpc.RefusedException;

/** Whoever runs several workers sees what all of them hold, so those collude by construction. */
final class Independence {
  private Independence() {}

  /** Refuses a job in which one operator runs more than z of the workers, spares included. */
  static void requireIndependent(String jobFile, Membership cluster, List<Member> workers, int z) {
    Map<String, List<Member>> byOperator = new LinkedHashMap<>();
    for (Member worker : workers) {
      String operator = worker.operator();
      if (operator != null) {
        byOperator.computeIfAbsent(fold(operator), unused -> new ArrayList<>()).add(worker);
      }
    }
    for (List<Member> run : byOperator.values()) {
      if (run.size() > z) {
        throw new RefusedException(
            cluster.file()
                + " says that "
                + Texts.quote(String.valueOf(run.get(0).operator()))
                + " runs "
                + run.size()
                + " of this job's workers ("
                + String.join(", ", run.stream().map(Member::name).toList())
                + "), but "
                + jobFile
                + " has z = "
                + z
                + ", so that operator could read the inputs; raise z to "
                + run.size()
                + ", or list workers of other operators first");
      }
    }
  }

  /** Two spellings of one name must not pass for two operators. */
  static String fold(String operator) {
    return Normalizer.normalize(operator, Normalizer.Form.NFKC)
        .toLowerCase(Locale.ROOT)
        // By way of capitals, ß meets SS; İ leaves a combining dot behind.
        .toUpperCase(Locale.ROOT)
        .toLowerCase(Locale.ROOT)
        .replaceAll("[^\\p{L}\\p{M}\\p{N}]|\\u0307", "");
  }
}

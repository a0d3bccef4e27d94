package org.agecmpc.internal.net.config;

import java.util.Collection;
import java.util.List;

/** Lists of parties in messages, which stay short for a fleet. */
public final class Names {
  private static final int MOST_NAMED = 8;

  private Names() {}

  /** Such as "a, b" or "s1, s2, s3 and 197 more". */
  public static String some(Collection<String> names) {
    return some(names, MOST_NAMED);
  }

  /** The same, with all names if they are at most so many. */
  static String some(Collection<String> names, int most) {
    if (names.size() <= most) {
      return String.join(", ", names);
    }
    List<String> first = names.stream().limit(3).toList();
    return String.join(", ", first) + " and " + (names.size() - first.size()) + " more";
  }
}

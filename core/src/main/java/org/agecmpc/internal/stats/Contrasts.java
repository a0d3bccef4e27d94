package org.agecmpc.internal.stats;

import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;

/**
 * What a user chose to compare levels with.
 *
 * @param references by column, the level that has no term
 * @param event the target's level that counts as yes, or ""
 */
public record Contrasts(Map<String, String> references, String event) {
  /** Each first level is the reference, and the event is yes or else the second level. */
  public static final Contrasts DEFAULTS = new Contrasts(Map.of(), "");

  public Contrasts {
    references = Collections.unmodifiableMap(new TreeMap<>(references));
  }
}

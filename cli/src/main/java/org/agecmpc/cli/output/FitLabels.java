package org.agecmpc.cli.output;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.agecmpc.cli.text.Legible;
import org.agecmpc.internal.stats.Design;

/**
 * What a fit's coefficients are about. Without it, an odds ratio could be read upside down.
 *
 * @param event the target's level that counts as yes
 * @param references by category, the level that has no term
 */
record FitLabels(String target, Optional<String> event, Map<String, String> references) {
  /** For people, a line each. */
  List<String> lines() {
    List<String> lines = new ArrayList<>();
    event.ifPresent(
        level ->
            lines.add(
                "the event is "
                    + term(target, level)
                    + (level.equals(Design.ONE) ? " (yes, true)" : ", which counts as yes")));
    if (!references.isEmpty()) {
      lines.add(
          references.entrySet().stream()
              .map(reference -> term(reference.getKey(), reference.getValue()))
              .collect(Collectors.joining(", ", "levels are compared with ", "")));
    }
    return lines;
  }

  private static String term(String column, String level) {
    return Legible.name(column) + "=" + Legible.name(level);
  }

  void addTo(Map<String, Object> json) {
    json.put("target", target);
    event.ifPresent(level -> json.put("event", level));
    json.put("references", references);
  }
}

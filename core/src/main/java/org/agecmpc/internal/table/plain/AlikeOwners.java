package org.agecmpc.internal.table.plain;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** Owners whose tables are set side by side, but have the same columns, as two hospitals do. */
public final class AlikeOwners {
  private AlikeOwners() {}

  /** Why their rows do not match, and the way out, if there are such owners. */
  public static Optional<String> advice(List<Declaration> owners) {
    Map<Set<String>, List<String>> byColumns = new LinkedHashMap<>();
    for (Declaration owner : owners) {
      Set<String> own =
          owner.sourceNames().stream()
              .map(name -> name.strip().toLowerCase(Locale.ROOT))
              .collect(Collectors.toSet());
      if (!own.isEmpty() && !own.contains("")) {
        byColumns.computeIfAbsent(own, unused -> new ArrayList<>()).add(owner.name());
      }
    }
    return byColumns.values().stream()
        .filter(alike -> alike.size() > 1)
        .findFirst()
        .map(
            alike ->
                String.join(" and ", alike)
                    + " have the same columns, so they probably hold different people, but a join keeps only those whom every input has; "
                    + (alike.size() == owners.size()
                        ? "to pool their rows, use a split by rows and no join"
                        : "join each of them with the other inputs in a job of its own, or put their rows in one table if one party may hold them all"));
  }
}

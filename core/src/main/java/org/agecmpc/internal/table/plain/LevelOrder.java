package org.agecmpc.internal.table.plain;

import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** One order for a category's levels, from the orders in which its owners list them. */
public final class LevelOrder {
  private LevelOrder() {}

  /**
   * Returns the levels in sorted order if every list is sorted, and otherwise as in a list that has
   * them all. Returns nothing if there is no such list, or if a list that is not sorted disagrees.
   */
  public static Optional<List<String>> of(Collection<List<String>> lists, Set<String> levels) {
    List<List<String>> chosen =
        lists.stream()
            .map(list -> list.stream().filter(levels::contains).distinct().toList())
            .filter(list -> !list.equals(Category.sorted(list)))
            .toList();
    if (chosen.isEmpty()) {
      return Optional.of(Category.sorted(levels));
    }
    return chosen.stream()
        .filter(list -> list.size() == levels.size())
        .filter(whole -> chosen.stream().allMatch(part -> agree(whole, part)))
        .findFirst();
  }

  /** Whether the levels that both lists have come in the same order. */
  public static boolean agree(List<String> one, List<String> other) {
    return common(one, other).equals(common(other, one));
  }

  private static List<String> common(List<String> list, List<String> other) {
    return list.stream().filter(Set.copyOf(other)::contains).distinct().toList();
  }
}

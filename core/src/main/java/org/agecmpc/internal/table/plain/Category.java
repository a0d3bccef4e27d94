package org.agecmpc.internal.table.plain;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;

/**
 * A column of levels, which is shared as one 0/1 column for every level. Levels are public.
 *
 * @param firstColumn the column of the first level in the shared table, from 0
 */
public record Category(String name, int firstColumn, List<String> levels) {
  /** The most levels of one category. */
  public static final int MAX_LEVELS = 1000;

  public Category {
    levels = List.copyOf(levels);
  }

  /** The name of a level's column, such as {@code species=Gentoo}. */
  public String term(int level) {
    return name + "=" + levels.get(level);
  }

  /** Distinct levels in order: by value if all are numbers, and otherwise by code point. */
  public static List<String> sorted(Collection<String> levels) {
    Comparator<String> order =
        Comparator.comparing(level -> level.codePoints().toArray(), Arrays::compare);
    if (levels.stream().allMatch(level -> CellText.number(level) != null)) {
      order = Comparator.<String, BigDecimal>comparing(BigDecimal::new).thenComparing(order);
    }
    return levels.stream().distinct().sorted(order).toList();
  }
}

package org.agecmpc.internal.net.config;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.agecmpc.Split;
import org.agecmpc.internal.table.plain.Category;
import org.agecmpc.internal.table.plain.LevelOrder;
import org.agecmpc.internal.table.plain.ReadRules;
import org.agecmpc.internal.table.plain.ReadRules.LevelsAs;
import org.agecmpc.internal.table.plain.SameLevels;
import org.agecmpc.internal.table.plain.SameLevels.Owner;

/** Owners of different rows have the same columns, so each takes the levels of all. */
final class JobLevels {
  private JobLevels() {}

  /** By column; empty unless the job is split by rows. */
  static Map<String, List<String>> common(Toml root, Collection<Toml> sections) {
    Map<String, List<Owner>> owners = new HashMap<>();
    boolean byRows = root.version() >= 2 && StatsSettings.split(root) == Split.ROWS;
    for (Toml section : byRows ? sections : List.<Toml>of()) {
      Toml levels = section.table("levels");
      for (String column : levels.keys()) {
        ReadRules rules = InputReading.parse(root, section, JobInput.names(section)).rules();
        LevelsAs levelsAs = rules.levelsAs().getOrDefault(column, LevelsAs.USUAL);
        List<String> own = levels.strings(column);
        if (!rules.frozen()) {
          own = own.stream().map(levelsAs::plain).toList();
        }
        owners
            .computeIfAbsent(column, unused -> new ArrayList<>())
            .add(new Owner(own, rules, levelsAs));
      }
    }
    Map<String, List<String>> common = new HashMap<>();
    owners.forEach((column, all) -> common.put(column, inOrder(all, merge(all))));
    return common;
  }

  private static List<String> inOrder(List<Owner> owners, Set<String> levels) {
    return LevelOrder.of(owners.stream().map(one -> List.copyOf(one.levels())).toList(), levels)
        .orElseGet(() -> Category.sorted(levels));
  }

  /** The job's canonical text gives each owner all levels, and must mean the same when read. */
  private static Set<String> merge(List<Owner> owners) {
    Set<String> once = SameLevels.all(SameLevels.names(owners));
    return SameLevels.all(
        SameLevels.names(
            owners.stream().map(one -> new Owner(once, one.rules(), one.levelsAs())).toList()));
  }
}

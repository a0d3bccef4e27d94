package org.agecmpc.internal.table.plain;

import java.math.BigDecimal;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.UnaryOperator;
import org.agecmpc.internal.message.Setting;
import org.agecmpc.internal.table.plain.ReadRules.DateOrder;
import org.agecmpc.internal.table.plain.ReadRules.LevelsAs;
import org.jspecify.annotations.Nullable;

/**
 * Which levels of a category are one, although owners or formats spell them apart, and which only
 * look so. Dates and truth values are merged, since they can mean nothing else.
 */
public final class SameLevels {
  private SameLevels() {}

  /** The levels of one owner, and how it reads them. */
  public record Owner(Collection<String> levels, ReadRules rules, LevelsAs levelsAs) {
    boolean merges() {
      return !rules.frozen() && levelsAs != LevelsAs.TEXT;
    }
  }

  /** For each owner, the name that each of its levels has among all. Few ever change. */
  public static List<Map<String, String>> names(List<Owner> owners) {
    List<DateColumn> dates =
        owners.stream().map(one -> DateColumn.of(one.levels, one.rules.dateOrder())).toList();
    List<Map<String, String>> names = new ArrayList<>();
    for (int at = 0; at < owners.size(); at++) {
      DateOrder order =
          dates.get(at).isOpen() ? DateColumn.commonOrder(dates) : dates.get(at).order();
      Map<String, String> own = new HashMap<>();
      for (String level : owners.get(at).levels) {
        own.put(level, owners.get(at).merges() ? date(level, order) : level);
      }
      names.add(own);
    }
    long pairs = names.stream().flatMap(own -> own.entrySet().stream()).distinct().count();
    if (pairs == all(names).size()
        && pairs == owners.stream().flatMap(one -> one.levels.stream()).distinct().count()
        && owners.stream().allMatch(one -> one.rules.dateOrder() == null)) {
      names.forEach(own -> own.replaceAll((level, date) -> level));
    }
    NavigableSet<String> all = all(names);
    if (owners.stream().allMatch(Owner::merges) && areTruths(all)) {
      names.forEach(own -> own.replaceAll((level, name) -> nameOfTruth(name, all)));
    }
    return names;
  }

  /** Every name. */
  public static NavigableSet<String> all(List<Map<String, String>> names) {
    NavigableSet<String> all = new TreeSet<>();
    names.forEach(own -> all.addAll(own.values()));
    return all;
  }

  /** The place of the one declared level that means the same as another spelling, or -1. */
  static int find(String level, List<String> declared, @Nullable DateOrder given) {
    DateOrder order = DateColumn.of(declared, given).order();
    boolean truths = areTruths(declared);
    String wanted = truths ? truth(level) : date(level, given);
    List<String> meanings =
        declared.stream().map(one -> truths ? truth(one) : date(one, order)).toList();
    return meanings.indexOf(wanted) == meanings.lastIndexOf(wanted) ? meanings.indexOf(wanted) : -1;
  }

  private static String date(String level, @Nullable DateOrder order) {
    Moment moment = Moment.parse(level);
    return Objects.requireNonNullElse(moment == null ? null : moment.in(order), level);
  }

  /** Formats give true as 1. But in a column with yes and no, a 1 may be a third answer. */
  private static boolean areTruths(Collection<String> levels) {
    return levels.stream().allMatch(level -> truth(level).matches("[01]"))
        || levels.stream().allMatch(level -> truth(level).matches("yes|no"));
  }

  private static String truth(String level) {
    return Objects.requireNonNullElse(CellText.bit(level), level.toLowerCase(Locale.ROOT));
  }

  /** Words before digits, and small letters before capitals. */
  private static String nameOfTruth(String level, Collection<String> all) {
    return all.stream()
        .filter(other -> truth(other).equals(truth(level)))
        .max(Comparator.naturalOrder())
        .orElse(level);
  }

  /** Levels that count apart although they may be one. They are public, so these name them. */
  public static List<String> warnings(String column, Collection<String> levels, LevelsAs levelsAs) {
    List<String> found = new ArrayList<>();
    if (levelsAs == LevelsAs.TEXT) {
      return found;
    }
    String slips = alike(levels, SameLevels::withoutSlips);
    if (!slips.isEmpty()) {
      found.add(
          "some levels differ only in case, letter width or a final full stop, and count apart: "
              + slips
              + "; spell them alike if they are the same");
    }
    String numbers = alike(levels, SameLevels::value);
    if (!numbers.isEmpty()) {
      found.add(
          "some levels are the same number, and count apart: %s; merge them with %s, or say with %s that they are codes"
              .formatted(
                  numbers,
                  Setting.LEVELS_AS.in(column, "numbers"),
                  Setting.LEVELS_AS.in(column, "text")));
    }
    List<Moment> dates = levels.stream().map(Moment::parse).filter(Objects::nonNull).toList();
    String moments = alike(levels, level -> date(level, null));
    if (!moments.isEmpty()
        || (dates.stream().anyMatch(Moment::isAmbiguous)
            && dates.stream().anyMatch(date -> date.separator() == 0))) {
      found.add(
          "dates are spelled in several ways, which count apart; spell them alike, or pass "
              + Setting.DATE_ORDER.to("dmy")
              + " or "
              + Setting.DATE_ORDER.to("mdy"));
    }
    String truths =
        alike(
            levels,
            level ->
                CellText.truth(level) == null
                    ? level
                    : Boolean.TRUE.equals(CellText.truth(level)) ? "1" : "0");
    if (!truths.isEmpty()
        && !truths.equals(slips)
        && levels.stream().allMatch(level -> truth(level).matches("[01]|yes|no"))) {
      found.add(
          "some levels are the same answer, and count apart: " + truths + "; spell them alike");
    }
    return found;
  }

  private static String alike(Collection<String> levels, UnaryOperator<String> form) {
    Map<String, NavigableSet<String>> groups = new TreeMap<>();
    levels.forEach(
        level -> groups.computeIfAbsent(form.apply(level), unused -> new TreeSet<>()).add(level));
    groups.values().removeIf(group -> group.size() < 2);
    return CellNotes.groups(groups.values());
  }

  private static String withoutSlips(String level) {
    return Normalizer.normalize(level, Normalizer.Form.NFKC)
        .toLowerCase(Locale.ROOT)
        .replaceFirst("\\.$", "");
  }

  private static String value(String level) {
    BigDecimal value = CellText.number(level.replace(',', '.'));
    return value == null ? level : value.stripTrailingZeros().toString();
  }
}

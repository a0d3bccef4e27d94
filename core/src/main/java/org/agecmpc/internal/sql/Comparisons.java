package org.agecmpc.internal.sql;

import java.util.List;
import java.util.stream.Collectors;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.relation.RowValue;

/** Equality and order of two values. */
final class Comparisons {
  private static final int MOST_LISTED = 12;

  private Comparisons() {}

  static Datum between(List<Datum> all, Site site) {
    return Logic.all(
        List.of(
            compare(">=", all.get(0), all.get(1), site),
            compare("<=", all.get(0), all.get(2), site)));
  }

  static Datum in(List<Datum> all, Site site) {
    return Logic.any(all.stream().skip(1).map(one -> compare("=", all.get(0), one, site)).toList());
  }

  static Datum compare(String sign, Datum left, Datum right, Site site) {
    boolean equality = sign.equals("=") || sign.equals("<>");
    if (equality && areMatched(left, right, site)) {
      return Datum.constant(sign.equals("=")).onlyWhere(left.known().and(right.known()));
    } else if (left.kind() == Datum.Kind.KEY || right.kind() == Datum.Kind.KEY) {
      throw new BadInputException(
          "a key is only joined, grouped in a subquery, or counted, and no join matches these two; compare other columns, or join on this key alone");
    }
    Datum a = Constants.asKindOf(left, right);
    Datum b = Constants.asKindOf(right, left);
    if (a.kind() != b.kind()) {
      boolean text = a.kind() == Datum.Kind.TEXT || b.kind() == Datum.Kind.TEXT;
      // A word that is no number or truth is still simply none of a category's levels.
      boolean labels = text && equality && (a.kind() == Datum.Kind.TEXT ? a : b).isConstant();
      a = labels ? a.asText() : a.asNumber();
      b = labels ? b.asText() : b.asNumber();
    }
    if (a.kind() == Datum.Kind.INTERVAL || b.kind() == Datum.Kind.INTERVAL) {
      throw new BadInputException(
          "an interval can only be added to a date; write later < earlier + INTERVAL 30 DAY, or later - earlier < 30");
    } else if (a.kind() != b.kind() && a.kind() != Datum.Kind.NULL && b.kind() != Datum.Kind.NULL) {
      throw new BadInputException(
          "%s cannot be compared with %s; write text in single quotes, and a date as DATE '2024-12-31'"
              .formatted(a.kind(), b.kind()));
    }
    if (equality) {
      warnOfNoLevel(a, b, site);
      warnOfNoLevel(b, a, site);
    }
    return Functions.strictly(
        List.of(a, b), both -> Datum.of(holds(sign, difference(both.get(0), both.get(1)))));
  }

  /** Whether a join has put two columns side by side only where they are equal. */
  private static boolean areMatched(Datum a, Datum b, Site site) {
    return a.keys().stream()
        .anyMatch(
            one ->
                b.keys().stream()
                    .anyMatch(
                        other ->
                            one.position() == other.position()
                                && site.canonical()
                                    .apply(one.key())
                                    .equals(site.canonical().apply(other.key()))));
  }

  private static RowValue difference(Datum a, Datum b) {
    if (a.kind() == Datum.Kind.TEXT) {
      return RowValue.of(
          Constants.compare(a.level().orElseThrow().value(), b.level().orElseThrow().value()));
    }
    int scale = Math.max(a.scale(), b.scale());
    return a.raw(scale).minus(b.raw(scale));
  }

  private static RowValue holds(String sign, RowValue difference) {
    RowValue less = difference.isNegative();
    RowValue more = difference.times(-1).isNegative();
    return switch (sign) {
      case "<" -> less;
      case ">" -> more;
      case "<=" -> more.not();
      case ">=" -> less.not();
      case "<>" -> RowValue.oneOf(List.of(less, more));
      default -> RowValue.oneOf(List.of(less, more)).not();
    };
  }

  private static void warnOfNoLevel(Datum column, Datum literal, Site site) {
    List<Datum.Level> levels = column.rawLevels();
    literal
        .constantOf(Object.class)
        .filter(
            value ->
                !column.isConstant()
                    && !levels.isEmpty()
                    && levels.stream().noneMatch(level -> level.value().equals(value)))
        .ifPresent(
            value ->
                site.warnings()
                    .accept(
                        "'%s' is no level, so it matches nothing; the levels are %s"
                            .formatted(Constants.label(value), list(levels))));
  }

  static String list(List<Datum.Level> levels) {
    return levels.stream()
            .limit(MOST_LISTED)
            .map(Datum.Level::label)
            .collect(Collectors.joining("', '", "'", "'"))
        + (levels.size() > MOST_LISTED ? " and " + (levels.size() - MOST_LISTED) + " more" : "");
  }
}

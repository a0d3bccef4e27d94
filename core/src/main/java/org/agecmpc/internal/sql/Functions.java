package org.agecmpc.internal.sql;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Stream;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.relation.RowValue;
import org.agecmpc.internal.sql.syntax.Term;

/** The operators and the functions of one row. */
final class Functions {
  private static final int ANY = Integer.MAX_VALUE;

  record Entry(int fewest, int most, BiFunction<List<Datum>, Site, Datum> apply) {}

  private static final Map<String, Entry> OPERATORS = new HashMap<>();
  private static final Map<String, Entry> NAMED = new TreeMap<>();

  static {
    operator("and", (all, site) -> Logic.all(all));
    operator("or", (all, site) -> Logic.any(all));
    operator("not", (all, site) -> Logic.not(all.get(0)));
    operator("is null", (all, site) -> Datum.of(all.get(0).known().not()));
    operator("is true", (all, site) -> Datum.of(all.get(0).is(true)));
    operator("is false", (all, site) -> Datum.of(all.get(0).is(false)));
    for (String sign : List.of("=", "<>", "<", "<=", ">", ">=")) {
      operator(sign, (all, site) -> Comparisons.compare(sign, all.get(0), all.get(1), site));
    }
    operator("between", Comparisons::between);
    operator("in", Comparisons::in);
    operator("like", (all, site) -> Texts.like(all, false, site));
    operator("ilike", (all, site) -> Texts.like(all, true, site));
    operator("+", (all, site) -> Arithmetic.plus(all));
    operator("-", (all, site) -> Arithmetic.minus(all));
    operator("*", (all, site) -> Arithmetic.times(all));
    operator("/", Arithmetic::over);
    operator("negate", (all, site) -> Arithmetic.negate(all.get(0)));
    operator("case", (all, site) -> Choices.searched(all));
    operator("case of", Choices::bySubject);
    function("abs", 1, 1, Arithmetic::abs);
    function(
        "ceil",
        1,
        1,
        (all, site) -> Arithmetic.negate(Arithmetic.floor(Arithmetic.negate(all.get(0)))));
    function("coalesce", 1, ANY, (all, site) -> Choices.firstKnown(all));
    function("date_diff", 3, 3, (all, site) -> Dates.difference(all));
    function("day", 1, 1, (all, site) -> Dates.dayOfMonth(all.get(0)));
    function("floor", 1, 1, (all, site) -> Arithmetic.floor(all.get(0)));
    function("greatest", 1, ANY, (all, site) -> Choices.extreme(">", all, site));
    function("least", 1, ANY, (all, site) -> Choices.extreme("<", all, site));
    function(
        "lower",
        1,
        1,
        (all, site) -> Texts.map("lower", all.get(0), text -> text.toLowerCase(Locale.ROOT)));
    function("month", 1, 1, (all, site) -> Dates.month(all.get(0)));
    function("nullif", 2, 2, Choices::nullIf);
    function("quarter", 1, 1, (all, site) -> Dates.quarter(all.get(0)));
    function("round", 1, 2, (all, site) -> Arithmetic.round(all));
    function("year", 1, 1, (all, site) -> Dates.year(all.get(0)));
  }

  private Functions() {}

  private static void operator(String name, BiFunction<List<Datum>, Site, Datum> apply) {
    OPERATORS.put(name, new Entry(1, ANY, apply));
  }

  private static void function(
      String name, int fewest, int most, BiFunction<List<Datum>, Site, Datum> apply) {
    NAMED.put(name, new Entry(fewest, most, apply));
  }

  static Entry named(String name) {
    Entry entry = OPERATORS.getOrDefault(name, NAMED.get(name));
    if (entry == null) {
      throw new BadInputException(
          "there is no function %s; write it with CASE, or with %s. The aggregates are %s"
              .formatted(
                  name,
                  String.join(", ", NAMED.keySet()),
                  String.join(", ", Term.Aggregate.FUNCTIONS)));
    }
    return entry;
  }

  static Datum apply(String name, List<Datum> operands, Site site) {
    Entry entry = named(name);
    if (operands.size() < entry.fewest || operands.size() > entry.most) {
      throw new BadInputException(
          "%s takes %s%s, not %s"
              .formatted(
                  name,
                  entry.fewest,
                  entry.fewest == entry.most
                      ? ""
                      : entry.most == ANY ? " or more" : " to " + entry.most,
                  operands.size())
              .replaceFirst(", not", entry.most == 1 ? " argument, not" : " arguments, not"));
    }
    return entry.apply.apply(operands, site);
  }

  /**
   * Applies a function whose value is null wherever an operand is. It is given no nulls, and text
   * only as constants: where one operand has levels, it runs once for each, which takes no traffic.
   */
  static Datum strictly(List<Datum> operands, Function<List<Datum>, Datum> function) {
    RowValue known = RowValue.all(operands.stream().map(Datum::known).toList());
    if (operands.stream().anyMatch(one -> one.known().equals(RowValue.ZERO))) {
      return Datum.NULL;
    }
    Datum value = byLevel(operands, function).onlyWhere(known);
    return value.withBranches(
        value.kind() == Datum.Kind.BOOLEAN
            ? Stream.of()
            : operands.stream().flatMap(one -> one.branches().stream()));
  }

  private static Datum byLevel(List<Datum> operands, Function<List<Datum>, Datum> function) {
    long varying = operands.stream().filter(one -> !one.isConstant()).count();
    for (int at = 0; at < operands.size(); at++) {
      Datum operand = operands.get(at);
      List<Datum.Level> levels = operand.rawLevels();
      if (!operand.isConstant()
          && !levels.isEmpty()
          && (varying == 1 || operand.kind() == Datum.Kind.TEXT)) {
        List<Datum> values = new ArrayList<>();
        for (Datum.Level level : levels) {
          List<Datum> fixed = new ArrayList<>(operands);
          fixed.set(at, Datum.constant(level));
          values.add(byLevel(fixed, function));
        }
        return Choices.among(levels.stream().map(Datum.Level::is).toList(), values);
      }
    }
    return function.apply(operands);
  }
}

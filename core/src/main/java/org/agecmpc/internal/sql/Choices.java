package org.agecmpc.internal.sql;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.relation.RowValue;

/** Values that each row takes from one of several others. */
final class Choices {
  private Choices() {}

  /** {@code CASE}, with each condition before its value, and then any {@code ELSE}. */
  static Datum searched(List<Datum> operands) {
    int whens = operands.size() / 2;
    List<RowValue> conditions =
        IntStream.range(0, whens).mapToObj(at -> operands.get(2 * at).is(true)).toList();
    List<Datum> values =
        new ArrayList<>(
            IntStream.range(0, whens).mapToObj(at -> operands.get(2 * at + 1)).toList());
    boolean hasElse = operands.size() % 2 == 1;
    values.add(hasElse ? operands.get(2 * whens) : Datum.NULL);
    return first(conditions, values, hasElse ? whens + 1 : whens);
  }

  static Datum bySubject(List<Datum> operands, Site site) {
    List<Datum> searched = new ArrayList<>(operands.subList(1, operands.size()));
    for (int at = 0; at + 1 < searched.size(); at += 2) {
      searched.set(at, Comparisons.compare("=", operands.get(0), searched.get(at), site));
    }
    return searched(searched);
  }

  static Datum firstKnown(List<Datum> values) {
    return first(
        values.subList(0, values.size() - 1).stream().map(Datum::known).toList(), values, 1);
  }

  static Datum nullIf(List<Datum> both, Site site) {
    return first(
        List.of(Comparisons.compare("=", both.get(0), both.get(1), site).is(true)),
        List.of(Datum.NULL, both.get(0)),
        0);
  }

  /** The value that is before or after all others, apart from nulls. */
  static Datum extreme(String sign, List<Datum> values, Site site) {
    List<Datum> alike = alike(values);
    Datum best = alike.get(0);
    for (Datum next : alike.subList(1, alike.size())) {
      RowValue better =
          RowValue.any(
              List.of(Comparisons.compare(sign, next, best, site).is(true), best.known().not()));
      best = first(List.of(better), List.of(next, best), 0);
    }
    return best;
  }

  /**
   * The value of the first condition that holds, or else the last value.
   *
   * @param named how many of the branches the query names, so that none of them may be empty
   */
  private static Datum first(List<RowValue> conditions, List<Datum> values, int named) {
    List<RowValue> chosen = new ArrayList<>();
    RowValue none = RowValue.ONE;
    for (RowValue condition : conditions) {
      chosen.add(none.and(condition));
      none = none.and(condition.not());
    }
    chosen.add(none);
    List<Datum> alike = alike(values);
    List<Datum.Branch> branches = new ArrayList<>();
    for (int at = 0; at < chosen.size(); at++) {
      branches.add(new Datum.Branch(chosen.get(at), at >= named));
      for (Datum.Branch inner : alike.get(at).branches()) {
        branches.add(inner.map(chosen.get(at)::and));
      }
    }
    return among(chosen, alike).withBranches(branches.stream());
  }

  /** Gives values one kind, or says that they have none. */
  static List<Datum> alike(List<Datum> values) {
    Datum model =
        values.stream().filter(one -> one.kind() == Datum.Kind.DATE).findFirst().orElse(Datum.NULL);
    List<Datum> alike = values.stream().map(one -> Constants.asKindOf(one, model)).toList();
    if (kinds(alike).equals(EnumSet.of(Datum.Kind.NUMBER, Datum.Kind.BOOLEAN))) {
      alike = alike.stream().map(Datum::asNumber).toList();
    } else if (kinds(alike).contains(Datum.Kind.TEXT)) {
      alike = alike.stream().map(one -> one.isConstant() ? one : one.asText()).toList();
    }
    if (kinds(alike).size() > 1) {
      throw new BadInputException(
          "these values must be of one type, but there is "
              + kinds(alike).stream()
                  .map(Datum.Kind::toString)
                  .collect(Collectors.joining(" and ")));
    }
    return alike;
  }

  private static Set<Datum.Kind> kinds(List<Datum> values) {
    return values.stream()
        .map(Datum::kind)
        .filter(kind -> kind != Datum.Kind.NULL)
        .collect(Collectors.toCollection(() -> EnumSet.noneOf(Datum.Kind.class)));
  }

  /** Of values of one kind, where exactly one of some bits is 1 in each row. */
  static Datum among(List<RowValue> chosen, List<Datum> values) {
    values.forEach(
        one ->
            one.require(
                "a choice",
                Datum.Kind.NUMBER,
                Datum.Kind.DATE,
                Datum.Kind.BOOLEAN,
                Datum.Kind.TEXT));
    List<Integer> possible =
        IntStream.range(0, values.size())
            .filter(at -> !chosen.get(at).equals(RowValue.ZERO))
            .boxed()
            .toList();
    RowValue known =
        possible.stream().allMatch(at -> chosen.get(at).implies(values.get(at).known()))
            ? RowValue.ONE
            : RowValue.oneOf(
                possible.stream().map(at -> chosen.get(at).and(values.get(at).known())).toList());
    List<Integer> typed =
        possible.stream().filter(at -> values.get(at).kind() != Datum.Kind.NULL).toList();
    if (typed.isEmpty()) {
      return Datum.NULL;
    } else if (typed.stream().noneMatch(at -> values.get(at).rawLevels().isEmpty())) {
      Map<Object, List<Datum.Level>> byValue = new LinkedHashMap<>();
      for (int at : typed) {
        values
            .get(at)
            .levels()
            .forEach(
                level ->
                    byValue
                        .computeIfAbsent(level.value(), unused -> new ArrayList<>())
                        .add(level.in(level.is().and(chosen.get(at)))));
      }
      return Datum.of(
              byValue.values().stream()
                  .map(
                      same ->
                          same.get(0)
                              .in(RowValue.oneOf(same.stream().map(Datum.Level::is).toList())))
                  .toList())
          .zeroUnless(known);
    }
    int scale = typed.stream().mapToInt(at -> values.get(at).scale()).max().orElseThrow();
    List<RowValue> parts =
        typed.stream()
            .map(
                at ->
                    values
                        .get(at)
                        .numberWhere(chosen.get(at))
                        .times(BigInteger.TEN.pow(scale - values.get(at).scale())))
            .toList();
    BigInteger most = parts.stream().map(RowValue::bound).reduce(BigInteger.ZERO, BigInteger::max);
    return Datum.of(values.get(typed.get(0)).kind(), scale, RowValue.sum(parts).within(most))
        .zeroUnless(known);
  }
}

package org.agecmpc.internal.formula;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.fit.Regressor;
import org.agecmpc.internal.model.Model;
import org.agecmpc.internal.relation.RowValue;
import org.agecmpc.internal.sql.Cohort;
import org.agecmpc.internal.sql.Datum;
import org.agecmpc.internal.table.plain.CellText;

/**
 * Turns a formula's terms into columns. A category loses its reference level wherever the terms
 * before it already span that, so the columns of any formula are independent, as in patsy.
 */
final class Coding {
  private final Cohort cohort;
  private final Map<String, String> chosen = new LinkedHashMap<>();
  private final Set<Set<String>> spanned = new HashSet<>();

  final List<Regressor> columns = new ArrayList<>();
  final Map<String, String> references = new LinkedHashMap<>();

  /** The positions of the columns that add up to 1, where there is no intercept. */
  final List<Integer> constant = new ArrayList<>();

  Coding(Cohort cohort, Formula formula, boolean spansOnes, Map<String, String> wanted) {
    this.cohort = cohort;
    wanted.forEach(
        (column, level) -> {
          if (chosen.put(Formula.fold(column), level) != null) {
            throw new BadInputException("\"" + column + "\" has two reference levels; choose one");
          }
        });
    if (spansOnes) {
      spanned.add(Set.of());
    }
    formula.terms().forEach(this::add);
    for (String column : wanted.keySet()) {
      if (references.keySet().stream().noneMatch(own -> own.equalsIgnoreCase(column))) {
        throw new BadInputException(
            "\"%s\" has no reference level here, since it is no category of the formula or has a term for every level; for the levels of numbers, write C(%1$s)"
                .formatted(column));
      }
    }
    Set<String> names = new HashSet<>(spansOnes ? Set.of("intercept") : Set.of());
    for (Regressor column : columns) {
      if (!names.add(column.name())) {
        throw new BadInputException(
            "two terms are called \""
                + column.name()
                + "\"; leave out one, or rename a column with AS");
      }
    }
  }

  boolean isCategory(Part part) {
    if (part.value().isPresent()) {
      return false;
    }
    Datum.Kind kind = cohort.column(part.name()).kind();
    return part.levels() || kind == Datum.Kind.TEXT || kind == Datum.Kind.BOOLEAN;
  }

  private void add(List<Part> term) {
    List<Part> categories = term.stream().filter(this::isCategory).toList();
    List<Part> numbers = term.stream().filter(part -> !isCategory(part)).toList();
    // A block is a set of categories as bits, and then those of them that keep all their levels.
    List<int[]> blocks = new ArrayList<>();
    for (int set :
        IntStream.range(0, 1 << categories.size())
            .boxed()
            .sorted(Comparator.comparingInt(Integer::bitCount))
            .toList()) {
      Stream<String> own =
          IntStream.range(0, categories.size())
              .filter(at -> (set >> at & 1) != 0)
              .mapToObj(at -> "C " + Formula.fold(categories.get(at).name()));
      if (spanned.add(
          Stream.concat(numbers.stream().map(Part::key), own).collect(Collectors.toSet()))) {
        blocks.add(new int[] {set, 0});
      }
    }
    while (mergesTwo(blocks)) {
      // Each merge leaves one block fewer.
    }
    for (int[] block : blocks) {
      List<Regressor> product = List.of();
      for (Part part : term) {
        int at = categories.indexOf(part);
        if (at < 0 || (block[0] >> at & 1) != 0) {
          product =
              times(
                  product,
                  at < 0 ? List.of(number(part)) : indicators(part, (block[1] >> at & 1) != 0));
        }
      }
      if (numbers.isEmpty() && block[0] == block[1]) {
        IntStream.range(0, product.size()).forEach(at -> constant.add(columns.size() + at));
      }
      columns.addAll(product);
      requireFew(columns.size());
    }
  }

  /**
   * A block, and the same with one more category, are together that category with all its levels.
   */
  private static boolean mergesTwo(List<int[]> blocks) {
    for (int[] shorter : blocks) {
      for (int[] longer : blocks) {
        int more = longer[0] & ~shorter[0];
        if ((longer[0] & shorter[0]) == shorter[0]
            && Integer.bitCount(more) == 1
            && longer[1] == shorter[1]) {
          longer[1] |= more;
          return blocks.remove(shorter);
        }
      }
    }
    return false;
  }

  private static List<Regressor> times(List<Regressor> left, List<Regressor> right) {
    requireFew((long) left.size() * right.size());
    return left.isEmpty()
        ? right
        : right.stream()
            .flatMap(second -> left.stream().map(first -> Arithmetic.times(first, second)))
            .toList();
  }

  private static void requireFew(long terms) {
    if (terms >= Model.MAX_TERMS) {
      throw new BadInputException(
          "the formula has %s terms or more, with one for each level, and the limit is below %s; merge levels with CASE, or leave out a term"
              .formatted(terms, Model.MAX_TERMS));
    }
  }

  Regressor number(Part part) {
    Function<String, Regressor> column = name -> Numbers.of(cohort, name, "a term");
    Regressor value =
        part.value().map(own -> own.of(column)).orElseGet(() -> column.apply(part.name()));
    return new Regressor(part.name(), value.value(), value.scale());
  }

  private List<Regressor> indicators(Part part, boolean all) {
    List<Datum.Level> levels = levels(cohort, part.name());
    if (levels.size() < 2) {
      throw new BadInputException(
          cohort.column(part.name()).levels().isEmpty()
              ? "\"%s\" has no levels; its owner can publish it as a category, or the cohort's SQL can make some with CASE"
                  .formatted(part.name())
              : "the cohort leaves \"%s\" fewer than two levels; leave it out of the formula"
                  .formatted(part.name()));
    }
    // Yes against no is the one term that needs no level in its name.
    if (!all
        && !part.levels()
        && cohort.column(part.name()).kind() == Datum.Kind.BOOLEAN
        && !chosen.containsKey(Formula.fold(part.name()))) {
      return List.of(number(part));
    }
    Datum.Level reference =
        Optional.ofNullable(chosen.get(Formula.fold(part.name())))
            .map(label -> find(levels, part.name(), label))
            .orElse(levels.get(0));
    if (!all) {
      references.put(part.name(), reference.label());
    }
    return levels.stream()
        .filter(level -> all || !level.equals(reference))
        .map(level -> new Regressor(part.name() + "=" + level.label(), level.is(), 0))
        .toList();
  }

  /** Those that the query's text does not exclude. */
  static List<Datum.Level> levels(Cohort cohort, String column) {
    return cohort.column(column).levels().stream()
        .filter(level -> !cohort.counts().and(level.is()).equals(RowValue.ZERO))
        .toList();
  }

  static Datum.Level find(List<Datum.Level> levels, String column, String label) {
    return levels.stream()
        .filter(level -> level.label().equals(label) || level.value().equals(CellText.truth(label)))
        .findFirst()
        .orElseThrow(
            () ->
                new BadInputException(
                    "\"%s\" has no level \"%s\" in the cohort; its levels are %s"
                        .formatted(
                            column,
                            label,
                            levels.stream()
                                .limit(50)
                                .map(Datum.Level::label)
                                .collect(Collectors.joining(", ")))));
  }
}

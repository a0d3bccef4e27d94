package org.agecmpc.internal.formula;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.model.Model;

/**
 * A formula in the notation of Wilkinson and Rogers (1973), as R has it, with its products
 * multiplied out.
 */
final class Formula {
  private static final int MAX_ORDER = 6;

  private final Tokens tokens;
  private final Function<String, List<String>> others;
  private final String response;
  private final List<List<Part>> terms;
  private boolean intercept = true;
  private boolean takesAll;

  /**
   * Reads a formula.
   *
   * @param others the columns that a dot stands for, given the response
   */
  Formula(String text, Function<String, List<String>> others) {
    this.tokens = new Tokens(text);
    this.others = others;
    this.response = tokens.take(Tokens.Kind.NAME, "the response, as in y ~ age + sex");
    if (tokens.takes("(")) {
      throw tokens.error(
          "the response must be a column; compute it in the cohort's SQL. For a Cox model it is the event, and the time is given apart");
    }
    tokens.expect("~");
    this.terms = sum(true).values().stream().sorted(Comparator.comparingInt(List::size)).toList();
    if (tokens.peek().kind() != Tokens.Kind.END) {
      throw tokens.unexpected(
          "one of + - * : and a term; a name with spaces or signs stands in backticks");
    }
    if (columns().stream().anyMatch(column -> fold(column).equals(fold(response)))) {
      throw new BadInputException(
          "\"" + response + "\" is the response, so it cannot be in a term too");
    }
  }

  static String fold(String name) {
    return name.toLowerCase(Locale.ROOT);
  }

  String response() {
    return response;
  }

  boolean intercept() {
    return intercept;
  }

  /** Whether it has a dot. */
  boolean takesAll() {
    return takesAll;
  }

  /** Single parts first, and then the interactions by their order. */
  List<List<Part>> terms() {
    return terms;
  }

  Stream<Part> parts() {
    return terms.stream().flatMap(List::stream);
  }

  List<String> columns() {
    return parts().flatMap(part -> part.columns().stream()).distinct().toList();
  }

  /** Terms by the keys of their parts. */
  private Map<Set<String>, List<Part>> sum(boolean outermost) {
    Map<Set<String>, List<Part>> sum = new LinkedHashMap<>();
    boolean adds = !tokens.takes("-");
    do {
      if (outermost
          && List.of("0", "1").contains(tokens.peek().text())
          && tokens.peek().kind() == Tokens.Kind.NUMBER) {
        intercept = tokens.take(Tokens.Kind.NUMBER, "").equals("1") == adds;
      } else if (adds) {
        product().forEach(sum::putIfAbsent);
      } else {
        sum.keySet().removeAll(product().keySet());
      }
    } while ((adds = tokens.takes("+")) || tokens.takes("-"));
    return sum;
  }

  private Map<Set<String>, List<Part>> product() {
    Map<Set<String>, List<Part>> product = interaction();
    while (tokens.takes("*")) {
      product = crossed(product, interaction());
    }
    return product;
  }

  private Map<Set<String>, List<Part>> crossed(
      Map<Set<String>, List<Part>> left, Map<Set<String>, List<Part>> right) {
    Map<Set<String>, List<Part>> all = new LinkedHashMap<>(left);
    right.forEach(all::putIfAbsent);
    pairs(left, right).forEach(all::putIfAbsent);
    return all;
  }

  private Map<Set<String>, List<Part>> pairs(
      Map<Set<String>, List<Part>> left, Map<Set<String>, List<Part>> right) {
    Map<Set<String>, List<Part>> pairs = new LinkedHashMap<>();
    for (List<Part> first : left.values()) {
      for (List<Part> second : right.values()) {
        Map<String, Part> parts = new LinkedHashMap<>();
        Stream.concat(first.stream(), second.stream())
            .forEach(part -> parts.putIfAbsent(part.key(), part));
        pairs.putIfAbsent(parts.keySet(), List.copyOf(parts.values()));
        if (parts.size() > MAX_ORDER || pairs.size() > Model.MAX_TERMS) {
          throw tokens.error(
              "a model takes up to %s terms, each of up to %s columns; leave out some interactions"
                  .formatted(Model.MAX_TERMS, MAX_ORDER));
        }
      }
    }
    return pairs;
  }

  private Map<Set<String>, List<Part>> interaction() {
    Map<Set<String>, List<Part>> interaction = power();
    while (tokens.takes(":")) {
      interaction = pairs(interaction, power());
    }
    return interaction;
  }

  private Map<Set<String>, List<Part>> power() {
    Map<Set<String>, List<Part>> base = atom();
    if (!tokens.takes("^")) {
      return base;
    }
    if (base.size() == 1 && !takesAll) {
      throw tokens.error(
          "^ crosses the terms of a sum; for a power, write it in I(), as in I(age^2)");
    }
    Map<Set<String>, List<Part>> power = base;
    for (int left = tokens.exponent(MAX_ORDER); left > 1; left--) {
      power = crossed(power, base);
    }
    return power;
  }

  private Map<Set<String>, List<Part>> atom() {
    if (tokens.takes("(")) {
      return tokens.enclosed(() -> sum(false));
    }
    boolean dot = tokens.takes(".");
    takesAll |= dot;
    Map<Set<String>, List<Part>> terms = new LinkedHashMap<>();
    (dot
            ? others.apply(response).stream().map(name -> Part.column(name, false))
            : Stream.of(part()))
        .forEach(part -> terms.put(Set.of(part.key()), List.of(part)));
    return terms;
  }

  private Part part() {
    String name = tokens.take(Tokens.Kind.NAME, "a column");
    if (!tokens.takes("(")) {
      return Part.column(name, false);
    }
    return switch (name) {
      case "I" -> Arithmetic.read(tokens);
      case "C", "factor", "as.factor" ->
          Part.column(tokens.enclosed(() -> tokens.take(Tokens.Kind.NAME, "a column")), true);
      default -> throw unknownFunction(tokens, name);
    };
  }

  static BadInputException unknownFunction(Tokens tokens, String name) {
    return tokens.error(
        name
            + "() is not known; a formula has C(x) for levels and I(x^2) for sums, products and powers. "
            + (name.equals("offset")
                ? "For a rate, give the exposure, without its logarithm"
                : "Compute anything else in the cohort's SQL, or let its owner add a column"));
  }
}

package org.agecmpc.internal.formula;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.fit.Errors;
import org.agecmpc.internal.fit.Families;
import org.agecmpc.internal.fit.Family;
import org.agecmpc.internal.sql.files.Needs;

/**
 * What an analyst asks to fit. Every front end states it by the same words.
 *
 * @param settings by their words, in the order of {@link #WORDS}
 * @param references by column, the level that has no term
 */
public record FitRequest(
    String formula, Map<String, String> settings, Map<String, String> references) {
  public static final String FAMILY = "family";
  public static final String EVENT = "event";
  public static final String EXPOSURE = "exposure";
  public static final String TIME = "time";
  public static final String WEIGHTS = "weights";
  public static final String COUNTS = "counts";
  public static final String ERRORS = "errors";
  public static final String CLUSTER_BY = "cluster-by";

  /** It is "true" or absent. */
  public static final String AUC = "auc";

  public static final List<String> WORDS =
      List.of(FAMILY, EVENT, EXPOSURE, TIME, WEIGHTS, COUNTS, ERRORS, CLUSTER_BY, AUC);

  /** Refuses what can be told to be wrong without the tables. */
  public FitRequest {
    formula = formula.strip();
    Formula read = new Formula(formula, response -> List.of());
    Family family = Families.named(settings.getOrDefault(FAMILY, Families.ALL.get(0).name()));
    Map<String, String> ordered = new LinkedHashMap<>(Map.of(FAMILY, family.name()));
    for (String word : WORDS) {
      Optional.ofNullable(settings.get(word))
          .ifPresent(
              value ->
                  ordered.putIfAbsent(word, word.equals(ERRORS) ? Formula.fold(value) : value));
    }
    settings = Collections.unmodifiableMap(ordered);
    references = Collections.unmodifiableMap(new TreeMap<>(references));
    requireSuitable(family, settings, read);
  }

  private static void requireSuitable(
      Family family, Map<String, String> settings, Formula formula) {
    for (Map.Entry<String, Family.Trait> needs :
        List.of(
            Map.entry(EXPOSURE, Family.Trait.EXPOSURE),
            Map.entry(TIME, Family.Trait.TIME),
            Map.entry(AUC, Family.Trait.AUC),
            Map.entry(EVENT, Family.Trait.YES_OR_NO))) {
      refuseIf(
          settings.containsKey(needs.getKey()) && !family.traits().contains(needs.getValue()),
          "%s has no %s; leave that out, or choose the family %s"
              .formatted(
                  family.title(),
                  needs.getKey(),
                  Families.ALL.stream()
                      .filter(other -> other.traits().contains(needs.getValue()))
                      .map(Family::name)
                      .collect(Collectors.joining(" or "))));
    }
    boolean timed = family.traits().contains(Family.Trait.TIME);
    refuseIf(
        timed && !settings.containsKey(TIME),
        family.title()
            + " needs the time; name the column that holds it, and put the event before the ~");
    refuseIf(
        settings.containsKey(WEIGHTS) && settings.containsKey(COUNTS),
        "a fit takes weights or counts, and not both; leave out one");
    refuseIf(
        !List.of("hc0", "hc1").contains(settings.getOrDefault(ERRORS, "hc0")),
        "the errors must be hc0 or hc1, not \"" + settings.get(ERRORS) + "\"");
    refuseIf(
        settings.containsKey(ERRORS) && settings.containsKey(CLUSTER_BY),
        "clustered errors are robust already; leave out the kind of errors, or the key");
    refuseIf(
        formula.terms().isEmpty() && !formula.takesAll() && (timed || !formula.intercept()),
        "the formula has no terms; add one after the ~");
  }

  private static void refuseIf(boolean wrong, String problem) {
    if (wrong) {
      throw new BadInputException(problem);
    }
  }

  public Optional<String> get(String word) {
    return Optional.ofNullable(settings.get(word));
  }

  public Family family() {
    return Families.named(get(FAMILY).orElseThrow());
  }

  public Errors errors() {
    return get(CLUSTER_BY).isPresent()
        ? Errors.CLUSTERED
        : get(ERRORS)
            .map(kind -> Errors.valueOf(kind.toUpperCase(Locale.ROOT)))
            .orElse(Errors.MODEL);
  }

  /** The columns of numbers that it names beside the formula. */
  Stream<String> besides() {
    return Stream.of(EXPOSURE, TIME, WEIGHTS, COUNTS).flatMap(word -> get(word).stream());
  }

  /** What it reads of a file. */
  public Needs needs() {
    Formula read = new Formula(formula, response -> List.of());
    return new Needs(
        read.takesAll(),
        Stream.of(Stream.of(read.response()), read.columns().stream(), besides())
            .flatMap(names -> names)
            .toList(),
        Stream.concat(
                read.parts().filter(Part::levels).map(Part::name),
                get(EVENT).map(unused -> read.response()).stream())
            .toList(),
        get(CLUSTER_BY).stream().toList());
  }
}

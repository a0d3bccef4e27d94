package org.agecmpc.internal.formula;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.fit.Family;
import org.agecmpc.internal.fit.Regressor;
import org.agecmpc.internal.fit.Requirement;
import org.agecmpc.internal.relation.RowValue;
import org.agecmpc.internal.sql.Cohort;
import org.agecmpc.internal.sql.Datum;
import org.agecmpc.internal.stats.Design;
import org.agecmpc.internal.table.plain.CellText;

/**
 * The left side of a formula, as its family takes it.
 *
 * @param event the level that counts as yes
 */
record Response(Regressor value, Optional<String> event, List<Requirement> requirements) {
  static Response of(Cohort cohort, String name, FitRequest request) {
    Set<Family.Trait> traits = request.family().traits();
    if (traits.contains(Family.Trait.YES_OR_NO)) {
      return yesOrNo(cohort, name, request);
    }
    Regressor number = Numbers.of(cohort, name, "the response of " + request.family().title());
    if (!traits.contains(Family.Trait.COUNTS)) {
      return new Response(number, Optional.empty(), List.of());
    }
    RowValue fault = Numbers.isNoCount(number);
    RowValue some = Numbers.isNonzero(number.value());
    return new Response(
        Numbers.whole(number),
        Optional.empty(),
        List.of(
            Requirement.none(
                fault,
                "the response \"%s\" is negative or has a fraction in some rows, and %s takes counts"
                    .formatted(name, request.family().title())),
            Requirement.enoughOrNone(
                    some, cohort.minimumRows(), "the group with \"" + name + "\" above 0")
                .unless(fault),
            Requirement.some(
                some,
                "the response \"" + name + "\" is 0 in every row, so there is nothing to fit")));
  }

  private static Response yesOrNo(Cohort cohort, String name, FitRequest request) {
    Datum column = cohort.column(name);
    List<Datum.Level> levels = Coding.levels(cohort, name);
    Optional<String> chosen = request.get(FitRequest.EVENT);
    String needs =
        "%s needs 0 and 1, yes and no, or a category with two levels; select a condition, as in %s = %s AS event"
            .formatted(
                request.family().title(), name, column.kind() == Datum.Kind.TEXT ? "'dead'" : "2");
    RowValue yes;
    RowValue fault = RowValue.ZERO;
    String event = Design.ONE;
    if (column.kind() == Datum.Kind.TEXT || (chosen.isPresent() && !levels.isEmpty())) {
      if (levels.size() != 2) {
        throw new BadInputException(
            "the response \"%s\" has %s levels, and %s".formatted(name, levels.size(), needs));
      }
      Datum.Level level =
          chosen
              .map(label -> Coding.find(levels, name, label))
              .orElse(
                  levels.get(Objects.equals(CellText.truth(levels.get(0).label()), true) ? 0 : 1));
      yes = level.is();
      event = level.label();
    } else {
      Regressor number = Numbers.of(cohort, name, "the response");
      if (chosen.filter(label -> !label.equals(Design.ONE)).isPresent()) {
        throw new BadInputException(
            "the response \"%s\" has no levels, so its event is 1; %s".formatted(name, needs));
      }
      yes = Numbers.isNonzero(number.value());
      fault =
          Numbers.isNonzero(number.value().minus(yes.times(BigInteger.TEN.pow(number.scale()))));
    }
    String subject = "\"" + name + "=" + event + "\"";
    List<Requirement> requirements =
        new ArrayList<>(
            List.of(
                Requirement.none(
                    fault,
                    "the response \"%s\" is neither 0 nor 1 in some rows, and %s"
                        .formatted(name, needs)),
                Requirement.enoughOrNone(yes, cohort.minimumRows(), subject).unless(fault),
                Requirement.enoughOrNone(
                        yes.not(), cohort.minimumRows(), "the group without " + subject)
                    .unless(fault),
                Requirement.some(yes, "no row has " + subject + ", so there is nothing to fit")));
    if (!request.family().traits().contains(Family.Trait.TIME)) {
      requirements.add(
          Requirement.some(yes.not(), "every row has " + subject + ", so there is nothing to fit"));
    }
    return new Response(new Regressor(name, yes, 0), Optional.of(event), requirements);
  }
}

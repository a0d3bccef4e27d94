package org.agecmpc.internal.sql;

import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.relation.RowValue;
import org.agecmpc.internal.sql.syntax.Place;
import org.agecmpc.internal.sql.syntax.Term;

/**
 * Gives a term its value.
 *
 * @param given the value of each term that is no literal or call, and of any other that has one
 */
record Binder(Function<Term, Optional<Datum>> given, Site site) {
  Datum bind(Term term) {
    Optional<Datum> known = given.apply(term);
    if (known.isPresent()) {
      return known.get();
    } else if (term instanceof Term.Literal literal) {
      return at(term.place(), () -> Constants.of(literal));
    } else if (term instanceof Term.Call call) {
      return apply(
          call.place(),
          call.function(),
          call.operands().stream().map(operand -> operand(call, operand)).toList());
    }
    throw term.place()
        .error(
            term instanceof Term.Exists
                ? "EXISTS cannot stand here; select it in a subquery under a name, and use that"
                : "an aggregate cannot stand here; filter groups with HAVING, or total by a key in a subquery first");
  }

  /** A quotient's last digits must not tip a comparison or a rounding, as in 40 / 3 * 3 = 40. */
  private Datum operand(Term.Call call, Term operand) {
    Datum value = bind(operand);
    return site.atMaster()
            && Statistic.isInexact(operand)
            && !call.function().matches("[-+*/]|negate")
        ? value
            .constantOf(BigDecimal.class)
            .map(number -> Datum.constant(number.round(Arithmetic.TRUSTED)))
            .orElse(value)
        : value;
  }

  Datum apply(Place place, String function, List<Datum> operands) {
    Site here =
        new Site(
            site.canonical(),
            site.atMaster(),
            warning -> site.warnings().accept(place.say(warning)));
    return at(place, () -> Functions.apply(function, operands, here));
  }

  /** Where a condition is true. */
  RowValue holds(Term term) {
    Datum condition = bind(term);
    return at(term.place(), () -> condition.is(true));
  }

  /** Runs a step whose errors do not know their place. */
  static <T> T at(Place place, Supplier<T> step) {
    try {
      return step.get();
    } catch (BadInputException e) {
      throw place.error(String.valueOf(e.getMessage()));
    }
  }
}

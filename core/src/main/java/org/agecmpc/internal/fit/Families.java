package org.agecmpc.internal.fit;

import java.util.List;
import java.util.stream.Collectors;
import org.agecmpc.BadInputException;
import org.agecmpc.internal.fit.binomial.Binomial;
import org.agecmpc.internal.fit.cox.Cox;
import org.agecmpc.internal.fit.gaussian.Gaussian;
import org.agecmpc.internal.fit.poisson.Poisson;

/** The families of models. */
public final class Families {
  public static final List<Family> ALL =
      List.of(
          new Gaussian(), // The default.
          new Binomial(),
          new Poisson(),
          new Cox());

  private Families() {}

  public static Family named(String name) {
    return ALL.stream()
        .filter(family -> family.name().equalsIgnoreCase(name))
        .findFirst()
        .orElseThrow(
            () ->
                new BadInputException(
                    "there is no family \"%s\"; choose one of %s"
                        .formatted(
                            name,
                            ALL.stream().map(Family::name).collect(Collectors.joining(", ")))));
  }
}

package org.agecmpc.internal.fit.poisson;

import java.util.Optional;
import java.util.Set;
import org.agecmpc.internal.fit.Estimator;
import org.agecmpc.internal.fit.Family;
import org.agecmpc.internal.fit.FitDesign;

/** The log-linear model of counts, perhaps over an exposure. */
public record Poisson() implements Family {
  @Override
  public String name() {
    return "poisson";
  }

  @Override
  public String title() {
    return "a Poisson model";
  }

  @Override
  public Optional<String> ratio() {
    return Optional.of("rate ratio");
  }

  @Override
  public Set<Trait> traits() {
    return Set.of(Trait.COUNTS, Trait.EXPOSURE);
  }

  @Override
  public Estimator estimator(FitDesign design) {
    return new LogRates(design, design.model(Optional.of(design.curve(design.termBound()))));
  }
}

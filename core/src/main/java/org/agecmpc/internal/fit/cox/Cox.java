package org.agecmpc.internal.fit.cox;

import java.util.Optional;
import java.util.Set;
import org.agecmpc.internal.fit.Estimator;
import org.agecmpc.internal.fit.Family;
import org.agecmpc.internal.fit.FitDesign;

/** Cox's model of the time to an event, with Breslow's rule for ties. */
public record Cox() implements Family {
  @Override
  public String name() {
    return "cox";
  }

  @Override
  public String title() {
    return "a Cox model";
  }

  @Override
  public Optional<String> ratio() {
    return Optional.of("hazard ratio");
  }

  @Override
  public Set<Trait> traits() {
    return Set.of(Trait.YES_OR_NO, Trait.TIME);
  }

  @Override
  public Estimator estimator(FitDesign design) {
    return new Hazards(design);
  }
}

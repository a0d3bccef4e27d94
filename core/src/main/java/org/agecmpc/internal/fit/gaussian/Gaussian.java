package org.agecmpc.internal.fit.gaussian;

import java.util.Optional;
import java.util.Set;
import org.agecmpc.internal.fit.Estimator;
import org.agecmpc.internal.fit.Family;
import org.agecmpc.internal.fit.FitDesign;

/** The linear model, whose errors are normal. */
public record Gaussian() implements Family {
  @Override
  public String name() {
    return "gaussian";
  }

  @Override
  public String title() {
    return "a linear model";
  }

  @Override
  public Optional<String> ratio() {
    return Optional.empty();
  }

  @Override
  public Set<Trait> traits() {
    return Set.of();
  }

  @Override
  public Estimator estimator(FitDesign design) {
    return new Squares(design);
  }
}

package org.agecmpc.internal.fit.binomial;

import java.util.Optional;
import java.util.Set;
import org.agecmpc.internal.fit.Estimator;
import org.agecmpc.internal.fit.Family;
import org.agecmpc.internal.fit.FitDesign;

/** The logistic model of a response that is yes or no. */
public record Binomial() implements Family {
  @Override
  public String name() {
    return "binomial";
  }

  @Override
  public String title() {
    return "a logistic model";
  }

  @Override
  public Optional<String> ratio() {
    return Optional.of("odds ratio");
  }

  @Override
  public Set<Trait> traits() {
    return Set.of(Trait.YES_OR_NO, Trait.AUC);
  }

  @Override
  public Estimator estimator(FitDesign design) {
    return new LogOdds(
        design, design.model(design.weights().map(unused -> design.curve(design.termBound()))));
  }
}

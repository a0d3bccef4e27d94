package org.agecmpc.internal.fit;

import java.util.Optional;
import java.util.Set;

/** A kind of likelihood. Each has a folder of its own, and a line in {@link Families}. */
public interface Family {
  /** What a family takes or needs, beyond a formula and weights. */
  enum Trait {
    /** Its response is yes or no. */
    YES_OR_NO,
    /** Its response is a whole number that is not negative. */
    COUNTS,
    /** It may have an exposure. */
    EXPOSURE,
    /** It needs a time, and has no intercept. */
    TIME,
    /** It can give an AUC. */
    AUC
  }

  /** As a user chooses it. */
  String name();

  /** Such as "a logistic model". */
  String title();

  /** What the exponential of a coefficient is called, if that has a meaning. */
  Optional<String> ratio();

  Set<Trait> traits();

  Estimator estimator(FitDesign design);
}

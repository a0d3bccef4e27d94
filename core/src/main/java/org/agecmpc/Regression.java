package org.agecmpc;

import java.math.BigDecimal;
import java.util.Map;

/** A fitted linear model. Maps are in column order, after "intercept" if there is one. */
public interface Regression {
  /** Returns the coefficients by column name. */
  Map<String, BigDecimal> coefficients();

  /** Returns the coefficients' standard errors by column name. */
  Map<String, BigDecimal> standardErrors();

  /** Returns R², about the target's mean if there is an intercept and about zero otherwise. */
  BigDecimal rSquared();

  /** Returns the estimated standard deviation of the residuals. */
  BigDecimal residualStandardError();
}

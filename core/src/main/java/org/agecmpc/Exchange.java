package org.agecmpc;

import java.util.Locale;

/** How workers hide the unwanted coefficients of their product from the master. */
public enum Exchange {
  /** Workers share their products with each other, and t²+z of them answer the master. */
  RESHARE,
  /** Sources send noise that covers the unwanted coefficients, and N workers answer the master. */
  ALIGNED;

  /** Returns the name that the command line and job files use. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}

package org.agecmpc.internal.mpc;

/** The degree of the polynomials that some shares lie on. */
enum Degree {
  /** Every worker holds the value itself. */
  PUBLIC,
  /** z. */
  SINGLE,
  /** 2z: a product, whose polynomial tells of its factors until it is reshared or masked. */
  DOUBLE;

  Degree plus(Degree other) {
    return compareTo(other) >= 0 ? this : other;
  }

  Degree times(Degree other) {
    if (this == PUBLIC || other == PUBLIC) {
      return plus(other);
    }
    if (plus(other) == DOUBLE) {
      throw new IllegalArgumentException("a product must be reshared before it is a factor");
    }
    return DOUBLE;
  }
}
